revpeb::transducer! {
    machine M: char = revers_each('.');
}

fn main() {}
