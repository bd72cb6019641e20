revpeb::transducer! {
    machine M: char {
        start { end => goto next; }
        right next {
            _ if !!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!(head == p1) => goto next;
            end => accept;
        }
    }
}

fn main() {}
