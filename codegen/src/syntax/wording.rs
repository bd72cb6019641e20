//! Parts of messages.

/// "; did you mean `x`?" for the known name nearest to `typed`, or nothing if none is near.
pub fn suggestion<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let lowercase = typed.to_lowercase();
    let distance = |name: &str| strsim::osa_distance(&lowercase, &name.to_lowercase());
    let plausible = known.into_iter().filter(|name| name.len().abs_diff(typed.len()) <= 3);
    // A comparison takes time in the square of the length.
    let affordable = 200_000 / (typed.len() + 3).saturating_pow(2);
    match plausible.take(affordable).map(|name| (distance(name), name)).min() {
        Some((distance, name)) if distance <= typed.len().div_ceil(3) && name != typed => {
            format!("; did you mean `{name}`?")
        }
        _ => String::new(),
    }
}

/// As much of `text` as a message should quote.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// `text` as a Rust literal: a raw one if that spares it escapes.
pub(crate) fn string_literal(text: &str) -> String {
    let is_raw = text.contains('\\') && !text.contains(|c: char| c == '"' || c.is_control());
    if is_raw { format!("r\"{text}\"") } else { format!("{text:?}") }
}
