revpeb::transducer! {
    machine M: char = match { r"(a{1000}){1000}" => "" };
}

fn main() {}
