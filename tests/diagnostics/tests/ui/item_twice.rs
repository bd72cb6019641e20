revpeb::transducer! {
    machine M: char = input;
    machine M: char = reverse;
}

fn main() {}
