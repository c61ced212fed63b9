use epigrowth_numerics::choose;
use epigrowth_profile::Chance;
use rand::distr::Open01;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::{Exp1, Gamma};
use rand_xoshiro::Xoshiro256PlusPlus;

/// One stream of random numbers.
#[derive(Clone, Debug)]
pub struct Random {
    bits: Xoshiro256PlusPlus,
    /// The last shape that was asked for, which is mostly the next one too.
    gamma: Option<(f64, Gamma<f64>)>,
}

impl Random {
    /// The stream with this number. It depends on nothing but that and the seed.
    pub fn new(seed: u64, stream: u64) -> Self {
        let mut keys = ChaCha8Rng::seed_from_u64(seed);
        keys.set_stream(stream);
        Self { bits: Xoshiro256PlusPlus::from_rng(&mut keys), gamma: None }
    }

    /// The generator itself.
    #[inline]
    pub fn bits(&mut self) -> &mut impl rand::Rng {
        &mut self.bits
    }

    /// An index, drawn by these `weights`. There is none if they are all 0, or rarely through rounding.
    pub(crate) fn choose(&mut self, weights: &[f64]) -> Option<usize> {
        choose(weights.iter().copied().enumerate(), weights.iter().sum(), self.uniform())
    }

    #[inline]
    pub(crate) fn exponential(&mut self) -> f64 {
        self.bits.sample(Exp1)
    }
}

impl Chance for Random {
    fn uniform(&mut self) -> f64 {
        self.bits.sample(Open01)
    }

    /// By rejection, which is some fifty times as fast as the quantile.
    fn gamma(&mut self, shape: f64) -> f64 {
        if self.gamma.is_none_or(|(known, _)| known != shape) {
            self.gamma = Gamma::new(shape, 1.0).ok().map(|law| (shape, law));
        }
        self.gamma.as_ref().map_or(f64::NAN, |(_, law)| self.bits.sample(law))
    }
}
