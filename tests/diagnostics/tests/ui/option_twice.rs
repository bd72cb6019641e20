revpeb::transducer! {
    machine M: char = each(',', input, join = "a", join = "b");
}

fn main() {}
