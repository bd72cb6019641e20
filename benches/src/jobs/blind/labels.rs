//! Labels of tyres and species.

use super::{Gen, Texts, fill, replace, skip};

pub(super) fn tyre_text(texts: &Texts) -> String {
    fill(1505, texts, |g| {
        if g.int(0, 39) == 0 {
            return format!("{}x10.50R15 109Q", g.int(30, 35));
        }
        let service = match g.int(0, 9) {
            0 => String::new(),
            1 => format!(" {}/{}R", g.int(104, 115), g.int(100, 103)),
            _ => {
                format!(" {}{}", g.int(75, 110), g.pick(&["T", "H", "H", "V", "V", "W", "Y", "S"]))
            }
        };
        format!(
            "{}{}/{}{}{}{service}{}",
            g.pick(&["", "", "", "", "P", "LT"]),
            g.int(15, 30) * 10 + 5,
            g.int(7, 15) * 5,
            g.pick(&["R", "R", " R", " R", " R ", "ZR", " ZR"]),
            g.pick(&["14", "15", "16", "16", "17", "17", "18", "19", "20", "16C", "17.5"]),
            g.some(0, 3, |g| g.pick(&[" XL", " M+S", " TL", " 3PMSF", " RunFlat", " All Season"]))
        )
    })
}

/// The loads of the indices from 75 on.
#[rustfmt::skip]
const KILOGRAMS: [&str; 36] = [
    "387", "400", "412", "425", "437", "450", "462", "475", "487", "500", "515", "530",
    "545", "560", "580", "600", "615", "630", "650", "670", "690", "710", "730", "750",
    "775", "800", "825", "850", "875", "900", "925", "950", "975", "1000", "1030", "1060",
];

/// From `least` to `most` digits, and the text after them.
fn digits(text: &str, least: usize, most: usize) -> Option<(&str, &str)> {
    let end = skip(text.as_bytes(), 0, |b| b.is_ascii_digit());
    (least..=most).contains(&end).then(|| text.split_at(end))
}

fn without<'a>(text: &'a str, prefix: &str) -> &'a str {
    text.strip_prefix(prefix).unwrap_or(text)
}

fn service(text: &str) -> Option<(&str, &str)> {
    let (load, mut rest) = digits(text, 2, 3)?;
    if let Some(twin) = rest.strip_prefix('/') {
        rest = digits(twin, 2, 3)?.1;
    }
    matches!(rest.as_bytes(), [b'A'..=b'Z'] | [b'A'..=b'Z', b' ', ..]).then(|| (load, &rest[..1]))
}

fn tyre_parts(input: &str) -> Option<[&str; 5]> {
    let (width, rest) = digits(input.strip_prefix('P').unwrap_or(without(input, "LT")), 3, 3)?;
    let (profile, rest) = digits(rest.strip_prefix('/')?, 2, 2)?;
    let rest = without(without(without(rest, " "), "Z").strip_prefix('R')?, " ");
    let (rim, rest) = rest.split_at(if digits(rest, 2, 2)?.1.starts_with(".5") { 4 } else { 2 });
    let (load, speed) = match without(rest, "C") {
        "" => ("", ""),
        rest => service(rest.strip_prefix(' ')?).unwrap_or(("", "")),
    };
    Some([width, profile, rim, load, speed])
}

fn put_tyre(parts: Option<[&str; 5]>, out: &mut Vec<u8>) {
    let Some([width, profile, rim, load, speed]) = parts else { return put!(out, ",,,,") };
    let index = load.bytes().fold(0, |n, b| n * 10 + usize::from(b - b'0'));
    let kilograms = KILOGRAMS.get(index.wrapping_sub(75)).filter(|_| !load.starts_with('0'));
    let speed = match speed.as_bytes() {
        b"N" => "140",
        b"P" => "150",
        b"Q" => "160",
        b"R" => "170",
        b"S" => "180",
        b"T" => "190",
        b"U" => "200",
        b"H" => "210",
        b"V" => "240",
        b"W" => "270",
        b"Y" => "300",
        _ => "",
    };
    put!(out, rim, ",", width, ",", profile, ",", kilograms.unwrap_or(&""), ",", speed);
}

pub(super) fn tyre(input: &str, out: &mut Vec<u8>) {
    put_tyre(tyre_parts(input), out);
}

pub(super) fn tyre_regex(input: &str, out: &mut Vec<u8>) {
    let parts = groups!(
        r"^(?:P|LT)?([0-9]{3})/([0-9]{2}) ?Z?R ?([0-9]{2}(?:\.5)?)C?(?: ([0-9]{2,3})(?:/[0-9]{2,3})?([A-Z]))?(?: |$)",
        input
    );
    put_tyre(parts, out);
}

pub(super) fn taxon_text(texts: &Texts) -> String {
    let epithet = |g: &mut Gen| {
        let stem =
            g.pick(&["alb", "nigr", "mont", "sylv", "americ", "japon", "longifoli", "palustr"]);
        stem.to_owned() + g.pick(&["a", "um", "is", "ana", "ensis", "ica", "oides", "ata"])
    };
    let author = |g: &mut Gen| {
        g.pick(&["L.", "Mill.", "DC.", "Hook.f.", "Torr. & A.Gray", "Á.Löve", "Wall. ex Benth."])
    };
    fill(1506, texts, |g| {
        let genus = g.pick(&["Quercus", "Carex", "Poa", "Salix", "Bombus", "Ranunculus", "Aedes"]);
        let (species, year) = (epithet(g), g.int(1758, 1990));
        let zoologist = g.pick(&["Linnaeus", "Fabricius", "Müller", "Say", "Walker"]);
        match g.int(0, 19) {
            0 => format!("{genus} Tourn. ex L."),
            1 => format!("{genus} {}{species} {}", g.pick(&["×", "× "]), author(g)),
            2 => format!("{genus} (Eu{}) {species} {zoologist}, {year}", genus.to_lowercase()),
            3..=5 => format!("{genus} {species} ({zoologist}, {year})"),
            6..=8 => format!("{genus} {species} ({}) {}", author(g), author(g)),
            9..=13 => {
                let rank =
                    g.pick(&["subsp.", "subsp.", "ssp.", "var.", "var.", "var", "f.", "forma"]);
                format!("{genus} {species} {} {rank} {} {}", author(g), epithet(g), author(g))
            }
            14 | 15 => format!("{genus} {species}"),
            _ => format!("{genus} {species} {}", author(g)),
        }
    })
}

/// The rank of the word at `at`, and where its epithet starts and ends.
fn rank(name: &[u8], at: usize) -> Option<(&'static str, usize, usize)> {
    let end = skip(name, at, |b| b.is_ascii_lowercase());
    let rank = match &name[at..end] {
        b"subsp" | b"ssp" => " subsp. ",
        b"var" => " var. ",
        b"forma" | b"f" => " f. ",
        _ => return None,
    };
    let space = end + usize::from(name.get(end) == Some(&b'.'));
    let end = skip(name, space + 1, |b| b.is_ascii_lowercase());
    (name.get(space) == Some(&b' ') && end > space + 4).then_some((rank, space + 1, end))
}

/// The end of the genus and species with which the name starts.
fn species(name: &[u8]) -> Option<usize> {
    let space = skip(name, 1, |b| b.is_ascii_lowercase());
    let end = skip(name, space + 1, |b| b.is_ascii_lowercase() || b == b'-');
    let fits = name.first()?.is_ascii_uppercase() && space > 1 && end > space + 2;
    (fits
        && name[space] == b' '
        && name[space + 1] != b'-'
        && *name.get(end).unwrap_or(&b' ') == b' ')
        .then_some(end)
}

pub(super) fn taxon(input: &str, out: &mut Vec<u8>) {
    let (bytes, start, mut copied) = (input.as_bytes(), out.len(), 0);
    for at in memchr::memchr2_iter(b'(', 0xc3, bytes) {
        if at > copied && bytes[at - 1..=at] == *b" (" {
            let Some(length) = memchr::memchr(b')', &bytes[at..]) else { continue };
            put!(out, bytes[copied..at - 1]);
            copied = at + length + 1;
        } else if at >= copied && input[at..].starts_with('×') {
            put!(out, bytes[copied..at]);
            copied = at + 2 + usize::from(bytes.get(at + 2) == Some(&b' '));
        }
    }
    put!(out, bytes[copied..]);
    // The ranks are written after the cleaned name, and then the authors between are taken out.
    let Some(length) = species(&out[start..]) else { return };
    let (end, mut at) = (out.len(), start + length);
    while at < end {
        at = match rank(&out[..end], at + 1) {
            Some((rank, from, to)) => {
                put!(out, rank);
                out.extend_from_within(from..to);
                to
            }
            None => at + 1,
        };
        at = skip(&out[..end], at, |b| b != b' ');
    }
    out.drain(start + length..end);
}

pub(super) fn taxon_regex(input: &str, out: &mut Vec<u8>) {
    thread_local!(static CLEAN: std::cell::RefCell<Vec<u8>> = Vec::new().into());
    CLEAN.with_borrow_mut(|clean| {
        clean.clear();
        replace(regex!(r" \([^)]*\)|× ?"), input, clean, |_, _| {});
        let name = str::from_utf8(clean).unwrap();
        let Some(found) = regex!("^[A-Z][a-z]+ [a-z][a-z-]+(?: |$)").find(name) else {
            return put!(out, name);
        };
        let (species, rest) = name.split_at(found.as_str().trim_end().len());
        put!(out, species);
        for found in regex!(r" (?:subsp|ssp|var|forma|f)\.? [a-z]{4,}").find_iter(rest) {
            let (rank, epithet) = found.as_str().rsplit_once(' ').unwrap();
            let rank = match rank.as_bytes()[1] {
                b's' => " subsp. ",
                b'v' => " var. ",
                _ => " f. ",
            };
            put!(out, rank, epithet);
        }
    });
}
