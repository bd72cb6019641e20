revpeb::transducer! {
    #[streaming]
    machine Backward: char = ascii_upper >> reverse;
}

revpeb::transducer! { machine Plain: char = ascii_upper; }

fn main() {
    _ = revpeb::Feed::<Backward, 8>::new();
    let _: Option<revpeb::Feed<Plain, 8>> = None;
}
