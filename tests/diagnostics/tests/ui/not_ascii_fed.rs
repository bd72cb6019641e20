revpeb::transducer! {
    machine Text: char = reverse;
    machine M: u8 = ascii_upper >> Text;
}

fn main() {}
