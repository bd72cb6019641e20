revpeb::transducer! {
    reversible machine M: char {
        start { end => goto skip; }
        right skip { '!' => goto copy; _ => goto skip; }
        right copy { c => emit(c), goto copy; end => accept; }
    }
}

fn main() {}
