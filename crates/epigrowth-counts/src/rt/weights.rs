//! A delay between two times that are each known only by their step.

/// The chance of each lag of 0, 1, 2, ... steps.
#[derive(Clone, Debug)]
pub(super) struct Weights {
    pub(super) chances: Vec<f64>,
    /// Whether the delay itself lies on whole steps, so that the weights add no spread to it.
    pub(super) is_exact: bool,
}

/// How much of a delay's tail may be cut off, which is more once it is long, since the work grows with its square.
#[derive(Clone, Copy)]
pub(super) struct Tail {
    pub(super) share: f64,
    pub(super) long: usize,
}

/// The most steps that a delay may last, but for its last thousandth.
pub(super) const MAX_LAG: usize = 300;
const LONG_SHARE: f64 = 1e-3;
const POINTS: u32 = 64;

impl Weights {
    /// The weights ∫ max(1 - |t - k|, 0) f(t) dt, for the `cdf` of a delay in steps, unless that lasts too long.
    pub(super) fn of(cdf: impl Fn(f64) -> f64, tail: Tail) -> Option<Self> {
        let (mut chances, mut so_far, mut is_exact) = (Vec::new(), 0.0, true);
        while 1.0 - so_far > if chances.len() < tail.long { tail.share } else { LONG_SHARE } {
            let lag = chances.len() as f64;
            if chances.len() > MAX_LAG {
                return None;
            }
            let at = |point: u32| cdf(lag + (f64::from(point) + 0.5) / f64::from(POINTS));
            let mean = (0..POINTS).map(at).sum::<f64>() / f64::from(POINTS);
            is_exact &= at(POINTS - 1) - at(0) < 1e-9;
            chances.push((mean - std::mem::replace(&mut so_far, mean)).max(0.0));
        }
        chances.iter_mut().for_each(|chance| *chance /= so_far);
        Some(Self { chances, is_exact })
    }

    /// The weights of a delay of exactly so many steps.
    pub(super) fn fixed(lag: usize) -> Self {
        Self { chances: (0..=lag).map(|own| f64::from(own == lag)).collect(), is_exact: true }
    }

    /// The even mixture of several.
    pub(super) fn mean_of(all: &[Self]) -> Self {
        let length = all.iter().map(|own| own.chances.len()).max().unwrap_or(0);
        let chance = |lag: usize| {
            all.iter().filter_map(|own| own.chances.get(lag)).sum::<f64>() / all.len() as f64
        };
        Self {
            chances: (0..length).map(chance).collect(),
            is_exact: all.iter().all(|own| own.is_exact),
        }
    }

    /// The logarithm of new infections over the weighted past ones, at a steady `rate` per step, with its slope.
    fn ln_ratio(&self, rate: f64) -> [f64; 2] {
        let terms = self
            .chances
            .iter()
            .zip(0..)
            .map(|(chance, lag)| (chance * (-rate * f64::from(lag)).exp(), f64::from(lag)));
        let [sum, moment] =
            terms.fold([0.0; 2], |[sum, moment], (term, lag)| [sum + term, moment + lag * term]);
        [-sum.ln(), moment / sum]
    }

    /// The logarithm of R under homogeneous mixing, at a steady `rate` per step. The weights' own spread is taken out.
    pub(super) fn ln_reproduction(&self, rate: f64) -> f64 {
        let spread =
            if self.is_exact || rate == 0.0 { 1.0 } else { (rate / 2.0).sinh() / (rate / 2.0) };
        self.ln_ratio(rate)[0] + 2.0 * spread.ln()
    }

    /// The steady rate per step that gives a ratio, if one does. The ratio's logarithm is concave in the rate.
    pub(super) fn rate(&self, ln_ratio: f64) -> Option<f64> {
        let mut rate = 0.0;
        for _ in 0..200 {
            let [own, slope] = self.ln_ratio(rate);
            let step = ((ln_ratio - own) / slope).clamp(-0.5, 0.5);
            rate += step;
            if step.abs() < 1e-12 {
                return Some(rate);
            }
        }
        None
    }
}

#[test]
fn a_continuous_delay_keeps_its_mean_and_its_reproduction_number() {
    let weights =
        Weights::of(|time| 1.0 - (-time / 4.0).exp(), Tail { share: 1e-12, long: MAX_LAG })
            .unwrap();
    assert!((epigrowth_fit::renewal::mean_of(&weights.chances) - 4.0).abs() < 1e-4);
    assert!((weights.ln_reproduction(0.2).exp() - 1.8).abs() < 2e-3);
    assert!((weights.rate(weights.ln_ratio(-0.1)[0]).unwrap() + 0.1).abs() < 1e-10);
}
