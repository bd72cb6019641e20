revpeb::transducer! {
    machine A: char = reverse >> B;
    machine B: char = A + "x";
}

fn main() {}
