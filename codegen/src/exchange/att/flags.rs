//! Flag diacritics: arcs that read nothing, and set or test a feature.

use super::network::{Flag, Operation, Setting};
use crate::interner::Interner;

impl Setting {
    fn allows(self, value: u32) -> bool {
        match self {
            Self::Is(own) => own == value,
            Self::IsNot(own) => own != value,
        }
    }
}

/// The features that are set, in rising order.
pub(super) type Settings = [(u32, Setting)];

/// Numbers for the names of features and values.
#[derive(Default)]
pub(super) struct Names(Interner<String>);

impl Names {
    /// `text` is `@`, an operator, a dot, something more and `@`.
    pub(super) fn flag(&mut self, text: &str) -> Result<Flag, String> {
        let (operator, names) = (&text[1..2], &text[3..text.len() - 1]);
        let (feature, value) = names.split_once('.').map_or((names, None), |(a, b)| (a, Some(b)));
        let mut number = |name: &str| self.0.intern(name.to_owned()) as u32;
        let feature = number(feature);
        let operation = match (operator, value.map(number)) {
            ("P", Some(value)) => Operation::Set(Some(Setting::Is(value))),
            ("N", Some(value)) => Operation::Set(Some(Setting::IsNot(value))),
            // HFST takes a value here, and ignores it.
            ("C", _) => Operation::Set(None),
            ("R", value) => Operation::Require(value),
            ("D", value) => Operation::Disallow(value),
            ("U", Some(value)) => Operation::Unify(value),
            ("E", Some(other)) => Operation::Equal(other),
            _ => return Err(format!("the flag diacritic {text} needs a value")),
        };
        Ok(Flag { feature, operation })
    }

    pub(super) fn all(&self) -> Vec<String> {
        self.0.values().to_vec()
    }
}

impl Flag {
    /// The settings after it, or `None` if it fails.
    pub(super) fn apply(&self, settings: &Settings) -> Option<Vec<(u32, Setting)>> {
        let setting = |feature| Some(settings.iter().find(|set| Some(set.0) == feature)?.1);
        let [own, other] = self.tested().map(setting);
        self.holds(own, other).then(|| {
            let mut settings = settings.to_vec();
            if let Some(new) = self.sets() {
                settings.retain(|set| set.0 != self.feature);
                settings.extend(new.map(|new| (self.feature, new)));
                settings.sort_by_key(|set| set.0);
            }
            settings
        })
    }

    /// The features that it tests: its own, and another.
    pub(super) fn tested(&self) -> [Option<u32>; 2] {
        match self.operation {
            Operation::Set(_) => [None, None],
            Operation::Equal(other) => [Some(self.feature), Some(other)],
            _ => [Some(self.feature), None],
        }
    }

    /// Whether it holds where those two have these settings.
    pub(super) fn holds(&self, own: Option<Setting>, other: Option<Setting>) -> bool {
        match self.operation {
            Operation::Set(_) => true,
            Operation::Require(None) => own.is_some(),
            Operation::Require(Some(value)) => own == Some(Setting::Is(value)),
            Operation::Disallow(None) => own.is_none(),
            Operation::Disallow(Some(value)) => !own.is_some_and(|own| own.allows(value)),
            Operation::Unify(value) => own.is_none_or(|own| own.allows(value)),
            Operation::Equal(_) => own == other,
        }
    }

    /// What it makes of its feature, unless it leaves that alone.
    pub(super) fn sets(&self) -> Option<Option<Setting>> {
        match self.operation {
            Operation::Set(new) => Some(new),
            Operation::Unify(value) => Some(Some(Setting::Is(value))),
            _ => None,
        }
    }
}
