//! The regexes of a `replace` or a `match`, and the letters that they can match.

use std::cell::RefCell;

use super::rust::Count;
use super::search::{Found, Searcher};
use crate::alphabet::{Alphabet, Ranges};
use crate::machine::Stop;
use crate::regex::Regex;

#[derive(Debug)]
pub(crate) struct Rules {
    pub(crate) regexes: Vec<Regex>,
    pub(crate) alphabet: Alphabet,
    /// Whether a regex has to match the whole input.
    pub(crate) is_whole: bool,
    /// Whether the text before the first match and after the last has no output. Outside a plan, only a
    /// `matches` whose `join` is a parameter has such rules.
    pub(crate) is_joined: bool,
    /// How many matches count. The text after those has none.
    pub(crate) limit: Option<Count>,
    /// Whether only the places of its matches are wanted. Both ends of a group that takes no part are then `usize::MAX`.
    pub(crate) gives_spans: bool,
    /// Built when it is first needed.
    searcher: RefCell<Option<Searcher>>,
}

impl Rules {
    pub(crate) fn new(regexes: Vec<Regex>, alphabet: Alphabet, is_whole: bool) -> Self {
        Self {
            regexes,
            alphabet,
            is_whole,
            is_joined: false,
            limit: None,
            gives_spans: false,
            searcher: RefCell::default(),
        }
    }

    pub(crate) fn has_only_empty_matches(&self) -> bool {
        self.regexes.iter().all(|regex| regex.hir.properties().maximum_len() == Some(0))
    }

    /// The same kind of rule with other regexes.
    pub(crate) fn with(&self, regexes: Vec<Regex>) -> Self {
        Self { regexes, searcher: RefCell::default(), ..*self }
    }

    pub(crate) fn joined(&self) -> Self {
        Self { is_joined: true, ..self.with(self.regexes.clone()) }
    }

    pub(crate) fn limited(self, limit: Option<Count>) -> Self {
        Self { limit, ..self }
    }

    pub(crate) fn for_spans(self) -> Self {
        Self { gives_spans: true, ..self }
    }

    /// A set that holds every letter that can be left between matches.
    pub(crate) fn unmatched_letters(&self) -> Ranges {
        if self.limit.is_some() {
            return self.alphabet.values();
        }
        // An empty match can come before one that would have taken the letter.
        let sure =
            self.regexes.iter().take_while(|regex| regex.hir.properties().minimum_len() != Some(0));
        sure.filter(|regex| !regex.has_look_around()).fold(self.alphabet.values(), |rest, regex| {
            rest.subtract(&Regex::sure_letters(&regex.hir, self.alphabet))
        })
    }

    /// See [`Searcher::find`].
    pub(super) fn find(&self, haystack: &[u8], fuel: &mut u64) -> Result<Vec<Found>, Stop> {
        let mut searcher = self.searcher.borrow_mut();
        *searcher =
            searcher.take().or_else(|| Searcher::new(&self.regexes, self.alphabet, self.is_whole));
        searcher.as_mut().ok_or(Stop::TooLong)?.find(haystack, fuel)
    }
}
