//! Expressions.

use syn::parse::ParseStream;
use syn::token::{Brace, Paren};
use syn::{Lit, Token};

use super::{Parser, comma_list, in_parentheses, one_or, separated};
use crate::syntax::ast::{Expr, MapArm, Placed};
use crate::syntax::diagnostic::suggestion;

/// The built-ins that take something in brackets, as they are called.
pub(in crate::syntax) const CALLS: [(&str, &str); 6] = [
    ("map", "map { pattern => piece, .. }"),
    ("reverse_each", "reverse_each(separator)"),
    ("reverse_fields", "reverse_fields(separator)"),
    ("uniformize", "uniformize(Name)"),
    ("basic", "basic(f)"),
    ("lines", "lines(f)"),
];

impl Parser {
    pub(super) fn expr(self, input: ParseStream<'_>) -> syn::Result<Placed<Expr>> {
        let sum = || {
            let plus = || input.peek(Token![+]) && input.parse::<Token![+]>().is_ok();
            Ok(one_or(separated(plus, || self.placed(input, || self.term(input)))?, Expr::Concat))
        };
        let then = || input.peek(Token![>>]) && input.parse::<Token![>>]>().is_ok();
        Ok(one_or(separated(then, sum)?, Expr::Pipe))
    }

    fn term(self, input: ParseStream<'_>) -> syn::Result<Expr> {
        if input.peek(Paren) {
            return Ok(in_parentheses(input, |content| self.expr(content))?.value);
        }
        if input.peek(Lit) {
            return Ok(Expr::Literal(self.literal(input)?.value));
        }
        let span = input.span();
        let name = self.name(input, "an expression")?.value;
        if !input.peek(Paren) && !input.peek(Brace) {
            return Ok(Expr::Name(name));
        }
        let pattern = |content: ParseStream<'_>| self.pattern(content);
        let operand = |content: ParseStream<'_>| self.expr(content).map(Box::new);
        Ok(match name.as_str() {
            "map" => Expr::Map(arms(input, |content| self.map_arm(content))?),
            "reverse_each" => Expr::ReverseEach(in_parentheses(input, pattern)?),
            "reverse_fields" => Expr::ReverseFields(in_parentheses(input, pattern)?),
            "uniformize" => Expr::Uniformize(in_parentheses(input, operand)?),
            "basic" => Expr::Basic(in_parentheses(input, operand)?),
            "lines" => Expr::Lines(in_parentheses(input, operand)?),
            _ => {
                let hint = suggestion(&name, CALLS.map(|call| call.0));
                let message = format!("`{name}` is not a built-in that takes arguments{hint}");
                return Err(syn::Error::new(span, message));
            }
        })
    }

    fn map_arm(self, input: ParseStream<'_>) -> syn::Result<MapArm> {
        let pattern = self.pattern(input)?;
        input.parse::<Token![=>]>()?;
        Ok(MapArm { pattern, pieces: self.pieces(input)? })
    }
}

fn arms<T>(
    input: ParseStream<'_>,
    arm: impl FnMut(ParseStream<'_>) -> syn::Result<T>,
) -> syn::Result<Vec<T>> {
    let content;
    syn::braced!(content in input);
    comma_list(&content, arm)
}
