//! `replace` against the regex crate, which writes the same output into the same warm vector.

mod set;

use std::hint::black_box;
use std::rc::Rc;

use regex::{Regex, RegexBuilder};
use revpeb::Transducer;

use self::set::{Rule, Text};
use crate::jobs::forms;
use crate::race::{Lane, Race};
use crate::texts::Texts;
use crate::workloads::lane;

include!(concat!(env!("OUT_DIR"), "/regexes.rs"));

const RUNNERS: &[fn(&str, &mut Vec<u8>)] = include!(concat!(env!("OUT_DIR"), "/runners.rs"));

/// It asks for groups only where the output needs them.
fn replace(regex: &Regex, groups: usize, input: &str, out: &mut Vec<u8>) {
    let (bytes, mut done) = (input.as_bytes(), 0);
    if groups == 0 {
        for found in regex.find_iter(input) {
            out.extend_from_slice(&bytes[done..found.start()]);
            out.push(b'[');
            out.extend_from_slice(&bytes[found.range()]);
            out.push(b']');
            done = found.end();
        }
    } else {
        let mut places = regex.capture_locations();
        while let Some(found) = regex.captures_read_at(&mut places, input, done) {
            out.extend_from_slice(&bytes[done..found.start()]);
            for (start, end) in
                (1..=groups).rev().map(|group| places.get(group).unwrap_or_default())
            {
                out.extend_from_slice(&bytes[start..end]);
                out.push(b'|');
            }
            done = found.end();
        }
    }
    out.extend_from_slice(&bytes[done..]);
}

pub(crate) fn races(texts: &Texts, only: &str) -> Vec<Race> {
    let (log, settings) = (forms::access_log(texts), forms::settings(texts));
    let race = |(rule, &ours): (Rule, _)| {
        let input: Rc<str> = Rc::from(&**match rule.text {
            Text::English => &texts.english,
            Text::Russian => &texts.russian,
            Text::Chinese => &texts.chinese,
            Text::Records => &texts.records,
            Text::Log => &log,
            Text::Settings => &settings,
        });
        let arms: Vec<_> = rule.arms.iter().map(|arm| format!("(?:{arm})")).collect();
        // With the default room, its lazy automaton would give up on the large ones.
        let regex = RegexBuilder::new(&arms.join("|"))
            .size_limit(1 << 28)
            .dfa_size_limit(1 << 28)
            .build()
            .unwrap();
        let (groups, mut expected, text) = (rule.groups(), Vec::new(), input.clone());
        replace(&regex, groups, &input, &mut expected);
        let expected = Rc::new(expected);
        let run = move |out: &mut Vec<u8>| {
            out.clear();
            replace(&regex, groups, black_box(&text), out);
        };
        let generated = vec![lane("revpeb", &input, &expected, ours)];
        Race {
            name: rule.name.into(),
            bytes: input.len(),
            peers: vec![Lane { name: "regex", run: Box::new(run), expected }],
            generated,
        }
    };
    set::rules()
        .into_iter()
        .zip(RUNNERS)
        .filter(|rule| rule.0.name.contains(only))
        .map(race)
        .collect()
}

#[test]
fn every_item_finds_what_the_regex_crate_finds() {
    let races = races(&Texts::seeded(20_000), "");
    races.iter().for_each(|race| race.check(&mut Vec::new()));
    let with_matches = races.iter().filter(|race| race.peers[0].expected.len() != race.bytes);
    assert!(with_matches.count() > races.len() * 3 / 4);
}
