revpeb::transducer! {
    machine M: chr = input;
    machine N: char -> u8 = input;
}

fn main() {}
