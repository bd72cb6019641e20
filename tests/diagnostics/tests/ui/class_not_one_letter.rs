revpeb::transducer! {
    machine M: char = map { "ab" => "" };
}

fn main() {}
