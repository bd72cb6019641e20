//! What the numbers of a one-way relation stand for.

use std::collections::BTreeSet;

use crate::alphabet::{Alphabet, Letter, LetterSet, Piece, Ranges, Tag};
use crate::interner::Interner;

/// An output. A number below [`COPY`] is that untagged letter, and any other is a piece.
pub(crate) type Word = Vec<u32>;

/// The first piece: the letter read.
pub(crate) const COPY: u32 = 0x11_0000;

/// The class of the endmarker.
pub(crate) const END: u32 = 0;

#[derive(Debug)]
pub(crate) struct Legend {
    pub(super) alphabets: (Alphabet, Alphabet),
    classes: Vec<LetterSet>,
    /// For each class of just one letter, that letter.
    only: Vec<Option<Letter>>,
    layers: Vec<Layer>,
    pieces: Interner<Piece>,
}

/// The classes of the letters that have one tag, or none.
#[derive(Debug)]
struct Layer {
    tag: Option<Tag>,
    first_class: u32,
    /// The least value of each class. They rise.
    samples: Vec<u32>,
}

impl Legend {
    /// Each of `sets` is a union of its classes. They cover the untagged letters, and if any of the
    /// sets has a tagged letter, all others.
    pub(crate) fn new(alphabets: (Alphabet, Alphabet), sets: &[&LetterSet]) -> Self {
        let (classes, only) = (vec![LetterSet::end()], vec![None]);
        let mut legend =
            Self { alphabets, classes, only, layers: Vec::new(), pieces: Interner::default() };
        legend.pieces.intern(Piece::copy());
        legend.add_layer(None, sets, true, Clone::clone);
        if sets.iter().any(|set| set.has_tags()) {
            let named: BTreeSet<_> = sets.iter().flat_map(|set| set.named_tags()).collect();
            let mut unnamed = LetterSet::any(alphabets.0).tagged_anyhow();
            for &tag in &named {
                legend.add_layer(Some(tag), sets, true, |plain| plain.tagged(tag));
                unnamed = unnamed.subtract(&LetterSet::any(alphabets.0).tagged(tag));
            }
            let stand_in = unnamed.example().and_then(Letter::tag);
            legend.add_layer(stand_in, sets, false, |plain| {
                plain.tagged_anyhow().intersect(&unnamed)
            });
        }
        legend
    }

    fn add_layer(
        &mut self,
        tag: Option<Tag>,
        sets: &[&LetterSet],
        is_one_tag: bool,
        with_tags: impl Fn(&LetterSet) -> LetterSet,
    ) {
        let values = self.alphabets.0.values();
        let mut parts = values.partition(sets.iter().map(|set| set.under(tag)));
        parts.sort_by_key(Ranges::first);
        let samples = parts.iter().filter_map(Ranges::first).collect();
        self.layers.push(Layer { tag, first_class: self.classes.len() as u32, samples });
        for part in parts {
            self.only.push(part.only().filter(|_| is_one_tag).map(|value| Letter { tag, value }));
            self.classes.push(with_tags(&LetterSet::from_plain(part)));
        }
    }

    /// Every class but that of the endmarker.
    pub(super) fn letter_classes(&self) -> std::ops::Range<u32> {
        END + 1..self.classes.len() as u32
    }

    /// The classes of `set`, which must be made of whole ones.
    pub(crate) fn classes_in(&self, set: &LetterSet) -> Vec<u32> {
        let mut classes = Vec::from_iter(set.contains_end().then_some(END));
        for Layer { tag, first_class, samples } in &self.layers {
            let indices = set.under(*tag).indices_in(samples);
            classes.extend(indices.map(|index| first_class + index as u32));
        }
        classes
    }

    /// The class of an untagged letter that has one to itself.
    pub(crate) fn class_of(&self, value: u32) -> u32 {
        END + 1 + self.layers[0].samples.partition_point(|&sample| sample < value) as u32
    }

    pub(super) fn set(&self, classes: &[u32]) -> LetterSet {
        let sets = classes.iter().map(|&class| &self.classes[class as usize]);
        if let [only] = classes {
            return self.classes[*only as usize].clone();
        }
        // One union after another would take quadratic time on thousands of single letters.
        let plain = Ranges::new(sets.clone().flat_map(|set| set.under(None).as_slice()).copied());
        let others = sets.filter(|set| set.under(None).is_empty());
        others.fold(LetterSet::from_plain(plain), |all, set| all.union(set))
    }

    /// Two letters of a class, or its only one.
    pub(super) fn samples(&self, class: u32) -> Vec<u32> {
        let set = &self.classes[class as usize];
        let second = set.example().and_then(|first| set.subtract(&first.into()).example());
        set.example().into_iter().chain(second).map(Letter::value).collect()
    }

    /// The number for `piece`, where it is written on a letter of `class`.
    pub(super) fn number(&mut self, piece: &Piece, class: u32) -> u32 {
        match piece.apply(self.only[class as usize]) {
            Some(Letter { tag: None, value }) => value,
            Some(letter) => COPY + self.pieces.intern(letter.into()) as u32,
            None => COPY + self.pieces.intern(piece.clone()) as u32,
        }
    }

    /// Whether `word` can be written wherever the head is.
    pub(super) fn is_fixed(&self, word: &[u32]) -> bool {
        let piece = |number: u32| &self.pieces.values()[(number - COPY) as usize];
        word.iter().all(|&number| number < COPY || piece(number).is_fixed())
    }

    /// Makes `word` end in a copy if it ends in the only letter of `class`. All the letters that a
    /// state passes on can then share a transition.
    pub(super) fn generalize(&self, word: &mut Word, class: u32) {
        if let (Some(last), Some(read)) = (word.last_mut(), self.only[class as usize])
            && Letter::plain(*last) == read
            && self.alphabets.0 == self.alphabets.1
        {
            *last = COPY;
        }
    }

    pub(super) fn pieces(&self, word: &[u32]) -> Vec<Piece> {
        let piece = |&number: &u32| match number.checked_sub(COPY) {
            Some(index) => self.pieces.values()[index as usize].clone(),
            None => Letter::plain(number).into(),
        };
        word.iter().map(piece).collect()
    }
}
