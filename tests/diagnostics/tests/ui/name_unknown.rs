revpeb::transducer! {
    machine Labels: char = revrese;
    machine M: char = Lables;
}

fn main() {}
