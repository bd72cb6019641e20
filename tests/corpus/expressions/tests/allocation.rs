//! No method but `apply` allocates.

use std::io::{self, Write};

use corpus_expressions::SUITES;
use revpeb::{IoSink, Transducer, transducer};
use revpeb_testkit::{Rng, random_word};

fn allocations(work: impl FnOnce()) -> u64 {
    allocation_counter::measure(work).count_total
}

transducer! {
    machine Key: char = lines(square >> map { Marked(_) => '.' } >> reverse_fields('.')) >> reverse;
}

#[test]
fn only_a_result_or_a_full_vector_allocates() {
    let input = "bücher.example\n".repeat(100);
    let mut expected = String::new();
    assert!(allocations(|| expected = Key::apply(&input).unwrap()) > 0);

    let (mut exact, mut buffer) = (String::with_capacity(expected.len()), vec![0; expected.len()]);
    let count = allocations(|| {
        Key::write(&input, &mut exact).unwrap();
        Key::write(&input, &mut IoSink::new(io::sink())).unwrap();
        write!(io::sink(), "{}", Key::display(&input).unwrap()).unwrap();
        assert_eq!(Key::write_to_slice(&input, &mut buffer), Ok(expected.as_str()));
        assert!(Key::write_to_slice(&input, &mut buffer[1..]).is_err());
        assert_eq!(Key::output_len(&input), Ok(expected.len()));
        assert!(Key::accepts(&input));
    });
    assert_eq!((count, exact), (0, expected));
}

#[test]
fn nothing_in_the_corpus_allocates() {
    let (input, mut buffer) = (random_word(&mut Rng::with_seed(2), 20), vec![0; 1 << 20]);
    let (cases, mut accepted) = (SUITES.iter().flat_map(|suite| suite.cases), 0);
    let count = allocations(|| {
        accepted = cases
            .filter(|case| (case.write_to_slice)(input.as_bytes(), &mut buffer).is_ok())
            .count()
    });
    assert!(count == 0 && accepted > 40, "{count} allocations in {accepted} runs");
}
