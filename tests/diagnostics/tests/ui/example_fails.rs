revpeb::transducer! {
    #[example("a", "a")]
    machine M: char = reject;
}

fn main() {}
