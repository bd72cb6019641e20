revpeb::transducer! {
    machine M: char = square >> lines(reverse);
}

fn main() {}
