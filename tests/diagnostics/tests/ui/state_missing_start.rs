revpeb::transducer! {
    machine M: char { right next { end => accept; } }
}

fn main() {}
