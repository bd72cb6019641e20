revpeb::transducer! {
    reversible machine M: char {
        start { end => goto next; }
        right next { end => accept; _ => drop(p1), goto back; }
        left back { end => goto seek; _ => goto back; }
        right seek { _ if head != p1 => goto seek; _ => lift(p1), goto next; }
    }
}

fn main() {}
