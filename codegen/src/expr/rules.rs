//! The regexes of a `replace` or a `match`, and the letters that they can match.

use std::cell::RefCell;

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
    /// Whether the text before the first match and after the last has no output. Only a plan has such rules.
    pub(crate) is_joined: bool,
    /// Built when it is first needed.
    searcher: RefCell<Option<Searcher>>,
}

impl Rules {
    pub(crate) fn new(regexes: Vec<Regex>, alphabet: Alphabet, is_whole: bool) -> Self {
        Self { regexes, alphabet, is_whole, is_joined: false, searcher: RefCell::default() }
    }

    /// The same kind of rule with other regexes.
    pub(crate) fn with(&self, regexes: Vec<Regex>) -> Self {
        Self { regexes, searcher: RefCell::default(), ..*self }
    }

    pub(crate) fn joined(&self) -> Self {
        Self { is_joined: true, ..self.with(self.regexes.clone()) }
    }

    /// A set that holds every letter that can be left between matches.
    pub(crate) fn unmatched_letters(&self) -> Ranges {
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
