revpeb::transducer! {
    machine M: char {
        start { end => goto next; }
        right next {
            _ => drop(p1), lift(p1), goto next;
            end => accept;
        }
    }
}

fn main() {}
