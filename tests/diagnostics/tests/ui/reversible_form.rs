revpeb::transducer! {
    reversible machine M: char = lines(reverse);
}

fn main() {}
