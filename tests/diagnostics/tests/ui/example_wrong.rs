revpeb::transducer! {
    #[example("ab", "ab")]
    machine M: char = reverse;
}

fn main() {}
