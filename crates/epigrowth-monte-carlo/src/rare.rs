//! A few people who stand for the rarest kinds, down to one in 10¹².
//!
//! This is importance sampling. Each uniform is taken as the rank of a normal number, and those numbers
//! are drawn with too wide a spread: in every direction by a little, or along one by much. Those
//! directions are each axis, and the two in which the number of contacts and their mean time change fastest.

mod proposal;

use epigrowth_profile::{Chance, Contacts, Sampler};

use self::proposal::Proposal;
use crate::points::{Points, Spacing};
use crate::{Measure, REPLICATES, SamplingPlan};

/// Someone from a sample that favours the extremes of a profile.
#[derive(Clone, Debug)]
pub struct RarePerson {
    share: f64,
    /// The numbers whose ranks are the first uniforms that this person's curve is drawn from.
    normals: Vec<f64>,
    /// Index of the point that the curve's later uniforms come from.
    index: u64,
}

/// Uniforms past this many are left as they are.
const MAX_DIMENSIONS: usize = 8;
/// Beyond this many standard deviations, a uniform near 1 has few digits left.
const FARTHEST: f64 = 7.0;

impl RarePerson {
    /// The share of all people that this one stands for.
    pub fn share(&self) -> f64 {
        self.share
    }

    /// Someone who is unusual in the same way, but much less so.
    #[must_use]
    pub fn milder(&self) -> Self {
        let normals = self.normals.iter().map(|normal| 0.6 * normal.clamp(-FARTHEST, FARTHEST));
        Self { normals: normals.collect(), ..*self }
    }

    fn chance<'a>(&'a self, others: &'a Points) -> impl Chance + 'a {
        let rank = |normal: &f64| xsf::ndtr(normal.clamp(-FARTHEST, FARTHEST));
        let mut ranks = self.normals.iter().map(rank);
        let mut other = others.at(self.index);
        move || ranks.next().unwrap_or_else(&mut other)
    }
}

impl SamplingPlan {
    /// People from all over a profile, but mostly from its extremes. A profile with no randomness has none.
    pub fn rare_people(&self, sampler: &mut dyn Sampler) -> Vec<RarePerson> {
        let dimensions = self.dimensions(sampler);
        let proposals = Proposal::all(dimensions, &self.slopes(sampler, dimensions));
        let mut people = Vec::new();
        for (index, proposal) in proposals.iter().enumerate() {
            let points = Points::new(self.seed, REPLICATES + 1 + index, 0, Spacing::Even);
            for point in 0..proposal.people() {
                let normals = proposal.draw(&mut points.at(point));
                let favour: f64 = proposals.iter().map(|each| each.favour(&normals)).sum();
                people.push(RarePerson {
                    share: favour.recip(),
                    normals,
                    index: people.len() as u64,
                });
            }
        }
        people
    }

    /// Gives `visit` each person with their own contacts.
    ///
    /// Someone whose curve is not valid is left out. A normal parameter, for one, turns negative far
    /// enough into its tail, and that must not spoil a model that no sample would find fault with.
    pub fn each_rare_person<'a>(
        &self,
        sampler: &mut dyn Sampler,
        people: &'a [RarePerson],
        mut visit: impl FnMut(&'a RarePerson, Measure),
    ) {
        let others = self.spare_points();
        let mut chances = people.iter().map(|person| Box::new(person.chance(&others)) as _);
        // A fault comes up again in the draw of the person who has it.
        let _ = sampler.prepare_draws(&mut chances);
        for person in people {
            let mut measure = Measure::new(self.grid.fineness);
            if self.add_person(sampler, &mut person.chance(&others), &mut measure).is_ok() {
                visit(person, measure);
            }
        }
    }

    /// The most uniforms that any of a few people takes.
    fn dimensions(&self, sampler: &mut dyn Sampler) -> usize {
        let points = self.spare_points();
        let taken_by = |index| {
            let mut uniform = points.at(index);
            let mut taken = 0;
            let mut counting = || {
                taken += 1;
                uniform()
            };
            let _ = self.add_person(sampler, &mut counting, &mut Measure::new(self.grid.fineness));
            taken
        };
        (0..2).map(taken_by).max().unwrap_or(0).min(MAX_DIMENSIONS)
    }

    /// How the logarithms of the number of contacts and of their mean time change along each axis.
    fn slopes(&self, sampler: &mut dyn Sampler, dimensions: usize) -> [Vec<f64>; 2] {
        let others = self.spare_points();
        let mut logarithms = |axis: usize, step: f64| {
            let mut normals = vec![0.0; dimensions];
            normals[axis] = step;
            let person = RarePerson { share: 0.0, normals, index: 0 };
            let mut measure = Measure::new(self.grid.fineness);
            let _ = self.add_person(sampler, &mut person.chance(&others), &mut measure);
            let contacts = measure.mass(Contacts::All);
            let times: f64 = measure.atoms(Contacts::All).map(|(time, mass)| time * mass).sum();
            [contacts.ln(), (times / contacts).ln()]
        };
        let mut of_contacts = Vec::new();
        let mut of_time = Vec::new();
        for axis in 0..dimensions {
            let [low_contacts, low_time] = logarithms(axis, -1.0);
            let [high_contacts, high_time] = logarithms(axis, 1.0);
            of_contacts.push(high_contacts - low_contacts);
            of_time.push(high_time - low_time);
        }
        [of_contacts, of_time]
    }

    /// Points that no replicate uses.
    fn spare_points(&self) -> Points {
        Points::new(self.seed, REPLICATES, 0, Spacing::Random)
    }
}

#[cfg(test)]
mod tests {
    use epigrowth_profile::{Contacts, Gamma, Profile};

    use super::*;
    use crate::{Estimator, Formula, Grid, Parameter};

    /// The share of people whose total is over `min`.
    fn share_above(profile: &Formula, min: f64) -> f64 {
        let plan = SamplingPlan {
            estimator: Estimator::Integration,
            seed: 1,
            scale: 1.0,
            grid: Grid::default(),
        };
        let mut sampler = profile.sampler(plan.grid.fineness).unwrap();
        let people = plan.rare_people(&mut *sampler);
        let mut share = 0.0;
        plan.each_rare_person(&mut *sampler, &people, |person, measure| {
            if measure.mass(Contacts::All) > min {
                share += person.share();
            }
        });
        share
    }

    #[test]
    fn a_few_people_find_a_kind_that_is_one_in_millions() {
        let exponential = || Parameter::from(Gamma::exponential_from_mean(1.0).unwrap());
        let alone = Formula::new("a", "1", [("a", exponential())]).unwrap();
        let together = Formula::new("a + b", "1", [("a", exponential()), ("b", exponential())]);
        assert!((share_above(&alone, 0.0) - 1.0).abs() < 0.02);
        assert!((share_above(&alone, 15.0).ln() + 15.0).abs() < 1.0);
        assert!((share_above(&together.unwrap(), 15.0).ln() - 16_f64.ln() + 15.0).abs() < 1.0);
    }

    #[test]
    fn people_with_a_negative_rate_are_left_out() {
        let profile = Formula::new("a", "1", [("a", Parameter::normal(5.0, 1.0).unwrap())]);
        assert!((share_above(&profile.unwrap(), 0.0) - 1.0).abs() < 0.02);
    }
}
