use std::fmt::{self, Debug};

use epigrowth_lotka_euler::Error;
use epigrowth_profile::curve::Fit;
use epigrowth_profile::{Chance, Curve, Fineness, Profile, Sampler};

use crate::{Parameter, heavy_tail, person};

/// A profile given by Rust functions of some random parameters.
///
/// ```
/// use epigrowth_monte_carlo::Closure;
/// use epigrowth_profile::{Fineness, Histogram, LogNormal, Profile};
///
/// let peak = Histogram::uniform(2.0, 6.0)?;
/// let height = LogNormal::from_mean_sd(0.2, 0.1)?;
/// let profile = Closure::new(
///     [peak.into(), height.into()],
///     |[peak, _]| peak + 12.0,
///     |t, [peak, height]| height * (-(t - peak).abs()).exp(),
/// );
///
/// // The median person peaks on day 4, and has made about half of their contacts by then.
/// let mut sampler = profile.sampler(Fineness::default())?;
/// let curve = sampler.draw(&mut || 0.5)?;
/// assert!((curve.time_at(curve.total() / 2.0) - 4.0).abs() < 0.02);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Closure<const N: usize, Until, Rate> {
    parameters: [Parameter; N],
    until: Until,
    rate: Rate,
}

impl<const N: usize, Until: Fn([f64; N]) -> f64, Rate: Fn(f64, [f64; N]) -> f64>
    Closure<N, Until, Rate>
{
    /// Each person draws the `parameters`, and makes contacts at `rate` from time 0 to `until`.
    ///
    /// Jumps and bends in the rate are found by themselves.
    pub fn new(parameters: [Parameter; N], until: Until, rate: Rate) -> Self {
        Self { parameters, until, rate }
    }
}

impl<const N: usize, Until, Rate> Debug for Closure<N, Until, Rate> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Closure").field("parameters", &self.parameters).finish_non_exhaustive()
    }
}

impl<const N: usize, Until, Rate> Profile for Closure<N, Until, Rate>
where
    Until: Fn([f64; N]) -> f64 + Send + Sync,
    Rate: Fn(f64, [f64; N]) -> f64 + Send + Sync,
{
    fn sampler(&self, fineness: Fineness) -> Result<Box<dyn Sampler + '_>, Error> {
        Ok(Box::new(ClosureSampler { profile: self, fit: Fit::new(fineness) }))
    }
}

struct ClosureSampler<'a, P> {
    profile: &'a P,
    fit: Fit,
}

impl<const N: usize, Until: Fn([f64; N]) -> f64, Rate: Fn(f64, [f64; N]) -> f64> Sampler
    for ClosureSampler<'_, Closure<N, Until, Rate>>
{
    fn draw(&mut self, chance: &mut dyn Chance) -> Result<Curve<'_>, Error> {
        let Closure { parameters, until, rate } = self.profile;
        let values = parameters.each_ref().map(|parameter| parameter.draw(chance));
        let drawn = (1..).map(|number| format!("parameter {number}")).zip(values);
        person::curve(&mut self.fit, &mut |time| rate(time, values), until(values), drawn)
    }

    fn has_heavy_tail(&self) -> bool {
        let Closure { parameters, until, .. } = self.profile;
        let until = |values: &[f64]| until(std::array::from_fn(|index| values[index]));
        parameters.iter().any(Parameter::has_heavy_tail) || heavy_tail::is_heavy(parameters, until)
    }
}
