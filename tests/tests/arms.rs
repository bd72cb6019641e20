//! "The first enabled arm is taken": the checker's disjoint transitions against an interpreter that
//! tries arms in order.

use revpeb_codegen::alphabet::Alphabet::Char;
use revpeb_codegen::machine::Configuration;
use revpeb_testkit::{Rng, machine};

const STATES: usize = 3;

/// Whether a guard holds of the head's position, followed by the pebbles'.
type Holds = Box<dyn Fn(&[usize]) -> bool>;

fn guard(rng: &mut Rng, depth: usize) -> (String, Holds) {
    let kind = if depth == 0 { 0 } else { rng.u8(..5) };
    if kind < 2 {
        let (a, b, equal) = (rng.usize(..3), rng.usize(1..3), rng.bool());
        let text = format!("{} {} p{b}", ["head", "p1", "p2"][a], if equal { "==" } else { "!=" });
        return (
            text,
            Box::new(move |at| (at.get(a).is_some() && at.get(a) == at.get(b)) == equal),
        );
    }
    let ((left, first), (right, second)) = (guard(rng, depth - 1), guard(rng, depth - 1));
    match kind {
        2 => (format!("!({left})"), Box::new(move |at| !first(at))),
        3 => (format!("({left}) && ({right})"), Box::new(move |at| first(at) && second(at))),
        _ => (format!("{left} || {right}"), Box::new(move |at| first(at) || second(at))),
    }
}

struct Arm {
    text: String,
    /// `#` stands for the endmarker.
    letters: &'static str,
    holds: Holds,
    /// The pebble that it drops, or if negative, lifts.
    action: isize,
    mark: char,
}

fn arm(rng: &mut Rng, mark: char) -> Arm {
    let patterns =
        [("end", "#"), ("_", "abc"), ("'a'", "a"), ("'a'..='b' | end", "ab#"), ("_ | end", "abc#")];
    let ((pattern, letters), (condition, holds)) = (patterns[rng.usize(..5)], guard(rng, 2));
    let action = [0, 0, 0, 1, 2, -1, -2][rng.usize(..7)];
    let verb = ["lift(p2), ", "lift(p1), ", "", "drop(p1), ", "drop(p2), "][(action + 2) as usize];
    let text =
        format!("{pattern} if {condition} => {verb}emit('{mark}'), goto q{};", rng.usize(..STATES));
    Arm { text, letters, holds, action, mark }
}

impl Arm {
    fn is_enabled(&self, letter: char, at: &Configuration) -> bool {
        let height = at.pebbles.len() as isize;
        let possible = match self.action {
            0 => true,
            1.. => self.action == height + 1,
            _ => -self.action == height && at.pebbles.last() == Some(&at.head),
        };
        possible
            && self.letters.contains(letter)
            && (self.holds)(&[&[at.head], &at.pebbles[..]].concat())
    }
}

#[test]
fn the_first_enabled_arm_is_taken() {
    let (tape, mut steps) = (['#', 'a', 'b', 'c'], 0);
    for mut rng in (0..200).map(Rng::with_seed) {
        let arms: Vec<Vec<Arm>> =
            (0..STATES).map(|_| ('A'..='H').map(|mark| arm(&mut rng, mark)).collect()).collect();
        let state = |(number, arms): (usize, &Vec<Arm>)| {
            let arms: String = arms.iter().map(|arm| arm.text.as_str()).collect();
            format!("{} q{number} {{ {arms} }}", ["right", "left", "stay"][number])
        };
        let states: String = arms.iter().enumerate().map(state).collect();
        let source = format!("machine M: char {{ start {{ end => goto q0; }} {states} }}");
        let machine = machine(&source);
        assert!(machine.is_deterministic(), "{source}");

        let mut at = machine.successors(&Configuration::start(), &Char.letters("abc")).remove(0).0;
        for _ in 0..40 {
            let number: usize = machine.name(at.state).unwrap()[1..].parse().unwrap();
            let expected = arms[number].iter().find(|arm| arm.is_enabled(tape[at.head], &at));
            let next = machine.successors(&at, &Char.letters("abc")).pop();
            let taken = next.as_ref().map(|step| step.1[0]);
            assert_eq!(taken, expected.map(|arm| arm.mark.into()), "{source} at {at:?}");
            let Some((next, _)) = next else { break };
            (at, steps) = (next, steps + 1);
        }
    }
    assert!(steps > 3000, "{steps}");
}
