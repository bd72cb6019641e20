revpeb::transducer! {
    machine M: char = replace { r"a(?=b)" => "" };
}

fn main() {}
