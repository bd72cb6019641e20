//! What stands in the braces of `map`, `replace`, `match` and the tables.

use syn::parse::ParseStream;
use syn::{LitStr, Token};

use crate::syntax::ast::{Literal, MapArm, Placed, RuleArm};
use crate::syntax::parse::Parser;
use crate::syntax::wording::{excerpt, string_literal};

impl Parser {
    pub(super) fn rule_arm(self, input: ParseStream<'_>, takes_rest: bool) -> syn::Result<RuleArm> {
        let regex = self.placed(input, || match input.parse::<Option<LitStr>>()? {
            Some(regex) => Ok(Some(regex.value())),
            None if takes_rest && input.peek(Token![_]) => input.parse::<Token![_]>().map(|_| None),
            None => Err(input.error(match self.as_regex(&input.fork()) {
                Some(regex) => {
                    let regex = string_literal(&excerpt(&regex));
                    format!("this arm needs a regex in a string: write `{regex}`")
                }
                None if takes_rest => "expected a regex in a string literal, or `_`".into(),
                None if input.peek(Token![_]) => {
                    "`replace` copies all that no arm matches, so it has no `_` arm".into()
                }
                None => "expected a regex in a string literal".into(),
            })),
        })?;
        if input.peek(Token![|]) {
            return Err(input.error("an arm has one regex; put the `|` inside it, as in `\"a|b\"`"));
        }
        input.parse::<Token![=>]>()?;
        Ok(RuleArm { regex, body: self.expr(input)? })
    }

    /// The regex for the literal, or the range of letters, that comes next.
    pub(super) fn as_regex(self, input: ParseStream<'_>) -> Option<String> {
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

    pub(super) fn map_arm(self, input: ParseStream<'_>) -> syn::Result<MapArm> {
        let pattern = self.pattern(input)?;
        input.parse::<Token![=>]>()?;
        Ok(MapArm { pattern, pieces: self.pieces(input)? })
    }

    pub(super) fn row(self, input: ParseStream<'_>) -> syn::Result<[Placed<Literal>; 2]> {
        if input.peek(Token![_]) {
            return Err(input.error(
                "a table has no `_`; for all other inputs, write `lookup { .. } | \"other\"`",
            ));
        }
        let key = self.literal(input)?;
        if input.peek(Token![|]) {
            return Err(input.error("a row has one key; give each key a row of its own"));
        }
        input.parse::<Token![=>]>()?;
        Ok([key, self.literal(input)?])
    }
}
