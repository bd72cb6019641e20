revpeb::transducer! {
    machine M: char = replace { r"a(?=b)c" => "" };
}

fn main() {}
