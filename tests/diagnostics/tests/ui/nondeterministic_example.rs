revpeb::transducer! {
    #[example("", "a")]
    nondeterministic machine M: char { start { end => accept; } }
}

fn main() {}
