revpeb::transducer! {
    machine M: char = windows(0, input);
}

fn main() {}
