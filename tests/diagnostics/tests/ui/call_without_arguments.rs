revpeb::transducer! {
    machine M: char = lines;
}

fn main() {}
