revpeb::transducer! {
    machine M: char = map { r"\p{Klingon}" => "" };
}

fn main() {}
