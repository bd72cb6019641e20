//! Rows whose fields have a given separator.

use csv::{ReaderBuilder, StringRecord};

use super::row::{Fault, Row};

#[derive(Clone, Copy)]
pub(super) struct Dialect {
    pub(super) separator: u8,
    /// That of RFC 4180.
    pub(super) has_quoting: bool,
    pub(super) has_header: bool,
}

#[derive(Default)]
pub(super) struct Records {
    /// With the header.
    pub(super) rows: Vec<Row>,
    /// Signs that they are not what was meant, each kind once.
    pub(super) doubts: Vec<Fault>,
    /// The first line with empty fields after its value.
    pub(super) padded: Option<usize>,
    /// Whether a field that is not in quotes holds one, which RFC 4180 forbids.
    pub(super) has_bare_quote: bool,
    /// Whether such a quote in a key opens a field for another separator, as in `half;"0,5"`.
    pub(super) cuts_quotes: bool,
}

impl Records {
    fn doubt(&mut self, line: usize, cause: &str) {
        if self.doubts.iter().all(|doubt| doubt.1 != cause) {
            self.doubts.push((line, cause.to_owned()));
        }
    }
}

pub(super) fn separator_name(separator: u8) -> &'static str {
    match separator {
        b'\t' => "tab",
        b',' => "comma",
        _ => "semicolon",
    }
}

fn opens_quotes(field: &str) -> bool {
    field.match_indices('"').any(|(at, _)| field[..at].ends_with([',', ';', '\t']))
}

impl Dialect {
    /// `text` starts at `line`.
    pub(super) fn read(self, text: &str, mut line: usize) -> Result<Records, Fault> {
        let mut reader = ReaderBuilder::new()
            .delimiter(self.separator)
            .quoting(self.has_quoting)
            .has_headers(false)
            .flexible(true)
            .from_reader(text.as_bytes());
        let (mut records, mut fields, mut start) = (Records::default(), StringRecord::new(), 0);
        let (mut width, mut is_ragged, mut has_empty_row) = (None, false, false);
        while reader.read_record(&mut fields).map_err(|error| (line, error.to_string()))? {
            let end = reader.position().byte() as usize;
            let written = text[start..end].trim_start_matches('\n');
            line += end - start - written.len();
            let in_quotes = match self.has_quoting && written.contains('"') {
                true => quoted_fields(written, &fields).ok_or_else(|| (line, self.misquoted()))?,
                false => [false; 2],
            };
            // A spreadsheet saves an empty row, and an empty column, with its separators.
            if fields.as_slice().is_empty() || (fields.len() == 1 && fields[0].trim().is_empty()) {
                has_empty_row |= fields.len() > 1;
            } else if fields.len() == 1 || fields.iter().skip(2).any(|field| !field.is_empty()) {
                return Err((line, self.miscount(&fields)));
            } else {
                is_ragged |= *width.get_or_insert(fields.len()) != fields.len();
                records.padded = records.padded.or((fields.len() > 2).then_some(line));
                let is_header = self.has_header && records.rows.is_empty();
                if is_header && has_empty_row {
                    records.doubt(line, "this row is taken for the header, since the one before has only separators; if that is the header, leave out `header = true`, and if not, delete it");
                }
                if is_header && fields[1].is_empty() {
                    records.doubt(line, "the header names no values, so it may be a title; only this one row is left out, so delete any above the real header");
                }
                for index in (0..2).filter(|&index| !in_quotes[index]) {
                    records.has_bare_quote |= fields[index].contains('"');
                    records.cuts_quotes |= index == 0 && opens_quotes(&fields[0]);
                    if let Some(cause) = self.doubt(&fields[index]).filter(|_| !is_header) {
                        records.doubt(line, cause);
                    }
                }
                records.rows.push(Row { line, key: fields[0].into(), value: fields[1].into() });
            }
            (start, line) = (end, line + written.matches('\n').count());
        }
        if let Some(line) = records.padded.filter(|_| is_ragged) {
            records.doubt(line, "the empty fields after this value are left out, but not every row has as many; a value that holds the separator needs quotes, in a CSV file");
        }
        Ok(records)
    }

    /// Why a field that was not read as quoted may not be what was meant.
    fn doubt(self, field: &str) -> Option<&'static str> {
        let is_spaced = field.trim().len() < field.len() && !field.trim().is_empty();
        if !self.has_quoting {
            let inside = field.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
            if inside.is_some_and(|inside| {
                !inside.is_empty() && !inside.replace("\"\"", "").contains('"')
            }) {
                return Some(
                    "the quotes round a field are part of it; if a spreadsheet put them there, end the name of the file in `.txt`",
                );
            }
            return is_spaced.then_some(
                "a space at the start or end of a field is part of it; delete it, or put `#[allow(unused)]` on the item",
            );
        }
        if is_spaced {
            return Some(
                "a space at the start or end of a field is part of it; delete it, or put the field in quotes",
            );
        }
        opens_quotes(field).then_some(
            "a `\"` inside a field is part of it, and protects no separator; put the whole field in quotes",
        )
    }

    fn misquoted(self) -> String {
        let other = if self.separator == b'\t' { "; a `.tsv` file has no quoting" } else { "" };
        format!(
            "a field that starts with `\"` must end with one, and a `\"` inside it is written twice{other}"
        )
    }

    fn miscount(self, fields: &StringRecord) -> String {
        let (name, count) = (separator_name(self.separator), fields.len());
        let found = if count == 1 { "one field".into() } else { format!("{count} fields") };
        let is_spaced = self.has_quoting && fields.iter().any(|field| field.starts_with(" \""));
        let hint = if is_spaced { "; a `\"` after a space opens no field" } else { "" };
        format!("a row is a key, a {name} and a value, but this has {found}{hint}")
    }
}

/// Whether the key and the value are in quotes, or `None` if the quoting of any field is faulty.
///
/// The csv crate reads any text somehow: a quote that is never closed takes the rest of the file.
fn quoted_fields(written: &str, fields: &StringRecord) -> Option<[bool; 2]> {
    let (mut in_quotes, mut start) = ([false; 2], 0);
    for (index, field) in fields.iter().enumerate() {
        let (rest, mut length) = (written.get(start..)?, field.len());
        if rest.starts_with('"') {
            let quoted = format!("\"{}\"", field.replace('"', "\"\""));
            length = rest.starts_with(&quoted).then_some(quoted.len())?;
            if index < 2 {
                in_quotes[index] = true;
            }
        }
        start += length + 1;
    }
    Some(in_quotes)
}
