revpeb::transducer! {
    machine M: char = match { r"(?<input>.)" => input };
}

fn main() {}
