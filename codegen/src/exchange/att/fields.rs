//! Cuts a file into lines and fields. The format has no quoting, so this takes some judgement.

/// A line that is not blank.
pub(super) struct Line<'a> {
    pub(super) number: usize,
    pub(super) fields: Vec<&'a str>,
    /// Whether the tab or blank line after it may have been the end of its last symbol.
    pub(super) has_loose_end: bool,
}

/// `had_returns` says whether any line feed of `text` stands for a carriage return.
pub(super) fn lines<'a>(
    text: &'a str,
    had_returns: &dyn Fn() -> bool,
) -> Result<Vec<Line<'a>>, String> {
    // foma escapes nothing. It gives a final state a line to itself, where a spreadsheet pads that
    // with tabs and HFST adds a weight.
    let may_be_raw = text.lines().any(is_state);
    let (mut lines, mut rest, mut number) = (Vec::new(), text, 1);
    let had_returns = std::cell::LazyCell::new(had_returns);
    while !rest.is_empty() {
        let (line, mut after) = rest.split_once('\n').unwrap_or((rest, ""));
        let is_odd = may_be_raw && (line.ends_with('\t') || line.contains("\t\t"));
        let raw = if is_odd { raw_arc(rest) } else { None };
        // A carriage return before the line end has become a part of it.
        let may_end_in_return = is_odd && line.ends_with('\t') && line.matches('\t').count() <= 4;
        let has_break = match &raw {
            Some((fields, _)) => fields.contains(&"\n"),
            None => may_end_in_return && raw_arc(&format!("{line}\r\n")).is_some(),
        };
        if has_break && *had_returns {
            return Err(format!(
                "line {number}: a symbol is empty, or is a line break in a file that has carriage returns; \
                 let another letter stand for it, and change that with `map`"
            ));
        }
        let (fields, has_loose_end) = match raw {
            Some((fields, following)) => {
                after = following;
                (fields.to_vec(), false)
            }
            None if line.trim().is_empty() => (Vec::new(), false),
            // With tabs, a space is a symbol.
            None if line.contains('\t') => {
                let fields: Vec<_> = line.trim_end_matches('\t').split('\t').collect();
                let is_followed = line.ends_with('\t') || after.starts_with('\n');
                let has_loose_end = may_be_raw && fields.len() == 4 && is_followed;
                (fields, has_loose_end)
            }
            None => (line.split_ascii_whitespace().collect(), false),
        };
        let breaks = fields.iter().filter(|&&field| field == "\n").count();
        lines.extend((!fields.is_empty()).then_some(Line { number, fields, has_loose_end }));
        (rest, number) = (after, number + 1 + breaks);
    }
    Ok(lines)
}

fn is_state(field: &str) -> bool {
    !field.is_empty() && field.bytes().all(|byte| byte.is_ascii_digit())
}

/// The four fields of the arc that `text` starts with, where a symbol may be a tab or a line feed,
/// and what follows the arc.
fn raw_arc(text: &str) -> Option<([&str; 4], &str)> {
    let mut rest = text;
    let mut field = |end: char| {
        let length = match rest.starts_with(['\t', '\n']) {
            true => 1,
            false => rest.find(['\t', '\n'])?,
        };
        let field = &rest[..length];
        rest = rest[length..].strip_prefix(end)?;
        Some(field)
    };
    let fields = [field('\t')?, field('\t')?, field('\t')?, field('\n')?];
    (is_state(fields[0]) && is_state(fields[1])).then_some((fields, rest))
}
