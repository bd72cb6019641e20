revpeb::transducer! {
    machine M: char = reverse reverse;
}

fn main() {}
