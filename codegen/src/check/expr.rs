//! Expressions: what each name means, and which alphabet each stage reads and writes.

use std::rc::Rc;

use super::built_ins::{self, Definition};
use super::{Checked, Checker, codes, habits, letters};
use crate::algebra::digits::Code;
use crate::algebra::{self, Limit, generators};
use crate::alphabet::{Alphabet, LetterSet, Ranges};
use crate::expr::{Expr, Goal, Kind, Spelling};
use crate::machine::Machine;
use crate::syntax::ast::{self, Literal, Placed, Promise};
use crate::syntax::{Diagnostic, Place};

/// A named group of an arm that is being checked.
pub(super) struct Group {
    pub(super) name: String,
    pub(super) alphabet: Alphabet,
    pub(super) letters: Ranges,
    pub(super) is_used: bool,
}

/// What an expression reads, and what its reader would like.
#[derive(Clone)]
pub(super) struct Context {
    pub(super) alphabet: Alphabet,
    pub(super) letters: LetterSet,
    /// A built-in on bytes writes text if this is `Char` and it can.
    pub(super) wanted: Alphabet,
}

/// Checks the expression of one item. `None` from a method means that a fault has been reported.
pub(super) struct BodyChecker<'a, 'b> {
    pub(super) outer: &'a mut Checker<'b>,
    /// The item whose body this is.
    pub(super) index: usize,
    /// The groups in scope, outermost first.
    pub(super) groups: Vec<Group>,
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
        let mut checker = BodyChecker { outer: self, index, groups: Vec::new() };
        let expr = checker.expr(body, &context)?;
        let expr = checker.writing(expr, header.output, &context, body.place)?;
        Some(Checked { expr, irreversible: None })
    }
}

impl BodyChecker<'_, '_> {
    pub(super) fn keep<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        self.outer.found.keep(result)
    }

    pub(super) fn separator(
        &mut self,
        pattern: &Placed<ast::Pattern>,
        alphabet: Alphabet,
    ) -> Option<LetterSet> {
        habits::dot(pattern, self.outer.found);
        self.keep(letters::separator(pattern, alphabet))
    }

    pub(super) fn fail<T>(&mut self, place: Place, message: String) -> Option<T> {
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

    pub(super) fn expr(&mut self, expr: &Placed<ast::Expr>, context: &Context) -> Option<Rc<Expr>> {
        if self.outer.found.is_full() {
            return None;
        }
        let checked = self.form(expr, context)?;
        self.outer.items[self.index].parts.push((checked.clone(), expr.place));
        Some(checked)
    }

    fn form(&mut self, expr: &Placed<ast::Expr>, context: &Context) -> Option<Rc<Expr>> {
        let (alphabet, place) = (context.alphabet, expr.place);
        match &expr.value {
            ast::Expr::Name(name) => self.name(name, place, context),
            ast::Expr::Literal(literal) => self.literal(literal, place, context),
            ast::Expr::Pipe(stages) => self.pipe(stages, context),
            ast::Expr::Concat { parts, .. } => self.side_by_side(Kind::Concat, parts, context),
            ast::Expr::Choice(choices) => {
                self.forbid_tags("|", place, context)?;
                self.side_by_side(Kind::Choice, choices, context)
            }
            ast::Expr::Misapplied(name) => self.fail(name.place, self.misapplied(&name.value)),
            ast::Expr::Translate(from, to) => self.keep(super::map::translate(from, to, alphabet)),
            ast::Expr::Map(arms) => self.map(arms, place, context),
            ast::Expr::ReverseEach(separator) | ast::Expr::ReverseFields(separator) => {
                let separator = self.separator(separator, alphabet)?;
                let each = Expr::leaf(generators::reverse_each(alphabet, &separator));
                Some(match expr.value {
                    ast::Expr::ReverseEach(_) => each,
                    _ => Expr::pipe(Expr::leaf(generators::reverse(alphabet)), [each]),
                })
            }
            ast::Expr::Uniformize(operand) => self.uniformize(operand, context),
            ast::Expr::Basic(operand) => {
                self.as_machine(operand, Goal::Deterministic, context, |machine, limit| {
                    algebra::basic(&machine, limit).map(Rc::new)
                })
            }
            ast::Expr::Inverse(operand) => self.inverse(operand, place, context),
            ast::Expr::File(format, name) => self.file(*format, name, place, context),
            ast::Expr::Pieces(pieces) => self.pieces(pieces, place, context),
            ast::Expr::Replace(arms) => self.rules(arms, false, place, context),
            ast::Expr::Match(arms) => self.rules(arms, true, place, context),
            ast::Expr::Split(call) => self.split(call, place, context),
            ast::Expr::Matches(call) => self.matches(call, place, context),
            ast::Expr::Lookup(rows) => self.table(rows, true, place, context),
            ast::Expr::Substitute(rows) => self.table(rows, false, place, context),
            ast::Expr::Encode(digits) | ast::Expr::Decode(digits) => {
                let (digits, pad) = self.keep(codes::digits(digits))?;
                let (form, code) = match expr.value {
                    ast::Expr::Encode(_) => ("encode", Code::encoder(&digits, pad)),
                    _ => ("decode", Code::decoder(&[&digits], pad)),
                };
                self.on_plain_letters(form, Expr::leaf(code.machine()), place, context)
            }
            ast::Expr::CodePoint(radix) => {
                let kind = Kind::Decode(Spelling::Number(*radix));
                let number = Expr::atom(kind, Alphabet::Byte, Alphabet::Char);
                self.on_plain_letters("code_point", number, place, context)
            }
            ast::Expr::PadStart(padding) => self.padded(padding, true, context),
            ast::Expr::PadEnd(padding) => self.padded(padding, false, context),
        }
    }

    pub(super) fn forbid_tags(
        &mut self,
        form: &str,
        place: Place,
        context: &Context,
    ) -> Option<()> {
        if context.letters.has_tags() {
            return self
                .fail(place, format!("`{form}` cannot read tags; remove them first with a `map`"));
        }
        Some(())
    }

    fn name(&mut self, name: &str, place: Place, context: &Context) -> Option<Rc<Expr>> {
        let alphabet = context.alphabet;
        if let Some((later, group)) =
            self.groups.iter_mut().rev().enumerate().find(|(_, group)| group.name == name)
        {
            group.is_used = true;
            let expr =
                Expr::atom(Kind::Group(later, group.letters.clone()), alphabet, group.alphabet);
            return self.forbid_tags(name, place, context).map(|()| expr);
        }
        if let Some(&index) = self.outer.names.get(name) {
            return self.item(index, place, context);
        }
        match built_ins::definition(name) {
            Some(Definition::Any(define)) => Some(define(alphabet)),
            Some(Definition::Only(_, define)) => {
                self.on_plain_letters(name, define(), place, context)
            }
            Some(Definition::Keeps(regex)) => {
                self.forbid_tags(name, place, context)?;
                self.keeping(regex, place, context)
            }
            None if self.outer.is_partial => None,
            None => self.fail(place, self.unknown(name)),
        }
    }

    /// A built-in that reads an alphabet of its own, and no tags.
    fn on_plain_letters(
        &mut self,
        form: &str,
        expr: Rc<Expr>,
        place: Place,
        context: &Context,
    ) -> Option<Rc<Expr>> {
        self.forbid_tags(form, place, context)?;
        self.reading(expr, context, place)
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
        if !expr.is_only_machines {
            self.forbid_tags(&name, place, context)?;
        }
        self.reading(expr, context, place)
    }

    /// `expr`, with its input in the alphabet of `context`.
    pub(super) fn reading(
        &mut self,
        mut expr: Rc<Expr>,
        context: &Context,
        place: Place,
    ) -> Option<Rc<Expr>> {
        if expr.input != context.alphabet {
            expr = Expr::pipe(Expr::atom(Kind::Recode, context.alphabet, expr.input), [expr]);
        }
        self.image(&expr, context, place).map(|_| expr)
    }

    /// Runs a construction within the item's limit.
    pub(super) fn construct<T>(
        &mut self,
        construction: impl FnOnce(Limit) -> Result<T, algebra::Error>,
    ) -> Option<T> {
        let item = &self.outer.items[self.index];
        self.keep(construction(item.limit()).map_err(|error| item.construction_error(&error)))
    }

    pub(super) fn machine_of(&mut self, expr: &Expr, goal: Goal) -> Option<Rc<Machine>> {
        self.keep(self.outer.machine(self.index, expr, goal))
    }

    /// `operand` as one machine, after a `change` that keeps its function. One that uses a group
    /// from outside is no function of its input alone, and stays as it is.
    pub(super) fn as_machine(
        &mut self,
        operand: &Placed<ast::Expr>,
        goal: Goal,
        context: &Context,
        change: impl FnOnce(Rc<Machine>, Limit) -> Result<Rc<Machine>, algebra::Error>,
    ) -> Option<Rc<Expr>> {
        let expr = self.expr(operand, context)?;
        if expr.outer_groups > 0 {
            return Some(expr);
        }
        // The machine of such a form no longer shows which bytes become text.
        if !expr.is_only_machines {
            self.image(&expr, context, operand.place)?;
        }
        let machine = self.machine_of(&expr, goal)?;
        self.construct(|limit| change(machine, limit)).map(Expr::leaf)
    }

    pub(super) fn literal(
        &mut self,
        literal: &Literal,
        place: Place,
        context: &Context,
    ) -> Option<Rc<Expr>> {
        let is_text = context.alphabet == Alphabet::Char || context.wanted == Alphabet::Char;
        let as_text = letters::word(literal, place, Alphabet::Char).ok().filter(|_| is_text);
        let (word, output) = match as_text {
            Some(word) => (word, Alphabet::Char),
            None => (self.keep(letters::word(literal, place, Alphabet::Byte))?, Alphabet::Byte),
        };
        Some(Expr::atom(Kind::Literal(word), context.alphabet, output))
    }

    fn pipe(&mut self, stages: &[Placed<ast::Expr>], context: &Context) -> Option<Rc<Expr>> {
        let is_group = |name: &str| self.groups.iter().any(|group| group.name == name);
        habits::sum_between_stages(stages, is_group, self.outer.found);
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

    /// The alphabet that `expr` reads, if it starts with an item or a built-in that reads only one.
    pub(super) fn declared_input(&self, expr: &ast::Expr) -> Option<Alphabet> {
        match expr {
            ast::Expr::Name(name) if self.groups.iter().any(|group| group.name == *name) => None,
            ast::Expr::Name(name)
                if let Some(Definition::Only(reads, _)) = built_ins::definition(name)
                    && !self.outer.names.contains_key(name) =>
            {
                Some(reads)
            }
            ast::Expr::Name(name) => {
                Some(self.outer.items[*self.outer.names.get(name)?].header.input)
            }
            ast::Expr::Encode(_) | ast::Expr::Decode(_) => Some(Alphabet::Byte),
            ast::Expr::Inverse(_) => None,
            _ => {
                expr.operands().into_iter().find_map(|operand| self.declared_input(&operand.value))
            }
        }
    }

    /// A form whose operands all read its input.
    fn side_by_side(
        &mut self,
        kind: Kind,
        parts: &[Placed<ast::Expr>],
        context: &Context,
    ) -> Option<Rc<Expr>> {
        let checked: Vec<_> = parts.iter().map(|part| self.expr(part, context)).collect();
        Some(self.joining(kind, checked.into_iter().collect::<Option<_>>()?, context))
    }

    /// A form that joins the outputs of its operands. It writes text if they all do, or if text is
    /// wanted and they all can.
    pub(super) fn joining(
        &self,
        kind: Kind,
        operands: Vec<Rc<Expr>>,
        context: &Context,
    ) -> Rc<Expr> {
        let writing = |output| {
            let operands = operands.iter().map(|operand| recode(operand.clone(), output)).collect();
            Expr::new(kind.clone(), operands, context.alphabet, output)
        };
        let text = writing(Alphabet::Char);
        let is_text = operands.iter().all(|operand| operand.output == Alphabet::Char)
            || (context.wanted == Alphabet::Char && text.image(&context.letters).is_ok());
        if is_text { text } else { writing(Alphabet::Byte) }
    }
}

pub(super) fn recode(expr: Rc<Expr>, output: Alphabet) -> Rc<Expr> {
    let change = (expr.output != output).then(|| Expr::atom(Kind::Recode, expr.output, output));
    Expr::pipe(expr, change)
}
