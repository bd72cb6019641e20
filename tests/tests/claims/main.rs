//! Claims and inverses against the evaluator and the regex crate, and the calls of total items.

mod calls;
mod equivalence;
mod inverses;
mod known;
mod soundness;

use revpeb_codegen::__private::{CheckedItem, Description};

/// A description whose last item is the one under test.
struct Checked {
    description: Description,
    /// The first error.
    error: Option<String>,
}

impl Checked {
    fn new(source: &str) -> Self {
        let description = Description::from_text("test", source);
        Self { error: description.result().err().map(|error| error.to_string()), description }
    }

    fn item(&self) -> CheckedItem<'_> {
        self.description.items().last().unwrap()
    }

    fn says(&self, words: &str) -> bool {
        self.error.as_ref().is_some_and(|error| error.lines().next().unwrap().contains(words))
    }

    /// The bytes of the literals in the first line of the error.
    fn shown(&self) -> Vec<Vec<u8>> {
        let mut rest = self.error.as_ref().unwrap().lines().next().unwrap().chars();
        std::iter::from_fn(|| rest.find(|&letter| letter == '"').map(|_| unescape(&mut rest)))
            .collect()
    }
}

/// Takes a Rust literal up to its closing quote.
fn unescape(rest: &mut std::str::Chars<'_>) -> Vec<u8> {
    let (mut bytes, number) =
        (Vec::new(), |digits: String| u32::from_str_radix(&digits, 16).unwrap());
    loop {
        let letter = match rest.next().unwrap() {
            '"' => return bytes,
            '\\' => match rest.next().unwrap() {
                'x' => {
                    bytes.push(number(rest.take(2).collect()) as u8);
                    continue;
                }
                'u' => {
                    char::from_u32(number(rest.skip(1).take_while(|&digit| digit != '}').collect()))
                        .unwrap()
                }
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                '0' => '\0',
                other => other,
            },
            other => other,
        };
        bytes.extend(letter.to_string().bytes());
    }
}

/// The written machines that random expressions use.
fn prelude() -> String {
    let prelude = [revpeb_testkit::PRELUDE, revpeb_testkit::ONE_WAY_PRELUDE].concat();
    ["char", "u8"].map(|alphabet| prelude.replace('$', alphabet)).concat()
}
