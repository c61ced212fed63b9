//! Delays in whole units of time.

use epigrowth_lotka_euler::{Abscissa, Error, FromFn, Method, Transform};

use super::kind::Dimension::{Plain, Time};
use super::kind::{DelayKind, Form};
use super::{Delay, Discrete, Gamma};
use crate::curve::Piece;
use crate::family::Family;
use crate::quadrature::NodeCache;
use crate::timing::Timing;
use crate::total::Total;
use crate::{Fineness, InvalidProfile};

/// Which whole number a time goes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rounding {
    /// The next one.
    Up,
    /// The nearest one. A half goes up.
    Nearest,
    /// The last one.
    Down,
}

#[derive(Debug)]
struct Rounded {
    /// The delay's values, until those that are left are too rare to show in any probability.
    near: Discrete,
    /// The delay's values, until those that are left are too rare to show in a transform, though a decline magnifies them.
    far: Discrete,
    abscissa: Abscissa,
}

/// The chances of the tails that a rounded delay's `near` and `far` values leave out.
const NEAR: f64 = 1e-15;
const FAR: f64 = 1e-200;
/// The far values give a transform to ten digits over this share of the way to the abscissa.
const REACH: f64 = 0.95;
const MAX_VALUES: usize = 1_000_000;

pub(super) const GEOMETRIC: DelayKind = DelayKind {
    name: "geometric",
    parameters: &[("probability", Plain), ("mean", Time)],
    forms: &[
        Form::One(["probability"], Delay::geometric),
        Form::One(["mean"], |mean| match mean {
            1.0..f64::INFINITY => Delay::geometric(1.0 / mean),
            _ => Err(InvalidProfile::new(
                "mean",
                format!("must be finite, and 1 or more, got {mean}"),
            )),
        }),
    ],
};

impl Delay {
    /// A delay of 1, 2, 3 or more units of time, which ends after each with this `probability`.
    ///
    /// # Errors
    ///
    /// Unless the probability lies between 0.0001 and 1.
    pub fn geometric(probability: f64) -> Result<Self, InvalidProfile> {
        match probability {
            1.0 => Ok(Discrete::constant(1.0)?.into()),
            1e-4..1.0 => Self::from(Gamma::exponential_from_rate(-(-probability).ln_1p())?)
                .rounded(Rounding::Up),
            _ => Err(InvalidProfile::new(
                "probability",
                format!("must lie between 0.0001 and 1, such as 0.2; got {probability}"),
            )),
        }
    }

    /// This delay in whole units of time.
    ///
    /// ```
    /// use epigrowth_profile::{Delay, Histogram, Rounding};
    ///
    /// let delay = Delay::from(Histogram::uniform(1.0, 3.0)?);
    /// assert!((delay.rounded(Rounding::Up)?.mean() - 2.5).abs() < 1e-15);
    /// assert!((delay.rounded(Rounding::Down)?.mean() - 1.5).abs() < 1e-15);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it has over a million values that matter.
    pub fn rounded(&self, rounding: Rounding) -> Result<Self, InvalidProfile> {
        let family = self.family();
        let boundary = family.density().abscissa().boundary();
        // The last time that goes to each whole number.
        let last = |whole: f64| match rounding {
            Rounding::Up => whole,
            Rounding::Nearest => (whole + 0.5).next_down(),
            Rounding::Down => (whole + 1.0).next_down(),
        };
        let mut weights = vec![family.cdf(last(0.0))];
        let mut left = family.ccdf(last(0.0));
        let mut near = None;
        // A heavy tail allows no decline, and so needs no far values.
        while left > if boundary == 0.0 { NEAR } else { FAR } && weights.len() < MAX_VALUES {
            near = near.or((left <= NEAR).then_some(weights.len()));
            let [before, time] = [-1.0, 0.0].map(|back| last(weights.len() as f64 + back));
            let earlier = std::mem::replace(&mut left, family.ccdf(time));
            weights.push(
                if left > 0.5 { family.cdf(time) - family.cdf(before) } else { earlier - left }
                    .max(0.0),
            );
        }
        if left > NEAR {
            let problem = "would give the delay over a million values; take a longer unit of time, or leave it out";
            return Err(InvalidProfile::new("round", problem));
        }

        let times: Vec<f64> = (0..weights.len()).map(|whole| whole as f64).collect();
        let near = near.unwrap_or(weights.len());
        let reach = if left > FAR { 1.0 - 1e-10_f64.ln() / left.ln() } else { REACH };
        Ok(Self::new(Rounded {
            near: Discrete::new(&times[..near], &weights[..near])?,
            far: Discrete::new(&times, &weights)?,
            abscissa: if boundary.is_finite() {
                Abscissa::Finite(reach * boundary)
            } else {
                Abscissa::None
            },
        }))
    }
}

impl Family for Rounded {
    fn mean(&self) -> f64 {
        self.far.mean()
    }

    fn cdf(&self, t: f64) -> f64 {
        self.near.cdf(t)
    }

    fn ccdf(&self, t: f64) -> f64 {
        self.near.ccdf(t)
    }

    fn quantile(&self, share: f64) -> f64 {
        self.near.quantile(share)
    }

    fn pieces(&self, fineness: Fineness) -> Result<Vec<Piece>, Error> {
        self.near.pieces(fineness)
    }

    fn corners(&self) -> Vec<f64> {
        self.near.corners()
    }

    fn density(&self) -> Box<dyn Transform + '_> {
        self.limited(self.far.density())
    }

    fn survival(&self) -> Box<dyn Transform + '_> {
        self.limited(self.far.survival())
    }
}

impl Timing for Rounded {
    fn first_contacts<'a>(&'a self, total: Total, cache: &'a NodeCache) -> Box<dyn Transform + 'a> {
        self.limited(self.far.first_contacts(total, cache))
    }
}

impl Rounded {
    /// A transform of the far values, which holds only as far as the delay's abscissa.
    fn limited<'a>(&self, mut far: Box<dyn Transform + 'a>) -> Box<dyn Transform + 'a> {
        let at_zero = far.at_infinity();
        Box::new(
            FromFn::new(self.abscissa, Method::ClosedForm, move |z| far.at(z)).with_atom(at_zero),
        )
    }
}
