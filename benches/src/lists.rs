//! Long lists of made-up words, for rules that are too large to write out. The build script uses them too.

/// Different words for different numbers, of two or three syllables that English might have.
pub(crate) fn word(number: usize) -> String {
    const STARTS: [&str; 20] = [
        "b", "c", "d", "f", "g", "h", "l", "m", "n", "p", "r", "s", "t", "w", "th", "st", "pr",
        "ch", "sh", "y",
    ];
    const RHYMES: [&str; 15] =
        ["a", "e", "i", "o", "ou", "an", "er", "ing", "en", "at", "or", "ell", "ea", "is", "ome"];
    let mut code = number * 7919 % 90_000
        + 90_000 * (number % 3 / 2) * (1 + number % 299)
        + 27_000_000 * (number / 90_000);
    let mut word = String::new();
    while word.len() < 4 || code > 0 {
        word += STARTS[code % 20];
        word += RHYMES[code / 20 % 15];
        code /= 300;
    }
    word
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
