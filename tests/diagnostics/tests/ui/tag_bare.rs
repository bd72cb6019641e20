revpeb::transducer! {
    machine M: char = square >> map { Marked => '!' };
}

fn main() {}
