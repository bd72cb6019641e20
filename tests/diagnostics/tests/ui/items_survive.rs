use revpeb::Transducer;

revpeb::transducer! {
    machine Unparsed: char = reverse >> ;
    machine Unchecked: u8 = map { c => d };
    machine Dependent: u8 = Unchecked >> reverse;
}

// None of these adds an error of its own.
fn main() {
    let _: String = Unparsed::apply("").unwrap();
    let _: Vec<u8> = Unchecked::apply("").unwrap();
    let _: Vec<u8> = Dependent::apply("").unwrap();
}
