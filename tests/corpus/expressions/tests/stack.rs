//! On a short input, the stack of a pipe does not grow with its stages.

use revpeb::{Transducer, transducer};

transducer! {
    machine Turn: char = replace { "(?<first>[a-z]+)-(?<second>[a-z]+)" => second + "-" + first };
    machine Three: char = Turn >> Turn >> Turn;
    machine Nine: char = Three >> Three >> Three;
    machine Thirty: char = Nine >> Nine >> Nine >> Three;
}

/// One window for each stage would take four times this.
const STACK: usize = 32 << 10;

#[test]
fn thirty_stages_fit_the_stack_of_three() {
    // The SSE2 level only replays.
    #[cfg(target_arch = "x86_64")]
    if !is_x86_feature_detected!("avx2") {
        return;
    }
    let run = || [Three::apply("to-do"), Thirty::apply("to-do")].map(Result::unwrap);
    let thread = std::thread::Builder::new().stack_size(STACK).spawn(run).unwrap();
    assert_eq!(thread.join().unwrap(), ["do-to", "to-do"]);
}
