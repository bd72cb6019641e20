revpeb::transducer! {
    #[exmaple("a", "a")]
    machine M: char = input;
}

fn main() {}
