revpeb::transducer! {
    machine __Stage0: char = reverse;
}

fn main() {}
