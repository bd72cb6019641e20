revpeb::transducer! {
    machine M: char = att("missing.att");
}

fn main() {}
