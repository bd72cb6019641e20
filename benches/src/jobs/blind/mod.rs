//! Twenty jobs that a model chose and wrote from the manual alone, each with a plain loop, and most with the regex crate.

/// A regex that is compiled once.
macro_rules! regex {
    ($pattern:expr) => {{
        static REGEX: std::sync::LazyLock<regex::Regex> =
            std::sync::LazyLock::new(|| regex::Regex::new($pattern).unwrap());
        &*REGEX
    }};
}

/// The groups of the first match, as an array, with no allocation. An unset group is empty.
macro_rules! groups {
    ($pattern:expr, $input:expr) => {{
        fn compiled() -> &'static regex::Regex {
            regex!($pattern)
        }
        thread_local! {
            static PLACES: std::cell::RefCell<regex::CaptureLocations> =
                compiled().capture_locations().into();
        }
        let input: &str = $input;
        PLACES.with_borrow_mut(|places| {
            compiled().captures_read(places, input)?;
            Some(std::array::from_fn(|i| {
                places.get(i + 1).map_or("", |(from, to)| &input[from..to])
            }))
        })
    }};
}

/// Appends strings and byte strings to a vector.
macro_rules! put {
    ($out:expr, $($piece:expr),+) => {{
        $($out.extend_from_slice(AsRef::<[u8]>::as_ref(&$piece));)+
    }};
}

mod code;
mod english;
mod languages;
mod names;
mod records;

use regex::{Match, Regex};
use revpeb::Transducer;

use super::{Calls, Runner, race};
use crate::inputs::{self, Gen};
use crate::race::{Race, geometric_mean};
use crate::texts::Texts;

#[allow(unreachable_pub)]
mod described {
    revpeb::transducer! { include "blind.peb"; }
}

pub(crate) struct Job {
    pub(crate) item: &'static str,
    pub(crate) text: String,
    pub(crate) calls: Calls,
    pub(crate) generated: Runner,
    by_hand: Runner,
    by_regex: Option<Runner>,
}

impl Job {
    fn race(self) -> Race {
        let by_regex = self.by_regex.map(|runner| ("regex", runner));
        let peers = Vec::from_iter([("by hand", self.by_hand)].into_iter().chain(by_regex));
        race(self.item.into(), self.text, self.calls, &peers, &[("revpeb", self.generated)])
    }
}

/// Prints the speed of each job against each of its peers, and a summary for each peer.
pub(crate) fn report(texts: &Texts, only: &str, rounds: usize) {
    let mut sets = ["by hand", "regex", "by hand, short calls"].map(|name| (name, Vec::new()));
    for job in all(texts).into_iter().filter(|job| job.item.contains(only)) {
        let (is_short, race) = (job.calls == Calls::PerLine, job.race());
        let times = race.time(rounds);
        let (ours, peers) = times.split_last().expect("a race has lanes");
        print!("{:<20}{:>7.0} MB/s", race.name, race.bytes as f64 / ours / 1e6);
        for (theirs, (name, ratios)) in peers.iter().zip(&mut sets) {
            print!("{:>8.2}x {name}", theirs / ours);
            ratios.push(theirs / ours);
        }
        println!();
        sets[2].1.extend(is_short.then(|| peers[0] / ours));
    }
    for (name, ratios) in sets.iter().filter(|set| !set.1.is_empty()) {
        let (mean, worst) =
            (geometric_mean(ratios), ratios.iter().copied().fold(f64::MAX, f64::min));
        println!("{name}, {} jobs: geometric mean {mean:.2}x, worst {worst:.2}x", ratios.len());
    }
}

#[rustfmt::skip]
pub(crate) fn all(texts: &Texts) -> Vec<Job> {
    macro_rules! job {
        ($item:ident, $calls:ident, $field:ident::{$text:ident, $by_hand:ident $(, $by_regex:ident)?}) => {
            Job { item: stringify!($item), text: $field::$text(texts), calls: Calls::$calls, by_hand: $field::$by_hand,
                by_regex: [$($field::$by_regex as Runner)?].into_iter().next(),
                generated: |input, out| described::$item::write(input, out).unwrap() }
        };
    }
    vec![
        job!(ResourceArn, PerLine, names::{arn_text, arn, arn_regex}),
        job!(OrdinalWords, PerLine, names::{ordinal_text, ordinal, ordinal_regex}),
        job!(FlightSegment, PerLine, names::{flight_text, flight, flight_regex}),
        job!(AccessEntry, PerLine, records::{access_text, access, access_regex}),
        job!(LogonName, PerLine, names::{logon_text, logon}),
        job!(SpiceElement, PerLine, records::{spice_text, spice, spice_regex}),
        job!(IrcLine, PerLine, records::{irc_text, irc, irc_regex}),
        job!(InstallCommand, PerLine, records::{install_text, install, install_regex}),
        job!(PascalLexemes, Once, code::{pascal_text, pascal, pascal_regex}),
        job!(AndroidStrings, Once, code::{android_text, android, android_regex}),
        job!(GemtextHtml, Once, code::{gemtext_text, gemtext}),
        job!(YodaConditions, Once, code::{yoda_text, yoda, yoda_regex}),
        job!(SocketTable, Once, records::{sockets_text, sockets, sockets_regex}),
        job!(PortugueseSingulars, Once, languages::{singulars_text, singulars, singulars_regex}),
        job!(BaseForms, Once, english::{talk_text, base_forms, base_forms_regex}),
        job!(LinkedSpeech, Once, english::{talk_text, linked}),
        job!(StockPhrases, Once, english::{talk_text, phrases, phrases_regex}),
        job!(ClippedRussian, Once, languages::{russian_text, clipped, clipped_regex}),
        job!(RhymeKeys, Once, languages::{russian_text, rhymes}),
        job!(ScriptRuns, Once, languages::{chinese_text, scripts, scripts_regex}),
    ]
}

/// Pieces, each with a line feed after it, until they are as long as the English text.
fn fill(seed: u64, texts: &Texts, piece: impl Fn(&mut Gen) -> String) -> String {
    String::from_utf8(inputs::lines(seed, texts.english.len(), piece)).unwrap()
}

/// Draws lines of the text at random.
fn line_from<'a>(text: &'a str) -> impl Fn(&mut Gen) -> &'a str {
    let lines: Vec<_> = text.lines().filter(|line| !line.is_empty()).collect();
    move |g| lines[g.int(0, lines.len() - 1)]
}

/// The end of the run of such bytes that starts at `at`.
fn skip(bytes: &[u8], mut at: usize, such: impl Fn(u8) -> bool) -> usize {
    while at < bytes.len() && such(bytes[at]) {
        at += 1;
    }
    at
}

/// The start of the run of such bytes that ends at `at`.
fn skip_back(bytes: &[u8], mut at: usize, such: impl Fn(u8) -> bool) -> usize {
    while at > 0 && such(bytes[at - 1]) {
        at -= 1;
    }
    at
}

/// The text before and after the first such ASCII byte, for short fields.
fn cut(text: &str, byte: u8) -> Option<(&str, &str)> {
    let at = text.bytes().position(|b| b == byte)?;
    Some((&text[..at], &text[at + 1..]))
}

/// Which bytes are among these.
const fn set_of(bytes: &[u8]) -> [bool; 256] {
    let (mut set, mut i) = ([false; 256], 0);
    while i < bytes.len() {
        set[bytes[i] as usize] = true;
        i += 1;
    }
    set
}

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

fn put_ascii_lower(text: &str, out: &mut Vec<u8>) {
    out.extend(text.bytes().map(|b| b.to_ascii_lowercase()));
}

/// Copies the input, with what `write` appends in place of each match.
fn replace(
    regex: &Regex,
    input: &str,
    out: &mut Vec<u8>,
    mut write: impl FnMut(Match<'_>, &mut Vec<u8>),
) {
    let mut copied = 0;
    for found in regex.find_iter(input) {
        put!(out, input[copied..found.start()]);
        write(found, out);
        copied = found.end();
    }
    put!(out, input[copied..]);
}

#[test]
fn every_runner_agrees_with_its_peers() {
    all(&Texts::seeded(20_000)).into_iter().for_each(|job| job.race().check(&mut Vec::new()));
}
