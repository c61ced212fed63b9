use std::sync::Arc;

use epigrowth_lotka_euler::{Error, Product, Transform};

use crate::turnover::{AfterDelay, ByStub, Relaxation};
use crate::{
    Chance, Contacts, Course, Cumulative, Curve, Delay, Fineness, Phase, Profile, Sampler, Totals,
    Turnover, WithTurnover,
};

/// Any profile, after a latent delay in which nothing is transmitted.
///
/// ```
/// use epigrowth_lotka_euler::Argument;
/// use epigrowth_profile::{Contacts, Discrete, Gamma, Latent, Profile, Sir};
///
/// // In this SEIR model, contacts come 3 + 2 days after infection on average.
/// let infectious = Sir::new(0.1, Gamma::exponential_from_mean(2.0)?)?;
/// let profile = Latent::new(Discrete::constant(3.0)?, infectious);
/// let contacts = profile.transform(Contacts::All, 1.0)?.at(Argument::ZERO)?;
/// assert!((contacts.mean() - 5.0).abs() < 1e-12);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Latent<P> {
    delay: Delay,
    profile: Arc<P>,
}

/// A profile taken apart at the end of its latent period.
#[derive(Clone, Debug)]
pub struct Latency<'a> {
    pub(crate) delay: &'a Delay,
    /// What follows the latent period, before any rescaling.
    pub(crate) rest: Arc<dyn Profile>,
    /// The scales by which the latent period and the rest together are [`Rescaled`](crate::Rescaled) to give the profile.
    pub(crate) infectivity: f64,
    pub(crate) time: f64,
}

impl<P: Profile> Latent<P> {
    /// `profile`, begun after `delay`. The two are independent.
    pub fn new(delay: impl Into<Delay>, profile: P) -> Self {
        Self { delay: delay.into(), profile: Arc::new(profile) }
    }
}

impl<P: Profile + 'static> Profile for Latent<P> {
    fn is_exact(&self) -> bool {
        self.profile.is_exact()
    }

    fn sampler(&self, fineness: Fineness) -> Result<Box<dyn Sampler + '_>, Error> {
        Ok(Box::new(Delayed { delay: &self.delay, curves: self.profile.sampler(fineness)? }))
    }

    fn transform(&self, of: Contacts, scale: f64) -> Result<Box<dyn Transform + '_>, Error> {
        Ok(Box::new(Product(self.delay.family().density(), self.profile.transform(of, scale)?)))
    }

    fn with_turnover(&self) -> Option<WithTurnover<'_>> {
        let plain = self.profile.with_turnover()?;
        Some(Box::new(move |scale, turnover| {
            let rest = |is_open| plain(scale, Turnover { is_open, ..turnover });
            Ok(Box::new(AfterDelay {
                delay: Relaxation::new(|| self.delay.family().density(), 0.0, turnover),
                rest: ByStub { open: rest(true)?, closed: rest(false)? },
                turnover,
            }))
        }))
    }

    fn stage_names(&self) -> &[String] {
        self.profile.stage_names()
    }

    fn course(&self) -> Option<Course> {
        Some(self.profile.course()?.after_latent(&self.delay))
    }

    fn totals(&self) -> Option<Totals> {
        self.profile.totals()
    }

    fn phases(&self) -> Option<Vec<Phase>> {
        let delay = self.delay.family().as_erlang()?;
        let mut phases = self.profile.phases()?;
        let starts = phases.iter_mut().map(|phase| std::mem::take(&mut phase.start)).enumerate();
        let next: Vec<_> = starts.filter(|&(_, chance)| chance > 0.0).collect();
        let first = delay.add_to(&mut phases, 0.0, &next);
        phases[first].start = 1.0;
        Some(phases)
    }

    fn latency(&self) -> Option<Latency<'_>> {
        Some(Latency {
            delay: &self.delay,
            rest: self.profile.clone(),
            infectivity: 1.0,
            time: 1.0,
        })
    }

    fn intervals(&self, of: Contacts, scale: f64) -> Result<Cumulative, Error> {
        self.delay.cumulative()?.followed_by(&self.profile.intervals(of, scale)?)
    }
}

struct Delayed<'a> {
    delay: &'a Delay,
    curves: Box<dyn Sampler + 'a>,
}

impl Sampler for Delayed<'_> {
    fn draw(&mut self, chance: &mut dyn Chance) -> Result<Curve<'_>, Error> {
        let delay = self.delay.draw(chance);
        Ok(self.curves.draw(chance)?.delayed(delay))
    }

    fn has_heavy_tail(&self) -> bool {
        self.delay.has_heavy_tail() || self.curves.has_heavy_tail()
    }
}
