revpeb::transducer! {
    machine M: char {
        start { end => goto next; }
        right next {
            _ => goto nxet;
            end => accept;
        }
    }
}

fn main() {}
