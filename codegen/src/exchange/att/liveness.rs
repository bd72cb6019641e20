//! Which settings of a feature matter in each state. Every setting that a run keeps is another copy
//! of the states that it passes.
//!
//! A setting is live if some path tells it from no setting at all, and viable if some path accepts
//! with it. Each feature is followed backward by itself, as if the flags of all others held. So too
//! much may count as live or viable, but never too little.

use std::collections::BTreeMap;

use super::flags::Settings;
use super::network::{Flag, Operation, Setting};
use super::{Att, Symbol, Transducer};
use crate::algebra::{Error, Limit};
use crate::interner::Interner;

/// A set of the settings of one feature, as bits.
type Mask = u32;

/// The bit for no setting.
const UNSET: Mask = 1;

/// A feature with a live setting, in some state.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Fact {
    feature: u32,
    live: Mask,
    viable: Mask,
}

#[derive(Default)]
struct Feature {
    /// Those that an arc gives it. If they do not fit a mask, they share one bit.
    settings: Vec<Setting>,
    /// The source and the symbol of each arc that tests it.
    tests: Vec<(usize, usize)>,
    /// How many copies of states it would make alone.
    copies: usize,
}

/// What an arc does with one feature.
struct Effect {
    passes: Mask,
    /// The settings with which it may hold where it fails with none, or the other way round.
    tells: Mask,
    becomes: Option<Mask>,
}

impl Effect {
    fn live_before(&self, after: Mask) -> Mask {
        self.tells | if self.becomes.is_none() { after & self.passes } else { 0 }
    }

    fn viable_before(&self, after: Mask) -> Mask {
        match self.becomes {
            Some(new) if after & new == 0 => 0,
            Some(_) => self.passes,
            None => self.passes & after,
        }
    }
}

impl Feature {
    fn is_crowded(&self) -> bool {
        self.settings.len() >= Mask::BITS as usize
    }

    fn bit(&self, setting: Option<Setting>) -> Mask {
        match self.settings.iter().position(|&own| Some(own) == setting) {
            _ if setting.is_none() => UNSET,
            Some(index) if !self.is_crowded() => 2 << index,
            _ => 2,
        }
    }

    fn all(&self) -> Mask {
        if self.is_crowded() { UNSET | 2 } else { !((!UNSET) << self.settings.len()) }
    }

    /// `number` is that of this feature.
    fn effect(&self, number: u32, symbol: &Symbol) -> Effect {
        let none = Effect { passes: self.all(), tells: 0, becomes: None };
        let Symbol::Flag(flag) = symbol else { return none };
        let becomes = flag.sets().filter(|_| flag.feature == number).map(|new| self.bit(new));
        if !flag.tested().contains(&Some(number)) {
            return Effect { becomes, ..none };
        }
        if self.is_crowded() || matches!(flag.operation, Operation::Equal(_)) {
            return Effect { tells: self.all() & !UNSET, becomes, ..none };
        }
        let settings = self.settings.iter().copied().map(Some).chain([None]);
        let passes: Mask =
            settings.filter(|&old| flag.holds(old, None)).map(|old| self.bit(old)).sum();
        let tells = if passes & UNSET == 0 { passes } else { self.all() & !passes };
        Effect { passes, tells, becomes }
    }

    fn note(&mut self, flag: &Flag) {
        let is_new = |new: &Setting| !self.is_crowded() && !self.settings.contains(new);
        let new = flag.sets().flatten().filter(is_new);
        self.settings.extend(new);
    }
}

#[derive(Default)]
pub(super) struct Liveness {
    features: BTreeMap<u32, Feature>,
    /// Lists of facts by rising feature, each with how many of those features must be set.
    lists: Interner<(Vec<Fact>, usize)>,
    /// The list of each state. Empty if no flag tests anything.
    states: Vec<usize>,
}

impl Liveness {
    pub(super) fn new(att: &Att, transducer: &Transducer, limit: Limit) -> Result<Self, Error> {
        let mut all = Self::default();
        let arcs = || {
            let states = transducer.states.iter().enumerate();
            states.flat_map(|(source, state)| {
                state.lines.iter().flatten().map(move |arc| (source, arc))
            })
        };
        for (source, arc) in arcs() {
            if let Symbol::Flag(flag) = &att.symbols[arc.input] {
                all.features.entry(flag.feature).or_default().note(flag);
                for tested in flag.tested().into_iter().flatten() {
                    all.features.entry(tested).or_default().tests.push((source, arc.input));
                }
            }
        }
        if all.features.values().all(|feature| feature.tests.is_empty()) {
            return Ok(all);
        }
        let count = transducer.states.len();
        let (mut entering, mut facts) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        arcs().for_each(|(source, arc)| entering[arc.target].push((source, arc.input)));
        let (live, viable) = (vec![0; count], vec![0; count]);
        let mut flow = Flow { att, transducer, entering, live, viable };
        let (mut arcs_in, mut arcs_out) = (0, 0);
        for (&number, feature) in &mut all.features {
            let region = flow.spread_live(number, feature);
            for &state in &region {
                arcs_in += flow.entering[state].len();
                arcs_out += transducer.states[state].lines.len();
            }
            limit.check("following the flags", 0, arcs_in / 8)?;
            // This only saves states, so it is given up rather than refused.
            match arcs_out / 8 <= limit.transitions() {
                true => flow.spread_viable(number, feature, &region),
                false => region.iter().for_each(|&state| flow.viable[state] = feature.all()),
            }
            for state in region {
                let [live, viable] =
                    [&mut flow.live[state], &mut flow.viable[state]].map(std::mem::take);
                feature.copies += (live & viable).count_ones() as usize;
                facts[state].push(Fact { feature: number, live, viable });
            }
        }
        for list in facts {
            let required = list.iter().filter(|fact| fact.viable & UNSET == 0).count();
            all.states.push(all.lists.intern((list, required)));
        }
        Ok(all)
    }

    /// Whether [`Self::keep`] does the same in two states.
    pub(super) fn is_alike(&self, one: usize, other: usize) -> bool {
        self.states.get(one) == self.states.get(other)
    }

    /// Those of `settings` that are live in `state`, or `None` if no run can accept with them.
    pub(super) fn keep(&self, state: usize, settings: &Settings) -> Option<Vec<(u32, Setting)>> {
        let Some(&list) = self.states.get(state) else { return Some(Vec::new()) };
        let (facts, required) = &self.lists.values()[list];
        let (mut kept, mut given) = (Vec::new(), 0);
        for &(feature, setting) in settings {
            if let Ok(index) = facts.binary_search_by_key(&feature, |fact| fact.feature) {
                let (fact, bit) = (&facts[index], self.features[&feature].bit(Some(setting)));
                (fact.viable & bit != 0).then_some(())?;
                given += usize::from(fact.viable & UNSET == 0);
                kept.extend((fact.live & bit != 0).then_some((feature, setting)));
            }
        }
        (given == *required).then_some(kept)
    }

    /// The features that make copies of states, from the one that makes most.
    pub(super) fn costly_features(&self) -> Vec<u32> {
        let mut costly = Vec::from_iter(self.features.iter().filter(|entry| entry.1.copies > 0));
        costly.sort_by_key(|entry| std::cmp::Reverse(entry.1.copies));
        costly.into_iter().map(|entry| *entry.0).collect()
    }
}

/// The masks of each state for one feature. They are zero between features.
struct Flow<'a> {
    att: &'a Att,
    transducer: &'a Transducer,
    /// The source and the input symbol of each arc into a state.
    entering: Vec<Vec<(usize, usize)>>,
    live: Vec<Mask>,
    viable: Vec<Mask>,
}

impl Flow<'_> {
    /// Returns the states that have a live setting.
    fn spread_live(&mut self, number: u32, feature: &Feature) -> Vec<usize> {
        let effect = |symbol: usize| feature.effect(number, &self.att.symbols[symbol]);
        let tests = feature.tests.iter().map(|&(state, symbol)| (state, effect(symbol).tells));
        let (mut pending, mut region) = (Vec::from_iter(tests), Vec::new());
        while let Some((state, mask)) = pending.pop() {
            if mask & !self.live[state] != 0 {
                region.extend((self.live[state] == 0).then_some(state));
                self.live[state] |= mask;
                for &(source, symbol) in &self.entering[state] {
                    pending.push((source, effect(symbol).live_before(self.live[state])));
                }
            }
        }
        region
    }

    /// Outside `region`, every setting counts as viable.
    fn spread_viable(&mut self, number: u32, feature: &Feature, region: &[usize]) {
        let effect = |symbol: usize| feature.effect(number, &self.att.symbols[symbol]);
        let mut pending = Vec::new();
        for &state in region {
            for line in &self.transducer.states[state].lines {
                match line {
                    Some(arc) if self.live[arc.target] != 0 => {}
                    Some(arc) => pending.push((state, effect(arc.input).passes)),
                    None => pending.push((state, feature.all())),
                }
            }
        }
        while let Some((state, mask)) = pending.pop() {
            if self.live[state] != 0 && mask & !self.viable[state] != 0 {
                self.viable[state] |= mask;
                for &(source, symbol) in &self.entering[state] {
                    pending.push((source, effect(symbol).viable_before(self.viable[state])));
                }
            }
        }
    }
}
