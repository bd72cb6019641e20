//! The lexicon as generated code.

use fst_comparison::Case;

revpeb::transducer! { include "made/FomaLexicon.peb"; }

fn main() {
    let case = Case::new::<FomaLexicon>("FomaLexicon");
    case.check();
    let [ours, theirs] = case.race(5);
    println!(
        "the lexicon gives the same as generated code, {:.1}x as fast as flookup",
        theirs / ours
    );
}
