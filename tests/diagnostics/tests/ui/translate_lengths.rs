revpeb::transducer! {
    machine M: char = translate("abc", "xy");
}

fn main() {}
