revpeb::transducer! {
    reversible machine M: char = reverse >> replace { "a" => "b" };
}

fn main() {}
