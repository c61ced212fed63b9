//! R in sliding windows, by the method of Cori and others (2013), with the prior that EpiEstim has by default.

/// The posterior of R in one window, which is a gamma distribution.
#[derive(Clone, Copy, Debug)]
pub struct WindowPosterior {
    shape: f64,
    rate: f64,
    /// The cases to expect in the window's last step if R were 1.
    pub infectiousness: f64,
}

/// The cases of one step.
#[derive(Clone, Copy, Debug)]
pub struct Cases {
    /// All that infect others.
    pub all: f64,
    /// Those that were infected here.
    pub local: f64,
}

/// The prior has a mean of 5 and a standard deviation of 5.
const PRIOR_SHAPE: f64 = 1.0;
const PRIOR_RATE: f64 = 0.2;

impl WindowPosterior {
    /// The mean.
    pub fn mean(self) -> f64 {
        self.shape / self.rate
    }

    /// The value that R lies below with this `chance`.
    pub fn quantile(self, chance: f64) -> f64 {
        xsf::gammaincinv(self.shape, chance) / self.rate
    }

    /// The chance that R is above 1.
    pub fn chance_above_one(self) -> f64 {
        xsf::gammaincc(self.shape, self.rate)
    }
}

/// The posterior for the `length` steps up to each one. The first window starts at the second step.
///
/// The `generation` interval has weights on 0, 1, 2, ... steps. A window with no earlier case has no posterior. A step
/// with no count is left out of its windows, and the other steps stand in for it as a source of infection.
pub fn windows(
    cases: &[Option<Cases>],
    generation: &[f64],
    length: usize,
) -> Vec<Option<WindowPosterior>> {
    let infectiousness = |step: usize| {
        let sources = || cases[..=step].iter().rev().zip(generation);
        let missing: f64 =
            sources().filter(|(own, _)| own.is_none()).map(|(_, weight)| weight).sum();
        let known: f64 =
            sources().filter_map(|(own, weight)| Some(own.as_ref()?.all * weight)).sum();
        known / (1.0 - missing).max(1e-9)
    };
    let infectiousness: Vec<f64> = (0..cases.len()).map(infectiousness).collect();
    let posterior = |last: usize| {
        let window = last.checked_sub(length)? + 1..=last;
        let known = window.filter_map(|step| Some((cases[step]?.local, infectiousness[step])));
        let (local, sources) = known.fold((0.0, 0.0), |sums, own| (sums.0 + own.0, sums.1 + own.1));
        (sources > 0.0).then(|| WindowPosterior {
            shape: PRIOR_SHAPE + local,
            rate: PRIOR_RATE + sources,
            infectiousness: infectiousness[last],
        })
    };
    (0..cases.len()).map(posterior).collect()
}
