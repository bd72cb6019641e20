revpeb::transducer! {
    machine M: char = replace { r"(?<year>[0-9]+)" => yaer };
}

fn main() {}
