revpeb::transducer! {
    pub machine M: char = square >> reverse;
}

fn main() {}
