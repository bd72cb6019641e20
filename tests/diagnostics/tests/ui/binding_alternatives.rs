revpeb::transducer! {
    machine M: char {
        start { end => goto next; }
        right next {
            c @ 'a' | 'b' => goto next;
            end => accept;
        }
    }
}

fn main() {}
