//! The built-ins that take arguments.

use syn::parse::ParseStream;
use syn::token::Brace;
use syn::{LitBool, LitInt, LitStr, Token};

use crate::syntax::ast::{
    ByRegex, Cut, Digits, Expr, Format, Literal, Padding, Pieces, Placed, Rows,
};
use crate::syntax::diagnostic::{excerpt, string_literal};
use crate::syntax::parse::{Parser, comma_list, in_parentheses, keyword};

/// Padding is a machine with states for each letter of the width.
const WIDEST_PADDING: u32 = 10_000;

/// Parses what stands between the brackets.
type Arguments = fn(Parser, ParseStream<'_>) -> syn::Result<Expr>;

pub(crate) struct Call {
    pub(crate) name: &'static str,
    /// What follows the name.
    brackets: &'static str,
    in_parentheses: Option<Arguments>,
    in_braces: Option<Arguments>,
}

const fn call(name: &'static str, brackets: &'static str, arguments: Arguments) -> Call {
    Call { name, brackets, in_parentheses: Some(arguments), in_braces: None }
}

const fn block(name: &'static str, brackets: &'static str, arguments: Arguments) -> Call {
    Call { name, brackets, in_parentheses: None, in_braces: Some(arguments) }
}

const ROWS: &str = r#" { "key" => "value", .. }"#;

pub(crate) static CALLS: [Call; 27] = [
    block("map", " { pattern => piece, .. }", |parser, input| {
        comma_list(input, |arm| parser.map_arm(arm)).map(Expr::Map)
    }),
    call("translate", r#"("from", "to")"#, |parser, input| {
        let from = parser.literal(input)?;
        input.parse::<Token![,]>()?;
        Ok(Expr::Translate(from, parser.literal(input)?))
    }),
    call("reverse_each", "(separator)", |parser, input| {
        parser.pattern(input).map(Expr::ReverseEach)
    }),
    call("reverse_fields", "(separator)", |parser, input| {
        parser.pattern(input).map(Expr::ReverseFields)
    }),
    call("uniformize", "(Name)", |parser, input| Ok(Expr::Uniformize(parser.expr(input)?.into()))),
    call("basic", "(f)", |parser, input| Ok(Expr::Basic(parser.expr(input)?.into()))),
    call("inverse", "(f)", |parser, input| Ok(Expr::Inverse(parser.expr(input)?.into()))),
    call("att", r#"("file.att")"#, |parser, input| parser.machine_file(input, "att", Format::Att)),
    call("fst", r#"("file.att")"#, |parser, input| {
        let (path, cascade) = parser.path_and_flag(input, "cascade")?;
        Ok(Expr::File(Format::Fst { cascade }, path))
    }),
    call("json", r#"("file.json")"#, |parser, input| {
        parser.machine_file(input, "json", Format::Json)
    }),
    call("lines", "(f)", |parser, input| parser.cut(input, "lines", Cut::Lines)),
    call("each", "(separator, f)", |parser, input| {
        parser.cut(input, "each", Cut::Fields(parser.pattern(input)?))
    }),
    call("prefixes", "(f)", |parser, input| parser.cut(input, "prefixes", Cut::Prefixes(None))),
    call("suffixes", "(f)", |parser, input| parser.cut(input, "suffixes", Cut::Suffixes(None))),
    call("windows", "(3, f)", |parser, input| {
        parser.cut(input, "windows", Cut::Windows(letter_count(input, "a window", 1, u32::MAX)?))
    }),
    call("chunks", "(60, f)", |parser, input| {
        parser.cut(input, "chunks", Cut::Chunks(letter_count(input, "a chunk", 1, u32::MAX)?))
    }),
    block("replace", " { regex => f, .. }", |parser, input| {
        comma_list(input, |arm| parser.rule_arm(arm, false)).map(Expr::Replace)
    }),
    block("match", " { regex => f, .. }", |parser, input| {
        comma_list(input, |arm| parser.rule_arm(arm, true)).map(Expr::Match)
    }),
    call("split", "(regex, f)", |parser, input| parser.by_regex(input).map(Expr::Split)),
    call("matches", "(regex, f)", |parser, input| parser.by_regex(input).map(Expr::Matches)),
    Call {
        in_parentheses: Some(|parser, input| parser.table_file(input).map(Expr::Lookup)),
        ..block("lookup", ROWS, |parser, input| parser.rows(input).map(Expr::Lookup))
    },
    Call {
        in_parentheses: Some(|parser, input| parser.table_file(input).map(Expr::Substitute)),
        ..block("substitute", ROWS, |parser, input| parser.rows(input).map(Expr::Substitute))
    },
    call("encode", r#"("letters")"#, |parser, input| parser.digits(input).map(Expr::Encode)),
    call("decode", r#"("letters")"#, |parser, input| parser.digits(input).map(Expr::Decode)),
    call("code_point", "(16)", |_, input| {
        let radix: LitInt = input.parse()?;
        match radix.base10_parse() {
            Ok(radix @ (10 | 16)) => Ok(Expr::CodePoint(radix)),
            _ => Err(syn::Error::new(radix.span(), "the radix of a code point is 10 or 16")),
        }
    }),
    call("pad_start", "(13, '0')", |parser, input| parser.padding(input).map(Expr::PadStart)),
    call("pad_end", "(13, ' ')", |parser, input| parser.padding(input).map(Expr::PadEnd)),
];

impl Call {
    /// How it is written, in backticks.
    pub(crate) fn usage(&self) -> String {
        let Self { name, brackets, .. } = self;
        match self.in_parentheses.and(self.in_braces) {
            Some(_) => format!("`{name}{brackets}` or `{name}(\"file.tsv\")`"),
            None => format!("`{name}{brackets}`"),
        }
    }

    /// Takes the brackets that come next.
    pub(super) fn parse(&self, parser: Parser, input: ParseStream<'_>) -> syn::Result<Expr> {
        match (input.peek(Brace), self.in_braces, self.in_parentheses) {
            (true, Some(arguments), _) => {
                let content;
                syn::braced!(content in input);
                arguments(parser, &content)
            }
            (false, _, Some(arguments)) => {
                in_parentheses(input, |content| arguments(parser, content))
            }
            _ => Err(input.error(format!("this is written {}", self.usage()))),
        }
    }
}

impl Parser {
    pub(in crate::syntax::parse) fn string(
        self,
        input: ParseStream<'_>,
    ) -> syn::Result<Placed<String>> {
        self.placed(input, || Ok(input.parse::<LitStr>()?.value()))
    }

    fn machine_file(self, input: ParseStream<'_>, form: &str, format: Format) -> syn::Result<Expr> {
        let path = self.string(input)?;
        if has_more(input)? {
            return Err(input.error(format!("`{form}` takes only a path")));
        }
        Ok(Expr::File(format, path))
    }

    fn path_and_flag(
        self,
        input: ParseStream<'_>,
        flag: &'static str,
    ) -> syn::Result<(Placed<String>, bool)> {
        let (path, mut is_set) = (self.string(input)?, false);
        options(input, &[flag], |_| input.parse::<LitBool>().map(|given| is_set = given.value))?;
        Ok((path, is_set))
    }

    fn table_file(self, input: ParseStream<'_>) -> syn::Result<Rows> {
        self.path_and_flag(input, "header")
            .map(|(name, has_header)| Rows::File { name, has_header })
    }

    fn rows(self, input: ParseStream<'_>) -> syn::Result<Rows> {
        comma_list(input, |row| self.row(row)).map(Rows::Written)
    }

    fn literal_option(
        self,
        input: ParseStream<'_>,
        name: &'static str,
    ) -> syn::Result<Option<Placed<Literal>>> {
        let mut literal = None;
        options(input, &[name], |_| self.literal(input).map(|given| literal = Some(given)))?;
        Ok(literal)
    }

    fn digits(self, input: ParseStream<'_>) -> syn::Result<Digits> {
        Ok(Digits { letters: self.literal(input)?, pad: self.literal_option(input, "pad")? })
    }

    fn padding(self, input: ParseStream<'_>) -> syn::Result<Padding> {
        let width = letter_count(input, "a padded word", 0, WIDEST_PADDING)?;
        input
            .parse::<Token![,]>()
            .map_err(|_| input.error("expected `,` and a letter to fill with"))?;
        Ok(Padding { width, fill: self.literal(input)? })
    }

    /// The expression after another argument.
    fn next_expr(self, input: ParseStream<'_>) -> syn::Result<Placed<Expr>> {
        input.parse::<Token![,]>().map_err(|_| input.error("expected `,` and an expression"))?;
        self.expr(input)
    }

    fn by_regex(self, input: ParseStream<'_>) -> syn::Result<Box<ByRegex>> {
        if !input.peek(LitStr) {
            let hint = self.as_regex(&input.fork());
            let hint = hint.map(|regex| format!(": write `{}`", string_literal(&excerpt(&regex))));
            let hint = hint.unwrap_or_default();
            return Err(input.error(format!("expected a regex in a string literal{hint}")));
        }
        let (regex, body) = (self.string(input)?, self.next_expr(input)?);
        Ok(ByRegex { regex, body, join: self.literal_option(input, "join")? }.into())
    }

    /// The rest of a call that cuts its input in this way.
    fn cut(self, input: ParseStream<'_>, form: &'static str, mut cut: Cut) -> syn::Result<Expr> {
        let (body, names): (_, &[_]) = match cut {
            Cut::Lines => (self.expr(input)?, &[]),
            Cut::Prefixes(_) | Cut::Suffixes(_) => (self.expr(input)?, &["at", "join"]),
            Cut::Fields(_) | Cut::Windows(_) | Cut::Chunks(_) => {
                (self.next_expr(input)?, &["join"])
            }
        };
        let mut join = None;
        options(input, names, |name| match &mut cut {
            Cut::Prefixes(at) | Cut::Suffixes(at) if name == "at" => {
                self.pattern(input).map(|pattern| *at = Some(pattern))
            }
            _ => self.literal(input).map(|literal| join = Some(literal)),
        })?;
        Ok(Expr::Pieces(Pieces { form, cut, body, join }.into()))
    }
}

/// Takes a comma, and says whether anything follows it.
fn has_more(input: ParseStream<'_>) -> syn::Result<bool> {
    Ok(input.parse::<Option<Token![,]>>()?.is_some() && !input.is_empty())
}

/// Takes each `, name =`, and leaves what follows to `value`.
fn options(
    input: ParseStream<'_>,
    names: &[&'static str],
    mut value: impl FnMut(&str) -> syn::Result<()>,
) -> syn::Result<()> {
    let mut given = Vec::new();
    while !names.is_empty() && has_more(input)? {
        let (span, name) = (input.span(), keyword(input, names)?);
        if given.contains(&name) {
            return Err(syn::Error::new(span, format!("`{name}` is given twice")));
        }
        given.push(name);
        input.parse::<Token![=]>()?;
        value(name)?;
    }
    Ok(())
}

fn letter_count(input: ParseStream<'_>, what: &str, least: u32, most: u32) -> syn::Result<usize> {
    let literal: LitInt = input.parse()?;
    let count = literal.base10_parse().ok().filter(|count| (least..=most).contains(count));
    let fault = format!("{what} has from {least} to {most} letters");
    count.map(|count| count as usize).ok_or_else(|| syn::Error::new(literal.span(), fault))
}
