//! Inverses against decoders that are written in the language, and `of` against the calls that keep no output.

use std::borrow::Cow;
use std::hint::black_box;

use revpeb::{Total, Transducer};

use super::forms::html;
use super::{Calls, Runner, race};
use crate::race::Race;
use crate::texts::Texts;

#[allow(unreachable_pub)]
mod described {
    revpeb::transducer! { include "claims.peb"; }
}

use described::*;

fn write<M: Transducer>(input: &str, out: &mut Vec<u8>)
where
    str: AsRef<M::Input>,
{
    M::write(input, out).unwrap();
}

fn inverses(texts: &Texts) -> Vec<Race> {
    let markup = HtmlEscape::of(&html(texts)).into_owned();
    let query = String::from_utf8(PercentEncode::of(&texts.english).into_owned()).unwrap();
    let date =
        |day: usize| format!("{:02}/{:02}/{}\n", 1 + day % 12, 1 + day % 28, 1900 + day % 199);
    let dates = (0..texts.english.len() / 11).map(date).collect();
    let cases: [(_, _, (_, Runner), Runner); 5] = [
        ("inverse of HTML", markup.clone(), ("by hand", write::<HtmlByHand>), write::<HtmlInverse>),
        (
            "inverse of percent",
            query.clone(),
            ("by hand", write::<PercentByHand>),
            write::<PercentInverse>,
        ),
        ("inverse of a date", dates, ("by hand", write::<DateByHand>), write::<DateInverse>),
        (
            "inverse of HTML, lenient peer",
            markup,
            ("by hand", write::<HtmlLenient>),
            write::<HtmlInverse>,
        ),
        (
            "inverse of percent, lenient peer",
            query,
            ("by hand", write::<PercentLenient>),
            write::<PercentInverse>,
        ),
    ];
    cases
        .map(|(name, text, peer, ours)| {
            race(name.into(), text, Calls::Once, &[peer], &[("revpeb", ours)])
        })
        .into()
}

/// On text that `M` leaves as it is, whole and by lines.
fn unchanged<M: Total<Input = str, Output = str>>(name: &str, text: &str) -> Vec<Race> {
    let (mut text, mut races) = (text.to_owned(), Vec::new());
    while let Cow::Owned(changed) = M::of(&text) {
        text = changed;
    }
    let peers: [(_, Runner); 2] = [
        ("accepts", |input, _| assert!(M::accepts(input))),
        ("output_len", |input, _| _ = black_box(M::output_len(input))),
    ];
    for (calls, size) in [(Calls::Once, "whole"), (Calls::PerLine, "lines")] {
        let of: Runner = |input, _| assert!(matches!(M::of(input), Cow::Borrowed(_)));
        races.extend(peers.map(|peer| {
            race(format!("of: {name}, {size}"), text.clone(), calls, &[peer], &[("revpeb", of)])
        }));
    }
    races
}

pub(crate) fn races(texts: &Texts) -> impl Iterator<Item = Race> {
    let plain = texts.english.replace(['&', '<', '>', '"', '\''], "");
    let all = [
        inverses(texts),
        unchanged::<HtmlEscape>("html_escape", &plain),
        unchanged::<Lower>("ascii_lower", &plain),
        unchanged::<Romanize>("romanize", &texts.russian),
        unchanged::<StripAnsi>("strip_ansi", &plain),
        unchanged::<Squeeze>("squeeze", &plain),
        unchanged::<Redact>("redact", &plain),
    ];
    all.into_iter().flatten()
}

#[test]
fn every_runner_agrees_with_the_first_peer() {
    races(&Texts::seeded(20_000)).for_each(|race| race.check(&mut Vec::new()));
}
