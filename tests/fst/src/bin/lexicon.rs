//! The lexicon as generated code.

use fst_comparison::Case;

revpeb::transducer! { include "made/FomaLexicon.peb"; }

fn main() {
    let case = Case::new::<FomaLexicon>("FomaLexicon");
    case.check();
    println!("the lexicon gives the same as generated code");
    for (how, [ours, theirs]) in [
        ("in a batch", case.race_as_batch::<FomaLexicon>((2, 15))),
        ("a call for each word", case.race((2, 15))),
    ] {
        println!("{how}: {:.1}x as fast as flookup", theirs / ours);
    }
}
