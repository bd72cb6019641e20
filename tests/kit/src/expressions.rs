//! Random expressions that are valid for `char` and for `u8`.

use crate::{Rng, pick};

const LEAVES: [&str; 14] = [
    "input",
    "reverse",
    "ascii_upper",
    "ascii_lower",
    r#""é.""#,
    "reverse_each('.')",
    "reverse_each(' ' | '\\n')",
    r#"reverse_each("[^a-z]")"#,
    "reverse_fields('a'..='b')",
    r#"map { 'a' => "<é>", 'b' => "", c @ '0'..='9' => ('%', HEX(c)) }"#,
    "map { c @ 'a'..='y' => c + 1, 'Z' => '.' }",
    r#"map { c @ r"\s" => (c, "an output too long for any kernel", c) }"#,
    "map { c => (c, c) }",
    "(square >> map { Marked('a') => '.', Marked(c) => (c, ' ') })",
];

/// An expression that has a reversible machine, `depth` operators deep at most.
fn reversible(rng: &mut Rng, depth: usize) -> String {
    match rng.u8(..4) {
        0 if depth > 0 => {
            format!("({} + {})", reversible(rng, depth - 1), reversible(rng, depth - 1))
        }
        1.. if depth > 0 => {
            let first = reversible(rng, depth - 1);
            // A second square would make the output too long to check.
            let choices = &LEAVES[..LEAVES.len() - usize::from(first.contains("square"))];
            format!("({first} >> {})", pick(rng, choices))
        }
        _ => pick(rng, &LEAVES).to_owned(),
    }
}

/// An expression of any form.
pub fn random_expression(rng: &mut Rng) -> String {
    match rng.u8(..4) {
        0 => format!("lines({})", reversible(rng, 2)),
        1 => format!("lines({}) + {}", reversible(rng, 1), reversible(rng, 1)),
        _ => reversible(rng, 2),
    }
}
