//! Syntax trees to checked expressions: names, alphabets, tags, reversibility and examples.

mod adopt;
mod built_ins;
mod claims;
mod codes;
mod combinators;
mod cutting;
mod dead_arms;
mod examples;
mod expr;
mod files;
mod guards;
mod habits;
mod inverse;
mod letters;
mod map;
mod misuse;
mod order;
mod regex;
mod regex_items;
mod streaming;
mod tables;
mod uniformize;
mod written;

use std::collections::BTreeMap;
use std::rc::Rc;

pub(crate) use self::adopt::adopt;
use self::regex_items::RegexItems;
pub(crate) use self::written::WrittenArms;
use crate::algebra::{self, Limit};
use crate::alphabet::LetterSet;
use crate::expr::{Expr, Goal, Kind, Refusal};
use crate::machine::Machine;
use crate::syntax::ast::{self, Body, Header, Promise};
use crate::syntax::{Diagnostic, Diagnostics, Loaded, Place, Sources, excerpt};

/// The deepest that expressions may nest, counting through the items that they use.
const DEEPEST_EXPRESSION: usize = 128;

/// The most arms of a state or a `map`, and pairs of a `translate`. Each is compared with all before it.
const WIDEST_STATE: usize = 50_000;

fn check_width(count: usize, what: &str, place: Place) -> Result<(), Diagnostic> {
    if count <= WIDEST_STATE {
        return Ok(());
    }
    Err(Diagnostic::error(place, format!("{count} {what} are past the limit of {WIDEST_STATE}")))
}

/// An item, after checking.
pub(crate) struct Item {
    pub(crate) header: Header,
    /// `None` if it is faulty, or uses an item that is.
    pub(crate) expr: Option<Rc<Expr>>,
    pub(crate) writes_tags: bool,
    pub(crate) is_used: bool,
    /// For a trace: its arms, or the parts of its expression, with where they stand.
    pub(crate) written: Option<WrittenArms>,
    pub(crate) parts: Vec<(Rc<Expr>, Place)>,
    /// For written states: two arms that are enabled together, or that break a promise of `reversible`.
    irreversible: Option<Diagnostic>,
}

impl Item {
    pub(crate) fn new(header: Header) -> Self {
        Self {
            header,
            expr: None,
            writes_tags: false,
            is_used: false,
            written: None,
            parts: Vec::new(),
            irreversible: None,
        }
    }

    /// Whether it has a type in the generated code.
    pub(crate) fn generates_rust(&self) -> bool {
        !self.writes_tags && self.header.promise != Promise::Nondeterministic
    }

    pub(crate) fn limit(&self) -> Limit {
        self.header.attributes.max_states.map_or_else(Limit::default, Limit::states)
    }

    /// Where `part` is written, in this item or else in one of `items`.
    fn place_of(&self, items: &[Self], part: *const Expr) -> Option<Place> {
        let mut written = [self].into_iter().chain(items).flat_map(|item| &item.parts);
        written.find(|written| Rc::as_ptr(&written.0) == part).map(|written| written.1)
    }

    /// The error for a construction that failed on this item.
    pub(crate) fn construction_error(&self, error: &algebra::Error) -> Diagnostic {
        let advice = match error {
            algebra::Error::TooLarge { .. } => "; raise it with `#[max_states(..)]`",
            _ => "",
        };
        let name = &self.header.name;
        Diagnostic::error(name.place, format!("cannot build `{}`: {error}{advice}", name.value))
    }

    /// Where the smallest written part is that passed the size limit, and words that say so.
    pub(crate) fn too_large_part(
        &self,
        items: &[Self],
        sources: &Sources,
        refusal: &Refusal,
    ) -> Option<(Place, String)> {
        matches!(refusal.error, algebra::Error::TooLarge { .. }).then_some(())?;
        let place = refusal.parts.iter().find_map(|&part| self.place_of(items, part))?;
        let note = match excerpt(&sources.quote(place)) {
            text if text.is_empty() => "the limit is passed at this part".to_owned(),
            text => format!("the limit is passed at `{text}`"),
        };
        Some((place, note))
    }
}

/// What checking a body gives.
struct Checked {
    expr: Rc<Expr>,
    irreversible: Option<Diagnostic>,
}

/// The items so far, and where to report.
struct Checker<'a> {
    items: Vec<Item>,
    names: BTreeMap<String, usize>,
    regexes: RegexItems,
    is_partial: bool,
    found: &'a mut Diagnostics,
    sources: &'a mut Sources,
}

/// Checks every item. They come back in the order in which they were written.
pub(crate) fn check(loaded: &mut Loaded) -> Vec<Item> {
    let found = &mut loaded.diagnostics;
    let (mut names, mut written) = (BTreeMap::<String, usize>::new(), Vec::<ast::Item>::new());
    for item in std::mem::take(&mut loaded.items) {
        let name = &item.header.name;
        if let Some(&first) = names.get(&name.value) {
            let error = Diagnostic::error(name.place, format!("`{}` is defined twice", name.value));
            found.push(error.with_note(written[first].header.name.place, "the first definition"));
        } else {
            names.insert(name.value.clone(), written.len());
            written.push(item);
        }
    }
    let regexes = std::mem::take(&mut loaded.regexes);
    let mut regexes = RegexItems::new(regexes, &written, loaded.is_partial, found);
    written.iter_mut().for_each(|item| regexes.expand_classes(item, found));
    let mut items: Vec<_> = written.iter().map(|item| Item::new(item.header.clone())).collect();
    let uses: Vec<_> = written.iter().map(|item| order::uses(item, &names)).collect();
    for used in uses.iter().flatten() {
        items[used.value].is_used = true;
    }
    let spelled: Vec<_> = written.iter().map(|item| item.header.name.value.as_str()).collect();
    let order = order::users_last(&spelled, &uses, found);
    let mut checker = Checker {
        items,
        names,
        regexes,
        is_partial: loaded.is_partial,
        found,
        sources: &mut loaded.sources,
    };
    for index in order {
        if let Some(body) = written[index].body.as_ref().filter(|_| !checker.found.is_full()) {
            checker.item(index, &written[index].header, body);
        }
    }
    checker.regexes.warn_of_unused(checker.found);
    checker.items
}

impl Checker<'_> {
    fn item(&mut self, index: usize, header: &Header, body: &Body) {
        self.found.allows_unused = header.attributes.allows_unused;
        let checked = match body {
            Body::States(states) => {
                written::check(&self.items[index], states, self.found).map(|(checked, arms)| {
                    self.items[index].written = Some(arms);
                    checked
                })
            }
            Body::Expr(expr) => self.body(index, expr),
        };
        if let Some(checked) = checked {
            let finished = finish(&mut self.items[index], checked);
            let built = finished.and_then(|()| self.keep_promise(index));
            self.found.keep(built);
        }
        self.claims(index);
        let streams = self.streaming(index);
        self.found.keep(streams);
        let item = &self.items[index];
        examples::check(item, self.found);
        if item.expr.is_some() && !item.generates_rust() && !item.is_used {
            let message =
                format!("`{}` only serves other items, and none uses it", header.name.value);
            self.found.push(Diagnostic::warning(header.name.place, message));
        }
    }

    /// Builds the machine of a `reversible` item, which is faulty if there is none.
    fn keep_promise(&mut self, index: usize) -> Result<(), Diagnostic> {
        let item = &self.items[index];
        match item.expr.as_ref().filter(|_| item.header.promise == Promise::Reversible) {
            Some(expr) => self.machine(index, expr, Goal::Reversible).map(drop),
            None => Ok(()),
        }
        .inspect_err(|_| self.items[index].expr = None)
    }

    /// The machine for `expr`, within the limit of the item at `index`.
    fn machine(&self, index: usize, expr: &Expr, goal: Goal) -> Result<Rc<Machine>, Diagnostic> {
        let item = &self.items[index];
        expr.machine(goal, item.limit()).map_err(|refusal| {
            let error = item.construction_error(&refusal.error);
            match item.too_large_part(&self.items, self.sources, &refusal) {
                Some((place, note)) => error.with_note(place, note),
                None => error,
            }
        })
    }
}

/// The checks that concern an item as a whole.
fn finish(item: &mut Item, Checked { mut expr, irreversible }: Checked) -> Result<(), Diagnostic> {
    let Header { name, promise, input, output, visibility, .. } = &item.header;
    let fault =
        |message: String| Err(Diagnostic::error(name.place, format!("`{}` {message}", name.value)));
    if expr.depth > DEEPEST_EXPRESSION {
        return fault(format!("has expression nesting past the limit of {DEEPEST_EXPRESSION}"));
    }
    if expr.size > item.limit().states {
        return fault(format!(
            "expands to {} expressions, past the limit of {}; raise it with `#[max_states(..)]`",
            expr.size,
            item.limit().states,
        ));
    }
    let image = expr.image(&LetterSet::from_plain(input.values()));
    let image = image.map_err(|fault| letters::not_ascii(name.place, &fault.0))?;
    let tagged = image.subtract(&LetterSet::from_plain(output.values())).example();
    if let Some(letter) = tagged.filter(|_| visibility.is_some()) {
        return fault(format!(
            "is `pub` but may write a tagged letter, such as {}; tags exist only between stages, \
             so end with a `map` that removes them",
            output.spell(letter),
        ));
    }
    if *promise == Promise::Reversible {
        if let Some(reason) = irreversible {
            return Err(reason);
        }
        expr = Expr::new(Kind::Reversible, vec![expr], *input, *output);
    }
    (item.expr, item.writes_tags, item.irreversible) = (Some(expr), tagged.is_some(), irreversible);
    Ok(())
}
