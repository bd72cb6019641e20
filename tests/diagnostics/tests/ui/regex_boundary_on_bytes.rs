revpeb::transducer! {
    machine M: u8 = replace { r"(?u:\b)" => "" };
}

fn main() {}
