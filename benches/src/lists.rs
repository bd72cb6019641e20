//! Long lists, mostly of made-up words, for rules that are too large to write out. The build script uses them too.

/// A word of two or three syllables that English might have.
pub(crate) fn word(number: usize) -> String {
    const STARTS: [&str; 20] = [
        "b", "c", "d", "f", "g", "h", "l", "m", "n", "p", "r", "s", "t", "w", "th", "st", "pr",
        "ch", "sh", "y",
    ];
    const RHYMES: [&str; 15] =
        ["a", "e", "i", "o", "ou", "an", "er", "ing", "en", "at", "or", "ell", "ea", "is", "ome"];
    let code = number * 7919 % 90_000;
    let syllable = |code: usize| [STARTS[code % 20], RHYMES[code / 20 % 15]].concat();
    let third = if number % 3 == 2 { syllable(number / 3) } else { String::new() };
    // No syllable has the last letter, so no word starts another.
    syllable(code) + &syllable(code / 300) + &third + ["k", "x", "ve"][code % 3]
}

pub(crate) fn vendor(number: usize) -> String {
    word(5000 + number)
}

/// A rule in the manner of a secret scanner's: a vendor's name near a token, or a token with a prefix.
pub(crate) fn secret_rule(number: usize) -> String {
    let (name, length) = (vendor(number), 20 + number % 4 * 4);
    match number % 5 {
        0 => format!(r"\b{}_[A-Za-z0-9]{{{length},64}}\b", &name[..4]),
        1 => format!(r"\b{}[A-Z0-9]{{16}}\b", name[..4].to_uppercase()),
        2 => format!(r"\b[a-f0-9]{{{length}}}-{name}[0-9]{{1,2}}\b"),
        3 => format!(r"(?i){name}.{{0,20}}\b[a-z0-9]{{{length},40}}\b"),
        _ => format!(r#"(?i){name}[a-z_ .-]{{0,20}}[:=]\s{{0,3}}["']?[a-z0-9_-]{{{length},44}}"#),
    }
}

/// As CSV, all letters beyond ASCII that the deunicode crate has a spelling for.
pub(crate) fn transliterations() -> String {
    let row = |letter: char| {
        Some(format!("{letter},\"{}\"\n", deunicode::deunicode_char(letter)?.replace('"', "\"\"")))
    };
    ('\u{80}'..=char::MAX).filter_map(row).collect()
}
