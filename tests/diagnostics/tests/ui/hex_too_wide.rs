revpeb::transducer! {
    machine M: char = map { c => hex(c) };
}

fn main() {}
