//! A set of bytes, as a bitmap of 256 bits.

use super::frequency::{Shares, of_byte};
use crate::alphabet::Ranges;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Bytes([u128; 2]);

impl Bytes {
    pub(crate) const ALL: Self = Self([u128::MAX; 2]);

    pub(crate) fn insert(&mut self, low: u8, high: u8) {
        for byte in low..=high {
            self.0[usize::from(byte >> 7)] |= 1 << (byte & 0x7f);
        }
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }

    pub(crate) fn count(self) -> usize {
        (self.0[0].count_ones() + self.0[1].count_ones()) as usize
    }

    pub(crate) fn members(self) -> Vec<u8> {
        let mut members = Vec::new();
        for (first, mut bits) in [(0, self.0[0]), (0x80, self.0[1])] {
            while bits != 0 {
                members.push(first + bits.trailing_zeros() as u8);
                bits &= bits - 1;
            }
        }
        members
    }

    pub(crate) fn ranges(self) -> Ranges {
        Ranges::new(self.members().into_iter().map(|byte| (byte.into(), byte.into())))
    }

    pub(crate) fn shares(self) -> Shares {
        let mut shares = Shares::default();
        self.members().into_iter().for_each(|byte| shares.add(byte));
        shares
    }

    pub(crate) fn frequency(self) -> f64 {
        self.members().into_iter().map(of_byte).sum::<f64>().min(1.0)
    }
}
