revpeb::transducer! {
    #[rejects("ab")]
    machine M: char = reverse;
}

fn main() {}
