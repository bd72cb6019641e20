revpeb::transducer! {
    machine M: u8 = map { c => hx(c) };
}

fn main() {}
