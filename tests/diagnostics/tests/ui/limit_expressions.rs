revpeb::transducer! {
    machine A: char = "a" + "b" + "c" + "d";
    #[max_states(10)]
    machine M: char = A + A + A;
}

fn main() {}
