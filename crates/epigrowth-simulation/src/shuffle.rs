//! A random order of the numbers below some count, which takes no memory.

use rand::RngExt;
use rand::seq::SliceRandom;

use crate::Random;

#[derive(Clone, Debug)]
pub(crate) enum Shuffle {
    /// A few numbers are simply shuffled, since a cipher would not make all of their orders equally likely.
    Listed {
        forward: Vec<u8>,
        backward: Vec<u8>,
    },
    Cipher(Feistel),
}

/// Feistel's cipher on a grid of numbers, each round of which shifts a row or a column by a hash of the other.
#[derive(Clone, Debug)]
pub(crate) struct Feistel {
    count: u64,
    rows: u64,
    /// A row has 2 to this many numbers.
    bits: u32,
    keys: [[u64; 2]; PAIRS_OF_ROUNDS],
}

const MAX_LISTED: u64 = 256;
const PAIRS_OF_ROUNDS: usize = 3;

impl Shuffle {
    pub(crate) fn new(count: u64, random: &mut Random) -> Self {
        if count > MAX_LISTED {
            let bits = count.ilog2().div_ceil(2);
            return Self::Cipher(Feistel {
                count,
                rows: count.div_ceil(1 << bits),
                bits,
                keys: random.bits().random(),
            });
        }
        let mut forward: Vec<u8> = (0..=u8::MAX).take(count as usize).collect();
        forward.shuffle(random.bits());
        let mut backward = forward.clone();
        forward
            .iter()
            .zip(0..=u8::MAX)
            .for_each(|(&index, number)| backward[usize::from(index)] = number);
        Self::Listed { forward, backward }
    }

    #[inline]
    pub(crate) fn index_of(&self, number: u64) -> u64 {
        match self {
            Self::Listed { forward, .. } => forward[number as usize].into(),
            Self::Cipher(cipher) => cipher.within_count(number, Feistel::forward),
        }
    }

    #[inline]
    pub(crate) fn number_at(&self, index: u64) -> u64 {
        match self {
            Self::Listed { backward, .. } => backward[index as usize].into(),
            Self::Cipher(cipher) => cipher.within_count(index, Feistel::backward),
        }
    }
}

impl Feistel {
    /// The grid's last row may run past the count. A number that lands there is sent on.
    #[inline]
    fn within_count(&self, number: u64, step: impl Fn(&Self, u64) -> u64) -> u64 {
        let mut next = step(self, number);
        while next >= self.count {
            next = step(self, next);
        }
        next
    }

    #[inline]
    fn forward(&self, number: u64) -> u64 {
        let mut row = number >> self.bits;
        let mut column = number & ((1 << self.bits) - 1);
        for [first, second] in self.keys {
            row = self.wrapped(row + hash(column, first, self.rows));
            column ^= hash(row, second, 1 << self.bits);
        }
        row << self.bits | column
    }

    #[inline]
    fn backward(&self, number: u64) -> u64 {
        let mut row = number >> self.bits;
        let mut column = number & ((1 << self.bits) - 1);
        for [first, second] in self.keys.into_iter().rev() {
            column ^= hash(row, second, 1 << self.bits);
            row = self.wrapped(row + self.rows - hash(column, first, self.rows));
        }
        row << self.bits | column
    }

    #[inline]
    fn wrapped(&self, row: u64) -> u64 {
        row.min(row.wrapping_sub(self.rows))
    }
}

/// A number below `range`, which is at most 2³².
#[inline]
fn hash(number: u64, key: u64, range: u64) -> u64 {
    let mixed = (number ^ key).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let mixed = (mixed ^ mixed >> 32).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    ((mixed >> 32) * range) >> 32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_can_be_followed_both_ways() {
        for count in [1, 256, 257, 1000, 4099] {
            let shuffle = Shuffle::new(count, &mut Random::new(1, count));
            for number in 0..count {
                assert!(shuffle.index_of(number) < count);
                assert_eq!(shuffle.number_at(shuffle.index_of(number)), number);
            }
        }
    }

    /// Pearson's statistic has a mean of 298 and a standard deviation of 24.4. The bound is five of those.
    #[test]
    fn neighbours_land_at_any_distance_equally_often() {
        let mut random = Random::new(1, 0);
        let mut counts = [0.0_f64; 300];
        for _ in 0..299_000 {
            let shuffle = Shuffle::new(300, &mut random);
            counts[((300 + shuffle.index_of(7) - shuffle.index_of(6)) % 300) as usize] += 1.0;
        }
        let statistic: f64 =
            counts[1..].iter().map(|count| (count - 1000.0).powi(2) / 1000.0).sum();
        assert!((statistic - 298.0).abs() < 122.0, "{statistic}");
    }
}
