revpeb::transducer! {
    machine M: u8 -> char = map { '<' => "&lt;" };
}

fn main() {}
