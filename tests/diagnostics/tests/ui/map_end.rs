revpeb::transducer! {
    machine M: char = map { end => 'x' };
}

fn main() {}
