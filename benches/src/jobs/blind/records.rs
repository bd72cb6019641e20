//! Test results, meshes and genes.

use memchr::{memchr, memmem};

use super::{Gen, Texts, cut, fill, replace, skip};

pub(super) fn tap_text(texts: &Texts) -> String {
    let count = std::cell::Cell::new(0);
    fill(1514, texts, |g| {
        count.set(count.get() + 1);
        let verb =
            g.pick(&["returns", "rejects", "should keep", "parses", "doesn't drop", "sorts"]);
        let detail =
            g.pick(&["", "", "", "", " when it is empty", " [utf-8]", " with 'a|b'", " twice"]);
        let (dash, subject) = (g.pick(&["- ", "- ", ""]), g.noun());
        let test = format!("ok {} {dash}{subject} {verb} the {}{detail}", count.get(), g.noun());
        match g.int(0, 39) {
            0 | 1 => format!(
                "not {test}\n  ---\n  expected: {}\n  actual: {}\n  at: test/{subject}.js:{}\n  ...",
                g.digits(1, 4),
                g.digits(1, 4),
                g.int(5, 400)
            ),
            2 | 3 => format!("{test} # {} needs a {}", g.pick(&["SKIP", "skip"]), g.noun()),
            4 => format!("not {test} # TODO not written yet"),
            5..=7 => format!("{test} # time={}.{}ms", g.int(0, 200), g.int(0, 999)),
            8..=12 => format!("# {subject} {}\n{test}", g.noun()),
            _ => test,
        }
    })
}

/// Writes the messages of a result, from what follows its number.
fn put_result(failed: bool, rest: &str, out: &mut Vec<u8>) {
    let rest = rest.strip_prefix("- ").unwrap_or(rest);
    let (name, note) = rest.split_at(memchr(b'#', rest.as_bytes()).unwrap_or(rest.len()));
    let note = note.get(1..).unwrap_or("").trim_start_matches(' ').as_bytes();
    let directive = &note[..skip(note, 0, |b| b.is_ascii_alphabetic())];
    let ignored =
        directive.eq_ignore_ascii_case(b"skip") || directive.eq_ignore_ascii_case(b"todo");
    put!(out, if ignored { "##teamcity[testIgnored" } else { "##teamcity[testStarted" });
    let (start, name, mut copied) = (out.len(), name.trim_end().as_bytes(), 0);
    put!(out, " name='");
    for (at, byte) in name.iter().enumerate() {
        if matches!(byte, b'|' | b'\'' | b'[' | b']') {
            put!(out, name[copied..at], "|");
            copied = at;
        }
    }
    put!(out, name[copied..], "']\n");
    let attribute = start..out.len();
    if !ignored {
        if failed {
            put!(out, "##teamcity[testFailed");
            out.extend_from_within(attribute.clone());
        }
        put!(out, "##teamcity[testFinished");
        out.extend_from_within(attribute);
    }
}

pub(super) fn tap(input: &str, out: &mut Vec<u8>) {
    let mut start = 0;
    for end in memchr::memchr_iter(b'\n', input.as_bytes()).chain([input.len()]) {
        let line = &input[start..end];
        start = end + 1;
        let failure = line.strip_prefix("not ");
        let Some(rest) = failure.unwrap_or(line).strip_prefix("ok ") else { continue };
        let digits = skip(rest.as_bytes(), 0, |b| b.is_ascii_digit());
        if digits > 0 && rest[digits..].starts_with(' ') {
            put_result(failure.is_some(), &rest[digits + 1..], out);
        }
    }
}

pub(super) fn tap_regex(input: &str, out: &mut Vec<u8>) {
    for found in regex!("(?m)^(?:not )?ok [0-9]+ .*").find_iter(input) {
        let failed = found.as_str().starts_with('n');
        let (_, rest) = cut(&found.as_str()[if failed { 7 } else { 3 }..], b' ').unwrap();
        put_result(failed, rest, out);
    }
}

pub(super) fn mesh_text(texts: &Texts) -> String {
    let real =
        |g: &mut Gen| format!(" {}{}.{:06}", g.pick(&["", "-"]), g.int(0, 3), g.int(0, 999_999));
    let vertices = std::cell::Cell::new(1);
    fill(1515, texts, |g| {
        let (first, count, style) = (vertices.get(), g.int(8, 200), g.int(0, 3));
        vertices.set(first + count);
        let mut object = format!("o {}\n", g.noun());
        for (kind, numbers, present) in [("v", 3, true), ("vt", 2, style > 1), ("vn", 3, style > 0)]
        {
            if present {
                object += &g
                    .some(count, count, |g| format!("{kind}{}\n", g.some(numbers, numbers, real)));
            }
        }
        let corner = |g: &mut Gen| match (style, first + g.int(0, count - 1)) {
            (0, v) => format!(" {v}"),
            (1, v) => format!(" {v}//{v}"),
            (_, v) => format!(" {v}/{}/{v}", first + g.int(0, count - 1)),
        };
        let faces = g.some(count, count, |g| {
            let corners = [3, 3, 3, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 5][g.int(0, 15)];
            format!("\nf{}", g.some(corners, corners, corner))
        });
        format!("{object}usemtl {}\ns off{faces}", g.noun())
    })
}

/// The corners and the end of the face whose `f` stands before `at`, if it has four.
fn quad(bytes: &[u8], mut at: usize) -> Option<([&[u8]; 4], usize)> {
    let mut corners = [&bytes[..0]; 4];
    for corner in &mut corners {
        let start = skip(bytes, at, |b| b == b' ');
        at = skip(bytes, start, |b| matches!(b, b'/'..=b'9' | b'-'));
        *corner = Some(&bytes[start..at]).filter(|corner| !corner.is_empty())?;
    }
    let end = skip(bytes, at, |b| b == b' ');
    matches!(bytes.get(end), None | Some(b'\n')).then_some((corners, end))
}

pub(super) fn mesh(input: &str, out: &mut Vec<u8>) {
    let (bytes, mut copied) = (input.as_bytes(), 0);
    for at in memmem::find_iter(bytes, "f ") {
        if (at == 0 || bytes[at - 1] == b'\n')
            && let Some(([a, b, c, d], end)) = quad(bytes, at + 1)
        {
            put!(out, bytes[copied..at + 2], a, " ", b, " ", c, "\nf ", a, " ", c, " ", d);
            copied = end;
        }
    }
    put!(out, bytes[copied..]);
}

pub(super) fn mesh_regex(input: &str, out: &mut Vec<u8>) {
    replace(regex!("(?m)^f(?: +[0-9/-]+){4} *$"), input, out, |face, out| {
        let mut fields = face.as_str()[1..].split_ascii_whitespace();
        let [a, b, c, d] = std::array::from_fn(|_| fields.next().unwrap());
        put!(out, "f ", a, " ", b, " ", c, "\nf ", a, " ", c, " ", d);
    });
}

pub(super) fn proteins_text(texts: &Texts) -> String {
    fill(1516, texts, |g| {
        let codons = g.some(60, 700, |g| match g.some(3, 3, |g| g.pick(&["A", "C", "G", "T"])) {
            stop if matches!(&*stop, "TAA" | "TAG" | "TGA") => "GAA".to_owned(),
            _ if g.int(0, 999) == 0 => "NNN".to_owned(),
            codon => codon,
        });
        let mut gene = format!("ATG{codons}{}", g.pick(&["TAA", "TAA", "TGA", "TGA", "TAG", "T"]));
        if g.int(0, 4) == 0 {
            // A repeat, masked in small letters.
            let start = g.int(0, gene.len() - 150);
            gene[start..start + g.int(20, 150)].make_ascii_lowercase();
        }
        let head =
            format!(">NM_{}.{} {} {} protein", g.digits(6, 9), g.int(1, 5), g.noun(), g.noun());
        gene.as_bytes().chunks(70).fold(head, |all, row| all + "\n" + str::from_utf8(row).unwrap())
    })
}

/// The amino acids of the codons, in the order T, C, A, G.
const AMINO_ACIDS: &[u8; 64] = b"FFLLSSSSYY**CC*WLLLLPPPPHHQQRRRRIIIMTTTTNNKKSSRRVVVVAAAADDEEGGGG";

/// The number of each base. Any other byte puts its codon past the table.
const BASES: [u8; 256] = {
    let (mut numbers, mut i) = ([64; 256], 0);
    while i < 8 {
        numbers[b"TCAGtcag"[i] as usize] = i as u8 % 4;
        i += 1;
    }
    numbers
};

fn amino_acid(codon: &[u8; 3]) -> u8 {
    let [a, b, c] = codon.map(|base| usize::from(BASES[usize::from(base)]));
    *AMINO_ACIDS.get(a * 16 + b * 4 + c).unwrap_or(&b'X')
}

pub(super) fn proteins(input: &str, out: &mut Vec<u8>) {
    let (bytes, mut bases) = (input.as_bytes(), Vec::new());
    let mut rest = &bytes[memchr(b'>', bytes).unwrap_or(bytes.len())..];
    while let Some(head) = memchr(b'\n', rest) {
        put!(out, rest[..=head]);
        rest = &rest[head + 1..];
        let rows = &rest[..memchr(b'>', rest).unwrap_or(rest.len())];
        rest = &rest[rows.len()..];
        let mut start = 0;
        bases.clear();
        for end in memchr::memchr2_iter(b'\n', b'\r', rows).chain([rows.len()]) {
            put!(bases, rows[start..end]);
            start = end + 1;
        }
        for row in bases.chunks(180) {
            let (codons, partial) = row.as_chunks();
            out.extend(codons.iter().map(amino_acid));
            put!(out, if partial.is_empty() { "\n" } else { "X\n" });
        }
    }
}
