revpeb::transducer! {
    machine M: char {
        start { end => goto next; }
        right next {
            Marked(end) => goto next;
            end => accept;
        }
    }
}

fn main() {}
