revpeb::transducer! {
    nondeterministic machine M: char = input;
}

fn main() {}
