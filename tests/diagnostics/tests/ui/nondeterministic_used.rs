revpeb::transducer! {
    nondeterministic machine N: char {
        start { end => emit("a"), accept; end => emit("b"), accept; }
    }
    machine M: char = N;
}

fn main() {}
