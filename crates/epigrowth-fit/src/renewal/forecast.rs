//! What will be reported: a Poisson count, whose mean has both gamma noise and a lognormal error.

use super::Expected;

/// The largest count that a bound may be.
const MAX_COUNT: f64 = 1e15;

impl Expected {
    /// The least count that is not exceeded with the chance that lies below a normal `score`.
    pub fn quantile(self, score: f64) -> f64 {
        let [mut low, mut high] = [-1.0, MAX_COUNT];
        while high - low > 1.0 {
            let middle = if high > 4.0 * (low + 2.0) {
                ((low + 2.0) * high).sqrt()
            } else {
                low.midpoint(high)
            }
            .floor();
            *(if self.score_of(middle) >= score { &mut high } else { &mut low }) = middle;
        }
        high
    }

    /// The normal score of the chance of at most this many cases.
    ///
    /// That is the chance that the next event of a Poisson process comes after the mean. The logarithm of their ratio has
    /// known cumulants, and is taken for a shifted gamma variable, by the rule of Wilson and Hilferty (1931).
    fn score_of(self, cases: f64) -> f64 {
        let shape = self.overdispersion.max(1e-12).recip();
        let [of_event, of_noise] = [cases + 1.0, shape].map(cumulants_of_ln_gamma);
        let mean = of_event[0] - (of_noise[0] - shape.ln()) - self.ln_mean.mean;
        let sd = (of_event[1] + of_noise[1] + self.ln_mean.variance).sqrt();
        let skew = (of_event[2] - of_noise[2]) / sd.powi(3);
        if skew.abs() < 1e-6 {
            mean / sd
        } else {
            6.0 / skew * (1.0 - (1.0 - skew * mean / sd / 2.0).cbrt()) - skew / 6.0
        }
    }
}

/// The first three cumulants of the logarithm of a gamma variable with this shape, which are polygamma functions.
fn cumulants_of_ln_gamma(shape: f64) -> [f64; 3] {
    let [second, third] =
        [2, 3].map(|power| (0..6).map(|step| (shape + f64::from(step)).powi(-power)).sum::<f64>());
    let x = (shape + 6.0).recip();
    [
        xsf::digamma(shape),
        second + x + x * x / 2.0 + x.powi(3) / 6.0,
        -2.0 * third - x * x - x.powi(3) - x.powi(4) / 2.0,
    ]
}

#[test]
fn the_quantiles_are_those_of_drawn_counts() {
    use rand::{RngExt, SeedableRng};
    use rand_distr::{Gamma, LogNormal, Poisson};

    let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    for [mean, sd, overdispersion] in
        [[3.0_f64, 0.1, 0.01], [40.0, 0.02, 0.3], [500.0, 0.8, 0.05], [1e5, 0.01, 1e-4]]
    {
        let mut draw = || {
            let noise = random.sample(Gamma::new(overdispersion.recip(), overdispersion).unwrap());
            let mean = noise * random.sample(LogNormal::new(mean.ln(), sd).unwrap());
            random.sample(Poisson::new(mean).unwrap())
        };
        let mut counts: Vec<f64> = (0..40_000).map(|_| draw()).collect();
        counts.sort_by(f64::total_cmp);
        let expected = Expected {
            ln_mean: super::Normal { mean: mean.ln(), variance: sd * sd },
            overdispersion,
        };
        for (score, drawn) in [(-1.96, counts[1000]), (0.0, counts[20_000]), (1.96, counts[39_000])]
        {
            assert!(
                (expected.quantile(score) - drawn).abs()
                    <= 1.0 + 0.03 * (drawn - mean).abs() + 0.01 * drawn,
                "{mean} {score} {drawn}"
            );
        }
    }
}
