revpeb::transducer! {
    machine M: char = replace { _ => "" };
}

fn main() {}
