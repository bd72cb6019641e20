revpeb::transducer! {
    machine M: u8 = map { 'é' => 'e' };
    machine N: char = map { 'e' => b'\xe9' };
}

fn main() {}
