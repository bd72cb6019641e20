//! One object of strings. The reader of `serde_json` would keep only the last value of a key, and no lines.

use super::row::{Fault, Row};
use crate::exchange::curly_quote;

pub(super) fn read(text: &str) -> Result<Vec<Row>, Fault> {
    Json { rest: text, line: 1 }.object()
}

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
        let is_in_word = |letter: &char| letter.is_alphanumeric() || "+-._".contains(*letter);
        let word: String = self.rest.chars().take_while(is_in_word).take(40).collect();
        let found = match self.rest.chars().next() {
            None => "the file ends".to_owned(),
            Some('[') => "found an array".to_owned(),
            Some('{') => "found an object".to_owned(),
            Some('/') => "found a comment, which JSON does not allow".to_owned(),
            Some(letter) if word.is_empty() => format!("found {letter:?}"),
            Some(_) => format!("found `{word}`"),
        };
        let advice = self.rest.chars().next().and_then(curly_quote);
        (self.line, advice.unwrap_or_else(|| format!("expected {expected}, but {found}")))
    }
}
