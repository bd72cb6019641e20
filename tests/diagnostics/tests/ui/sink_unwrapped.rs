use revpeb::Transducer;

revpeb::transducer! {
    machine Text: char = input;
    machine Bytes: u8 = input;
}

fn main() {
    _ = Text::write("a", &mut std::io::stdout());
    _ = Bytes::write("a", &mut String::new());
}
