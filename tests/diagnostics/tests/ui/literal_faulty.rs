revpeb::transducer! {
    machine M: char = 12;
    machine N: char = "a"suffix;
}

fn main() {}
