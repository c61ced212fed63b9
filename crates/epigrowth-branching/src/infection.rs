//! What an infection yields in one stub: along an edge, by casual contact, or to one member of a clique.

use std::fmt::Debug;
use std::sync::Arc;

use epigrowth_clique::{Chains, ContactTiming, Draws, Route, by_generation};
use epigrowth_lotka_euler::{Argument, Error, Transform};
use epigrowth_profile::{Masses, Measure, Profile};

use crate::chances::{Chances, ChancesByProfile};
use crate::routes::{Pair, Shape, TransformSpec};
use crate::timings::{Outbreak, Solved, Timings};

/// A profile, with what its outbreaks in cliques need. A reference to a profile converts into one.
#[derive(Clone, Copy, Debug)]
pub struct Infection<'a> {
    /// The first profile, or a sample that stands in for it.
    pub profile: &'a dyn Profile,
    /// The profiles after the first, which some layers may have instead.
    pub others: &'a dyn Profiles,
    /// Whether the profiles are samples that stand in for the model's own.
    pub is_sample: bool,
    /// Without these, any times that must be drawn are only rough.
    pub timings: Option<&'a Timings>,
    /// A replicate of the draws that counts twice, which shows how results depend on them.
    pub twice: Option<u8>,
}

/// A list of profiles of any one type.
pub trait Profiles: Debug {
    /// The profile at this index, unless the list is shorter.
    fn at(&self, index: usize) -> Option<&dyn Profile>;
}

impl<P: Profile> Profiles for Vec<P> {
    fn at(&self, index: usize) -> Option<&dyn Profile> {
        Some(self.get(index)?)
    }
}

/// When one member of a clique is infected, after another has brought the infection in.
#[derive(Clone, Debug)]
pub enum PathTimes {
    /// The exact times, with the chance of infection as their mass.
    Whole(Measure),
    /// What the other members add to the times of a direct contact: in the whole of any draws, and then in each batch.
    Indirect(Vec<Masses>),
}

/// Finds what each spec yields, at one infectivity.
pub(crate) struct Yields<'a> {
    infection: Infection<'a>,
    shapes: &'a [Shape],
    infectivity: f64,
    chances: ChancesByProfile<'a>,
    /// For a sample, whose outbreaks are not those that the timings keep.
    solved: Solved,
}

impl<'a> From<&'a dyn Profile> for Infection<'a> {
    #[inline]
    fn from(profile: &'a dyn Profile) -> Self {
        let others = const { &Vec::<Arc<dyn Profile>>::new() };
        Self { profile, others, is_sample: false, timings: None, twice: None }
    }
}

impl<'a> Infection<'a> {
    /// The way that the times of an outbreak in this shape are found.
    pub fn route(&self, shape: &Shape) -> Route {
        shape.clique.route(self.timing(shape))
    }

    /// The profile that a layer's [index](crate::Layer::profile) names. If there is no such other, it is the first.
    pub fn profile_at(&self, index: usize) -> &'a dyn Profile {
        index.checked_sub(1).and_then(|index| self.others.at(index)).unwrap_or(self.profile)
    }

    /// The chances of transmission under the profile at this index.
    pub fn chances_at(&self, index: usize) -> Chances<'a> {
        Chances::new(self.profile_at(index), self.is_sample)
    }

    fn timing(&self, shape: &Shape) -> &'a ContactTiming {
        let Some(timings) = self.timings.filter(|_| !self.is_sample) else {
            return &ContactTiming::Other;
        };
        let all = timings.contact_timings.get_or_init(|| {
            let others = (0..).map_while(|index| self.others.at(index));
            [self.profile].into_iter().chain(others).map(ContactTiming::of).collect()
        });
        all.get(shape.profile).unwrap_or(&all[0])
    }
}

impl<'a> Yields<'a> {
    pub(crate) fn new(infection: Infection<'a>, shapes: &'a [Shape], infectivity: f64) -> Self {
        Self {
            infection,
            shapes,
            infectivity,
            chances: ChancesByProfile::new(infection),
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
        let chances = self.chances.at(spec.profile);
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
        let chances = self.chances.at(spec.profile);
        let find = || clique.ever_infected(&mut chances.within(clique, outbreak.scale));
        Ok(outbreak.ever_infected.get_or_init(find).as_ref().map_err(Error::clone)?[pair.index])
    }

    /// The transform of the contacts that come straight from the case, whoever else is in their clique.
    pub(crate) fn direct(&self, spec: &TransformSpec) -> Result<Box<dyn Transform + 'a>, Error> {
        let profile = self.infection.profile_at(spec.profile);
        let scale = spec.scale_at(self.infectivity);
        match spec.turnover {
            Some(turnover) => profile.with_turnover().ok_or(Error::NoTransform)?(scale, turnover),
            None => profile.transform(spec.contacts, scale),
        }
    }

    /// The times of a spec's infections, with any draws also in so many `batches`.
    pub(crate) fn path_times(
        &mut self,
        spec: &TransformSpec,
        batches: usize,
    ) -> Result<PathTimes, Error> {
        let Some(pair) = spec.pair else { return Ok(PathTimes::Indirect(vec![Masses::default()])) };
        let shape = &self.shapes[pair.shape];
        let direct = self.direct(spec)?.at(Argument::ZERO)?;
        Ok(match (self.infection.route(shape), self.infection.timing(shape)) {
            _ if direct.is_zero() => PathTimes::Indirect(vec![Masses::default()]),
            (Route::Generations, &ContactTiming::Constant(time)) => {
                let later = (1..).zip(self.generations(spec)?).skip(1);
                let (times, masses) =
                    later.map(|(count, chance)| (f64::from(count) * time, chance)).unzip();
                PathTimes::Indirect(vec![Masses { times, masses }])
            }
            (Route::Chain, ContactTiming::Markov(phases)) => {
                let chance = self.transform(spec)?.at(Argument::ZERO)?.value();
                let outbreak = self.outbreak(pair);
                let chains = outbreak
                    .chains
                    .get_or_init(|| Chains::new(&shape.clique, phases, outbreak.scale));
                PathTimes::Whole(Measure::new(
                    &chains.intervals(&shape.clique, pair.index)?,
                    chance,
                ))
            }
            _ => PathTimes::Indirect(self.with_draws(spec, pair, |draws, chances, stretch| {
                draws.indirect_times(pair.index, chances, stretch, 2.0 * direct.mean(), batches)
            })?),
        })
    }

    fn drawn(
        &mut self,
        spec: &TransformSpec,
        pair: Pair,
    ) -> Result<Box<dyn Transform + 'a>, Error> {
        let (direct, twice) = (self.direct(spec)?, self.infection.twice.map(usize::from));
        self.with_draws(spec, pair, |draws, chances, stretch| {
            Box::new(draws.transform(pair.index, direct, chances, stretch, twice)) as _
        })
    }

    /// Gives `work` a pair's draws, the chances of a direct contact and of any infection, and the stretch of the times.
    fn with_draws<T>(
        &mut self,
        spec: &TransformSpec,
        pair: Pair,
        work: impl FnOnce(&Draws, [f64; 2], f64) -> T,
    ) -> Result<T, Error> {
        let timings = self.infection.timings;
        let drawn = timings.map(Timings::drawn).transpose()?;
        let none = Draws::default();
        let draws = drawn.and_then(|drawn| drawn.by_shape.get(pair.shape)).unwrap_or(&none);
        let clique = &self.shapes[pair.shape].clique;
        let scale = spec.scale_at(self.infectivity);
        let direct_chance = self.chances.at(spec.profile).within(clique, scale)(1.0)?;
        let chances = [direct_chance, self.infections(spec)?];
        Ok(work(draws, chances, timings.map_or(1.0, |timings| timings.stretch)))
    }

    fn outbreak(&self, pair: Pair) -> Arc<Outbreak> {
        let Shape { scale, is_pinned, .. } = self.shapes[pair.shape];
        let timings = self.infection.timings.filter(|_| !self.infection.is_sample);
        let solved = timings.map_or(&self.solved, |timings| &timings.solved);
        solved.outbreak(pair.shape, if is_pinned { scale } else { scale * self.infectivity })
    }
}
