//! ANSI codes and comments.

use cookbook::*;
use fastrand::Rng;
use revpeb::Transducer;

use crate::harness::{mix, pick, row, total};

/// Text, or a sequence of any kind, which may be cut short.
fn terminal_output(rng: &mut Rng) -> String {
    let title = pick(rng, &["", "0;a title", "8;;http://a/b", "two\nlines"]);
    let sequence = match rng.u8(..7) {
        0 => {
            let parameters = pick(rng, &["", "1;31", "?25", "38:2::1:2:3", "2 ", "1 2"]);
            format!("\x1b[{parameters}{}", rng.char('@'..='~'))
        }
        1 => format!("\x1b]{title}{}{}", pick(rng, &["", "Ü中"]), pick(rng, &["\x07", "\x1b\\"])),
        2 => format!("\x1b{}{title}\x1b\\", pick(rng, &["P", "X", "^", "_"])),
        3 => format!("\x1b{}{}", pick(rng, &["(", "#", "$)", " "]), rng.char('0'..='~')),
        4 => format!("\x1b{}", pick(rng, &["7", "8", "=", "M", "c", "\\"])),
        _ => {
            return pick(rng, &["ok", "[1m", "é中", "\t", "\r\n", "\x0c", "\x07", "\0", "\x7f"])
                .into();
        }
    };
    if rng.u8(..5) > 0 {
        return sequence;
    }
    let start: String = sequence.chars().take(rng.usize(1..6)).collect();
    start + pick(rng, &["\x18", "\x1a", "\x1b[m"])
}

#[test]
fn strip_ansi() {
    total::<StripAnsi>(|text| anstream::adapter::strip_str(text).to_string())
        .known(&[("ok\x1b(B\x1b[m", "ok"), ("a\x1b[3", "a"), ("a\x1b[3\nb", "a\nb")])
        .random(|rng| row(rng, terminal_output))
        .often(|input, output| input.contains("\x1bP") && !output.is_empty())
        .random(|rng| {
            mix(rng, &["\x1b", "\x1b", "[", "]", "P", "(", "\\", "1", ";", "m", " ", "\x18"])
        })
        .real_as(|text| {
            format!("\x1b]0;{text}\x07{}", text.replace(' ', "\x1b(B\x1b[m \x1b[1;31m"))
        });
    // Here anstream drops text up to the next ASCII letter.
    assert_eq!(StripAnsi::apply("\x1b[3中文 ok").unwrap(), "中文 ok");
}

/// A place in C source, from which a backslash at the end of a line is not seen.
#[derive(Clone, Copy)]
struct Source<'a>(&'a str);

impl Source<'_> {
    fn skip_splices(&mut self) {
        while let Some(rest) = self.0.strip_prefix("\\\n").or(self.0.strip_prefix("\\\r\n")) {
            self.0 = rest;
        }
    }

    fn next(&mut self) -> Option<char> {
        self.skip_splices();
        let letter = self.0.chars().next()?;
        self.0 = &self.0[letter.len_utf8()..];
        Some(letter)
    }

    fn eat(&mut self, letter: char) -> bool {
        let mut ahead = *self;
        let is_there = ahead.next() == Some(letter);
        if is_there {
            *self = ahead;
        }
        is_there
    }

    /// Goes past the closing quote, if it is on this line.
    fn close(&mut self, quote: char) -> Option<()> {
        loop {
            match self.next()? {
                '\n' => return None,
                '\\' => drop(self.next().filter(|letter| !"\r\n".contains(*letter))?),
                letter if letter == quote => return Some(()),
                _ => {}
            }
        }
    }
}

/// What follows the raw string, number or name at the start of `text`.
fn after_word(text: &str) -> &str {
    let is_word = |letter: char| letter.is_ascii_alphanumeric() || letter == '_';
    let mut rest = text.trim_start_matches(is_word);
    if ["R", "u8R", "uR", "UR", "LR"].contains(&&text[..text.len() - rest.len()]) {
        return rest
            .strip_prefix("\"(")
            .and_then(|body| body.split_once(")\""))
            .map_or(rest, |raw| raw.1);
    }
    if text.starts_with(|letter: char| letter.is_ascii_digit()) {
        let is_part = |letter| is_word(letter) || letter == '.';
        while let Some(more) = rest.trim_start_matches(is_part).strip_prefix('\'')
            && more.starts_with(is_word)
        {
            rest = more.trim_start_matches(is_part);
        }
    }
    rest
}

fn without_comments(mut text: &str) -> String {
    let mut output = String::new();
    while let Some(first) = text.chars().next() {
        let mut rest = Source(&text[first.len_utf8()..]);
        let mut replacement = None;
        match first {
            '/' if rest.eat('/') => {
                rest.skip_splices();
                while !rest.0.starts_with(['\r', '\n']) && rest.next().is_some() {
                    rest.skip_splices();
                }
                replacement = Some("");
            }
            '/' if rest.eat('*') => {
                while rest.next().is_some_and(|letter| !(letter == '*' && rest.eat('/'))) {}
                replacement = Some(" ");
            }
            '"' | '\'' => {
                let mut ahead = rest;
                if ahead.close(first).is_some() {
                    rest = ahead;
                }
            }
            _ if first.is_ascii_alphanumeric() || first == '_' => rest.0 = after_word(text),
            _ => {}
        }
        output += replacement.unwrap_or(&text[..text.len() - rest.0.len()]);
        text = rest.0;
    }
    output
}

#[test]
fn strip_comments() {
    let pieces = [
        "//", "/*", "*/", "/", "*", "\"", "\"", "'", "\\", "\\\n", "\\\r\n", "\n", "\r\n", " ",
        "a", "é", "1", "1'0", ".", "u8", "R\"(", ")\"", "\"//\"", "'\"'",
    ];
    total::<StripComments>(without_comments)
        .known(&[
            ("\"a\\\n// b\"", "\"a\\\n// b\""),
            ("1'000; // it's", "1'000; "),
            ("u8'a'; // it's", "u8'a'; "),
            ("a // b \\\r\n c\r\nd", "a \r\nd"),
            ("a/\\\n* b *\\\n/c", "a c"),
            ("R\"(\" // a\n)\" // b", "R\"(\" // a\n)\" "),
            ("a /* b", "a  "),
        ])
        .random(|rng| mix(rng, &pieces) + &mix(rng, &pieces))
        .often(|_, output| output.contains("//"))
        .real();
}
