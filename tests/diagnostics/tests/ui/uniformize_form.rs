revpeb::transducer! {
    machine M: char = basic(lines(reverse));
}

fn main() {}
