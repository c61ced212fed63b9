//! What an infection yields in one stub: along an edge, by casual contact, or to one member of a clique.

use std::sync::Arc;

use epigrowth_clique::{Chains, ContactTiming, Draws, Route, by_generation};
use epigrowth_lotka_euler::{Argument, Error, Transform};
use epigrowth_profile::Profile;

use crate::chances::Chances;
use crate::routes::{Pair, Shape, TransformSpec};
use crate::timings::{Outbreak, Solved, Timings};

/// A profile, with what its outbreaks in cliques need. A reference to a profile converts into one.
#[derive(Clone, Copy, Debug)]
pub struct Infection<'a> {
    /// The profile, or a sample that stands in for it.
    pub profile: &'a dyn Profile,
    /// The profile on exempt layers, if they have another.
    pub exempt: Option<&'a dyn Profile>,
    /// Whether the profiles are samples that stand in for the model's own.
    pub is_sample: bool,
    /// Without these, any times that must be drawn are only rough.
    pub timings: Option<&'a Timings>,
    /// A replicate of the draws that counts twice, which shows how results depend on them.
    pub twice: Option<u8>,
}

/// Finds what each spec yields, at one infectivity.
pub(crate) struct Yields<'a> {
    infection: Infection<'a>,
    shapes: &'a [Shape],
    infectivity: f64,
    /// The chances of transmission on ordinary layers, and on exempt ones.
    chances: [Chances<'a>; 2],
    /// For a sample, whose outbreaks are not those that the timings keep.
    solved: Solved,
}

impl<'a> From<&'a dyn Profile> for Infection<'a> {
    #[inline]
    fn from(profile: &'a dyn Profile) -> Self {
        Self { profile, exempt: None, is_sample: false, timings: None, twice: None }
    }
}

impl<'a> Infection<'a> {
    /// The way that the times of an outbreak in this shape are found.
    pub fn route(&self, shape: &Shape) -> Route {
        shape.clique.route(self.timing(shape))
    }

    /// The profile on a layer that is exempt, or on one that is not.
    pub fn profile_on(&self, is_exempt: bool) -> &'a dyn Profile {
        self.exempt.filter(|_| is_exempt).unwrap_or(self.profile)
    }

    /// The chances of transmission on a layer that is exempt, or on one that is not.
    pub fn chances_on(&self, is_exempt: bool) -> Chances<'a> {
        Chances::new(self.profile_on(is_exempt), self.is_sample)
    }

    pub(crate) fn both_chances(&self) -> [Chances<'a>; 2] {
        [false, true].map(|is_exempt| self.chances_on(is_exempt))
    }

    fn timing(&self, &Shape { is_exempt, .. }: &Shape) -> &'a ContactTiming {
        let timings = self.timings.filter(|_| !self.is_sample);
        timings
            .map_or(&ContactTiming::Other, |own| own.timing(self.profile_on(is_exempt), is_exempt))
    }
}

impl<'a> Yields<'a> {
    pub(crate) fn new(infection: Infection<'a>, shapes: &'a [Shape], infectivity: f64) -> Self {
        Self {
            infection,
            shapes,
            infectivity,
            chances: infection.both_chances(),
            solved: Solved::default(),
        }
    }

    /// The transform of the times of a spec's infections.
    pub(crate) fn transform(
        &mut self,
        spec: &TransformSpec,
    ) -> Result<Box<dyn Transform + 'a>, Error> {
        let Some(pair) = spec.pair else { return self.direct(spec) };
        let shape = &self.shapes[pair.shape];
        match (self.infection.route(shape), self.infection.timing(shape)) {
            (Route::Generations, &ContactTiming::Constant(time)) => {
                Ok(Box::new(by_generation(&self.generations(spec)?, time)))
            }
            (Route::Chain, ContactTiming::Markov(phases)) => {
                let outbreak = self.outbreak(pair);
                let chains = outbreak
                    .chains
                    .get_or_init(|| Chains::new(&shape.clique, phases, outbreak.scale));
                Ok(Box::new(chains.transform(&shape.clique, pair.index)?))
            }
            _ => self.drawn(spec, pair),
        }
    }

    /// The infections that a spec makes in generation 1, in generation 2, and so on.
    pub(crate) fn generations(&mut self, spec: &TransformSpec) -> Result<Vec<f64>, Error> {
        let Some(pair) = spec.pair else {
            return Ok(vec![self.infections(spec)?]);
        };
        let clique = &self.shapes[pair.shape].clique;
        let outbreak = self.outbreak(pair);
        let chances = self.chances_of(spec);
        let find = || clique.generations(&mut chances.within(clique, outbreak.scale));
        let by_pair = outbreak.generations.get_or_init(find).as_ref().map_err(Error::clone)?;
        Ok(by_pair[pair.index].clone())
    }

    /// The infections that a spec makes, summed over all generations.
    pub(crate) fn infections(&mut self, spec: &TransformSpec) -> Result<f64, Error> {
        let Some(pair) = spec.pair else {
            return Ok(self.direct(spec)?.at(Argument::ZERO)?.value());
        };
        let clique = &self.shapes[pair.shape].clique;
        let outbreak = self.outbreak(pair);
        let chances = self.chances_of(spec);
        let find = || clique.ever_infected(&mut chances.within(clique, outbreak.scale));
        Ok(outbreak.ever_infected.get_or_init(find).as_ref().map_err(Error::clone)?[pair.index])
    }

    fn chances_of(&mut self, spec: &TransformSpec) -> &mut Chances<'a> {
        &mut self.chances[usize::from(spec.is_exempt)]
    }

    /// The transform of the contacts that come straight from the case, whoever else is in their clique.
    pub(crate) fn direct(&self, spec: &TransformSpec) -> Result<Box<dyn Transform + 'a>, Error> {
        let profile = self.infection.profile_on(spec.is_exempt);
        let scale = spec.scale_at(self.infectivity);
        match spec.turnover {
            Some(turnover) => profile.with_turnover().ok_or(Error::NoTransform)?(scale, turnover),
            None => profile.transform(spec.contacts, scale),
        }
    }

    fn drawn(
        &mut self,
        spec: &TransformSpec,
        pair: Pair,
    ) -> Result<Box<dyn Transform + 'a>, Error> {
        let Infection { timings, twice, .. } = self.infection;
        let drawn = timings.map(Timings::drawn).transpose()?;
        let none = Draws::default();
        let draws = drawn.and_then(|drawn| drawn.by_shape.get(pair.shape)).unwrap_or(&none);
        let stretch = timings.map_or(1.0, |timings| timings.stretch);
        let clique = &self.shapes[pair.shape].clique;
        let scale = spec.scale_at(self.infectivity);
        let direct_chance = self.chances_of(spec).within(clique, scale)(1.0)?;
        let chances = [direct_chance, self.infections(spec)?];
        let direct = self.direct(spec)?;
        Ok(Box::new(draws.transform(pair.index, direct, chances, stretch, twice.map(usize::from))))
    }

    fn outbreak(&self, pair: Pair) -> Arc<Outbreak> {
        let Shape { scale, is_pinned, .. } = self.shapes[pair.shape];
        let timings = self.infection.timings.filter(|_| !self.infection.is_sample);
        let solved = timings.map_or(&self.solved, |timings| &timings.solved);
        solved.outbreak(pair.shape, if is_pinned { scale } else { scale * self.infectivity })
    }
}
