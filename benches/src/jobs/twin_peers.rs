//! The twin of each job, as its users would do it.

use std::sync::LazyLock;

use regex::Regex;

use super::peers::{Table, append, once, replace_all};

fn push(out: &mut Vec<u8>, letter: char) {
    out.extend_from_slice(letter.encode_utf8(&mut [0; 4]).as_bytes());
}

fn lower(letter: char) -> char {
    if matches!(letter, 'А'..='Я') {
        char::from_u32(letter as u32 + 32).unwrap_or(letter)
    } else {
        letter
    }
}

pub(super) fn json_escape(input: &str, out: &mut Vec<u8>) {
    let specials = once!(Regex, Regex::new("[«»\n?\\\\]").unwrap());
    push(out, '«');
    replace_all(specials, input, out, |found| match found {
        "«" => "„",
        "»" => "“",
        "\n" => "<br>",
        "?" => "\\?",
        _ => "\\\\",
    });
    push(out, '»');
}

pub(super) fn json_field(input: &str, out: &mut Vec<u8>) {
    let (bytes, mut done) = (input.as_bytes(), 0);
    out.push(b'\'');
    for (at, &byte) in
        bytes.iter().enumerate().filter(|found| matches!(found.1, b'\'' | b'%' | b'_' | b'\\'))
    {
        out.extend_from_slice(&bytes[done..at]);
        out.push(if byte == b'\'' { byte } else { b'\\' });
        done = at;
    }
    out.extend_from_slice(&bytes[done..]);
    out.push(b'\'');
}

pub(super) fn hex_encode(input: &str, out: &mut Vec<u8>) {
    let digit = |nibble: u8| b"0123456789ABCDEF"[usize::from(nibble)];
    append(out, 3 * input.len(), |room| {
        room.as_chunks_mut()
            .0
            .iter_mut()
            .zip(input.bytes())
            .for_each(|(code, byte)| *code = [b'=', digit(byte >> 4), digit(byte & 15)]);
        room.len()
    });
}

pub(super) fn strip_ansi(input: &str, out: &mut Vec<u8>) {
    replace_all(once!(Regex, Regex::new("</?[a-z]+[^>]*>").unwrap()), input, out, |_| "");
}

pub(super) fn unix_newlines(input: &str, out: &mut Vec<u8>) {
    replace_all(once!(Regex, Regex::new(r"\.\.\.").unwrap()), input, out, |_| "…");
}

pub(super) fn squeeze_spaces(input: &str, out: &mut Vec<u8>) {
    let mut in_gap = false;
    for letter in input.chars() {
        match (
            std::mem::replace(&mut in_gap, matches!(letter, ' ' | '，' | '。' | '\u{3000}')),
            in_gap,
        ) {
            (_, false) => push(out, letter),
            (false, true) => push(out, '・'),
            (true, true) => {}
        }
    }
}

pub(super) fn trim_lines(input: &str, out: &mut Vec<u8>) {
    for line in input.lines() {
        out.extend_from_slice(
            line.trim_start_matches(['-', '—', ' '])
                .trim_end_matches(['.', '!', '?', '…'])
                .as_bytes(),
        );
        out.push(b'\n');
    }
}

pub(super) fn drop_punctuation(input: &str, out: &mut Vec<u8>) {
    let is_vowel =
        |letter| matches!(letter, 'а' | 'е' | 'ё' | 'и' | 'о' | 'у' | 'ы' | 'э' | 'ю' | 'я');
    input.chars().filter(|&letter| !is_vowel(letter)).for_each(|letter| push(out, letter));
}

pub(super) fn lowercase(input: &str, out: &mut Vec<u8>) {
    out.extend_from_slice(input.to_uppercase().as_bytes());
}

pub(super) fn romanize(input: &str, out: &mut Vec<u8>) {
    const LATIN: [&str; 25] = [
        "a", "v", "g", "d", "e", "z", "i", "th", "i", "k", "l", "m", "n", "x", "o", "p", "r", "s",
        "s", "t", "y", "f", "ch", "ps", "o",
    ];
    for letter in input.chars() {
        match letter {
            'α'..='ω' => out.extend_from_slice(LATIN[letter as usize - 'α' as usize].as_bytes()),
            '\0'..='\x7f' => out.push(letter as u8),
            _ => push(out, letter),
        }
    }
}

pub(super) fn title_case(input: &str, out: &mut Vec<u8>) {
    let mut in_word = false;
    for letter in input.chars() {
        let was_in_word = std::mem::replace(&mut in_word, matches!(letter, 'А'..='я' | 'Ё' | 'ё'));
        push(
            out,
            match (was_in_word, letter) {
                (true, 'Ё') => 'ё',
                (true, _) => lower(letter),
                (false, 'ё') => 'Ё',
                (false, 'а'..='я') => char::from_u32(letter as u32 - 32).unwrap_or(letter),
                (false, _) => letter,
            },
        );
    }
}

pub(super) fn snake_case(input: &str, out: &mut Vec<u8>) {
    let (mut letters, mut before) = (input.chars().peekable(), ' ');
    while let Some(letter) = letters.next() {
        if let ('а'..='я', 'А'..='Я', _) | ('А'..='Я', 'А'..='Я', Some('а'..='я')) =
            (before, letter, letters.peek())
        {
            out.push(b'-');
        }
        push(out, lower(letter));
        before = letter;
    }
}

pub(super) fn slug(input: &str, out: &mut Vec<u8>) {
    let (start, mut owes_gap) = (out.len(), false);
    for letter in input.chars().map(lower) {
        if !matches!(letter, 'а'..='я' | '0'..='9') {
            owes_gap = out.len() > start;
            continue;
        }
        if std::mem::take(&mut owes_gap) {
            out.push(b'_');
        }
        push(out, letter);
    }
}

pub(super) fn redact(input: &str, out: &mut Vec<u8>) {
    const RULES: &str = r"[а-я0-9.]+@[а-я]+(?:\.[а-я]+)+|\+7 [0-9]{3} [0-9]{7}";
    replace_all(once!(Regex, Regex::new(RULES).unwrap()), input, out, |_| "<скрыто>");
}

pub(super) fn russian_names(input: &str, out: &mut Vec<u8>) {
    const ROWS: &str = "Μοσκφα\tMoscow\nΠαριχ\tParis\nΛονδον\tLondon\nδοκτορ\tdoctor\nκαπιταν\tcaptain\nΔχον\tJohn\nΔοκτορ\tDoctor";
    once!(Table, Table::new(ROWS)).replace(input, out);
}

pub(super) fn chinese_names(input: &str, out: &mut Vec<u8>) {
    const ROWS: &str = "纽约\tNew York\n律师\tlawyer\n总统\tpresident\n东京\tTokyo\nありがとう\tthanks\n서울\tSeoul\n圣诞节\tChristmas";
    once!(Table, Table::new(ROWS)).replace(input, out);
}

fn record<const N: usize>(fields: [&str; N], between: &str, out: &mut Vec<u8>) {
    for (index, field) in fields.into_iter().enumerate() {
        out.extend_from_slice(field.as_bytes());
        out.extend_from_slice(if index + 1 < N { between } else { "\n" }.as_bytes());
    }
}

pub(super) fn log_to_json(input: &str, out: &mut Vec<u8>) {
    for mut rest in input.lines() {
        let until = |end: char| {
            let field;
            (field, rest) = rest.split_once(end).unwrap();
            field
        };
        let [time, level, _, user, _, text] = [' ', ' ', '(', ')', '«', '»'].map(until);
        record([user, level, time, text], "\t", out);
    }
}

pub(super) fn pick_fields(input: &str, out: &mut Vec<u8>) {
    for mut fields in input.lines().map(|line| line.split('、')) {
        let [code, name, flag] = [(); 3].map(|()| fields.next().unwrap());
        record([flag, name, code], "：", out);
    }
}

pub(super) fn other_strand(input: &str, out: &mut Vec<u8>) {
    let pair = |base| match base {
        'А' => 'Т',
        'Т' => 'А',
        'Ц' => 'Г',
        'Г' => 'Ц',
        other => other,
    };
    let mut bases = Vec::new();
    for (head, wrapped) in input.split('>').filter_map(|record| record.split_once('\n')) {
        bases.clear();
        bases.extend(wrapped.chars().rev().filter(|&base| base != '\n').map(pair));
        out.push(b'>');
        record([head], "", out);
        for line in bases.chunks(70) {
            line.iter().for_each(|&base| push(out, base));
            out.push(b'\n');
        }
    }
}

pub(super) fn clean_up(input: &str, out: &mut Vec<u8>) {
    const RULES: [(&str, &str); 5] =
        [("[,;]+ *", ", "), ("(?m)^- ", "— "), (r"\.\.\.", "…"), ("ё", "е"), ("[?!]+", ".")];
    let regexes = once!([Regex; 5], RULES.map(|rule| Regex::new(rule.0).unwrap()));
    let step = |text: String, (regex, (_, with)): (&Regex, _)| {
        regex.replace_all(&text, regex::NoExpand(with)).into_owned()
    };
    out.extend_from_slice(regexes.iter().zip(RULES).fold(input.to_owned(), step).as_bytes());
}
