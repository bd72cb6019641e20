//! Tables of keys and values, from TSV, CSV and JSON. Every line of the text ends in a line feed alone.

use std::path::Path;

use super::curly_quote;

pub(crate) struct Row {
    pub(crate) line: usize,
    pub(crate) key: String,
    pub(crate) value: String,
}

/// A line, and what is wrong there.
type Fault = (usize, String);

/// The rows of a file, whose format its name tells.
pub(crate) fn read(text: &str, path: &Path, has_header: bool) -> Result<Vec<Row>, String> {
    let rows = match extension(path).as_str() {
        "tsv" => separated(text, b'\t', 1),
        "csv" => comma_or_semicolon(text),
        "json" if has_header => return Err("JSON has no header; leave out `header = true`".into()),
        "json" => Json { rest: text, line: 1 }.object(),
        _ => return Err("the name of a table ends in `.tsv`, `.csv` or `.json`".into()),
    };
    let mut rows = rows.map_err(|(line, cause)| format!("line {line}: {cause}"))?;
    rows.drain(..rows.len().min(has_header.into()));
    Ok(rows)
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// A sign that `rows` are not what whoever saved the file meant.
pub(crate) fn doubt(rows: &[Row], path: &Path) -> Option<String> {
    let is_quoted = |field: &str| {
        let inside = field.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        inside.is_some_and(|inside| !inside.is_empty() && !inside.replace("\"\"", "").contains('"'))
    };
    let (row, cause) = match extension(path).as_str() {
        _ if rows.is_empty() => return Some("there are no rows".into()),
        "tsv" => (
            rows.iter().find(|row| is_quoted(&row.key) || is_quoted(&row.value))?,
            "the quotes round a field are part of it; if a spreadsheet put them there, save the file as CSV",
        ),
        "csv" if rows.len() > 1 && rows.iter().all(|row| row.value.starts_with(' ')) => {
            (&rows[0], "the space after the separator is part of the value, here and in every row")
        }
        _ => return None,
    };
    Some(format!("line {}: {cause}", row.line))
}

fn line_count(text: &str) -> usize {
    text.matches('\n').count()
}

fn comma_or_semicolon(text: &str) -> Result<Vec<Row>, Fault> {
    // Excel reads the separator from such a line, so some programs write one.
    match text.split_once('\n').unwrap_or((text, "")) {
        ("sep=,", rest) => return separated(rest, b',', 2),
        ("sep=;", rest) => return separated(rest, b';', 2),
        _ => {}
    }
    // Where the first row would do for either, the others decide.
    match [b',', b';'].map(|separator| separated(text, separator, 1)) {
        [Ok(rows), Ok(others)] if !rows.is_empty() && !others.is_empty() => {
            let cause = "every row can be cut at a comma or at a semicolon; \
                         put quotes around the field that holds one, or start the file with a line `sep=;` or `sep=,`";
            Err((rows[0].line, cause.into()))
        }
        [Ok(rows), _] | [_, Ok(rows)] => Ok(rows),
        [Err(comma), Err(semicolon)] => {
            let line = text.lines().nth(comma.0 - 1).unwrap_or_default();
            let has_more = line.matches(';').count() > line.matches(',').count();
            Err(if (semicolon.0, has_more) > (comma.0, false) { semicolon } else { comma })
        }
    }
}

/// `text` starts at `line`. Only tabs separate fields that have no quoting.
fn separated(text: &str, separator: u8, mut line: usize) -> Result<Vec<Row>, Fault> {
    let has_quoting = separator != b'\t';
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .quoting(has_quoting)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let (mut rows, mut fields, mut start) = (Vec::new(), csv::StringRecord::new(), 0);
    while reader.read_record(&mut fields).map_err(|error| (line, error.to_string()))? {
        let end = reader.position().byte() as usize;
        let written = text[start..end].trim_start_matches('\n');
        line += end - start - written.len();
        if has_quoting && written.contains('"') && !is_well_quoted(written, &fields) {
            let cause = "a field that starts with `\"` must end with one, and a `\"` inside it is written twice";
            return Err((line, cause.into()));
        }
        // A spreadsheet saves an empty row with its separators.
        let is_empty =
            fields.as_slice().is_empty() || (fields.len() == 1 && fields[0].trim().is_empty());
        match fields.len() {
            _ if is_empty => {}
            2 => rows.push(Row { line, key: fields[0].into(), value: fields[1].into() }),
            count => return Err((line, miscount(count, separator))),
        }
        (start, line) = (end, line + line_count(written));
    }
    Ok(rows)
}

/// The csv crate reads any text somehow: a quote that is never closed takes the rest of the file.
fn is_well_quoted(written: &str, fields: &csv::StringRecord) -> bool {
    let after = |rest: &'_ str, field: &str| match rest.starts_with('"') {
        true => {
            let quoted = format!("\"{}\"", field.replace('"', "\"\""));
            rest.starts_with(&quoted).then_some(quoted.len())
        }
        false => Some(field.len()),
    };
    let end = fields
        .iter()
        .try_fold(0, |start, field| Some(start + after(written.get(start..)?, field)? + 1));
    end.is_some()
}

fn miscount(count: usize, separator: u8) -> String {
    let name = match separator {
        b'\t' => "tab",
        b',' => "comma",
        _ => "semicolon",
    };
    let found = if count == 1 { "one field".into() } else { format!("{count} fields") };
    format!("a row is a key, a {name} and a value, but this has {found}")
}

/// A reader for one object of strings. That of `serde_json` would keep only the last value of a key, and no lines.
struct Json<'a> {
    rest: &'a str,
    line: usize,
}

impl Json<'_> {
    fn object(mut self) -> Result<Vec<Row>, Fault> {
        let mut rows = Vec::new();
        self.expect('{', "`{`, since a table is one object of strings")?;
        while !self.take('}') {
            if !rows.is_empty() {
                self.expect(',', "`,` or `}`")?;
            }
            let (key, line) = (self.string("a key in quotes")?, self.line);
            self.expect(':', "`:`")?;
            rows.push(Row { line, key, value: self.string("a value in quotes")? });
        }
        self.skip_space();
        if self.rest.is_empty() { Ok(rows) } else { Err(self.fault("the end of the file")) }
    }

    fn skip_space(&mut self) {
        while let Some(space @ (b' ' | b'\t' | b'\n')) = self.rest.as_bytes().first() {
            (self.rest, self.line) = (&self.rest[1..], self.line + usize::from(*space == b'\n'));
        }
    }

    fn take(&mut self, mark: char) -> bool {
        self.skip_space();
        self.rest.strip_prefix(mark).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, mark: char, expected: &str) -> Result<(), Fault> {
        if self.take(mark) { Ok(()) } else { Err(self.fault(expected)) }
    }

    fn string(&mut self, expected: &str) -> Result<String, Fault> {
        self.skip_space();
        let mut strings = serde_json::Deserializer::from_str(self.rest).into_iter();
        match self.rest.starts_with('"').then(|| strings.next()).flatten() {
            Some(Ok(string)) => {
                self.rest = &self.rest[strings.byte_offset()..];
                Ok(string)
            }
            Some(Err(error)) => {
                let cause = error.to_string();
                Err((self.line, cause.split(" at line ").next().unwrap_or_default().into()))
            }
            None => Err(self.fault(expected)),
        }
    }

    fn fault(&self, expected: &str) -> Fault {
        let cause = match self.rest.chars().next() {
            Some(found) => curly_quote(found)
                .unwrap_or_else(|| format!("expected {expected}, but found {found:?}")),
            None => format!("expected {expected}, but the file ends"),
        };
        (self.line, cause)
    }
}
