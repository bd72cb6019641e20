revpeb::transducer! {
    machine M = input;
}

fn main() {}
