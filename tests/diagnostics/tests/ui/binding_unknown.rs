revpeb::transducer! {
    machine M: char {
        start { end => goto next; }
        right next {
            letter => emit(leter), goto next;
            end => accept;
        }
    }
}

fn main() {}
