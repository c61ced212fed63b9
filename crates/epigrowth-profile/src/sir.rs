use epigrowth_lotka_euler::{Affine, Argument, Error, Scaled, Transform};

use crate::curve::Piece;
use crate::error::non_negative;
use crate::profile::scaled_rate;
use crate::stages::transform::with_turnover;
use crate::{
    Activity, Contacts, Course, Cumulative, Curve, Delay, Fineness, InvalidProfile, Leg, Phase,
    Profile, Sampler, Totals, WithTurnover, sampler_from_fn,
};

/// Contacts at a constant rate λ, for a random infectious period: the standard stochastic SIR.
///
/// With U the transform of the period's survival function, K0(z) = λ U(z) and K1(z) = λ U(z + λ).
/// Each of a profile's [`Stages`](crate::Stages) is one of these.
///
/// ```
/// use epigrowth_lotka_euler::solve;
/// use epigrowth_profile::{Contacts, Gamma, Profile, Sir};
///
/// // With 4 onward edges and recovery at rate γ, the growth rate is (4 - 1) λ - γ.
/// let profile = Sir::new(0.5, Gamma::exponential_from_rate(1.0)?)?;
/// let mut first_contacts = profile.transform(Contacts::First, 1.0)?;
/// let rate = solve(&mut first_contacts, 4.0)?.rate().unwrap();
/// assert!((rate - 0.5).abs() < 1e-10);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sir {
    pub(crate) rate: f64,
    pub(crate) period: Delay,
}

struct Rates {
    /// The rate of contacts.
    rate: f64,
    /// The rate at which contacts use the edge up.
    used_up: f64,
}

impl Sir {
    /// Contacts at `rate` along each edge, throughout `period`.
    ///
    /// # Errors
    ///
    /// If `rate` is negative or not finite.
    pub fn new(rate: f64, period: impl Into<Delay>) -> Result<Self, InvalidProfile> {
        Ok(Self { rate: non_negative("rate", rate)?, period: period.into() })
    }

    pub(crate) fn transmits(&self) -> bool {
        self.rate > 0.0 && self.period.mean() > 0.0
    }

    pub(crate) fn activity(&self) -> Activity {
        Activity::Steady { rate: self.rate, duration: Some(self.period.clone().into()) }
    }

    fn rates(&self, of: Contacts, scale: f64) -> Result<Rates, Error> {
        let rate = scaled_rate(self.rate, scale)?;
        Ok(Rates { rate, used_up: if of == Contacts::First { rate } else { 0.0 } })
    }

    /// The transform of the period's ends that find the edge still open: M(z + λ), or M(z).
    pub(crate) fn passage(
        &self,
        of: Contacts,
        scale: f64,
    ) -> Result<Box<dyn Transform + '_>, Error> {
        Ok(Box::new(Affine::shifted(
            self.period.family().density(),
            self.rates(of, scale)?.used_up,
        )))
    }

    /// The mean number of contacts by each time.
    pub(crate) fn contacts_by_time(&self, of: Contacts, scale: f64) -> Result<Cumulative, Error> {
        let Rates { rate, used_up } = self.rates(of, scale)?;
        let period = self.period.family();
        let total = self.transform(of, scale)?.at(Argument::ZERO)?.value();
        let density = |t: f64| rate * (-used_up * t).exp() * period.ccdf(t);
        Cumulative::from_density(total, total / rate, period.corners(), density)
    }

    /// The chance that the period has ended by each time with the edge still open.
    pub(crate) fn passages_by_time(
        &self,
        of: Contacts,
        scale: f64,
        contacts: Option<&Cumulative>,
    ) -> Result<Cumulative, Error> {
        let ends = self.period.cumulative()?;
        let used_up = self.rates(of, scale)?.used_up;
        let Some(contacts) = contacts.filter(|_| used_up > 0.0) else { return Ok(ends) };
        // Otherwise the period goes on with the edge open, or a contact has used it.
        let period = self.period.family();
        let passed = |t: f64| 1.0 - (-used_up * t).exp() * period.ccdf(t) - contacts.at(t);
        let total = (1.0 - contacts.total()).max(1e-300);
        Cumulative::fit(total, ends.end(), period.corners(), 1e-10 / total, passed)
    }
}

impl Profile for Sir {
    fn transform(&self, of: Contacts, scale: f64) -> Result<Box<dyn Transform + '_>, Error> {
        let Rates { rate, used_up } = self.rates(of, scale)?;
        let open = Affine::shifted(self.period.family().survival(), used_up);
        Ok(Box::new(Scaled::new(open, rate.ln())))
    }

    fn is_exact(&self) -> bool {
        true
    }

    fn with_turnover(&self) -> Option<WithTurnover<'_>> {
        Some(Box::new(move |scale, turnover| {
            with_turnover([(1.0, self, &[][..])], scale, turnover)
        }))
    }

    fn sampler(&self, _: Fineness) -> Result<Box<dyn Sampler + '_>, Error> {
        // A period of length 1 is stretched to each drawn length.
        Ok(sampler_from_fn([Piece::constant(0.0, 1.0, self.rate)], |unit, chance| {
            let length = self.period.draw(chance);
            Ok(Curve::new(unit).rescaled(length, length))
        }))
    }

    fn course(&self) -> Option<Course> {
        Some(Course::new(vec![Leg::new(1.0, self.activity(), Vec::new(), None)]))
    }

    fn totals(&self) -> Option<Totals> {
        Some(if self.transmits() {
            Totals::of_delay(&self.period, self.rate)
        } else {
            Totals::fixed(0.0)
        })
    }

    fn phases(&self) -> Option<Vec<Phase>> {
        let mut phases = Vec::new();
        let first = self.period.family().as_erlang()?.add_to(&mut phases, self.rate, &[]);
        phases[first].start = 1.0;
        Some(phases)
    }

    fn intervals(&self, of: Contacts, scale: f64) -> Result<Cumulative, Error> {
        self.contacts_by_time(of, scale)?.normalised()
    }
}
