use std::cell::OnceCell;

use epigrowth_clique::Clique;
use epigrowth_lotka_euler::{Argument, Error};
use epigrowth_profile::{Contacts, Profile, Totals};
use foldhash::HashMap;

use crate::Infection;

/// The chance that an edge ever transmits, at any scale of a profile. Each is found once.
#[derive(Debug)]
pub struct Chances<'a> {
    profile: &'a dyn Profile,
    is_sample: bool,
    totals: OnceCell<Option<Totals>>,
    known: HashMap<(u64, bool), f64>,
}

impl<'a> Chances<'a> {
    /// A sample goes by its totals, since each of its transforms would draw its curves again.
    pub fn new(profile: &'a dyn Profile, is_sample: bool) -> Self {
        Self { profile, is_sample, totals: OnceCell::new(), known: HashMap::default() }
    }

    pub(crate) fn at(&mut self, scale: f64) -> Result<f64, Error> {
        self.find(scale, self.is_sample)
    }

    /// The chances of transmission in a clique, by multiples of the clique's `scale`.
    pub fn within(&mut self, clique: &Clique, scale: f64) -> impl FnMut(f64) -> Result<f64, Error> {
        // One that is interpolated asks for a great many, and has no use for ten digits.
        let by_totals = self.is_sample || clique.is_merged();
        move |multiple| self.find(scale * multiple, by_totals)
    }

    fn find(&mut self, scale: f64, by_totals: bool) -> Result<f64, Error> {
        if scale == 0.0 {
            return Ok(0.0);
        } else if let Some(&known) = self.known.get(&(scale.to_bits(), by_totals)) {
            return Ok(known);
        }
        let totals = by_totals.then(|| self.totals.get_or_init(|| self.profile.totals()).as_ref());
        let chance = match totals.flatten() {
            Some(totals) => totals.mean_of(|total| -(-scale * total).exp_m1()),
            None => self.profile.transform(Contacts::First, scale)?.at(Argument::ZERO)?.value(),
        };
        let chance = chance.clamp(0.0, 1.0);
        self.known.insert((scale.to_bits(), by_totals), chance);
        Ok(chance)
    }
}

/// The chances under each of an infection's profiles.
pub(crate) struct ChancesByProfile<'a> {
    infection: Infection<'a>,
    known: Vec<Chances<'a>>,
}

impl<'a> ChancesByProfile<'a> {
    pub(crate) fn new(infection: Infection<'a>) -> Self {
        Self { infection, known: Vec::new() }
    }

    pub(crate) fn at(&mut self, profile: usize) -> &mut Chances<'a> {
        let missing = self.known.len()..=profile;
        self.known.extend(missing.map(|index| self.infection.chances_at(index)));
        &mut self.known[profile]
    }
}
