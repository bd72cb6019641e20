//! Rules whose operands are fitted to the letters of their arms, against the evaluator on all short words.

use revpeb_codegen::__private::{Description, Options};
use revpeb_interpreter::compare;
use revpeb_testkit::suites::seeds;
use revpeb_testkit::{Rng, random_fitted_item, random_options, words_up_to};

#[test]
fn arms_that_are_fitted_to_their_letters_do_the_same() {
    let (inputs, mut fitted, seeds) = (words_up_to("abé ", 4), 0, seeds(1000));
    for seed in seeds.clone() {
        let source = random_fitted_item(seed);
        println!("{source}");
        let description = Description::from_text("cases", &source);
        description.result().unwrap();
        let item = description.items().last().unwrap();
        for options in [Options::BEST, random_options(&mut Rng::with_seed(seed))] {
            let tally = compare(item, options, &inputs);
            assert_eq!(tally.accepted + tally.rejected, inputs.len());
        }
        let (plan, rule) = (item.plan().unwrap().0, source.lines().last().unwrap());
        fitted += usize::from(plan.matches("match(").count() != rule.matches("match {").count());
    }
    assert!(fitted > seeds.count() / 5, "{fitted}");
}
