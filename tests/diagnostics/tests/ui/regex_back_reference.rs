revpeb::transducer! {
    machine M: char = replace { r"(a)\1" => "" };
}

fn main() {}
