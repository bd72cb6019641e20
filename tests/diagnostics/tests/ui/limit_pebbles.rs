revpeb::transducer! {
    reversible machine A: char = square >> square >> square >> square;
    reversible machine M: char = A >> A;
}

fn main() {}
