//! Compiles a description, and a machine that is made here from the algebra.

use revpeb_codegen::Build;
use revpeb_codegen::algebra::{Limit, compose, generators, reverse};
use revpeb_codegen::alphabet::Alphabet::Byte;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // The messenger RNA for a template strand: pair each base, and read from the other end.
    let pairs = [(b'A', b'U'), (b'T', b'A'), (b'C', b'G'), (b'G', b'C')];
    let pair = generators::map(Byte, Byte, pairs.map(|(from, to)| (from.into(), vec![to.into()])))?;
    let upper_then_pair = compose(&generators::ascii_upper(Byte), &pair, Limit::default())?;
    let transcribe = reverse(&upper_then_pair, Limit::default())?;

    Ok(Build::new().file("src/strands.peb").machine("Transcribe", transcribe).generate()?)
}
