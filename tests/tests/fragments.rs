//! What a `macro_rules!` passes as `$f:expr` or `$p:pat` comes in an invisible group, and is one operand.

use std::path::Path;

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use revpeb::{Transducer, transducer};
use revpeb_codegen::__private::expand;
use revpeb_testkit::{PRELUDE, Rng, random_expression_item};

#[test]
fn a_fragment_is_one_operand() {
    macro_rules! items {
        ($f:expr, $p:pat, $guard:expr, $sum:expr, $minus:literal, $piece:expr, $action:expr) => {
            transducer! {
                machine Wrapped: char = "<" + $f + ">";
                machine Others: char = map { !$p => '.' };
                machine Doubled: char = map { c @ $p => (c, c) };
                machine Shifted: char = map { c @ 'e' => (c - $sum, c - $minus), c @ 'x' => $piece };
                #[allow(unused)]
                machine Guarded: char {
                    start { end => drop(p1), goto next; }
                    right next { end => lift(p1), accept;
                                 _ if $guard && head == p1 => goto next;
                                 _ => $action, goto next; }
                }
            }
        };
    }
    macro_rules! passed_on {
        ($f:expr, $($rest:tt)*) => { items!($f, $($rest)*); };
    }
    #[rustfmt::skip]
    passed_on!(ascii_upper >> reverse, 'a' | 'e', p1 == p1 || p2 == p2, 1 + 2, -1, 'y', emit('!'));
    assert_eq!(Wrapped::apply("ab").unwrap(), "<BA>");
    assert_eq!(Others::apply("aex").unwrap(), "ae.");
    assert_eq!(Doubled::apply("aex").unwrap(), "aaeex");
    assert_eq!(Shifted::apply("ex").unwrap(), "bfy");
    assert_eq!(Guarded::apply("ab").unwrap(), "!!");
}

// In the random descriptions, `(..)` stands round an operand, and `[..]` round any other fragment.

fn pattern(rng: &mut Rng, depth: usize) -> String {
    let leaves = ["'a'", "'b'", "'a'..='c'", "['c'..='e']", r#""[b-d]""#];
    match if depth == 0 { 0 } else { rng.u8(..4) } {
        0 => rng.choice(leaves).unwrap().to_owned(),
        1 => format!("!({})", pattern(rng, depth - 1)),
        _ => format!("({}) | {}", pattern(rng, depth - 1), pattern(rng, depth - 1)),
    }
}

fn guard(rng: &mut Rng, depth: usize) -> String {
    match if depth == 0 { 0 } else { rng.u8(..4) } {
        0 => rng.choice(["head == p1", "[head != p1]", "p1 == p1", "p2 == p2"]).unwrap().to_owned(),
        1 => format!("!({})", guard(rng, depth - 1)),
        2 => format!("({}) && ({})", guard(rng, depth - 1), guard(rng, depth - 1)),
        _ => format!("{} || {}", guard(rng, depth - 1), guard(rng, depth - 1)),
    }
}

fn piece(rng: &mut Rng) -> &'static str {
    let pieces = ["[c + 1] + 2", "[HEX([c - 1])]", "('<', [c + 1], \">\",)", "[bare([Tag(c)])]"];
    rng.choice(pieces).unwrap()
}

fn description(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    let [first, second, third] = [(); 3].map(|()| pattern(rng, 2));
    let (guard, [piece, other]) = (guard(rng, 3), [(); 2].map(|()| piece(rng)));
    let prelude = ["char", "u8"].map(|alphabet| PRELUDE.replace('$', alphabet)).concat();
    let tree = random_expression_item(seed);
    format!(
        "{prelude} {tree}
        machine Map: u8 = [map {{ c @ ('x' | 'y') => {piece}, c @ ({first}) => (c, c,) }}]
            >> [each({second}, [reverse_each({third})], [join = ','])];
        machine Written: u8 {{
            start {{ end => [drop(p1)], goto next; }}
            right next {{ c @ ('x' | 'y') if {guard} => [emit({other})], goto next;
                          end => lift(p1), accept; }}
        }}"
    )
}

/// `tokens` with only visible groups, or with `Some`, with invisible ones in random places.
fn regroup(tokens: TokenStream, mut rng: Option<&mut Rng>) -> TokenStream {
    let invisible =
        |inside| TokenStream::from(TokenTree::from(Group::new(Delimiter::None, inside)));
    let (mut all, mut follows_name) = (TokenStream::new(), false);
    for token in tokens {
        let is_comma = |token| matches!(token, TokenTree::Punct(mark) if mark.as_char() == ',');
        let mut part = match &token {
            TokenTree::Group(group) => {
                let inside = regroup(group.stream(), rng.as_deref_mut());
                let is_operand = !follows_name && !group.stream().into_iter().any(is_comma);
                match (group.delimiter(), &mut rng) {
                    (Delimiter::Bracket, None) => inside,
                    (Delimiter::Bracket, Some(_)) => invisible(inside),
                    (Delimiter::Parenthesis, Some(_)) if is_operand => invisible(inside),
                    (delimiter, _) => TokenTree::from(Group::new(delimiter, inside)).into(),
                }
            }
            other => other.clone().into(),
        };
        let is_fragment = match &token {
            TokenTree::Group(group) => group.delimiter() != Delimiter::Brace,
            other => !matches!(other, TokenTree::Punct(_)),
        };
        while is_fragment && rng.as_mut().is_some_and(|rng| rng.u8(..4) == 0) {
            part = invisible(part);
        }
        follows_name = matches!(&token, TokenTree::Ident(name) if name != "if");
        all.extend(part);
    }
    all
}

#[test]
fn invisible_groups_give_the_code_that_parentheses_give() {
    for seed in 0..60 {
        let source = description(seed);
        let code = |rng| expand(regroup(source.parse().unwrap(), rng), Path::new("")).to_string();
        let visible = code(None);
        assert!(!visible.contains("compile_error"), "{source}\n{visible}");
        assert!(code(Some(&mut Rng::with_seed(seed))) == visible, "{source}");
    }
}
