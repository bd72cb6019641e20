revpeb::transducer! {
    machine M: char {
        start { end => goto next; }
        right next {
            c @ end => goto next;
            end => accept;
        }
    }
}

fn main() {}
