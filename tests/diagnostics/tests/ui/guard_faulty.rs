revpeb::transducer! {
    machine M: char {
        start { end => goto next; }
        right next {
            _ if haed == p1 => goto next;
            end => accept;
        }
    }
    machine N: char { start { end if head < p1 => accept; } }
}

fn main() {}
