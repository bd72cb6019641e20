revpeb::transducer! {
    machine M: char {
        start { end => goto next; }
        right next {
            _ => drop(p0), goto next;
            end => accept;
        }
    }
    machine N: char { start { end => drop(x), accept; } }
}

fn main() {}
