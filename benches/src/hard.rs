//! Inputs on which vector code tends to lose.

use std::rc::Rc;

use revpeb::{Transducer, transducer};

use crate::inputs;
use crate::race::Race;
use crate::workloads::{self, lane, twins};

transducer! {
    machine ReverseLines: char = lines(reverse);
    machine ReverseWords: char = reverse_each(' ' | '\n');
    machine Uppercase: char = uppercase;
    machine Stress: char = map { 'ё' => 'е', '，' => ',', '。' => '.' };
}

type TextRunner = fn(&str, &mut Vec<u8>);

/// Runs `write` on the vector as a `String`, without a copy.
fn as_text(output: &mut Vec<u8>, write: impl FnOnce(&mut String)) {
    let mut text = String::from_utf8(std::mem::take(output)).unwrap_or_default();
    write(&mut text);
    *output = text.into_bytes();
}

fn escape(input: &str, output: &mut Vec<u8>) {
    as_text(output, |text| {
        for character in input.chars() {
            match character {
                '&' => text.push_str("&amp;"),
                '[' => text.push_str("&lt;"),
                ']' => text.push_str("&gt;"),
                '`' => text.push_str("&quot;"),
                '\'' => text.push_str("&#x27;"),
                other => text.push(other),
            }
        }
    });
}

fn reverse_pieces(input: &str, output: &mut Vec<u8>, separators: &[char]) {
    as_text(output, |text| {
        for piece in input.split_inclusive(separators) {
            let content = piece.strip_suffix(separators).unwrap_or(piece);
            text.extend(content.chars().rev());
            text.push_str(&piece[content.len()..]);
        }
    });
}

fn stress(input: &str, output: &mut Vec<u8>) {
    let change = |character| match character {
        'ё' => 'е',
        '，' => ',',
        '。' => '.',
        other => other,
    };
    as_text(output, |text| text.extend(input.chars().map(change)));
}

/// Prose, with each letter moved to the script that starts at `first`.
fn foreign(first: u32, comma: char) -> Rc<str> {
    let letter = |&byte: &u8| match byte {
        b'q' if first == 0x430 => 'ё',
        b'a'..=b'z' => char::from_u32(first + u32::from(byte - b'a')).unwrap(),
        b',' => comma,
        _ => byte.into(),
    };
    inputs::prose(3_000_000).iter().map(letter).collect::<String>().into()
}

pub(crate) fn races() -> Vec<Race> {
    let (html, prose) = (&workloads::all()[0], inputs::prose(8_000_000));
    let without: Rc<[u8]> =
        prose.iter().map(|&byte| if b"&<>\"'".contains(&byte) { b'_' } else { byte }).collect();
    // `e` and `a` are about 14% of the text, at no regular distance.
    let dense: Rc<[u8]> = without
        .iter()
        .map(|&byte| {
            if byte == b'e' {
                b'<'
            } else if byte == b'a' {
                b'&'
            } else {
                byte
            }
        })
        .collect();
    let share = 100 * dense.iter().filter(|byte| b"<&".contains(byte)).count() / dense.len();
    let mut races = vec![
        html.race_on("html_escape, no specials".into(), &without),
        html.race_on(format!("html_escape, {share}% specials"), &dense),
    ];

    let jobs: [(&str, TextRunner, TextRunner); 5] = [
        ("escape", escape, |input, output| twins::HtmlEscape::write(input, output).unwrap()),
        (
            "reverse lines",
            |input, output| reverse_pieces(input, output, &['\n']),
            |input, output| ReverseLines::write(input, output).unwrap(),
        ),
        (
            "reverse words",
            |input, output| reverse_pieces(input, output, &[' ', '\n']),
            |input, output| ReverseWords::write(input, output).unwrap(),
        ),
        ("map", stress, |input, output| Stress::write(input, output).unwrap()),
        (
            "uppercase",
            |input, output| output.extend(input.to_uppercase().as_bytes()),
            |input, output| Uppercase::write(input, output).unwrap(),
        ),
    ];
    for (script, input) in [("Cyrillic", foreign(0x430, ',')), ("CJK", foreign(0x4e00, '，'))] {
        for (job, idiomatic, generated) in jobs {
            let mut expected = Vec::new();
            idiomatic(&input, &mut expected);
            let [peer, generated] = [("idiomatic", idiomatic), ("revpeb", generated)]
                .map(|(name, run)| lane(name, &input, &expected.clone().into(), run));
            races.push(Race {
                name: format!("{job}, {script}"),
                bytes: input.len(),
                peers: vec![peer],
                generated: vec![generated],
            });
        }
    }
    races
}
