//! Each form of generated code on 100 MB, unoptimised, in a thread with 256 KB of stack.

use revpeb::{Transducer, transducer};

const INPUT: usize = 100_000_000;
const STACK: usize = 256 << 10;

transducer! {
    machine Escape: char = map { '<' => "&lt;" };
    reversible machine Fields: char = reverse >> reverse_each('\n');
    machine Dates: char = replace { "(?<y>[0-9]{4})-(?<m>[0-9]{2})" => m + "/" + y };
    machine Chain: char = Dates >> uppercase >> lines(Escape) >> lines(">" + input);
    machine Table: char = replace { "<[ab]*a[ab]{9}" => "" };
    machine Pebbles: char {
        start { end => goto next; }
        right next { '<' => drop(p1), goto ahead; c => emit(c), goto next; end => accept; }
        right ahead { c => emit(c), goto back; }
        left back { _ => lift(p1), goto next; }
    }
}

/// `M` must turn each of many copies of one line into `expected`.
fn check<M: Transducer<Input = str, Output = str>>(expected: impl Fn(&str) -> String) {
    let line = format!("<abbbbbbbbb é 2031-03 {}\n", "and so on, ".repeat(90));
    let (input, count) = (line.repeat(INPUT / line.len() + 1), INPUT / line.len() + 1);
    let thread = std::thread::Builder::new().stack_size(STACK);
    let output = thread.spawn(move || M::apply(&input)).unwrap().join().unwrap().unwrap();
    assert!(output.trim() == expected(&line).repeat(count).trim());
}

#[test]
fn a_map() {
    check::<Escape>(|line| line.replace('<', "&lt;"));
}

#[test]
fn a_product() {
    check::<Fields>(str::to_owned);
}

#[test]
fn a_chain_of_four_stages() {
    check::<Chain>(|line| {
        format!(">{}", line.replace("2031-03", "03/2031").to_uppercase().replace('<', "&lt;"))
    });
}

#[test]
fn a_table() {
    check::<Table>(|line| line.replace("<abbbbbbbbb", ""));
}

#[test]
fn pebbles_and_a_cycle_check() {
    check::<Pebbles>(|line| line.replace('<', "a"));
}
