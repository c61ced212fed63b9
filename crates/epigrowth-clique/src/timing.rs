//! Which way the times of an outbreak in a clique can be found.

use epigrowth_lotka_euler::{Argument, Error};
use epigrowth_profile::{Contacts, Phase, Profile};

use crate::chain;
use crate::clique::Clique;

/// What is known of when a profile's contacts come, beyond their transforms.
#[derive(Clone, Debug, PartialEq)]
pub enum ContactTiming {
    /// All contacts come this long after infection.
    Constant(f64),
    /// Contacts follow a Markov chain with these states.
    Markov(Vec<Phase>),
    /// Nothing is.
    Other,
}

/// A way to find the times of an outbreak in a clique.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Route {
    /// Two people are one edge.
    Edge,
    /// Every generation takes the same time.
    Generations,
    /// The clique has a Markov chain of its own, which is small enough to solve.
    Chain,
    /// Outbreaks must be drawn.
    Draws,
}

impl ContactTiming {
    /// What is known of the times of contacts, for a profile that has transforms.
    pub fn of(profile: &dyn Profile) -> Self {
        match profile.phases() {
            Some(phases) => Self::Markov(phases),
            None => constant_time(profile).ok().flatten().map_or(Self::Other, Self::Constant),
        }
    }
}

impl Clique {
    /// The best route that this timing allows.
    pub fn route(&self, timing: &ContactTiming) -> Route {
        match timing {
            _ if self.size() <= 2 => Route::Edge,
            ContactTiming::Constant(_) => Route::Generations,
            ContactTiming::Markov(phases) if chain::is_affordable(self, phases) => Route::Chain,
            _ => Route::Draws,
        }
    }
}

fn constant_time(profile: &dyn Profile) -> Result<Option<f64>, Error> {
    let mut contacts = profile.transform(Contacts::All, 1.0)?;
    let origin = contacts.at(Argument::ZERO)?;
    let time = origin.mean();
    if origin.is_infinite() || origin.relative_variance() > 0.0 {
        return Ok(None);
    } else if time == 0.0 {
        return Ok(Some(time));
    }
    // A variance need only be rough, but Jensen's inequality is strict for any time that varies.
    let ln_discount = contacts.at(time.recip().into())?.ln_value() - origin.ln_value();
    Ok(((ln_discount + 1.0).abs() < 1e-13).then_some(time))
}
