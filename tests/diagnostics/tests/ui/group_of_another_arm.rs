revpeb::transducer! {
    machine M: char = replace { r"(?<digit>[0-9])" => digit, "x" => digit };
}

fn main() {}
