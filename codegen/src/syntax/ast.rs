//! Descriptions as they are written.

use proc_macro2::TokenStream;

use super::Place;
use crate::alphabet::Alphabet;
use crate::machine::{Action, Move, Test};

/// Rust that passes through to the generated code.
#[derive(Clone, Debug)]
pub(crate) enum Tokens {
    /// From the macro's input, with its spans.
    Live(TokenStream),
    /// From a file, whose tokens must not outlive its parsing.
    Text(String),
}

impl quote::ToTokens for Tokens {
    fn to_tokens(&self, stream: &mut TokenStream) {
        match self {
            Self::Live(tokens) => stream.extend(tokens.clone()),
            Self::Text(text) => stream.extend(text.parse::<TokenStream>().ok()),
        }
    }
}

/// Something, with where it stands.
#[derive(Clone, Debug)]
pub(crate) struct Placed<T> {
    pub(crate) value: T,
    pub(crate) place: Place,
}

/// An identifier, without any `r#`.
pub(crate) type Name = Placed<String>;

pub(crate) enum Entry {
    Runtime(Placed<Tokens>),
    Include(Placed<String>),
    Item(Box<Item>),
    Regex(RegexItem),
}

/// `regex Name = "..";`
pub(crate) struct RegexItem {
    pub(crate) name: Name,
    pub(crate) regex: Placed<String>,
    pub(crate) allows_unused: bool,
}

pub(crate) struct Item {
    pub(crate) header: Header,
    /// `None` if it did not parse.
    pub(crate) body: Option<Body>,
}

/// All of an item but its body.
#[derive(Clone, Debug)]
pub(crate) struct Header {
    pub(crate) attributes: Attributes,
    /// `None` for a private item.
    pub(crate) visibility: Option<Tokens>,
    pub(crate) promise: Promise,
    pub(crate) name: Name,
    pub(crate) ident: Tokens,
    pub(crate) input: Alphabet,
    pub(crate) output: Alphabet,
}

impl Header {
    /// The header of `pub machine name`, for an item that nobody wrote.
    pub(crate) fn public(name: &str, place: Place, (input, output): (Alphabet, Alphabet)) -> Self {
        Self {
            attributes: Attributes::default(),
            visibility: Some(Tokens::Text("pub".to_owned())),
            promise: Promise::Deterministic,
            name: Name { value: name.to_owned(), place },
            ident: Tokens::Text(name.to_owned()),
            input,
            output,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Attributes {
    pub(crate) docs: Vec<Tokens>,
    pub(crate) cfgs: Vec<Tokens>,
    pub(crate) allows: Vec<Tokens>,
    pub(crate) allows_unused: bool,
    pub(crate) examples: Vec<Example>,
    pub(crate) claims: Vec<Placed<Claim>>,
    pub(crate) max_states: Option<usize>,
    pub(crate) window: Option<usize>,
    pub(crate) streaming: Option<Place>,
}

/// An attribute that has to be proved. All but the first have a regex.
#[derive(Clone, Debug)]
pub(crate) enum Claim {
    Total,
    Accepts(Placed<String>),
    Ensures(Placed<String>),
    NeverWrites(Placed<String>),
}

/// `#[example(input, output)]`, or with no output, `#[rejects(input)]`.
#[derive(Clone, Debug)]
pub(crate) struct Example {
    pub(crate) input: Placed<Literal>,
    pub(crate) output: Option<Placed<Literal>>,
}

/// The keyword before `machine`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Promise {
    Deterministic,
    Reversible,
    Nondeterministic,
}

pub(crate) enum Body {
    States(Vec<State>),
    Expr(Placed<Expr>),
}

pub(crate) struct State {
    /// `None` for `start`.
    pub(crate) motion: Option<Move>,
    pub(crate) name: Name,
    pub(crate) arms: Vec<Placed<Arm>>,
}

pub(crate) struct Arm {
    pub(crate) pattern: Placed<Pattern>,
    pub(crate) guard: Option<Condition>,
    pub(crate) action: Action,
    pub(crate) pieces: Vec<Placed<Piece>>,
    /// `None` for `accept`.
    pub(crate) target: Option<Name>,
}

pub(crate) enum Condition {
    Test(Test),
    Not(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

#[derive(Clone, Debug)]
pub(crate) enum Literal {
    Char(char),
    Byte(u8),
    Text(String),
    Bytes(Vec<u8>),
}

pub(crate) enum Pattern {
    End,
    Any,
    /// One letter, or with a string, a regex class.
    Literal(Literal),
    Range(Placed<Literal>, Placed<Literal>),
    Bind(Name, Box<Placed<Pattern>>),
    /// With no name, any tag.
    Tagged(Option<Name>, Box<Placed<Pattern>>),
    Not(Box<Placed<Pattern>>),
    Either(Vec<Placed<Pattern>>),
}

pub(crate) enum Piece {
    Literal(Literal),
    /// A bound letter, plus a shift.
    Letter(Name, i32),
    Hex {
        letter: Name,
        shift: i32,
        uppercase: bool,
    },
    /// With no name, no tag.
    Tagged(Option<Name>, Vec<Placed<Piece>>),
}

pub(crate) struct MapArm {
    pub(crate) pattern: Placed<Pattern>,
    pub(crate) pieces: Vec<Placed<Piece>>,
}

pub(crate) struct RuleArm {
    /// `None` for `_`.
    pub(crate) regex: Placed<Option<String>>,
    pub(crate) body: Placed<Expr>,
}

/// `lines`, `each`, `prefixes`, `suffixes`, `windows` or `chunks`.
pub(crate) struct Pieces {
    pub(crate) form: &'static str,
    pub(crate) cut: Cut,
    pub(crate) body: Placed<Expr>,
    pub(crate) join: Option<Placed<Literal>>,
}

pub(crate) enum Cut {
    Lines,
    Fields(Placed<Pattern>),
    Prefixes(Option<Placed<Pattern>>),
    Suffixes(Option<Placed<Pattern>>),
    Windows(usize),
    Chunks(usize),
}

/// The arguments of `split` and `matches`.
pub(crate) struct ByRegex {
    pub(crate) regex: Placed<String>,
    pub(crate) body: Placed<Expr>,
    pub(crate) join: Option<Placed<Literal>>,
}

/// The arguments of `encode` and `decode`.
pub(crate) struct Digits {
    pub(crate) letters: Placed<Literal>,
    pub(crate) pad: Option<Placed<Literal>>,
}

/// The arguments of `pad_start` and `pad_end`.
pub(crate) struct Padding {
    pub(crate) width: usize,
    pub(crate) fill: Placed<Literal>,
}

/// The keys and values of `lookup` and `substitute`.
pub(crate) enum Rows {
    Written(Vec<[Placed<Literal>; 2]>),
    File { name: Placed<String>, has_header: bool },
}

#[derive(Clone, Copy)]
pub(crate) enum Format {
    Att,
    /// AT&T text, applied as foma and HFST apply it.
    Fst {
        cascade: bool,
    },
    Json,
}

pub(crate) enum Expr {
    /// A group, an item, or a built-in that takes no arguments.
    Name(String),
    Literal(Literal),
    Choice(Vec<Placed<Expr>>),
    Pipe(Vec<Placed<Expr>>),
    Concat {
        parts: Vec<Placed<Expr>>,
        /// Whether it has no brackets of its own.
        is_bare: bool,
    },
    /// Brackets after a name that takes none. What the name is decides the error.
    Misapplied(Name),
    Map(Vec<MapArm>),
    Translate(Placed<Literal>, Placed<Literal>),
    ReverseEach(Placed<Pattern>),
    ReverseFields(Placed<Pattern>),
    Uniformize(Box<Placed<Expr>>),
    Basic(Box<Placed<Expr>>),
    Inverse(Box<Placed<Expr>>),
    File(Format, Placed<String>),
    Pieces(Box<Pieces>),
    Replace(Vec<RuleArm>),
    Match(Vec<RuleArm>),
    Split(Box<ByRegex>),
    Matches(Box<ByRegex>),
    Lookup(Rows),
    Substitute(Rows),
    Encode(Digits),
    Decode(Digits),
    /// With the radix.
    CodePoint(u32),
    PadStart(Padding),
    PadEnd(Padding),
}

impl Expr {
    pub(crate) fn operands(&self) -> Vec<&Placed<Self>> {
        match self {
            Self::Choice(parts) | Self::Pipe(parts) | Self::Concat { parts, .. } => {
                parts.iter().collect()
            }
            Self::Split(call) | Self::Matches(call) => vec![&call.body],
            Self::Uniformize(body) | Self::Basic(body) | Self::Inverse(body) => vec![body],
            Self::Pieces(pieces) => vec![&pieces.body],
            Self::Replace(arms) | Self::Match(arms) => arms.iter().map(|arm| &arm.body).collect(),
            _ => Vec::new(),
        }
    }
}

impl Body {
    /// All its patterns that are not inside another.
    pub(crate) fn patterns_mut(&mut self) -> Vec<&mut Placed<Pattern>> {
        let mut pending = match self {
            Self::States(states) => {
                let arms = states.iter_mut().flat_map(|state| &mut state.arms);
                return arms.map(|arm| &mut arm.value.pattern).collect();
            }
            Self::Expr(expr) => vec![expr],
        };
        let mut patterns = Vec::new();
        while let Some(expr) = pending.pop() {
            match &mut expr.value {
                Expr::Map(arms) => patterns.extend(arms.iter_mut().map(|arm| &mut arm.pattern)),
                Expr::ReverseEach(separator) | Expr::ReverseFields(separator) => {
                    patterns.push(separator)
                }
                Expr::Pieces(pieces) => {
                    match &mut pieces.cut {
                        Cut::Fields(separator) => patterns.push(separator),
                        Cut::Prefixes(at) | Cut::Suffixes(at) => patterns.extend(at),
                        Cut::Lines | Cut::Windows(_) | Cut::Chunks(_) => {}
                    }
                    pending.push(&mut pieces.body);
                }
                Expr::Choice(parts) | Expr::Pipe(parts) | Expr::Concat { parts, .. } => {
                    pending.extend(parts)
                }
                Expr::Split(call) | Expr::Matches(call) => pending.push(&mut call.body),
                Expr::Uniformize(body) | Expr::Basic(body) | Expr::Inverse(body) => {
                    pending.push(body)
                }
                Expr::Replace(arms) | Expr::Match(arms) => {
                    pending.extend(arms.iter_mut().map(|arm| &mut arm.body))
                }
                _ => {}
            }
        }
        patterns
    }
}
