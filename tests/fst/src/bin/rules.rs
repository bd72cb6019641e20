//! The random rule sets as generated code.

use fst_comparison::Case;

revpeb::transducer! { include "made/rules.peb"; }

fn main() {
    let cases = include!("../../made/cases.rs");
    cases.iter().for_each(|(case, _)| case.check());
    println!("{} rule sets give the same as generated code", cases.len());
    // Where there are several outputs, `flookup` finds them all, which is more work.
    for (is_ambiguous, kind, copies) in [(false, "one output", 40), (true, "several outputs", 10)] {
        let group = cases.iter().filter(|case| case.1 == is_ambiguous);
        let times: Vec<_> = group.map(|case| case.0.race((copies, 3))).collect();
        let [ours, theirs] = [0, 1].map(|side| times.iter().map(|pair| pair[side]).sum::<f64>());
        let mut ratios: Vec<_> = times.iter().map(|[ours, theirs]| theirs / ours).collect();
        ratios.sort_by(f64::total_cmp);
        println!(
            "{} rule sets with {kind}: {:.1}x as fast as flookup in all, median {:.1}x, least {:.1}x",
            ratios.len(),
            theirs / ours,
            ratios[ratios.len() / 2],
            ratios[0],
        );
    }
}
