revpeb::transducer! {
    machine M: char = map { c @ 'a'..='z' => c - 100 };
    machine N: char = map { c => c + 9999999 };
}

fn main() {}
