revpeb::transducer! {
    #[max_states(20)]
    reversible machine M: char = square >> square;
}

fn main() {}
