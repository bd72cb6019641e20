//! Forty regexes, and two that no automaton holds. The build script makes an item of each.

use crate::lists::{secret_rule, word};

#[derive(Clone, Copy)]
pub(crate) enum Text {
    English,
    Russian,
    Chinese,
    Records,
    Log,
    Settings,
}

/// A match becomes itself in brackets; or if it has groups, those from last to first, each before a `|`.
pub(crate) struct Rule {
    pub(crate) name: &'static str,
    pub(crate) text: Text,
    pub(crate) arms: Vec<String>,
}

impl Rule {
    /// They are named `g1`, `g2` and so on.
    pub(crate) fn groups(&self) -> usize {
        self.arms[0].matches("(?<g").count()
    }
}

const COMMON: &str = "about after again always around before better believe business family father friend happen \
    little listen minute money morning mother never night people place please problem question really reason \
    remember school something sorry story thank think together tomorrow understand water world";

/// Made-up words, and some that every text has.
fn words(count: usize) -> Vec<String> {
    (0..count).map(word).chain(COMMON.split(' ').map(String::from)).collect()
}

fn in_cyrillic(word: &str) -> String {
    word.bytes()
        .filter_map(|letter| "абцдефгхийклмнопщрстувшжыз".chars().nth(usize::from(letter - b'a')))
        .collect()
}

#[rustfmt::skip]
pub(crate) fn rules() -> Vec<Rule> {
    use Text::{Chinese, English, Log, Records, Russian, Settings};
    let one = |name, text, regex: &str| Rule { name, text, arms: vec![regex.into()] };
    let russian = |count| words(count).iter().map(|word| in_cyrillic(word)).chain(["спасибо", "хорошо", "человек"].map(String::from)).collect::<Vec<_>>().join("|");
    let fields: Vec<_> = (1..=15).map(|field| format!("(?<g{field}>[^;\\n]*)")).collect();
    vec![
        one("literal", English, "London"),
        one("literal, common", English, "the"),
        one("literal, any case", English, "(?i)doctor"),
        one("five literals", English, "London|Paris|doctor|police|captain"),
        one("five literals, any case", English, "(?i)London|Paris|doctor|police|captain"),
        one("Cyrillic literal", Russian, "полиция"),
        one("Cyrillic literal, common", Russian, "что"),
        one("Cyrillic literal, any case", Russian, "(?i)доктор"),
        one("Cyrillic alternation", Russian, "Москва|Джон|доктор|капитан|спасибо"),
        one("Cyrillic alternation, any case", Russian, "(?i)Москва|Джон|доктор|капитан|спасибо"),
        one("CJK literal", Chinese, "警察"),
        one("CJK literal, common", Chinese, "我们"),
        one("CJK alternation", Chinese, "纽约|律师|总统|医生|谢谢"),
        one("CJK alternation, any case", Chinese, "(?i)纽约|律师|FBI|医生|New York"),
        one("counted letters", English, r"\p{L}{8,13}"),
        one("counted letters, Cyrillic", Russian, r"\p{L}{8,13}"),
        one("counted ASCII", English, "[A-Za-z]{8,13}"),
        one("long words", English, r"\b\w{12,}\b"),
        one("long words, Cyrillic", Russian, r"\b\w{12,}\b"),
        one("runs of Han", Chinese, r"\p{Han}{4,}"),
        one("every word", English, r"\w+"),
        one("every word, Cyrillic", Russian, r"\w+"),
        one("capitalised pairs", English, r"\p{Lu}\p{Ll}+ \p{Lu}\p{Ll}+"),
        one("300 pieces, any case", English, &format!("(?i){}", words(260).join("|"))),
        one("300 pieces, any case, Cyrillic", Russian, &format!("(?i){}", russian(257))),
        one("3,000 words", English, &words(2960).join("|")),
        one("3,000 words, Cyrillic", Russian, &russian(2957)),
        Rule { name: "2,000 arms", text: English, arms: words(1960) },
        Rule { name: "300 arms with boundaries", text: English, arms: words(260).iter().map(|word| format!(r"\b{word}\b")).collect() },
        one("fifteen fields", Records, &format!("(?m)^{}$", fields.join(";"))),
        one("fifteen fields, unanchored", Records, &fields.join(";")),
        one("date and time", Log, "(?<g1>[0-9]{2})/(?<g2>[A-Z][a-z]{2})/(?<g3>[0-9]{4}):(?<g4>[0-9:]{8})"),
        one("address", Log, r"(?:[0-9]{1,3}\.){3}[0-9]{1,3}"),
        one("literal in the middle", English, r"\w+\s+police\s+\w+"),
        one("literal in the middle, Cyrillic", Russian, r"\w+\s+доктор\s+\w+"),
        one("e-mail", Log, r"(?<g1>[\w.+-]+)@(?<g2>[\w-]+(?:\.[\w-]+)+)"),
        one("literal at the end", English, "[a-z]+ing"),
        one("literal at the end, Cyrillic", Russian, "[а-я]+ться"),
        one("bounded before a literal", English, r"\s[a-zA-Z]{0,12}tion\s"),
        one("quoted", Settings, r#""(?:[^"\\\n]|\\.)*""#),
        one("context of a literal", English, r"[\s\S]{0,100}police[\s\S]{0,100}"),
        Rule { name: "100 secret rules", text: Settings, arms: (0..100).map(secret_rule).collect() },
    ]
}
