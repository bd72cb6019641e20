//! Compares generated code with the evaluator.

use revpeb::{Error, ErrorKind};
use revpeb_codegen::__private::{CheckedItem, Description};
use revpeb_codegen::machine::Stop;

use crate::case::{Case, Suite};
use crate::cuts::check_feed;
use crate::{Rng, random_word};

/// Around the sizes of a vector, of two, and of the kernels' slack.
pub const LENGTHS: [usize; 20] =
    [0, 1, 2, 3, 4, 5, 8, 15, 16, 17, 31, 32, 33, 47, 63, 64, 65, 80, 97, 140];

/// How many items were compared, and how their runs ended.
#[derive(Debug, Default)]
#[allow(missing_docs, reason = "the names say it")]
pub struct Tally {
    pub items: usize,
    pub feeds: usize,
    pub accepted: usize,
    pub rejected: usize,
    pub looped: usize,
}

/// What is expected of one call. Of most items, the kind and place of an error are only hints.
struct Expected<'a> {
    result: Result<Vec<u8>, Stop>,
    is_written: bool,
    /// Whether the item is one `match`, whose arms never reject.
    is_match: bool,
    is_text: bool,
    input: &'a str,
    context: String,
}

impl Expected<'_> {
    fn check<T: PartialEq + std::fmt::Debug>(
        &self,
        actual: Result<T, Error>,
        view: impl Fn(&[u8]) -> T,
    ) {
        let context = &self.context;
        match (actual, &self.result) {
            (Ok(actual), Ok(output)) => assert_eq!(actual, view(output), "{context}"),
            (Err(error), Err(Stop::Rejected { at })) if self.is_written || self.is_match => {
                assert_eq!((error.kind(), error.offset()), (ErrorKind::Rejected, *at), "{context}");
            }
            (Err(error), Err(_)) if self.is_written => {
                assert_eq!(error.kind(), ErrorKind::Loops, "{context}")
            }
            (Err(error), Err(_)) => {
                assert!(
                    matches!(error.kind(), ErrorKind::Rejected | ErrorKind::Loops),
                    "{context}"
                );
                assert!(error.offset() <= self.input.len(), "{context}");
                assert!(!self.is_text || self.input.is_char_boundary(error.offset()), "{context}");
            }
            (actual, expected) => panic!("{context}: got {actual:?}, expected {expected:?}"),
        }
    }

    fn check_case(&self, case: &Case) {
        let (input, length) = (self.input, self.result.as_ref().map_or(0, Vec::len));
        for write in case.write.iter().chain(case.more.as_ref().map(|more| &more.write_portably)) {
            // With no room the slow paths run, and with plenty the fast ones.
            for capacity in [0, 16 * length + 1000] {
                let mut output = Vec::with_capacity(capacity);
                output.push(b'>');
                let result = write(input, &mut output);
                assert!(
                    output[0] == b'>' && (result.is_ok() || output.len() == 1),
                    "{}",
                    self.context
                );
                self.check(result.map(|()| output.split_off(1)), <[u8]>::to_vec);
            }
        }
        if self.result.is_ok() {
            let mut buffer = vec![0; length];
            let result = (case.write_to_slice)(input, &mut buffer);
            self.check(result.map(|length| buffer[..length].to_vec()), <[u8]>::to_vec);
            if let Some((_, short)) = buffer.split_last_mut() {
                let kind = (case.write_to_slice)(input, short).map_err(|error| error.kind());
                assert_eq!(kind, Err(ErrorKind::OutputFull), "{}", self.context);
            }
        }
        check_feed(case, input, self.is_written, &self.context);
        if let Some(more) = &case.more {
            self.check((more.output_len)(input), <[u8]>::len);
            self.check((more.apply_cow)(input), |output| {
                (output.to_vec(), output == input.as_bytes())
            });
            assert_eq!((more.accepts)(input), self.result.is_ok(), "{}", self.context);
        }
    }
}

/// What a batch that keeps rejected lines should write.
fn by_lines(item: CheckedItem<'_>, text: &str) -> Vec<u8> {
    let rewrite = |(line, whole): (&str, &str)| match item.evaluate(line.as_bytes()) {
        Ok(output) => [&output, &whole.as_bytes()[line.len()..]].concat(),
        Err(_) => whole.into(),
    };
    text.lines().zip(text.split_inclusive('\n')).flat_map(rewrite).collect()
}

/// A random word of each length.
pub fn of_lengths(lengths: &[usize]) -> impl Fn(&mut Rng) -> Vec<String> {
    |rng| lengths.iter().map(|&length| random_word(rng, length)).collect()
}

/// Runs every form of the suite `name` on `words`. The first form has all the items.
pub fn compare(suites: &[Suite], name: &str, words: impl Fn(&mut Rng) -> Vec<String>) -> Tally {
    let forms: Vec<_> = suites.iter().filter(|suite| suite.name.starts_with(name)).collect();
    let description = Description::from_text(name, forms[0].source);
    let (mut rng, mut tally) = (Rng::with_seed(1), Tally::default());
    for (rank, item) in description.items().filter(|item| item.is_public()).enumerate() {
        tally.items += 1;
        tally.feeds += forms.iter().filter_map(|form| form.cases.get(rank)?.feed).count();
        let header = format!("machine {}: ", item.name());
        let definition = forms[0].source.lines().find(|line| line.contains(&header)).unwrap();
        let words = words(&mut rng);
        for more in forms.iter().filter_map(|form| form.cases.get(rank)?.more.as_ref()) {
            let text = words.join("\n");
            assert!(
                (more.lines)(&text) == by_lines(item, &text),
                "`{definition}` on the lines of {text:?}"
            );
        }
        for input in &words {
            let result = item.evaluate(input.as_bytes());
            *match result {
                Ok(_) => &mut tally.accepted,
                Err(Stop::Loops) => &mut tally.looped,
                Err(_) => &mut tally.rejected,
            } += 1;
            let (is_written, is_text) = (!definition.contains('='), definition.contains(": char"));
            let is_match = name == "regexes" && definition.contains("= match");
            let mut expected =
                Expected { result, is_written, is_match, is_text, input, context: String::new() };
            for (form, case) in
                forms.iter().filter_map(|form| Some((form.name, form.cases.get(rank)?)))
            {
                assert_eq!(case.name, item.name());
                expected.context = format!("{form}: `{definition}` on {input:?}");
                expected.check_case(case);
            }
        }
    }
    assert!(tally.accepted > 0, "{name}: {tally:?}");
    tally
}
