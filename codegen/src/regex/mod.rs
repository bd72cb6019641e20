//! Compiles regexes to automata, and extracts the literals that a prefilter looks for.
//!
//! The automata read letters, not bytes, so a Unicode class is one set and costs no states. A *rule* is a `replace`
//! or a `match`, with a regex for each *arm*. There are three routes from a [`Regex`]:
//!
//! - for generated code: [`nfa`], then [`mod@determinize`], which gives a [`tagged_dfa`];
//! - for prefilters: [`mod@needles`];
//! - for reversible machines and proofs: [`nfa`], then [`bracket_matches`].

mod bracket_groups;
mod bracket_matches;
mod byte_set;
mod determinize;
pub(crate) mod frequency;
mod look_around_dfa;
mod needle_context;
mod needles;
mod nfa;
mod pattern;
mod registers;
mod section;
mod symbols;
mod tagged_dfa;
mod trailing_context;
mod winning_thread;
mod words;

pub(crate) use self::bracket_groups::Marks;
pub(crate) use self::bracket_matches::Bracketing;
pub(crate) use self::byte_set::Bytes;
pub(crate) use self::determinize::{determinize, watcher};
pub(crate) use self::look_around_dfa::{Decider, Verdict};
pub(crate) use self::needle_context::{in_context, known_behind};
pub(crate) use self::needles::{Lead, Needle, Needles, alternatives, needles};
pub(crate) use self::nfa::Nfa;
pub(crate) use self::pattern::{
    Branch, Condition, Regex, Way, class_letters, class_of, has_group, longest, one_letter,
    unrolled, without_groups,
};
pub(crate) use self::section::Section;
pub(crate) use self::symbols::{Symbols, word_letters};
pub(crate) use self::tagged_dfa::{Budget, Dfa, END, HEAD, Mode, Next, Row, START, Step};
pub(crate) use self::trailing_context::{nfa_for_search, nfa_for_whole};
pub(crate) use self::words::Words;
