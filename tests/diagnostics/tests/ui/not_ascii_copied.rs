revpeb::transducer! {
    machine M: u8 -> char {
        start { end => goto next; }
        right next {
            c => emit(c), goto next;
            end => accept;
        }
    }
}

fn main() {}
