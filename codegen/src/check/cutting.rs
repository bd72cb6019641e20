//! `split`, `matches`, the trims and padding, which are all defined from other forms.

use std::rc::Rc;

use super::built_ins;
use super::expr::{BodyChecker, Context, recode};
use crate::algebra::generators;
use crate::expr::{Expr, Kind, Rules};
use crate::syntax::Place;
use crate::syntax::ast::{self, ByRegex, Padding, Placed};

impl BodyChecker<'_, '_> {
    /// A `replace` that changes what lies between its matches.
    pub(super) fn split(
        &mut self,
        call: &ByRegex,
        place: Place,
        context: &Context,
    ) -> Option<Rc<Expr>> {
        self.forbid_tags("split", place, context)?;
        let (regex, mut separator) = self.rule(&call.regex, None, context)?;
        if let Some(join) = &call.join {
            separator = self.literal(&join.value, join.place, context)?;
        }
        let kind = Kind::Replace(Rc::new(Rules::new(vec![regex], context.alphabet, false)));
        let letters = kind.operand_input(1, &context.letters);
        let body = self.expr(&call.body, &Context { letters, ..*context })?;
        Some(self.joining(kind, vec![separator, body], context))
    }

    /// A `replace` that writes only for its matches, with `join` before each; less the first `join`.
    pub(super) fn matches(
        &mut self,
        call: &ByRegex,
        place: Place,
        context: &Context,
    ) -> Option<Rc<Expr>> {
        self.forbid_tags("matches", place, context)?;
        let (regex, body) = self.rule(&call.regex, Some(&call.body), context)?;
        let kind = Kind::Replace(Rc::new(Rules::new(vec![regex], context.alphabet, false)));
        let within = Context { letters: kind.operand_input(0, &context.letters), ..*context };
        let nothing = |output| Expr::atom(Kind::Literal(Vec::new()), context.alphabet, output);
        let Some(join) = &call.join else {
            return Some(self.joining(kind, vec![body.clone(), nothing(body.output)], context));
        };
        let join = self.literal(&join.value, join.place, context)?;
        let arm = self.joining(Kind::Concat, vec![join.clone(), body], &within);
        let all = self.joining(kind, vec![arm.clone(), nothing(arm.output)], context);
        let length = recode(join, all.output).evaluate(&[], &mut { u64::MAX }).ok()?.len();
        let rest = Expr::leaf(generators::all_but_first(all.output, length));
        Some(Expr::pipe(all, [rest]))
    }

    /// See [`built_ins::Definition::Keeps`].
    pub(super) fn keeping(
        &mut self,
        regex: &str,
        place: Place,
        context: &Context,
    ) -> Option<Rc<Expr>> {
        let regex =
            Placed { value: regex.replace("SPACE", built_ins::space(context.alphabet)), place };
        let kept = Placed { value: ast::Expr::Name("kept".into()), place };
        // Nobody wrote that group, so a trace does not show it.
        let parts = self.outer.items[self.index].parts.len();
        let (regex, body) = self.rule(&regex, Some(&kept), context)?;
        self.outer.items[self.index].parts.truncate(parts);
        let rules = Rc::new(Rules::new(vec![regex], context.alphabet, true));
        Some(self.joining(Kind::Match(rules), vec![body], context))
    }

    /// The input, and beside it what it is short of the width.
    pub(super) fn padded(
        &mut self,
        Padding { width, fill }: &Padding,
        is_before: bool,
        context: &Context,
    ) -> Option<Rc<Expr>> {
        let (alphabet, literal) =
            (context.alphabet, self.literal(&fill.value, fill.place, context)?);
        let Ok(&[letter]) = literal.evaluate(&[], &mut { u64::MAX }).as_deref() else {
            return self.fail(fill.place, "padding is one letter, such as `'0'`".into());
        };
        let filling = Expr::leaf(generators::shortfall((alphabet, literal.output), *width, letter));
        let mut parts = vec![Expr::atom(Kind::Input, alphabet, alphabet)];
        parts.insert(usize::from(!is_before), filling);
        Some(self.joining(Kind::Concat, parts, context))
    }
}
