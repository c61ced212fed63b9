use std::f64::consts::SQRT_2;

/// How far something in a log is from the model.
#[derive(Clone, Copy, Debug)]
pub struct Departure {
    /// Observed over expected.
    pub ratio: f64,
    /// The standard error of the ratio.
    pub error: f64,
    /// The chance that a sound simulator departs as far.
    pub p_value: f64,
}

impl Departure {
    /// The departure of a ratio whose error is normal.
    pub fn new(ratio: f64, error: f64) -> Self {
        Self { ratio, error, p_value: both_tails((ratio - 1.0) / error.max(1e-12)) }
    }

    /// The departure from 1 that a check at this `level` catches 95 times in 100.
    pub fn detectable(self, level: f64) -> f64 {
        (threshold(level) + xsf::ndtri(0.95)) * self.error
    }
}

/// The chance that a standard normal is further from 0 than `z`.
pub(super) fn both_tails(z: f64) -> f64 {
    libm::erfc(z.abs() / SQRT_2)
}

/// The normal score beyond which a two-sided check at this `level` fails.
pub(super) fn threshold(level: f64) -> f64 {
    -xsf::ndtri(level / 2.0)
}

/// With fewer infections than this, seen or expected, their sum is too far from normal.
pub(super) const MIN_INFECTIONS: f64 = 100.0;
