//! Expressions: what each name means, and which alphabet each stage reads and writes.

use std::rc::Rc;

use super::letters::{self, Output};
use super::{Checked, Checker};
use crate::algebra::{self, Limit, generators};
use crate::alphabet::{Alphabet, LetterSet, Piece};
use crate::expr::{Expr, Goal, Kind};
use crate::machine::{Machine, Move};
use crate::syntax::ast::{self, Literal, MapArm, Placed, Promise};
use crate::syntax::diagnostic::suggestion;
use crate::syntax::parse::CALLS;
use crate::syntax::{Diagnostic, Place};

/// The built-ins that take no arguments.
const BUILT_INS: [&str; 6] = ["input", "reject", "reverse", "square", "ascii_upper", "ascii_lower"];

/// What an expression reads, and what its reader would like.
#[derive(Clone)]
struct Context {
    alphabet: Alphabet,
    letters: LetterSet,
    /// A built-in on bytes writes text if this is `Char` and it can.
    wanted: Alphabet,
}

/// Checks the expression of one item. `None` from a method means that a fault has been reported.
struct BodyChecker<'a, 'b> {
    outer: &'a mut Checker<'b>,
    /// The item whose body this is.
    index: usize,
    irreversible: Option<Diagnostic>,
}

impl Checker<'_> {
    pub(super) fn body(&mut self, index: usize, body: &Placed<ast::Expr>) -> Option<Checked> {
        let header = self.items[index].header.clone();
        if header.promise == Promise::Nondeterministic {
            let message =
                "only written states can be `nondeterministic`; an expression is a function";
            self.found.push(Diagnostic::error(header.name.place, message));
            return None;
        }
        let letters = LetterSet::from_plain(header.input.values());
        let context = Context { alphabet: header.input, letters, wanted: header.output };
        let mut checker = BodyChecker { outer: self, index, irreversible: None };
        let expr = checker.expr(body, &context)?;
        let expr = checker.writing(expr, header.output, &context, body.place)?;
        Some(Checked { expr, irreversible: checker.irreversible })
    }
}

impl BodyChecker<'_, '_> {
    fn keep<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        self.outer.found.keep(result)
    }

    fn fail<T>(&mut self, place: Place, message: String) -> Option<T> {
        self.keep(Err(Diagnostic::error(place, message)))
    }

    fn image(&mut self, expr: &Expr, context: &Context, place: Place) -> Option<LetterSet> {
        self.keep(expr.image(&context.letters).map_err(|fault| letters::not_ascii(place, &fault.0)))
    }

    /// `expr`, with its output in the alphabet `output`.
    fn writing(
        &mut self,
        expr: Rc<Expr>,
        output: Alphabet,
        context: &Context,
        place: Place,
    ) -> Option<Rc<Expr>> {
        let recoded = recode(expr, output);
        self.image(&recoded, context, place).map(|_| recoded)
    }

    fn expr(&mut self, expr: &Placed<ast::Expr>, context: &Context) -> Option<Rc<Expr>> {
        let (alphabet, place) = (context.alphabet, expr.place);
        match &expr.value {
            ast::Expr::Name(name) => self.name(name, place, context),
            ast::Expr::Literal(literal) => self.literal(literal, place, context),
            ast::Expr::Pipe(stages) => self.pipe(stages, context),
            ast::Expr::Concat(parts) => self.concat(parts, context),
            ast::Expr::Map(arms) => self.map(arms, context),
            ast::Expr::ReverseEach(separator) | ast::Expr::ReverseFields(separator) => {
                let separator = self.keep(letters::separator(separator, alphabet))?;
                let each = Expr::leaf(generators::reverse_each(alphabet, &separator));
                Some(match expr.value {
                    ast::Expr::ReverseEach(_) => each,
                    _ => Expr::pipe(Expr::leaf(generators::reverse(alphabet)), [each]),
                })
            }
            ast::Expr::Uniformize(operand) => self.uniformize(operand, context),
            ast::Expr::Basic(operand) => {
                let machine = self.machine_of(operand, Goal::Deterministic, context)?;
                self.construct(|limit| algebra::basic(&machine, limit)).map(Expr::leaf)
            }
            ast::Expr::Lines(body) => {
                self.form_without_machine("lines", place, context)?;
                let body = self.expr(body, context)?;
                Some(Expr::new(Kind::Lines(body.clone()), alphabet, body.output))
            }
        }
    }

    /// Notes a form that has no machine, and so can neither read tags nor be `reversible`.
    fn form_without_machine(&mut self, form: &str, place: Place, context: &Context) -> Option<()> {
        let message = format!(
            "`{form}` has no reversible machine, so it cannot stand in a `reversible` item, `uniformize` or `basic`"
        );
        self.irreversible.get_or_insert(Diagnostic::error(place, message));
        self.forbid_tags(form, place, context)
    }

    fn forbid_tags(&mut self, form: &str, place: Place, context: &Context) -> Option<()> {
        if context.letters.has_tags() {
            return self
                .fail(place, format!("`{form}` cannot read tags; remove them first with a `map`"));
        }
        Some(())
    }

    fn name(&mut self, name: &str, place: Place, context: &Context) -> Option<Rc<Expr>> {
        let alphabet = context.alphabet;
        if let Some(&index) = self.outer.names.get(name) {
            return self.item(index, place, context);
        }
        Some(match name {
            "input" => Expr::new(Kind::Input, alphabet, alphabet),
            "reject" => Expr::leaf(generators::reject(alphabet, alphabet)),
            "reverse" => Expr::leaf(generators::reverse(alphabet)),
            "square" => Expr::leaf(generators::square(alphabet)),
            "ascii_upper" => Expr::leaf(generators::ascii_upper(alphabet)),
            "ascii_lower" => Expr::leaf(generators::ascii_lower(alphabet)),
            _ if self.outer.is_partial => return None,
            _ => {
                if let Some((_, usage)) = CALLS.iter().find(|call| call.0 == name) {
                    return self.fail(place, format!("`{name}` takes arguments: `{usage}`"));
                }
                let items = self.outer.names.keys().map(String::as_str);
                let hint = suggestion(name, items.chain(BUILT_INS).chain(CALLS.map(|call| call.0)));
                return self.fail(place, format!("there is no item or built-in `{name}`{hint}"));
            }
        })
    }

    fn item(&mut self, index: usize, place: Place, context: &Context) -> Option<Rc<Expr>> {
        let item = &self.outer.items[index];
        let (expr, irreversible) = (item.expr.clone()?, item.irreversible.clone());
        let name = item.header.name.value.clone();
        if item.header.promise == Promise::Nondeterministic {
            let error = Diagnostic::error(
                place,
                format!("`{name}` is nondeterministic, so it needs `uniformize({name})`"),
            );
            return self.keep(Err(irreversible.iter().fold(error, Diagnostic::because)));
        }
        if !expr.has_machine {
            self.forbid_tags(&name, place, context)?;
        }
        self.irreversible = self.irreversible.take().or(irreversible);
        self.reading(expr, context, place)
    }

    /// `expr`, with its input in the alphabet of `context`.
    fn reading(&mut self, mut expr: Rc<Expr>, context: &Context, place: Place) -> Option<Rc<Expr>> {
        if expr.input != context.alphabet {
            expr = Expr::pipe(Expr::new(Kind::Recode, context.alphabet, expr.input), [expr]);
        }
        self.image(&expr, context, place).map(|_| expr)
    }

    /// Runs a construction within the item's limit.
    fn construct<T>(
        &mut self,
        construction: impl FnOnce(Limit) -> Result<T, algebra::Error>,
    ) -> Option<T> {
        let item = &self.outer.items[self.index];
        self.keep(construction(item.limit()).map_err(|error| item.construction_error(&error)))
    }

    /// The machine for the operand of a form that takes one.
    fn machine_of(
        &mut self,
        operand: &Placed<ast::Expr>,
        goal: Goal,
        context: &Context,
    ) -> Option<Rc<Machine>> {
        let outside = self.irreversible.take();
        let expr = self.expr(operand, context);
        if let Some(reason) = std::mem::replace(&mut self.irreversible, outside) {
            return self.keep(Err(reason));
        }
        let expr = expr?;
        self.construct(|limit| expr.machine(goal, limit))
    }

    fn uniformize(&mut self, operand: &Placed<ast::Expr>, context: &Context) -> Option<Rc<Expr>> {
        let named = match &operand.value {
            ast::Expr::Name(name) => {
                self.outer.names.get(name).map(|&index| &self.outer.items[index])
            }
            _ => None,
        };
        let Some(item) = named.filter(|item| item.header.promise == Promise::Nondeterministic)
        else {
            // A function leaves no choice.
            return self.machine_of(operand, Goal::Reversible, context).map(Expr::leaf);
        };
        let relation = item.expr.clone()?;
        let chosen = self.construct(|limit| {
            algebra::uniformize(&*relation.machine(Goal::Deterministic, limit)?, limit)
        })?;
        self.reading(Expr::leaf(chosen), context, operand.place)
    }

    fn literal(&mut self, literal: &Literal, place: Place, context: &Context) -> Option<Rc<Expr>> {
        let is_text = context.alphabet == Alphabet::Char || context.wanted == Alphabet::Char;
        let as_text = letters::word(literal, place, Alphabet::Char).ok().filter(|_| is_text);
        let (word, output) = match as_text {
            Some(word) => (word, Alphabet::Char),
            None => (self.keep(letters::word(literal, place, Alphabet::Byte))?, Alphabet::Byte),
        };
        Some(Expr::new(Kind::Literal(word), context.alphabet, output))
    }

    fn pipe(&mut self, stages: &[Placed<ast::Expr>], context: &Context) -> Option<Rc<Expr>> {
        let (mut checked, mut reading) = (Vec::new(), context.clone());
        for (index, stage) in stages.iter().enumerate() {
            let named_reader =
                stages[index + 1..].iter().find_map(|next| self.declared_input(&next.value));
            reading.wanted = named_reader.unwrap_or(context.wanted);
            let expr = self.expr(stage, &reading)?;
            (reading.letters, reading.alphabet) =
                (self.image(&expr, &reading, stage.place)?, expr.output);
            checked.push(expr);
        }
        Some(Expr::pipe(checked.remove(0), checked))
    }

    /// The alphabet that `expr` reads, if it starts with a named item.
    fn declared_input(&self, expr: &ast::Expr) -> Option<Alphabet> {
        match expr {
            ast::Expr::Name(name) => {
                Some(self.outer.items[*self.outer.names.get(name)?].header.input)
            }
            _ => {
                expr.operands().into_iter().find_map(|operand| self.declared_input(&operand.value))
            }
        }
    }

    fn concat(&mut self, parts: &[Placed<ast::Expr>], context: &Context) -> Option<Rc<Expr>> {
        let checked: Vec<_> = parts.iter().map(|part| self.expr(part, context)).collect();
        let checked: Vec<_> = checked.into_iter().collect::<Option<_>>()?;
        let can_be_text =
            |part: &Rc<Expr>| recode(part.clone(), Alphabet::Char).image(&context.letters).is_ok();
        let is_text = checked.iter().all(|part| part.output == Alphabet::Char)
            || (context.wanted == Alphabet::Char && checked.iter().all(can_be_text));
        let output = if is_text { Alphabet::Char } else { Alphabet::Byte };
        let parts = checked.into_iter().map(|part| recode(part, output)).collect();
        Some(Expr::new(Kind::Concat(parts), context.alphabet, output))
    }

    fn map(&mut self, arms: &[MapArm], context: &Context) -> Option<Rc<Expr>> {
        let input = context.alphabet;
        let mut result = check_map(arms, (input, input));
        if (input, context.wanted) == (Alphabet::Byte, Alphabet::Char) {
            match check_map(arms, (input, Alphabet::Char)) {
                Ok(text) if result.is_err() || text.0.image(&context.letters).is_ok() => {
                    result = Ok(text)
                }
                Err(fault) if result.is_err() => result = Err(fault),
                _ => {}
            }
        }
        let (expr, warnings) = self.keep(result)?;
        self.outer.found.0.extend(warnings);
        Some(expr)
    }
}

fn recode(expr: Rc<Expr>, output: Alphabet) -> Rc<Expr> {
    let change = (expr.output != output).then(|| Expr::new(Kind::Recode, expr.output, output));
    Expr::pipe(expr, change)
}

/// The machine for a `map`, and its warnings.
fn check_map(
    arms: &[MapArm],
    alphabets: (Alphabet, Alphabet),
) -> Result<(Rc<Expr>, Vec<Diagnostic>), Diagnostic> {
    let (mut rest, mut rules, mut warnings) = (LetterSet::any(alphabets.0), Vec::new(), Vec::new());
    for MapArm { pattern, pieces } in arms {
        let before = rest.clone();
        for case in letters::pattern(pattern, alphabets.0)? {
            if case.reads.contains_end() {
                return Err(Diagnostic::error(
                    pattern.place,
                    "`map` sees only letters, never `end`",
                ));
            }
            let output = Output::new(pieces, &case, alphabets)?;
            rules.push((
                output.domain(&case.reads.intersect(&rest), &case, alphabets.0)?,
                output.pieces,
            ));
            rest = rest.subtract(&case.reads);
        }
        if rest == before {
            warnings.push(Diagnostic::warning(pattern.place, "this arm can never be taken"));
        }
    }
    rules.push((rest, vec![Piece::copy()]));
    Ok((
        Expr::leaf(generators::one_pass(alphabets, Move::Right, rules).build_unchecked()),
        warnings,
    ))
}
