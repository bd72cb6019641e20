revpeb::transducer! {
    machine M: char {
        start { end => goto next; }
        right next {
            'a' | end => accept;
            end => accept;
        }
    }
}

fn main() {}
