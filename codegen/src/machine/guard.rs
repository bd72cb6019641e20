//! Tests on the positions of the head and the pebbles.

use std::fmt;

/// The most pebbles that a machine may have.
pub const MAX_PEBBLES: usize = 63;

/// In a test, index 0 is the head and index `i` is pebble `i`.
pub(crate) const HEAD: usize = 0;

/// Indices stop two past the last pebble: "lift the last" says that the next is not down, and a
/// greater index must stay recognisable as out of range.
const INDICES: usize = MAX_PEBBLES + 2;

/// "`low` and `high` are both down, on one position", or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Test {
    low: u8,
    high: u8,
    pub(crate) equal: bool,
}

impl Test {
    pub(crate) fn equal(a: usize, b: usize) -> Self {
        let index = |i: usize| i.min(INDICES - 1) as u8;
        Self { low: index(a.min(b)), high: index(a.max(b)), equal: true }
    }

    pub(crate) fn negated(self) -> Self {
        Self { equal: !self.equal, ..self }
    }

    pub(crate) fn positive(self) -> Self {
        Self { equal: true, ..self }
    }

    /// The two indices, the smaller first.
    pub(crate) fn indices(self) -> (usize, usize) {
        (self.low.into(), self.high.into())
    }

    pub(crate) fn on_head(self) -> bool {
        usize::from(self.low) == HEAD
    }

    fn holds(self, head: usize, pebbles: &[usize]) -> bool {
        let position = |i: u8| if i == 0 { Some(&head) } else { pebbles.get(usize::from(i) - 1) };
        (position(self.high).is_some() && position(self.low) == position(self.high)) == self.equal
    }
}

impl fmt::Display for Test {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |i: u8| if i == 0 { "head".to_owned() } else { format!("p{i}") };
        let operator = if self.equal { "==" } else { "!=" };
        write!(f, "{} {operator} {}", name(self.low), name(self.high))
    }
}

/// A conjunction of tests on the head and the pebbles, which count from 1.
///
/// Two things are together when both are down and on one position, so `same(2, 2)` says that
/// pebble 2 is down.
///
/// ```
/// use revpeb_codegen::machine::Guard;
///
/// let guard = Guard::not_at(1).and(&Guard::same(1, 2));
/// assert_eq!(guard.to_string(), "head != p1 && p1 == p2");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Guard(Vec<Test>);

impl Guard {
    /// The guard with no tests.
    pub fn always() -> Self {
        Self::default()
    }

    /// The head is on `pebble`.
    pub fn at(pebble: usize) -> Self {
        Self::same(HEAD, pebble)
    }

    /// The head is not on `pebble`.
    pub fn not_at(pebble: usize) -> Self {
        Self::apart(HEAD, pebble)
    }

    /// The two pebbles are together.
    pub fn same(a: usize, b: usize) -> Self {
        Self::always().with(Test::equal(a, b))
    }

    /// The two pebbles are not together.
    pub fn apart(a: usize, b: usize) -> Self {
        Self::always().with(Test::equal(a, b).negated())
    }

    /// Both guards hold.
    pub fn and(&self, other: &Self) -> Self {
        other.0.iter().fold(self.clone(), |guard, &test| guard.with(test))
    }

    pub(crate) fn with(mut self, test: Test) -> Self {
        if test != Test::equal(HEAD, HEAD)
            && let Err(place) = self.0.binary_search(&test)
        {
            self.0.insert(place, test);
        }
        self
    }

    /// The tests, sorted.
    pub(crate) fn tests(&self) -> &[Test] {
        &self.0
    }

    pub(crate) fn is_always(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn highest_pebble(&self) -> usize {
        self.0.iter().map(|test| test.indices().1).max().unwrap_or(0)
    }

    pub(crate) fn holds(&self, head: usize, pebbles: &[usize]) -> bool {
        self.0.iter().all(|test| test.holds(head, pebbles))
    }

    /// For each index, the least index that the guard forces onto the same position.
    pub(crate) fn classes(&self) -> impl Fn(usize) -> usize + use<> {
        // `parents[i]` is 0 at a root, and otherwise one more than the parent of `i`.
        fn root(parents: &[u8; INDICES], mut index: usize) -> usize {
            while parents[index] != 0 {
                index = usize::from(parents[index] - 1);
            }
            index
        }
        let mut parents = [0; INDICES];
        for test in &self.0 {
            let (a, b) = (root(&parents, test.low.into()), root(&parents, test.high.into()));
            if test.equal && a != b {
                parents[a.max(b)] = a.min(b) as u8 + 1;
            }
        }
        move |index| root(&parents, index)
    }

    /// Whether it holds in some configuration on some word.
    pub(crate) fn is_satisfiable(&self) -> bool {
        if self.0.iter().all(|test| test.equal) {
            return true;
        }
        // With no more pebbles down than the equalities need, a test on any other is false.
        let height = self.0.iter().filter(|test| test.equal).map(|test| test.high).max();
        let class = self.classes();
        self.0.iter().all(|test| {
            test.equal
                || test.high > height.unwrap_or(0)
                || class(test.low.into()) != class(test.high.into())
        })
    }

    /// The guard with `height` pebbles down, where it only compares positions; `None` if false.
    pub(crate) fn at_height(&self, height: usize) -> Option<Self> {
        let mut kept = Vec::new();
        for &test in &self.0 {
            let (low, high) = test.indices();
            if high <= height && low != high {
                kept.push(test);
            } else if (high <= height) != test.equal {
                return None;
            }
        }
        Some(Self(kept))
    }

    /// The guard with every index replaced. All must be down, so `i == i` is simply true.
    pub(crate) fn rename(&self, new_index: impl Fn(usize) -> usize) -> Self {
        self.0.iter().fold(Self::always(), |guard, test| {
            let (a, b) = (new_index(test.low.into()), new_index(test.high.into()));
            let renamed = if a == b { Test::equal(HEAD, HEAD) } else { Test::equal(a, b) };
            guard.with(Test { equal: test.equal, ..renamed })
        })
    }

    /// The same guard on a stack that has `depth` more pebbles at the bottom.
    pub(crate) fn shift(&self, depth: usize) -> Self {
        self.rename(|index| if index == HEAD { HEAD } else { index + depth })
    }

    /// Satisfiable, pairwise disjoint guards that together say "this one, and not `other`".
    pub(crate) fn minus(&self, other: &Self) -> Vec<Self> {
        if !self.and(other).is_satisfiable() {
            return if self.is_satisfiable() { vec![self.clone()] } else { Vec::new() };
        }
        let (mut cases, mut so_far) = (Vec::new(), self.clone());
        for &test in &other.0 {
            let case = so_far.clone().with(test.negated());
            if case.is_satisfiable() {
                cases.push(case);
                so_far = so_far.with(test);
            }
        }
        cases
    }
}

impl FromIterator<Test> for Guard {
    fn from_iter<I: IntoIterator<Item = Test>>(tests: I) -> Self {
        tests.into_iter().fold(Self::always(), Self::with)
    }
}

impl fmt::Display for Guard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_always() {
            return f.write_str("head == head");
        }
        f.write_str(&self.0.iter().map(Test::to_string).collect::<Vec<_>>().join(" && "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every stack of up to three pebbles, on enough positions to keep them all apart.
    fn stacks() -> Vec<Vec<usize>> {
        let stack = |height: u32, code: usize| (0..height).map(|i| code >> (2 * i) & 3).collect();
        (0..=3).flat_map(|h| (0..1 << (2 * h)).map(move |code| stack(h, code))).collect()
    }

    #[test]
    fn reasoning_agrees_with_trying_every_stack() {
        let pairs = (0..=3).flat_map(|a| (a..=3).map(move |b| Test::equal(a, b)));
        let tests: Vec<Test> = pairs.flat_map(|test| [test, test.negated()]).collect();
        let (stacks, count) = (stacks(), tests.len());
        for code in 0..count.pow(3) {
            let [a, b, c] = [1, count, count * count].map(|unit| tests[code / unit % count]);
            let guard = Guard::from_iter([a, b, c]);
            assert_eq!(guard.is_satisfiable(), stacks.iter().any(|s| guard.holds(0, s)), "{guard}");
            let (left, right) = (Guard::from_iter([a]), Guard::from_iter([b, c]));
            let cases = left.minus(&right);
            for stack in stacks.iter().skip(code % 7).step_by(7) {
                let simple = guard.at_height(stack.len()).is_some_and(|g| g.holds(0, stack));
                assert_eq!(simple, guard.holds(0, stack));
                let expected = usize::from(left.holds(0, stack) && !right.holds(0, stack));
                assert_eq!(cases.iter().filter(|case| case.holds(0, stack)).count(), expected);
            }
        }
    }
}
