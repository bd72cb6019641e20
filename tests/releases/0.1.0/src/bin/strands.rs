//! `strands [SEQUENCE...]`: prints each DNA sequence with its other strand and its transcript.

use revpeb::Transducer;

include!(concat!(env!("OUT_DIR"), "/strands.rs"));
include!(concat!(env!("OUT_DIR"), "/machines.rs"));

fn main() -> Result<(), revpeb::Error> {
    for sequence in std::env::args().skip(1) {
        let (other, transcript) = (OtherStrand::apply(&sequence)?, Transcribe::apply(&sequence)?);
        println!("{sequence}\t{}\t{}", other.escape_ascii(), transcript.escape_ascii());
    }
    Ok(())
}

#[test]
fn both_kinds_of_item_run() {
    assert_eq!(OtherStrand::apply("gattaca").unwrap(), b"TGTAATC");
    assert_eq!(Transcribe::apply("gattaca").unwrap(), b"UGUAAUC");
}
