//! Isolation whose delay runs from the entry into a stage. Only the contacts after that entry change.

use epigrowth_lotka_euler::{Affine, Argument, Error, Product, Scaled, Transform};

use super::{Isolated, Sum};
use crate::profile::scaled_rate;
use crate::{Contacts, Cumulative, Profile, Split};

#[derive(Debug)]
pub(super) struct FromStage {
    pub(super) split: Split,
    /// The contacts from the entry on, under isolation.
    pub(super) rest: Isolated,
}

impl FromStage {
    pub(super) fn transform(
        &self,
        of: Contacts,
        scale: f64,
    ) -> Result<Box<dyn Transform + '_>, Error> {
        let Split { before, start, arrivals, infectivity, time, .. } = &self.split;
        let scale = scaled_rate(*infectivity, scale)?;
        let rest = || self.rest.transform(of, scale);
        let after =
            Sum(Scaled::new(rest()?, start.ln()), Product(arrivals.transform(of, scale)?, rest()?));
        Ok(Box::new(Affine::stretched(Sum(before.transform(of, scale)?, after), *time)))
    }

    pub(super) fn intervals(&self, of: Contacts, scale: f64) -> Result<Cumulative, Error> {
        let Split { before, start, arrivals, infectivity, time, .. } = &self.split;
        let scale = scaled_rate(*infectivity, scale)?;
        let mass =
            |mut own: Box<dyn Transform + '_>| own.at(Argument::ZERO).map(|point| point.value());
        let early = mass(before.transform(of, scale)?)?;
        let arriving = mass(arrivals.transform(of, scale)?)?;
        let late = mass(self.rest.transform(of, scale)?)?;

        let mut parts = Vec::new();
        if early > 0.0 {
            parts.push((early, before.intervals(of, scale)?));
        }
        if late > 0.0 {
            let rest = self.rest.intervals(of, scale)?;
            if arriving > 0.0 {
                parts.push((
                    arriving * late,
                    arrivals.times(of, scale)?.normalised()?.followed_by(&rest)?,
                ));
            }
            parts.extend((*start > 0.0).then_some((start * late, rest)));
        }
        let parts: Vec<_> = parts.iter().map(|(mass, part)| (*mass, part)).collect();
        Ok(Cumulative::mixture(&parts)?.normalised()?.stretched(*time))
    }
}
