//! Keys and records.

use cookbook::*;

use crate::harness::{damage, mix, partial, pick, total};

const KEY: &[&str] = &["a", "bc", "é", "中", ".", ".", "/", "/", " ", " ", "\t", "\n", "\u{3000}"];

#[test]
fn host_key() {
    total::<HostKey>(|text| text.rsplit('.').collect::<Vec<_>>().join("."))
        .random(|rng| mix(rng, KEY))
        .real();
}

#[test]
fn edge_ngrams() {
    let oracle = |text: &str| {
        let prefixes = text.split_whitespace().flat_map(|word| {
            word.char_indices().map(move |(at, letter)| &word[..at + letter.len_utf8()])
        });
        prefixes.collect::<Vec<_>>().join(" ")
    };
    total::<EdgeNgrams>(oracle)
        .known(&[(" ab\n cd", "a ab c cd")])
        .random(|rng| mix(rng, KEY))
        .real();
}

#[test]
fn path_tokens() {
    let oracle = |text: &str| {
        let ends = text.match_indices('/').map(|slash| slash.0).chain([text.len()]);
        ends.filter(|&end| end > 0).map(|end| &text[..end]).collect::<Vec<_>>().join(" ")
    };
    total::<PathTokens>(oracle)
        .known(&[("/usr/bin/", "/usr /usr/bin /usr/bin/")])
        .random(|rng| mix(rng, KEY))
        .real();
}

/// The fields of the first record.
pub(crate) fn read_csv(text: &str) -> Vec<String> {
    // With a field in front, the reader skips neither a byte-order mark nor an empty line.
    let line = format!(",{text}");
    let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(line.as_bytes());
    reader.records().next().unwrap().unwrap().iter().skip(1).map(String::from).collect()
}

fn quote(field: &str) -> String {
    format!("\"{}\"", field.replace('"', "\"\""))
}

/// The csv crate reads anything, so a record is well formed if its fields, written again, make it up.
fn price_first(text: &str) -> Option<String> {
    let (mut rest, mut written) = (text, Vec::new());
    for field in read_csv(text) {
        let form = if rest.starts_with('"') { quote(&field) } else { field.replace('"', "") };
        rest = rest.strip_prefix(&form)?;
        rest = rest.strip_prefix(',').unwrap_or(rest);
        written.push(form);
    }
    let [id, name, price] = &written[..] else { return None };
    (written.join(",") == text).then(|| format!("{price},{id},{name}"))
}

#[test]
fn price_first_column() {
    let pair = partial::<PriceFirst>(price_first)
        .random(|rng| {
            let fields = [(); 3].map(|()| match rng.bool() {
                true => quote(&mix(rng, &["a", "é", ",", "\"", "\n", "\r\n"])),
                false => pick(rng, &["", "17", " a é"]).into(),
            });
            damage(rng, fields.join(","), &["", ",", "\"", "\n", "\r", "a"])
        })
        .often(|input, _| input.contains('\n'))
        .often_rejects()
        .real_as(|text| format!("17,{},0.40", quote(text)))
        .real_as(|text| format!("17,{text},0.40"));
    assert_eq!(pair.agree("17,pear,0.40\n"), None);
}

#[test]
fn explode() {
    let oracle = |text: &str| {
        let (key, items) = text.split_once(',').filter(|_| !text.contains(['\r', '\n']))?;
        let rows = items.split(';').enumerate().map(|(index, item)| match index {
            0 => format!("{key},{item}"),
            _ => format!("{key},{}", item.trim_start_matches(' ')),
        });
        Some(rows.collect::<Vec<_>>().join("\n"))
    };
    partial::<Explode>(oracle)
        .random(|rng| {
            let text = mix(rng, &["k7", "é", ",", ",", ";", "; ", " "]);
            damage(rng, text, &["", ",", ";", "\n", "\r"])
        })
        .often_rejects()
        .real();
}
