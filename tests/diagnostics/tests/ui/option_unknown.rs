revpeb::transducer! {
    machine M: char = each(',', input, at = '/');
}

fn main() {}
