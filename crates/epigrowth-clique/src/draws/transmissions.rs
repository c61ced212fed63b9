use std::iter::Sum;
use std::ops::{Add, Mul};

/// Some transmissions, each weighted by how common its infector is among the cases of a growing epidemic.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Transmissions {
    /// The sum of the transmissions' weights.
    pub count: f64,
    /// The sum of the transmissions' weights times their generation intervals.
    pub time: f64,
}

impl Transmissions {
    /// `count` transmissions, whose mean generation interval is `interval`.
    pub fn new(count: f64, interval: f64) -> Self {
        Self { count, time: count * interval }
    }
}

impl Add for Transmissions {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { count: self.count + other.count, time: self.time + other.time }
    }
}

impl Mul<f64> for Transmissions {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self { count: self.count * factor, time: self.time * factor }
    }
}

impl Sum for Transmissions {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        all.fold(Self::default(), Add::add)
    }
}
