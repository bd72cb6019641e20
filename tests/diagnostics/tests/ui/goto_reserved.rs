revpeb::transducer! {
    machine M: char {
        start { end => goto next; }
        right next {
            'a' => goto start;
            'b' => goto accept;
            end => accept;
        }
    }
}

fn main() {}
