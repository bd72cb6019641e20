revpeb::transducer! {
    machine M: char = input;
    #![runtime = ::revpeb]
}

fn main() {}
