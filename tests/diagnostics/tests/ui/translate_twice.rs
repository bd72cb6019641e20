revpeb::transducer! {
    machine M: char = translate("aba", "xyz");
}

fn main() {}
