use epigrowth_lotka_euler::{Affine, Error, Transform};

use crate::error::{non_negative, positive};
use crate::profile::scaled_rate;
use crate::sampler::{self, Keeps};
use crate::{
    Contacts, Course, Cumulative, Fineness, InvalidProfile, Latency, Phase, Profile, Sampler,
    Split, Totals, Turnover, WithTurnover,
};

/// Any profile, made c times as infectious and s times as slow: c Λ(t / s) / s.
#[derive(Clone, Debug)]
pub struct Rescaled<P> {
    profile: P,
    infectivity: f64,
    time: f64,
}

impl<P: Profile> Rescaled<P> {
    /// `profile`, with c = `infectivity_scale` and s = `time_scale`.
    ///
    /// # Errors
    ///
    /// Unless both are finite, c is 0 or more, and s is positive.
    pub fn new(
        profile: P,
        infectivity_scale: f64,
        time_scale: f64,
    ) -> Result<Self, InvalidProfile> {
        let infectivity = non_negative("infectivity_scale", infectivity_scale)?;
        Ok(Self { profile, infectivity, time: positive("time_scale", time_scale)? })
    }
}

impl<P: Profile> Profile for Rescaled<P> {
    fn is_exact(&self) -> bool {
        self.profile.is_exact()
    }

    fn sampler(&self, fineness: Fineness) -> Result<Box<dyn Sampler + '_>, Error> {
        let keeps = Keeps { smoothness: true, heavy_tail: true };
        Ok(sampler::map(self.profile.sampler(fineness)?, keeps, |curve, _, _| {
            Ok(curve.rescaled(self.infectivity, self.time))
        }))
    }

    fn transform(&self, of: Contacts, scale: f64) -> Result<Box<dyn Transform + '_>, Error> {
        let transform = self.profile.transform(of, scaled_rate(self.infectivity, scale)?)?;
        Ok(if self.time == 1.0 {
            transform
        } else {
            Box::new(Affine::stretched(transform, self.time))
        })
    }

    fn with_turnover(&self) -> Option<WithTurnover<'_>> {
        let plain = self.profile.with_turnover()?;
        Some(Box::new(move |scale, turnover| {
            let turnover = Turnover { rate: turnover.rate * self.time, ..turnover };
            let transform = plain(scaled_rate(self.infectivity, scale)?, turnover)?;
            Ok(Box::new(Affine::stretched(transform, self.time)))
        }))
    }

    fn stage_names(&self) -> &[String] {
        self.profile.stage_names()
    }

    fn split_at(&self, stage: &str) -> Option<Split> {
        let own = self.profile.split_at(stage)?;
        Some(Split {
            infectivity: own.infectivity * self.infectivity,
            time: own.time * self.time,
            ..own
        })
    }

    fn course(&self) -> Option<Course> {
        Some(self.profile.course()?.rescaled(self.infectivity, self.time))
    }

    fn totals(&self) -> Option<Totals> {
        Some(self.profile.totals()?.scaled(self.infectivity))
    }

    fn phases(&self) -> Option<Vec<Phase>> {
        let mut phases = self.profile.phases()?;
        for phase in &mut phases {
            phase.rate *= self.infectivity / self.time;
            phase.exit /= self.time;
            phase.moves.iter_mut().for_each(|(_, rate)| *rate /= self.time);
        }
        Some(phases)
    }

    fn latency(&self) -> Option<Latency<'_>> {
        let own = self.profile.latency()?;
        Some(Latency {
            infectivity: own.infectivity * self.infectivity,
            time: own.time * self.time,
            ..own
        })
    }

    fn intervals(&self, of: Contacts, scale: f64) -> Result<Cumulative, Error> {
        Ok(self.profile.intervals(of, scaled_rate(self.infectivity, scale)?)?.stretched(self.time))
    }
}
