//! A sample with a little more weight on some of its people, which shows how results depend on them.

use epigrowth_lotka_euler::{Error, Scaled, Transform};
use epigrowth_monte_carlo::{Measure, RarePerson};
use epigrowth_profile::{Contacts, Fineness, Profile, Sampler, Totals, WithTurnover};

use super::by_scale::{ByScale, Scale};
use super::sample::{Sample, Transforms};
use crate::problem::StandIn;

/// A sample with jackknife weights: one replicate counts twice, or some people are added.
#[derive(Debug)]
pub(super) struct ReweightedSample<'a> {
    sample: &'a Sample,
    on: Extra<'a>,
    transforms: ByScale<Transforms>,
    others: Vec<Self>,
}

/// Who is added to a sample.
#[derive(Clone, Copy, Debug)]
pub(super) enum Extra<'a> {
    Nobody,
    /// This replicate, which then counts twice.
    Replicate(usize),
    /// One person, who is then this share of the sample.
    Person(&'a RarePerson, f64),
    /// This share of people who make no contact.
    Idle(f64),
}

impl<'a> ReweightedSample<'a> {
    pub(super) fn new(sample: &'a Sample, on: Extra<'a>) -> Self {
        let others = sample.others().iter().map(|other| Self::new(other, on)).collect();
        Self { sample, on, transforms: ByScale::new(), others }
    }

    fn transform_at(&self, of: Contacts, scale: Scale) -> Result<Box<dyn Transform + '_>, Error> {
        let reweight = || Ok(Transforms::of(&self.measure(scale)?));
        Ok(self.transforms.get_or_make(scale, reweight)?.get(of))
    }

    fn measure(&self, scale: Scale) -> Result<Measure, Error> {
        let integrals = self.sample.at(scale)?;
        let mut measure = integrals.pooled.clone();
        match self.on {
            Extra::Nobody => {}
            Extra::Replicate(replicate) => measure.add(&integrals.replicates[replicate], 1.0),
            Extra::Idle(share) => measure.dilute(share),
            Extra::Person(person, share) => {
                if let Some(contacts) = self.sample.contacts_of(person, scale)? {
                    measure.add(&contacts, share * self.sample.curves() as f64);
                }
            }
        }
        Ok(measure)
    }
}

impl Profile for ReweightedSample<'_> {
    fn transform(&self, of: Contacts, scale: f64) -> Result<Box<dyn Transform + '_>, Error> {
        let transform = self.transform_at(of, scale.into())?;
        // Thinning can put a transmissibility over 1. Results then hold it at 1, and would not move.
        let overshoot = self.sample.at(scale)?.overshoot;
        Ok(match of {
            Contacts::First if overshoot > 1.0 => Box::new(Scaled::new(transform, -overshoot.ln())),
            _ => transform,
        })
    }

    fn with_turnover(&self) -> Option<WithTurnover<'_>> {
        Some(Box::new(|scale, turnover| {
            self.transform_at(Contacts::All, Scale::with_turnover(scale, turnover))
        }))
    }

    fn sampler(&self, fineness: Fineness) -> Result<Box<dyn Sampler + '_>, Error> {
        self.sample.problem.system.profile.sampler(fineness)
    }

    fn totals(&self) -> Option<Totals> {
        Some(self.measure(1.0.into()).ok()?.totals())
    }
}

impl StandIn for ReweightedSample<'_> {
    fn others(&self) -> &Vec<Self> {
        &self.others
    }
}
