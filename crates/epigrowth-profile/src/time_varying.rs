mod partners;

use epigrowth_lotka_euler::{Error, Scaled, Transform};

use crate::curve::Piece;
use crate::error::{non_negative, positive};
use crate::profile::scaled_rate;
use crate::total::Total;
use crate::{
    Activity, Contacts, Course, Cumulative, Curve, Delay, Fineness, Gamma, InvalidProfile, Leg,
    Profile, Sampler, Totals, WithTurnover, sampler_from_fn,
};

/// Contacts at the rate A f(t): a total infectivity A, spread over time by a density f.
///
/// A [constant](crate::Discrete::constant) timing is the Reed-Frost model, and a
/// [uniform](crate::Histogram::uniform) one is the paper's Heaviside profile.
///
/// ```
/// use epigrowth_lotka_euler::Argument;
/// use epigrowth_profile::{Contacts, Gamma, Profile, TimeVarying};
///
/// // Whatever the timing, an edge transmits with probability 1 - e^(-A).
/// let profile = TimeVarying::new(0.5, Gamma::from_mean_sd(5.0, 2.0)?)?;
/// let first = profile.transform(Contacts::First, 1.0)?.at(Argument::ZERO)?;
/// assert!((first.value() - (1.0 - (-0.5_f64).exp())).abs() < 1e-12);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct TimeVarying {
    timing: Delay,
    total: Total,
}

impl TimeVarying {
    /// `total` contacts along each edge on average, at times drawn from `timing`.
    ///
    /// # Errors
    ///
    /// If `total` is negative or not finite.
    pub fn new(total: f64, timing: impl Into<Delay>) -> Result<Self, InvalidProfile> {
        let total = Total { mean: non_negative("total", total)?, dispersion: None };
        Ok(Self { total, timing: timing.into() })
    }

    /// This profile with another mean total. The two share the work that was done on their timing.
    ///
    /// # Errors
    ///
    /// If `total` is negative or not finite.
    #[inline]
    pub fn with_total(&self, total: f64) -> Result<Self, InvalidProfile> {
        let total = self.total.with_mean(non_negative("total", total)?);
        Ok(Self { total, timing: self.timing.clone() })
    }

    /// Lets the total differ between people, as a gamma distribution with this shape.
    ///
    /// A dispersion of 1 is the paper's Marshall-Olkin case, and an infinite one is a fixed total.
    ///
    /// # Errors
    ///
    /// Unless `dispersion` is positive.
    pub fn with_dispersion(self, dispersion: f64) -> Result<Self, InvalidProfile> {
        let dispersion = (dispersion != f64::INFINITY).then(|| positive("dispersion", dispersion));
        Ok(Self { total: Total { dispersion: dispersion.transpose()?, ..self.total }, ..self })
    }
}

impl Profile for TimeVarying {
    fn transform(&self, of: Contacts, scale: f64) -> Result<Box<dyn Transform + '_>, Error> {
        let total = self.total.with_mean(scaled_rate(self.total.mean, scale)?);
        let timing = self.timing.family();
        Ok(match of {
            Contacts::First if total.mean > 0.0 => self.timing.first_contacts(total),
            _ => Box::new(Scaled::new(timing.density(), total.mean.ln())),
        })
    }

    fn is_exact(&self) -> bool {
        true
    }

    fn with_turnover(&self) -> Option<WithTurnover<'_>> {
        Some(Box::new(|scale, turnover| partners::transform(self, scale, turnover)))
    }

    fn sampler(&self, fineness: Fineness) -> Result<Box<dyn Sampler + '_>, Error> {
        let density = self.timing.family().pieces(fineness)?;
        let add = |sum: &mut f64, piece: &Piece| {
            *sum += piece.mass();
            Some(*sum)
        };
        let masses_by: Vec<f64> = density.iter().scan(0.0, add).collect();
        Ok(sampler_from_fn((density, masses_by), |(density, masses_by), chance| {
            let share = self.total.dispersion.map_or(1.0, |shape| chance.gamma(shape) / shape);
            Ok(Curve::new(density).with_sums(masses_by).rescaled(share * self.total.mean, 1.0))
        }))
    }

    fn course(&self) -> Option<Course> {
        let activity = Activity::Timed { total: self.total, timing: self.timing.clone().into() };
        Some(Course::new(vec![Leg::new(1.0, activity, Vec::new(), None)]))
    }

    fn totals(&self) -> Option<Totals> {
        let Some(shape) = self.total.dispersion else {
            return Some(Totals::fixed(self.total.mean));
        };
        Some(Totals::of_delay(&Gamma::from_shape_mean(shape, 1.0).ok()?.into(), self.total.mean))
    }

    fn intervals(&self, of: Contacts, scale: f64) -> Result<Cumulative, Error> {
        let total = self.total.with_mean(scaled_rate(self.total.mean, scale)?);
        let timing = self.timing.family();
        let transmissibility = total.contact_by(1.0);
        match of {
            Contacts::All => self.timing.cumulative(),
            Contacts::First => Cumulative::from_cdf(timing.mean(), &timing.corners(), |t| {
                total.contact_by(timing.cdf(t)) / transmissibility
            }),
        }
    }
}
