//! Flag diacritics: arcs that read nothing, and set or test a feature.

use super::network::{Flag, Operation, Setting};
use super::{Att, Symbol, Transducer};
use crate::algebra::{Error, Limit};
use crate::interner::Interner;

impl Setting {
    fn allows(self, value: usize) -> bool {
        match self {
            Self::Is(own) => own == value,
            Self::IsNot(own) => own != value,
        }
    }
}

/// The features that are set, in rising order.
pub(super) type Settings = Vec<(usize, Setting)>;

/// Numbers for the names of features and values.
#[derive(Default)]
pub(super) struct Names(Interner<String>);

impl Names {
    /// `text` is `@`, an operator, a dot, something more and `@`.
    pub(super) fn flag(&mut self, text: &str) -> Result<Flag, String> {
        let (operator, names) = (&text[1..2], &text[3..text.len() - 1]);
        let (feature, value) = names.split_once('.').map_or((names, None), |(a, b)| (a, Some(b)));
        let feature = self.0.intern(feature.to_owned());
        let operation = match (operator, value.map(|value| self.0.intern(value.to_owned()))) {
            ("P", Some(value)) => Operation::Set(Some(Setting::Is(value))),
            ("N", Some(value)) => Operation::Set(Some(Setting::IsNot(value))),
            ("C", None) => Operation::Set(None),
            ("R", value) => Operation::Require(value),
            ("D", value) => Operation::Disallow(value),
            ("U", Some(value)) => Operation::Unify(value),
            ("E", Some(other)) => Operation::Equal(other),
            ("C", _) => return Err(format!("the flag diacritic {text} takes no value")),
            _ => return Err(format!("the flag diacritic {text} needs a value")),
        };
        Ok(Flag { feature, operation })
    }
}

impl Flag {
    /// The settings after it, or `None` if it fails.
    pub(super) fn apply(&self, settings: &Settings) -> Option<Settings> {
        let setting = |feature| settings.iter().find(|set| set.0 == feature).map(|set| set.1);
        let old = setting(self.feature);
        let (holds, new) = match self.operation {
            Operation::Set(new) => (true, new),
            Operation::Require(None) => (old.is_some(), old),
            Operation::Require(Some(value)) => (old == Some(Setting::Is(value)), old),
            Operation::Disallow(None) => (old.is_none(), old),
            Operation::Disallow(Some(value)) => (!old.is_some_and(|old| old.allows(value)), old),
            Operation::Unify(value) => {
                (old.is_none_or(|old| old.allows(value)), Some(Setting::Is(value)))
            }
            Operation::Equal(other) => (old == setting(other), old),
        };
        holds.then(|| {
            let others = settings.iter().copied().filter(|set| set.0 != self.feature);
            let mut settings: Settings = others.chain(new.map(|new| (self.feature, new))).collect();
            settings.sort_by_key(|set| set.0);
            settings
        })
    }

    fn tested(&self) -> [Option<usize>; 2] {
        match self.operation {
            Operation::Set(_) => [None, None],
            Operation::Equal(other) => [Some(self.feature), Some(other)],
            _ => [Some(self.feature), None],
        }
    }
}

impl Att {
    /// For each state, in rising order, the features that a path from it may test before it sets
    /// them. To forget the others keeps independent flags from multiplying the states.
    pub(super) fn live_features(
        &self,
        transducer: &Transducer,
        limit: Limit,
    ) -> Result<Vec<Vec<usize>>, Error> {
        let mut live = vec![Vec::new(); transducer.states.len()];
        if !self.symbols.iter().any(|symbol| matches!(symbol, Symbol::Flag(_))) {
            return Ok(live);
        }
        // The arcs into each state, each with the feature that it sets.
        let (mut entering, mut tests) = (vec![Vec::new(); live.len()], Vec::new());
        for (source, state) in transducer.states.iter().enumerate() {
            for arc in state.lines.iter().flatten() {
                let mut sets = None;
                if let Symbol::Flag(flag) = &self.symbols[arc.input] {
                    tests
                        .extend(flag.tested().into_iter().flatten().map(|tested| (tested, source)));
                    sets = matches!(flag.operation, Operation::Set(_)).then_some(flag.feature);
                }
                entering[arc.target].push((source, sets));
            }
        }
        tests.sort_unstable();
        let mut work = 0;
        for (feature, state) in tests {
            let mut pending = vec![state];
            while let Some(state) = pending.pop() {
                if live[state].last() != Some(&feature) {
                    live[state].push(feature);
                    work += entering[state].len();
                    let passed = entering[state].iter().filter(|arc| arc.1 != Some(feature));
                    pending.extend(passed.map(|arc| arc.0));
                }
            }
            limit.check("following the flags", 0, work / 8)?;
        }
        Ok(live)
    }
}
