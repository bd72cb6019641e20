revpeb::transducer! {
    #[example("abcdefghijklmnopqrstuvwxyz", "")]
    machine M: char = square >> square >> square >> map { _ => "" };
}

fn main() {}
