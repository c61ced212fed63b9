//! A rate that is dear to call, and cheap to call on more points: a NumPy function, say.
//!
//! A fit chooses each stretch from what the last one showed. So it makes a dry run for many people,
//! with a stand-in for each rate that is not yet known, and all those are then found in one call.
//! Once a dry run wants nothing, it is the very fit that a call for each stretch would give.

use std::collections::VecDeque;
use std::fmt::Debug;
use std::sync::Arc;

use epigrowth_lotka_euler::Error;
use epigrowth_profile::curve::{Fit, LANES, Lanes, Rate};
use epigrowth_profile::{Chance, Curve, Fineness, Profile, Sampler};
use foldhash::HashMap;

use super::Formula;
use super::machine::Machine;
use crate::person;

/// A rate of contact, at many times and for many people at once.
pub trait RateFunction: Debug + Send + Sync {
    /// The rate at each of `times`. Each named parameter has a value for each of them.
    ///
    /// # Errors
    ///
    /// With a message for the user, if it fails.
    fn at(&self, times: Vec<f64>, parameters: Vec<(&str, Vec<f64>)>) -> Result<Vec<f64>, String>;
}

/// A [`Formula`] with a function in place of the expression for its rate.
///
/// It suits a function that is dear to call but cheap to call on more points, such as one in NumPy.
#[derive(Clone, Debug)]
pub struct Vectorised {
    formula: Formula,
    function: Arc<dyn RateFunction>,
}

impl Vectorised {
    /// The parameters and the end of `formula`, with the rate that `function` gives.
    pub fn new(formula: Formula, function: Arc<dyn RateFunction>) -> Self {
        Self { formula, function }
    }
}

impl Profile for Vectorised {
    fn sampler(&self, fineness: Fineness) -> Result<Box<dyn Sampler + '_>, Error> {
        let until = Machine::new(&self.formula.until);
        let fit = Fit::new(fineness);
        Ok(Box::new(VectorisedSampler { profile: self, until, fit, prepared: VecDeque::new() }))
    }
}

struct VectorisedSampler<'a> {
    profile: &'a Vectorised,
    until: Machine<'a>,
    fit: Fit,
    prepared: VecDeque<Person>,
}

struct Person {
    values: Vec<f64>,
    until: f64,
    /// The rates on each stretch, by the bits of its times.
    known: HashMap<[u64; LANES], Lanes>,
    /// The stretches that the last dry run lacked.
    wanted: Vec<Lanes>,
    is_ready: bool,
}

/// Dry runs are made for all people together until they hold this many stretches, and then one at a time.
const MAX_SHARED: usize = 100_000;

impl Rate for Person {
    fn at(&mut self, times: &Lanes) -> Lanes {
        // A constant fits at once, and one of 0 would start a search for a hidden peak.
        const STAND_IN: Lanes = [1e-200; LANES];
        self.known.get(&times.map(f64::to_bits)).copied().unwrap_or_else(|| {
            self.wanted.push(*times);
            STAND_IN
        })
    }
}

impl VectorisedSampler<'_> {
    fn person(&mut self, chance: &mut dyn Chance) -> Person {
        let parameters = self.profile.formula.parameters.iter();
        let values: Vec<f64> = parameters.map(|parameter| parameter.draw(chance)).collect();
        self.until.bind(&values);
        let until = self.until.result()[0];
        Person { values, until, known: HashMap::default(), wanted: Vec::new(), is_ready: false }
    }

    /// One dry run for each who needs it, and one call. It says whether any wanted more.
    fn dry_run(&mut self, people: &mut [Person]) -> Result<bool, Error> {
        for person in people.iter_mut().filter(|person| !person.is_ready) {
            // A fault is reported by the draw itself, if the true rates have it too.
            let _ = person::curve(&mut self.fit, person, person.until, [("", 0.0); 0].into_iter());
            person.is_ready = person.wanted.is_empty();
        }
        let times: Vec<f64> =
            people.iter().flat_map(|person| person.wanted.as_flattened()).copied().collect();
        let count = times.len();
        if count == 0 {
            return Ok(false);
        }
        let column = |index: usize| {
            let repeated = |person: &Person| {
                std::iter::repeat_n(person.values[index], LANES * person.wanted.len())
            };
            people.iter().flat_map(repeated).collect()
        };
        let names = self.profile.formula.names.iter().enumerate();
        let parameters = names.map(|(index, name)| (name.as_str(), column(index))).collect();
        let rates = self.profile.function.at(times, parameters).map_err(Error::Invalid)?;
        if rates.len() != count {
            return Err(Error::Invalid(format!(
                "the function gave {} rates for {count} times; return one for each",
                rates.len()
            )));
        }
        let mut rates = rates.as_chunks().0.iter().copied();
        for Person { known, wanted, .. } in people {
            known.extend(wanted.drain(..).map(|times| times.map(f64::to_bits)).zip(&mut rates));
        }
        Ok(true)
    }
}

impl Sampler for VectorisedSampler<'_> {
    fn draw(&mut self, chance: &mut dyn Chance) -> Result<Curve<'_>, Error> {
        let new = self.person(chance);
        let prepared = self.prepared.pop_front().filter(|person| person.values == new.values);
        let mut person = prepared.unwrap_or(new);
        while self.dry_run(std::slice::from_mut(&mut person))? {}
        let until = person.until;
        let values = std::mem::take(&mut person.values);
        person::curve(
            &mut self.fit,
            &mut person,
            until,
            self.profile.formula.names.iter().zip(values),
        )
    }

    fn prepare_draws(
        &mut self,
        chances: &mut dyn Iterator<Item = Box<dyn Chance + '_>>,
    ) -> Result<(), Error> {
        let mut people: Vec<Person> = chances.map(|mut chance| self.person(&mut *chance)).collect();
        let held =
            |people: &[Person]| people.iter().map(|person| person.known.len()).sum::<usize>();
        while held(&people) < MAX_SHARED && self.dry_run(&mut people)? {}
        self.prepared = people.into();
        Ok(())
    }

    fn has_heavy_tail(&self) -> bool {
        self.profile.formula.has_heavy_tail()
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicU32, Ordering};

    use epigrowth_profile::{Contacts, Gamma};

    use super::*;
    use crate::{Chunk, Closure, Estimator, Grid, Parameter, SamplingPlan};

    fn rate(time: f64, [jump]: [f64; 1]) -> f64 {
        if time < jump { time * (-time).exp() } else { 0.1 }
    }

    #[derive(Debug, Default)]
    struct Counting(AtomicU32);

    impl RateFunction for Counting {
        fn at(&self, times: Vec<f64>, drawn: Vec<(&str, Vec<f64>)>) -> Result<Vec<f64>, String> {
            self.0.fetch_add(1, Ordering::Relaxed);
            Ok(times.into_iter().zip(&drawn[0].1).map(|(time, &jump)| rate(time, [jump])).collect())
        }
    }

    #[test]
    fn a_few_calls_give_the_very_curves_of_a_closure() {
        let jump = || Parameter::from(Gamma::from_mean_sd(3.0, 1.0).unwrap());
        let mass = |profile: &dyn Profile| {
            let plan = SamplingPlan {
                estimator: Estimator::Integration,
                seed: 1,
                scale: 1.0,
                grid: Grid::default(),
            };
            let mut sampler = profile.sampler(plan.grid.fineness).unwrap();
            plan.run(&mut *sampler, &Chunk { replicate: 0, points: 0..500 })
                .unwrap()
                .mass(Contacts::First)
        };
        let function = Arc::new(Counting::default());
        let vectorised =
            Vectorised::new(Formula::new("0", "9", [("jump", jump())]).unwrap(), function.clone());
        assert_eq!(mass(&vectorised), mass(&Closure::new([jump()], |_| 9.0, rate)));
        assert!(function.0.load(Ordering::Relaxed) < 100);
    }
}
