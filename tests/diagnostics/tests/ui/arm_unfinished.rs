revpeb::transducer! {
    machine M: char {
        start { end => goto next; }
        right next {
            c => emit(c);
            end => accept;
        }
    }
    machine N: char { start { end => accept } }
}

fn main() {}
