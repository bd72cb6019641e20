revpeb::transducer! {
    machine M: u8 = uppercase;
}

fn main() {}
