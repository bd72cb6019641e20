revpeb::transducer! {
    machine M: char = reverse_each(comma);
}

fn main() {}
