revpeb::transducer! {
    machine M: char = map { !(c @ 'a') => c };
}

fn main() {}
