//! Literals, patterns and pieces, in a given alphabet.

use super::regex::{class, rule};
use crate::alphabet::{Alphabet, Letter, LetterSet, Piece, Ranges, Tag};
use crate::syntax::ast::{self, Literal, Name, Pattern, Placed};
use crate::syntax::{Diagnostic, Place, excerpt, string_literal, suggestion};

type Checked<T> = Result<T, Diagnostic>;

pub(super) fn not_ascii(place: Place, bytes: &LetterSet) -> Diagnostic {
    let example = bytes.example().map(|byte| Alphabet::Byte.spell(byte)).unwrap_or_default();
    Diagnostic::error(
        place,
        format!(
            "bytes that become text must be ASCII, but {example} may get here; to read them as UTF-8, add `>> from_utf8`"
        ),
    )
}

/// The letters of a literal.
pub(super) fn word(literal: &Literal, place: Place, alphabet: Alphabet) -> Checked<Vec<Letter>> {
    let bytes = match literal {
        Literal::Text(text) => return Ok(alphabet.letters(text)),
        Literal::Char(character) if alphabet == Alphabet::Char || character.is_ascii() => {
            return Ok(vec![(*character).into()]);
        }
        Literal::Char(character) => {
            let message = format!(
                "{character:?} is not ASCII, so it is not a `u8` letter; \
                 use a byte literal, or a string for its UTF-8"
            );
            return Err(Diagnostic::error(place, message));
        }
        Literal::Byte(byte) => std::slice::from_ref(byte),
        Literal::Bytes(bytes) => bytes,
    };
    match bytes.iter().find(|byte| !byte.is_ascii()) {
        Some(&byte) if alphabet == Alphabet::Char => {
            let byte = Alphabet::Byte.spell(byte.into());
            Err(Diagnostic::error(
                place,
                format!("bytes that become text must be ASCII, but {byte} is not"),
            ))
        }
        _ => Ok(bytes.iter().map(|&byte| byte.into()).collect()),
    }
}

fn letter(literal: &Literal, place: Place, alphabet: Alphabet) -> Checked<u32> {
    match literal {
        Literal::Char(_) | Literal::Byte(_) => Ok(word(literal, place, alphabet)?[0].value),
        _ => Err(Diagnostic::error(place, "expected one letter, such as `'a'` or `b'a'`")),
    }
}

/// The letters on which a pattern binds its names in one way.
#[derive(Clone, Debug)]
pub(super) struct Case {
    pub(super) reads: LetterSet,
    /// Each name, and whether it sees the letter without its tag.
    bindings: Vec<(String, bool)>,
}

/// The cases of a pattern. Where they overlap, the first counts.
pub(super) fn pattern(pattern: &Placed<Pattern>, alphabet: Alphabet) -> Checked<Vec<Case>> {
    let place = pattern.place;
    let unbound = |reads| Ok(vec![Case { reads, bindings: Vec::new() }]);
    let inner = |inner: &Placed<Pattern>, fault: &str| {
        let cases = self::pattern(inner, alphabet)?;
        match cases.iter().any(|case| case.reads.contains_end()) {
            true => Err(Diagnostic::error(place, format!("the endmarker cannot {fault}"))),
            false => Ok(cases.into_iter()),
        }
    };
    match &pattern.value {
        Pattern::End => unbound(LetterSet::end()),
        Pattern::Any => unbound(LetterSet::any(alphabet)),
        Pattern::Literal(Literal::Text(regex)) => {
            unbound(LetterSet::from_plain(class(regex, place, alphabet)?))
        }
        Pattern::Literal(literal) => {
            unbound(Letter::plain(letter(literal, place, alphabet)?).into())
        }
        Pattern::Range(low, high) => {
            let [low, high] = [low, high].map(|end| letter(&end.value, end.place, alphabet));
            match Ranges::between(low?, high?) {
                values if values.is_empty() => {
                    Err(Diagnostic::error(place, "this range is empty: it starts above its end"))
                }
                values => unbound(LetterSet::from_plain(values.intersect(&alphabet.values()))),
            }
        }
        Pattern::Bind(name, bound) => Ok(inner(bound, "be bound to a name")?
            .map(|case| Case {
                bindings: [vec![(name.value.clone(), false)], case.bindings].concat(),
                ..case
            })
            .collect()),
        Pattern::Tagged(tag, bare) => Ok(inner(bare, "carry a tag")?
            .map(|case| Case {
                reads: tag.as_ref().map_or_else(
                    || case.reads.tagged_anyhow(),
                    |tag| case.reads.tagged(Tag::new(&tag.value)),
                ),
                bindings: case.bindings.into_iter().map(|(name, _)| (name, true)).collect(),
            })
            .collect()),
        Pattern::Not(excluded) => {
            let cases: Vec<_> =
                inner(excluded, "stand under `!`, which never matches it")?.collect();
            if cases.iter().any(|case| !case.bindings.is_empty()) {
                return Err(Diagnostic::error(
                    place,
                    "a name cannot be bound under `!`; write `c @ !..`",
                ));
            }
            unbound(
                cases
                    .iter()
                    .fold(LetterSet::any(alphabet), |rest, case| rest.subtract(&case.reads)),
            )
        }
        Pattern::Either(alternatives) => either(alternatives, alphabet),
    }
}

fn either(alternatives: &[Placed<Pattern>], alphabet: Alphabet) -> Checked<Vec<Case>> {
    let mut cases = Vec::<Case>::new();
    for alternative in alternatives {
        for case in pattern(alternative, alphabet)? {
            let names = |case: &Case| {
                case.bindings
                    .iter()
                    .map(|binding| binding.0.clone())
                    .collect::<std::collections::BTreeSet<_>>()
            };
            match cases.last_mut() {
                Some(last) if last.bindings == case.bindings => {
                    last.reads = last.reads.union(&case.reads)
                }
                Some(last) if names(last) != names(&case) => {
                    let message =
                        "every alternative must bind the same names, and `end` can bind none";
                    return Err(Diagnostic::error(alternative.place, message));
                }
                _ => cases.push(case),
            }
        }
    }
    Ok(cases)
}

/// The letters of a pattern that stands for a separator.
pub(super) fn separator(written: &Placed<Pattern>, alphabet: Alphabet) -> Checked<LetterSet> {
    if let Pattern::Literal(Literal::Text(regex)) = &written.value
        && class(regex, written.place, alphabet).is_err()
        && regex.chars().nth(1).is_some()
        && rule(regex, written.place, alphabet).is_ok()
    {
        let regex = string_literal(&excerpt(regex));
        let message = format!(
            "a separator here is one letter, which `{regex}` is not; cut at a longer one with `split({regex}, f)`"
        );
        return Err(Diagnostic::error(written.place, message));
    }
    match &pattern(written, alphabet)?[..] {
        [case] if case.bindings.is_empty() && !case.reads.contains_end() => Ok(case.reads.clone()),
        _ => Err(Diagnostic::error(
            written.place,
            "a separator is a pattern of letters, with no name and no `end`",
        )),
    }
}

/// The pieces that an arm writes in one case of its pattern.
#[derive(Clone, Debug, Default)]
pub(super) struct Output {
    pub(super) pieces: Vec<Piece>,
    /// What is asked of the letter read.
    demands: Vec<Placed<Demand>>,
}

#[derive(Clone, Debug)]
struct Demand {
    allowed: Ranges,
    /// What goes wrong otherwise.
    fault: String,
}

impl Output {
    pub(super) fn new(
        pieces: &[Placed<ast::Piece>],
        case: &Case,
        alphabets: (Alphabet, Alphabet),
    ) -> Checked<Self> {
        let mut output = Self::default();
        for piece in pieces {
            let mut demand = |allowed: Ranges, shift: i32, fault: &str| {
                let value =
                    Demand { allowed: allowed.shift((-shift).into()), fault: fault.to_owned() };
                output.demands.push(Placed { value, place: piece.place });
            };
            let written = match &piece.value {
                ast::Piece::Literal(literal) => {
                    word(literal, piece.place, alphabets.1)?.into_iter().map(Piece::from).collect()
                }
                ast::Piece::Letter(name, shift) => {
                    demand(alphabets.0.values(), *shift, "this shift leaves the alphabet");
                    if alphabets.0 != alphabets.1 {
                        demand(
                            Ranges::ascii(),
                            *shift,
                            "bytes that become text must be ASCII, and this is not",
                        );
                    }
                    vec![bound(name, case, *shift)?]
                }
                ast::Piece::Hex { letter, shift, uppercase } => {
                    demand(
                        Alphabet::Byte.values(),
                        *shift,
                        "`hex` takes letters up to 0xFF, so it fails",
                    );
                    let letter = bound(letter, case, *shift)?;
                    Piece::hex(*uppercase).iter().map(|digit| letter.then(digit)).collect()
                }
                ast::Piece::Tagged(tag, inner) => {
                    let inner = Self::new(inner, case, alphabets)?;
                    output.demands.extend(inner.demands);
                    inner
                        .pieces
                        .into_iter()
                        .map(|piece| match tag {
                            Some(tag) => piece.tagged(Tag::new(&tag.value)),
                            None => piece.untagged(),
                        })
                        .collect()
                }
            };
            output.pieces.extend(written);
        }
        Ok(output)
    }

    /// The part of `reads` on which the pieces are defined.
    ///
    /// It is an error if they are undefined on a letter that the arm plainly takes. A tagged letter
    /// that only a wildcard lets in is left out instead, as most machines never meet one.
    pub(super) fn domain(
        &self,
        reads: &LetterSet,
        case: &Case,
        input: Alphabet,
    ) -> Checked<LetterSet> {
        let is_wildcard = !case.reads.under(None).is_empty();
        let plain = reads.intersect(&LetterSet::from_plain(input.values()));
        let checked = if is_wildcard { &plain } else { reads };
        self.demands.iter().try_fold(reads.clone(), |domain, Placed { value, place }| {
            let allowed = LetterSet::with_any_tag(value.allowed.clone());
            match checked.subtract(&allowed).example() {
                Some(letter) => Err(Diagnostic::error(
                    *place,
                    format!("{} on {}", value.fault, input.spell(letter)),
                )),
                None => Ok(domain.intersect(&allowed)),
            }
        })
    }
}

fn bound(name: &Name, case: &Case, shift: i32) -> Checked<Piece> {
    let Some(&(_, is_bare)) = case.bindings.iter().find(|binding| binding.0 == name.value) else {
        let hint = suggestion(&name.value, case.bindings.iter().map(|binding| binding.0.as_str()));
        let message = format!("`{}` is not bound by this arm's pattern{hint}", name.value);
        return Err(Diagnostic::error(name.place, message));
    };
    let seen = if is_bare { Piece::bare() } else { Piece::copy() };
    Ok(seen.then(&Piece::shifted(shift)))
}
