//! English talk: base forms, linked words and stock phrases.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::sync::LazyLock;

use regex::Regex;

use super::{is_word, replace, set_of, skip};
use crate::texts::Texts;

pub(super) fn talk_text(texts: &Texts) -> String {
    texts.english.clone()
}

/// Whether the text starts with a letter of a word.
fn starts_in_word(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphanumeric() || c == '_')
}

/// The word in small letters, if it fits the buffer.
fn lower_in<'a>(word: &[u8], buffer: &'a mut [u8]) -> Option<&'a [u8]> {
    let lower = buffer.get_mut(..word.len())?;
    lower.copy_from_slice(word);
    lower.make_ascii_lowercase();
    Some(lower)
}

#[rustfmt::skip]
fn base_form(word: &[u8]) -> Option<&'static str> {
    Some(match lower_in(word, &mut [0; 10])? {
        b"am" => "be", b"is" => "be", b"are" => "be", b"was" => "be", b"were" => "be", b"been" => "be",
        b"has" => "have", b"had" => "have", b"does" => "do", b"did" => "do", b"done" => "do", b"goes" => "go",
        b"went" => "go", b"gone" => "go", b"said" => "say", b"got" => "get", b"gotten" => "get",
        b"made" => "make", b"knew" => "know", b"known" => "know", b"thought" => "think", b"took" => "take",
        b"taken" => "take", b"saw" => "see", b"seen" => "see", b"came" => "come", b"found" => "find",
        b"gave" => "give", b"given" => "give", b"told" => "tell", b"felt" => "feel", b"became" => "become",
        b"left" => "leave", b"meant" => "mean", b"kept" => "keep", b"began" => "begin", b"begun" => "begin",
        b"heard" => "hear", b"ran" => "run", b"held" => "hold", b"brought" => "bring", b"wrote" => "write",
        b"written" => "write", b"sat" => "sit", b"stood" => "stand", b"lost" => "lose", b"paid" => "pay",
        b"met" => "meet", b"led" => "lead", b"understood" => "understand", b"spoke" => "speak",
        b"spoken" => "speak", b"spent" => "spend", b"grew" => "grow", b"grown" => "grow", b"won" => "win",
        b"taught" => "teach", b"bought" => "buy", b"sent" => "send", b"built" => "build", b"fell" => "fall",
        b"fallen" => "fall", b"sold" => "sell", b"broke" => "break", b"broken" => "break", b"ate" => "eat",
        b"eaten" => "eat", b"caught" => "catch", b"drew" => "draw", b"drawn" => "draw", b"chose" => "choose",
        b"chosen" => "choose", b"fought" => "fight", b"threw" => "throw", b"thrown" => "throw",
        b"wore" => "wear", b"worn" => "wear", b"drove" => "drive", b"driven" => "drive", b"slept" => "sleep",
        b"forgot" => "forget", b"forgotten" => "forget", b"stole" => "steal", b"stolen" => "steal",
        b"shot" => "shoot", b"drank" => "drink", b"drunk" => "drink", b"flew" => "fly", b"flown" => "fly",
        b"hid" => "hide", b"hidden" => "hide", b"rode" => "ride", b"ridden" => "ride", b"sang" => "sing",
        b"sung" => "sing", b"woke" => "wake", b"woken" => "wake", b"men" => "man", b"women" => "woman",
        b"children" => "child", b"people" => "person", b"feet" => "foot", b"teeth" => "tooth",
        b"wives" => "wife", b"knives" => "knife", b"better" => "good", b"best" => "good", b"worse" => "bad",
        b"worst" => "bad",
        _ => return None,
    })
}

pub(super) fn base_forms(input: &str, out: &mut Vec<u8>) {
    let is_letter = |b: u8| b.is_ascii_alphabetic() || b == b'\'';
    let (bytes, mut copied, mut at) = (input.as_bytes(), 0, 0);
    while at < bytes.len() {
        let start = skip(bytes, at, |b| !is_letter(b));
        at = skip(bytes, start, is_letter);
        if let Some(base) = base_form(&bytes[start..at]) {
            put!(out, bytes[copied..start], base);
            copied = at;
        }
    }
    put!(out, bytes[copied..]);
}

pub(super) fn base_forms_regex(input: &str, out: &mut Vec<u8>) {
    replace(regex!("[A-Za-z']+"), input, out, |found, out| {
        put!(out, base_form(found.as_str().as_bytes()).unwrap_or(found.as_str()));
    });
}

pub(super) fn linked(input: &str, out: &mut Vec<u8>) {
    const VOWELS: [bool; 256] = set_of(b"aeiouAEIOU");
    const CONSONANTS: [bool; 256] = set_of(b"bcdfgklmnprstvxz");
    const CLOSURES: [bool; 256] = set_of(b"bcdfgkmnpst");
    let (bytes, mut copied) = (input.as_bytes(), 0);
    for at in 1..bytes.len() {
        let (from, mark) = match (bytes[at - 1], &bytes[at..]) {
            (b't' | b'd', [b' ', b'y', b'o', b'u', ..]) => (at, "⁀"),
            (last, &[b' ', next, ..]) if VOWELS[usize::from(next)] => match last {
                b'i' | b'y' => (at, "ʲ‿"),
                b'o' | b'u' | b'w' => (at, "ʷ‿"),
                _ if CONSONANTS[usize::from(last)] => (at, "‿"),
                _ => continue,
            },
            (b'n' | b's', &[b't', b' ', next, ..]) if CLOSURES[usize::from(next)] => (at, "(t)"),
            (b'n', [b'g', ..])
                if bytes[..at].ends_with(b"in") && !starts_in_word(&input[at + 1..]) =>
            {
                (at - 1, "ŋ")
            }
            _ => continue,
        };
        put!(out, bytes[copied..from], mark);
        copied = at + 1;
    }
    put!(out, bytes[copied..]);
}

/// Each label, and its phrases with the longest first.
const PHRASES: [(&str, &str); 9] = [
    (
        "<refusal>",
        "i don't think so|absolutely not|certainly not|no, thank you|of course not|not a chance|never mind|\
        no, thanks|not at all|forget it|no thanks|no, sir|no sir|no way|uh-uh|nope|nah",
    ),
    (
        "<greeting>",
        "pleased to meet you|how are you doing|nice to meet you|good to see you|good afternoon|how's it going|\
        how do you do|good evening|good morning|welcome back|how are you|hey there|what's up|hi there|\
        welcome|hello|howdy|hullo|hey|hi",
    ),
    (
        "<farewell>",
        "see you tomorrow|have a nice day|see you later|see you soon|good night|good luck|goodnight|take care|\
        farewell|good bye|good-bye|bye bye|bye-bye|goodbye|so long|see ya|bye",
    ),
    (
        "<thanks>",
        "thank you very much|i appreciate that|thank you so much|that's very kind|i appreciate it|\
        thanks so much|i'm grateful|much obliged|thanks a lot|many thanks|thank you|thanks",
    ),
    (
        "<apology>",
        "i beg your pardon|i'm very sorry|i'm so sorry|my apologies|i apologise|i apologize|forgive me|\
        i am sorry|my mistake|excuse me|i'm sorry|pardon me|my fault|pardon|sorry",
    ),
    (
        "<assent>",
        "that's right|you're right|fair enough|sounds good|absolutely|no problem|sure thing|all right|\
        certainly|of course|very well|yes, sir|alright|exactly|i agree|yes sir|you bet|uh-huh|okay|yeah|\
        yep|yes|yup|ok",
    ),
    (
        "<doubt>",
        "i do not know|i don't know|i'm not sure|more or less|it depends|i suppose|who knows|possibly|\
        probably|i dunno|i guess|i think|kind of|no idea|perhaps|sort of|kinda|maybe|sorta",
    ),
    (
        "<surprise>",
        "i can't believe it|are you kidding|are you serious|what on earth|what the hell|good heavens|\
        my goodness|no kidding|oh, my god|good lord|oh my god|oh, dear|oh dear|oh, god|my god|oh god|whoa|\
        wow",
    ),
    (
        "<urging>",
        "just a moment|wait a minute|wait a second|take it easy|don't worry|be careful|calm down|watch out|\
        go ahead|hurry up|let's go|look out|come on|hang on|hold on|shut up|please|c'mon|go on|hurry",
    ),
];

fn labelled_phrases() -> impl Iterator<Item = (&'static [u8], &'static str)> {
    PHRASES
        .into_iter()
        .flat_map(|(label, all)| all.split('|').map(move |one| (one.as_bytes(), label)))
}

pub(super) fn phrases(input: &str, out: &mut Vec<u8>) {
    type Bucket = Vec<(&'static [u8], &'static str)>;
    fn bucket(text: &[u8]) -> usize {
        usize::from(text[0] & 31) * 32 + usize::from(text[1] & 31)
    }
    static BY_START: LazyLock<Vec<Bucket>> = LazyLock::new(|| {
        let mut buckets = vec![Bucket::new(); 32 * 32];
        labelled_phrases().for_each(|entry| buckets[bucket(entry.0)].push(entry));
        buckets.iter_mut().for_each(|all| all.sort_by_key(|entry| Reverse(entry.0.len())));
        buckets
    });
    let (buckets, bytes, mut copied, mut at) = (&*BY_START, input.as_bytes(), 0, 0);
    loop {
        at = skip(bytes, at, |b| !is_word(b));
        let rest = &bytes[at..];
        if rest.len() < 2 {
            return put!(out, bytes[copied..]);
        }
        let found = buckets[bucket(rest)].iter().find(|(phrase, _)| {
            rest.get(..phrase.len()).is_some_and(|start| start.eq_ignore_ascii_case(phrase))
                && !starts_in_word(&input[at + phrase.len()..])
                && !input[..at].ends_with(char::is_alphanumeric)
        });
        if let Some((phrase, label)) = found {
            put!(out, bytes[copied..at], label);
            at += phrase.len();
            copied = at;
        } else {
            at = skip(bytes, at, is_word);
        }
    }
}

pub(super) fn phrases_regex(input: &str, out: &mut Vec<u8>) {
    static LABELS: LazyLock<HashMap<&[u8], &str>> = LazyLock::new(|| labelled_phrases().collect());
    static PHRASE: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(&format!(r"(?i-u)\b(?:{})\b", PHRASES.map(|(_, all)| all).join("|"))).unwrap()
    });
    replace(&PHRASE, input, out, |found, out| {
        // An ASCII boundary keeps the search fast, so other letters are looked for here.
        if input[..found.start()].ends_with(char::is_alphanumeric)
            || starts_in_word(&input[found.end()..])
        {
            return put!(out, found.as_str());
        }
        put!(out, LABELS[lower_in(found.as_str().as_bytes(), &mut [0; 32]).unwrap()]);
    });
}
