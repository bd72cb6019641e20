revpeb::transducer! {
    #[max_states(100)]
    reversible machine M: char = reverse + replace { "a[ab]{12}b" => "" };
}

fn main() {}
