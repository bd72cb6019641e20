//! Portuguese, Russian and Chinese text.

use super::{fill, put_ascii_lower, replace, skip};
use crate::inputs::Gen;
use crate::texts::Texts;

pub(super) fn singulars_text(texts: &Texts) -> String {
    const SHORT: &str = "de a o que e do da em um para é com não uma os no se na por mais as dos como mas ao \
        das à seu sua ou quando muito nos já também só pelo até depois sem entre antes apenas seus dois três";
    const LONG: &str = "governo cidade trabalho tempo empresa projeto mercado semana história família região \
        público estava disse pode fazer ainda sempre durante segundo primeiro nacional saúde número água escola \
        sistema problema criança notícia começou precisa grande pessoas anos casas livros dias alunos preços \
        serviços informações eleições condições pães alemães homens viagens jardins animais jornais locais azuis \
        papéis possíveis hotéis lençóis faróis mulheres valores professores vezes luzes português atrás vamos \
        temos ônibus lápis crianças cidades";
    let [short, long] = [SHORT, LONG].map(|words| Vec::from_iter(words.split(' ')));
    let word = |g: &mut Gen| if g.int(0, 1) == 0 { g.pick(&short) } else { g.pick(&long) };
    fill(714, texts, |g| {
        let first = g.pick(&["Os", "As", "Ontem", "Muitos", "Segundo", "Todas", "Em", "Nós"]);
        let rest =
            g.some(5, 24, |g| [if g.int(0, 11) == 0 { ", " } else { " " }, word(g)].concat());
        format!("{first}{rest}{}", g.pick(&[".", ".", ".", "?"]))
    })
}

/// The stem and the new ending of a word that ends in `s`.
fn singular(word: &str) -> (&str, &str) {
    const KEPT: [&str; 5] = ["ss", "us", "ês", "ás", "mos"];
    const RULES: [(&str, &str); 10] = [
        ("ões", "ão"),
        ("ães", "ão"),
        ("ns", "m"),
        ("ais", "al"),
        ("uis", "ul"),
        ("eis", "el"),
        ("éis", "el"),
        ("óis", "ol"),
        ("res", "r"),
        ("zes", "z"),
    ];
    if matches!(
        word,
        "mais" | "depois" | "pois" | "dois" | "seis" | "lápis" | "menos" | "antes" | "apenas"
    ) || KEPT.iter().any(|ending| word.ends_with(ending))
    {
        return (word, "");
    }
    let by_rule = RULES.iter().find_map(|&(old, new)| Some((word.strip_suffix(old)?, new)));
    by_rule.unwrap_or((&word[..word.len() - 1], ""))
}

pub(super) fn singulars(input: &str, out: &mut Vec<u8>) {
    let mut copied = 0;
    for (at, _) in input.match_indices('s') {
        let end = at + 1;
        if input[end..].starts_with(char::is_alphabetic) {
            continue;
        }
        let start = input[..at].trim_end_matches(char::is_alphabetic).len();
        let word = &input[start..end];
        if word.chars().nth(3).is_some() {
            let (stem, ending) = singular(word);
            put!(out, input[copied..start + stem.len()], ending);
            copied = end;
        }
    }
    put!(out, input[copied..]);
}

pub(super) fn singulars_regex(input: &str, out: &mut Vec<u8>) {
    replace(regex!(r"\pL{4,}"), input, out, |found, out| {
        let word = found.as_str();
        let (stem, ending) = if word.ends_with('s') { singular(word) } else { (word, "") };
        put!(out, stem, ending);
    });
}

pub(super) fn russian_text(texts: &Texts) -> String {
    texts.russian.clone()
}

fn is_russian(c: char) -> bool {
    matches!(c, 'А'..='я' | 'Ё' | 'ё')
}

#[rustfmt::skip]
fn is_vowel(c: char) -> bool {
    matches!(c, 'а' | 'е' | 'ё' | 'и' | 'о' | 'у' | 'ы' | 'э' | 'ю' | 'я'
        | 'А' | 'Е' | 'Ё' | 'И' | 'О' | 'У' | 'Ы' | 'Э' | 'Ю' | 'Я')
}

/// Where to cut a Russian word, whose letters have two bytes each.
fn clip_at(word: &str) -> Option<usize> {
    if word.len() < 2 * 7 {
        return None;
    }
    let (mut groups, mut after_vowel) = (0, false);
    for (at, c) in word[..word.len() - 2 * 2].char_indices() {
        let vowel = is_vowel(c);
        groups += usize::from(vowel && !after_vowel);
        if groups == 3 {
            return Some(at);
        }
        after_vowel = vowel;
    }
    None
}

pub(super) fn clipped(input: &str, out: &mut Vec<u8>) {
    let (mut copied, mut at) = (0, 0);
    while let Some(gap) = input[at..].find(is_russian) {
        let start = at + gap;
        at = input[start..].find(|c| !is_russian(c)).map_or(input.len(), |n| start + n);
        if let Some(length) = clip_at(&input[start..at]) {
            put!(out, input[copied..start + length], ".");
            copied = at;
        }
    }
    put!(out, input[copied..]);
}

pub(super) fn clipped_regex(input: &str, out: &mut Vec<u8>) {
    replace(regex!("[А-Яа-яЁё]{7,}"), input, out, |found, out| {
        match clip_at(found.as_str()) {
            Some(length) => put!(out, found.as_str()[..length], "."),
            None => put!(out, found.as_str()),
        }
    });
}

pub(super) fn rhymes(input: &str, out: &mut Vec<u8>) {
    for line in input.lines() {
        let head = line.trim_end_matches(|c| !is_russian(c));
        let (mut start, mut vowels) = (head.len(), 0);
        for (at, c) in head.char_indices().rev().take_while(|&(_, c)| is_russian(c)) {
            start = at;
            vowels += usize::from(is_vowel(c));
            if vowels == 2 {
                break;
            }
        }
        for c in head[start..].chars() {
            let small = match c {
                'А'..='Я' => char::from_u32(u32::from(c) + 32).unwrap_or(c),
                _ => c,
            };
            let sound = match small {
                'я' => 'а',
                'ю' => 'у',
                'ё' | 'Ё' => 'о',
                'ы' => 'и',
                'э' => 'е',
                _ => small,
            };
            put!(out, sound.encode_utf8(&mut [0; 4]).as_bytes());
        }
        put!(out, "\t", line, "\n");
    }
}

pub(super) fn chinese_text(texts: &Texts) -> String {
    texts.chinese.clone()
}

#[derive(Clone, Copy, PartialEq)]
enum Run {
    Han,
    Latin,
    Pause,
    Stop,
    Quote,
    Other,
}

fn run_of(c: char) -> Run {
    match c {
        '\u{4e00}'..='\u{9fff}' | '\u{3400}'..='\u{4dbf}' => Run::Han,
        'A'..='Z' | 'a'..='z' => Run::Latin,
        '，' | '、' | '；' | '：' => Run::Pause,
        '。' | '！' | '？' | '…' => Run::Stop,
        '“' | '”' | '「' | '」' | '《' | '》' => Run::Quote,
        _ => Run::Other,
    }
}

fn write_run(run: Run, text: &str, out: &mut Vec<u8>) {
    match run {
        Run::Han => put!(out, "[ZH]", text, "[ZH]"),
        Run::Latin => {
            put!(out, "[EN]");
            put_ascii_lower(text, out);
            put!(out, "[EN]");
        }
        Run::Pause => put!(out, "#2"),
        Run::Stop => put!(out, "#4"),
        Run::Quote => {}
        Run::Other => put!(out, text),
    }
}

pub(super) fn scripts(mut input: &str, out: &mut Vec<u8>) {
    while let Some(run) = input.chars().next().map(run_of) {
        let mut end = input.find(|c| run_of(c) != run).unwrap_or(input.len());
        let bytes = input.as_bytes();
        while run == Run::Latin
            && matches!(bytes[end..], [b' ' | b'\'' | b'-', b, ..] if b.is_ascii_alphabetic())
        {
            end = skip(bytes, end + 1, |b| b.is_ascii_alphabetic());
        }
        write_run(run, &input[..end], out);
        input = &input[end..];
    }
}

pub(super) fn scripts_regex(input: &str, out: &mut Vec<u8>) {
    let run = regex!(concat!(
        r"[\u{3400}-\u{4dbf}\u{4e00}-\u{9fff}]+|[A-Za-z]+(?:[ '-][A-Za-z]+)*|",
        "[，、；：]+|[。！？…]+|[“”「」《》]",
    ));
    replace(run, input, out, |found, out| {
        write_run(found.as_str().chars().next().map_or(Run::Other, run_of), found.as_str(), out);
    });
}
