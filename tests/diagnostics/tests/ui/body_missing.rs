revpeb::transducer! {
    machine M: char;
}

fn main() {}
