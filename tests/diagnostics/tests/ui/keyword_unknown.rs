revpeb::transducer! {
    pub reversable machine M: char = input;
    machine N: char { start { end => emti("x"), accept; } }
    machine O: char { rihgt next {} }
}

fn main() {}
