revpeb::transducer! {
    machine M: char {
        start { end => accept; }
        left back {}
        right back {}
        stay accept {}
    }
}

fn main() {}
