//! Expressions.

use proc_macro2::TokenTree;
use syn::parse::ParseStream;
use syn::token::{Brace, Paren};
use syn::{Lit, LitBool, LitInt, LitStr, Token};

use super::{
    Parser, comma_list, enclosed, in_parentheses, keyword, one_or, refuse_rust, separated,
};
use crate::syntax::ast::{Cut, Expr, Format, Literal, MapArm, Pieces, Placed, RuleArm};
use crate::syntax::diagnostic::{excerpt, string_literal};

/// The built-ins that take something in brackets, as they are called.
pub(crate) const CALLS: [(&str, &str); 16] = [
    ("map", "map { pattern => piece, .. }"),
    ("translate", "translate(\"from\", \"to\")"),
    ("reverse_each", "reverse_each(separator)"),
    ("reverse_fields", "reverse_fields(separator)"),
    ("uniformize", "uniformize(Name)"),
    ("basic", "basic(f)"),
    ("att", "att(\"file.att\")"),
    ("fst", "fst(\"file.att\")"),
    ("json", "json(\"file.json\")"),
    ("lines", "lines(f)"),
    ("each", "each(separator, f)"),
    ("prefixes", "prefixes(f)"),
    ("suffixes", "suffixes(f)"),
    ("windows", "windows(3, f)"),
    ("replace", "replace { regex => f, .. }"),
    ("match", "match { regex => f, .. }"),
];

impl Parser {
    pub(super) fn expr(self, input: ParseStream<'_>) -> syn::Result<Placed<Expr>> {
        let sum = || {
            let plus = || input.peek(Token![+]) && input.parse::<Token![+]>().is_ok();
            let parts = separated(plus, || self.placed(input, || self.term(input)))?;
            Ok(one_or(parts, |parts| Expr::Concat { parts, is_bare: true }))
        };
        let then = || input.peek(Token![>>]) && input.parse::<Token![>>]>().is_ok();
        let stages = separated(then, sum)?;
        refuse_rust(input, "an expression joins items, built-ins and literals by `+` and `>>`")?;
        Ok(one_or(stages, Expr::Pipe))
    }

    fn term(self, input: ParseStream<'_>) -> syn::Result<Expr> {
        if let Some(inner) = enclosed(input, |content| self.expr(content))? {
            return Ok(match inner.value {
                Expr::Concat { parts, .. } => Expr::Concat { parts, is_bare: false },
                other => other,
            });
        }
        if input.peek(Lit) {
            return Ok(Expr::Literal(self.literal(input)?.value));
        }
        let span = input.span();
        if input.peek(Token![match]) && !input.peek2(Brace) {
            let message =
                "`match` reads the current input: write `match { .. }`, or `f >> match { .. }`";
            return Err(syn::Error::new(span, message));
        }
        let name = self.name(input, "an expression")?;
        if !input.peek(Paren) && !input.peek(Brace) {
            return Ok(Expr::Name(name.value));
        }
        let pattern = |content: ParseStream<'_>| self.pattern(content);
        let operand = |content: ParseStream<'_>| self.expr(content).map(Box::new);
        let Some(&(form, usage)) = CALLS.iter().find(|call| call.0 == name.value) else {
            return input.parse::<TokenTree>().map(|_| Expr::Misapplied(name));
        };
        if input.peek(Brace) != usage.ends_with('}') {
            return Err(input.error(format!("this is written `{usage}`")));
        }
        Ok(match form {
            "map" => Expr::Map(arms(input, |content| self.map_arm(content))?),
            "translate" => in_parentheses(input, |content| {
                let from = self.literal(content)?;
                content.parse::<Token![,]>()?;
                Ok(Expr::Translate(from, self.literal(content)?))
            })?,
            "replace" => Expr::Replace(arms(input, |content| self.rule_arm(content, false))?),
            "match" => Expr::Match(arms(input, |content| self.rule_arm(content, true))?),
            "reverse_each" => Expr::ReverseEach(in_parentheses(input, pattern)?),
            "reverse_fields" => Expr::ReverseFields(in_parentheses(input, pattern)?),
            "uniformize" => Expr::Uniformize(in_parentheses(input, operand)?),
            "att" | "fst" | "json" => {
                in_parentheses(input, |content| self.file_call(content, form))?
            }
            "basic" => Expr::Basic(in_parentheses(input, operand)?),
            _ => Expr::Pieces(
                in_parentheses(input, |content| self.pieces_call(content, form))?.into(),
            ),
        })
    }

    fn file_call(self, input: ParseStream<'_>, form: &str) -> syn::Result<Expr> {
        let path = self.placed(input, || Ok(input.parse::<LitStr>()?.value()))?;
        let has_option = input.parse::<Option<Token![,]>>()?.is_some() && !input.is_empty();
        let format = match form {
            "fst" if has_option => {
                keyword(input, &["cascade"])?;
                input.parse::<Token![=]>()?;
                Format::Fst { cascade: input.parse::<LitBool>()?.value }
            }
            "fst" => Format::Fst { cascade: false },
            _ if has_option => return Err(input.error(format!("`{form}` takes only a path"))),
            "att" => Format::Att,
            _ => Format::Json,
        };
        Ok(Expr::File(format, path))
    }

    fn pieces_call(self, input: ParseStream<'_>, form: &'static str) -> syn::Result<Pieces> {
        let (mut cut, options): (_, &[_]) = match form {
            "lines" => (Cut::Lines, &[]),
            "prefixes" => (Cut::Prefixes(None), &["at", "join"]),
            "suffixes" => (Cut::Suffixes(None), &["at", "join"]),
            "each" => (Cut::Fields(self.pattern(input)?), &["join"]),
            _ => (Cut::Windows(window_size(input)?), &["join"]),
        };
        if let Cut::Fields(_) | Cut::Windows(_) = cut {
            input
                .parse::<Token![,]>()
                .map_err(|_| input.error("expected `,` and an expression"))?;
        }
        let (body, mut join) = (self.expr(input)?, None);
        while !options.is_empty()
            && input.parse::<Option<Token![,]>>()?.is_some()
            && !input.is_empty()
        {
            let (span, option) = (input.span(), keyword(input, options)?);
            input.parse::<Token![=]>()?;
            let was_given = match &mut cut {
                Cut::Prefixes(at) | Cut::Suffixes(at) if option == "at" => {
                    at.replace(self.pattern(input)?).is_some()
                }
                _ => join.replace(self.literal(input)?).is_some(),
            };
            if was_given {
                return Err(syn::Error::new(span, format!("`{option}` is given twice")));
            }
        }
        Ok(Pieces { form, cut, body, join })
    }

    fn rule_arm(self, input: ParseStream<'_>, takes_rest: bool) -> syn::Result<RuleArm> {
        let regex = self.placed(input, || match input.parse::<Option<LitStr>>()? {
            Some(regex) => Ok(Some(regex.value())),
            None if takes_rest && input.peek(Token![_]) => input.parse::<Token![_]>().map(|_| None),
            None if let Some(regex) = self.as_regex(&input.fork()) => {
                let regex = string_literal(&excerpt(&regex));
                Err(input.error(format!("this arm needs a regex in a string: write `{regex}`")))
            }
            None if takes_rest => Err(input.error("expected a regex in a string literal, or `_`")),
            None if input.peek(Token![_]) => {
                Err(input.error("`replace` copies all that no arm matches, so it has no `_` arm"))
            }
            None => Err(input.error("expected a regex in a string literal")),
        })?;
        if input.peek(Token![|]) {
            return Err(input.error("an arm has one regex; put the `|` inside it, as in `\"a|b\"`"));
        }
        input.parse::<Token![=>]>()?;
        Ok(RuleArm { regex, body: self.expr(input)? })
    }

    /// The regex for the literal, or the range of letters, that comes next.
    fn as_regex(self, input: ParseStream<'_>) -> Option<String> {
        let byte = |byte: &u8| match char::from(*byte) {
            letter @ ' '..='~' => regex_syntax::escape(&letter.to_string()),
            _ => format!("\\x{byte:02x}"),
        };
        let next = || {
            Some(match self.literal(input).ok()?.value {
                Literal::Char(letter) => regex_syntax::escape(&letter.to_string()),
                Literal::Byte(letter) => byte(&letter),
                Literal::Bytes(bytes) => bytes.iter().map(byte).collect(),
                Literal::Text(text) => text,
            })
        };
        let first = next()?;
        Some(match input.parse::<Token![..=]>() {
            Ok(_) => format!("[{first}-{}]", next()?),
            Err(_) => first,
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

fn window_size(input: ParseStream<'_>) -> syn::Result<usize> {
    let literal: LitInt = input.parse()?;
    let size = literal.base10_parse::<u32>().ok().filter(|&size| size > 0);
    let fault = format!("a window has from 1 to {} letters", u32::MAX);
    size.map(|size| size as usize).ok_or_else(|| syn::Error::new(literal.span(), fault))
}
