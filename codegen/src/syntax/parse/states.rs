//! Written machines: states, arms, guards and actions.

use syn::Token;
use syn::parse::ParseStream;

use super::{Parser, comma_list, eat, enclosed, in_parentheses, keyword, peek_word, separated};
use crate::machine::{Action, HEAD, MAX_PEBBLES, Move, Test};
use crate::syntax::ast::{Arm, Condition, Name, State};
use crate::syntax::wording::suggestion;

impl Parser {
    pub(super) fn states(self, input: ParseStream<'_>) -> syn::Result<Vec<State>> {
        let (content, mut states);
        syn::braced!(content in input);
        states = Vec::new();
        while !content.is_empty() {
            states.push(self.state(&content)?);
        }
        Ok(states)
    }

    fn state(self, input: ParseStream<'_>) -> syn::Result<State> {
        let place = self.place(input.span());
        let motion = match keyword(input, &["start", "left", "right", "stay"])? {
            "left" => Some(Move::Left),
            "right" => Some(Move::Right),
            "stay" => Some(Move::Stay),
            _ => None,
        };
        let name = match motion {
            Some(_) => self.name(input, "the name of the state")?,
            None => Name { value: "start".to_owned(), place },
        };
        let (content, mut arms);
        syn::braced!(content in input);
        arms = Vec::new();
        while !content.is_empty() {
            arms.push(self.placed(&content, || self.arm(&content))?);
            content
                .parse::<Token![;]>()
                .map_err(|_| content.error("expected `;` to end the arm"))?;
        }
        Ok(State { motion, name, arms })
    }

    fn arm(self, input: ParseStream<'_>) -> syn::Result<Arm> {
        let pattern = self.pattern(input)?;
        let guard = input.parse::<Option<Token![if]>>()?.map(|_| disjunction(input)).transpose()?;
        input.parse::<Token![=>]>()?;
        let mut arm =
            Arm { pattern, guard, action: Action::Keep, pieces: Vec::new(), target: None };
        loop {
            let span = input.span();
            if eat(input, "reject") {
                let message = "an input is rejected where no arm is enabled; leave this letter out of the other arms";
                return Err(syn::Error::new(span, message));
            }
            match keyword(input, &["drop", "lift", "emit", "goto", "accept"])? {
                "accept" => return Ok(arm),
                "goto" => return Ok(Arm { target: Some(self.name(input, "a state")?), ..arm }),
                "emit" => {
                    let list = |list: ParseStream<'_>| comma_list(list, |one| self.pieces(one));
                    arm.pieces.extend(in_parentheses(input, list)?.into_iter().flatten());
                }
                _ if arm.action != Action::Keep => {
                    return Err(syn::Error::new(span, "an arm has at most one `drop` or `lift`"));
                }
                "drop" => arm.action = Action::Drop(in_parentheses(input, pebble)?),
                _ => arm.action = Action::Lift(in_parentheses(input, pebble)?),
            }
            let unfinished = "expected `,`: an arm ends with `goto` or `accept`";
            input.parse::<Token![,]>().map_err(|_| input.error(unfinished))?;
        }
    }
}

fn pebble(input: ParseStream<'_>) -> syn::Result<usize> {
    let word = peek_word(input).unwrap_or_default();
    let digits =
        word.strip_prefix('p').filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    match digits.map(str::parse) {
        Some(Ok(number @ 1..=MAX_PEBBLES)) => input.parse::<syn::Ident>().map(|_| number),
        Some(_) => Err(input.error(format!("the pebbles are `p1` to `p{MAX_PEBBLES}`"))),
        None => {
            Err(input
                .error(format!("expected a pebble, such as `p1`{}", suggestion(&word, ["head"]))))
        }
    }
}

fn disjunction(input: ParseStream<'_>) -> syn::Result<Condition> {
    let conjunction = || {
        let and = || input.peek(Token![&&]) && input.parse::<Token![&&]>().is_ok();
        separated(and, || negation(input)).map(Condition::All)
    };
    let or = || input.peek(Token![||]) && input.parse::<Token![||]>().is_ok();
    separated(or, conjunction).map(Condition::Any)
}

fn negation(input: ParseStream<'_>) -> syn::Result<Condition> {
    if let Some(inner) = enclosed(input, disjunction)? {
        return Ok(inner);
    }
    if input.parse::<Option<Token![!]>>()?.is_some() {
        return Ok(Condition::Not(Box::new(negation(input)?)));
    }
    let operand = || if eat(input, "head") { Ok(HEAD) } else { pebble(input) };
    let is_no_position = |word: String| {
        word != "head" && !word.starts_with('p') && suggestion(&word, ["head"]).is_empty()
    };
    if peek_word(input).is_some_and(is_no_position) {
        return Err(input.error(
            "a guard compares `head` and pebbles; test the letter in the pattern, as in `c @ 'a'`",
        ));
    }
    let left = operand()?;
    let equal = input.parse::<Option<Token![==]>>()?.is_some();
    if !equal {
        input.parse::<Token![!=]>().map_err(|_| input.error("expected `==` or `!=`"))?;
    }
    let test = Test::equal(left, operand()?);
    Ok(Condition::Test(if equal { test } else { test.negated() }))
}
