//! What a sample may be missing: people so rare that it drew few of them, or none.
//!
//! Replicates that all lack such people agree with each other, and are all wrong. So the extremes of
//! each score are measured apart, on people who are drawn to favour them.

use epigrowth_lotka_euler::Error;
use epigrowth_monte_carlo::RarePerson;

use super::sample::Sample;
use super::score::Score;

/// How one score is distributed, far into both of its tails.
#[derive(Debug)]
pub(super) struct Extremes {
    pub(super) score: Score,
    /// By falling score.
    people: Vec<Scored>,
}

#[derive(Clone, Debug)]
struct Scored {
    person: RarePerson,
    score: f64,
}

/// The error that one tail leaves in the mean of a score.
pub(super) struct Shortfall<'a> {
    pub(super) error: f64,
    score: Score,
    /// The person who accounts for most of the error.
    chief: &'a Scored,
}

/// A change in a sample that makes the error of a [`Shortfall`], and little else.
pub(super) struct Exchange {
    pub(super) rare: RarePerson,
    pub(super) milder: RarePerson,
    /// The share of people who are like the one in place of the other.
    pub(super) share: f64,
}

/// A sample's own spread is trusted for kinds of people of whom it should hold more than this many.
const ENOUGH: f64 = 8.0;
/// What a sample never sees is missing every time, and is known only roughly, so it counts this many times over.
const MARGIN: f64 = 1.5;
/// A mean is as good as infinite if people rarer than this make more than `MAX_FROM_RAREST` of it.
const RAREST: f64 = 1e-8;
const MAX_FROM_RAREST: f64 = 0.05;

impl Extremes {
    pub(super) fn of_each(scores: &[Score], sample: &Sample) -> Result<Vec<Self>, Error> {
        let mut all: Vec<Self> =
            scores.iter().map(|&score| Self { score, people: Vec::new() }).collect();
        let mut sampler = sample.problem.sampler(sample.plan)?;
        let people = sample.plan.rare_people(&mut *sampler);
        sample.plan.each_rare_person(&mut *sampler, &people, |person, measure| {
            for (extremes, score) in all.iter_mut().zip(Score::means(scores, &measure)) {
                extremes.people.push(Scored { person: person.clone(), score });
            }
        });
        for extremes in &mut all {
            extremes.people.sort_by(|one, other| other.score.total_cmp(&one.score));
        }
        Ok(all)
    }

    /// Whether the profile has any randomness.
    pub(super) fn has_people(&self) -> bool {
        !self.people.is_empty()
    }

    /// What a sample of this many curves misses of the highest scores, and of the lowest.
    pub(super) fn shortfalls(&self, curves: u64) -> impl Iterator<Item = Shortfall<'_>> {
        let falling: Vec<&Scored> = self.people.iter().collect();
        let rising: Vec<&Scored> = self.people.iter().rev().collect();
        [falling, rising]
            .into_iter()
            .filter_map(move |tail| shortfall(self.score, &tail, curves as f64))
    }

    /// Whether the mean of this power of the score may be infinite.
    pub(super) fn diverges(&self, power: i32) -> bool {
        let part = |scored: &Scored| scored.person.share() * scored.score.abs().powi(power);
        let people: Vec<&Scored> = self.people.iter().collect();
        let whole: f64 = self.people.iter().map(part).sum();
        let rarest: f64 = within(&people, RAREST).iter().copied().map(part).sum();
        !whole.is_finite() || rarest > MAX_FROM_RAREST * whole
    }
}

impl Shortfall<'_> {
    pub(super) fn exchange(&self, sample: &Sample) -> Option<Exchange> {
        let rare = self.chief.person.clone();
        let milder = rare.milder();
        let contacts = sample.contacts_of(&milder, 1.0.into()).ok()??;
        let gap = self.chief.score - Score::means(&[self.score], &contacts)[0];
        let share = self.error / gap.abs();
        share.is_finite().then_some(Exchange { rare, milder, share })
    }
}

/// The error from the start of `tail`, up to where a sample holds enough people.
///
/// It holds a varying number of those who are rare, and as a rule none who are rarer than one in `curves`.
fn shortfall<'a>(score: Score, tail: &[&'a Scored], curves: f64) -> Option<Shortfall<'a>> {
    let rare = within(tail, ENOUGH / curves);
    let common = tail.get(rare.len())?;
    let excess = |scored: &Scored| (scored.score - common.score).abs();
    let max_seen = excess(tail[within(tail, 1.0 / curves).len()]);

    let mut variance = 0.0;
    let mut unseen = 0.0;
    for scored in rare {
        let seen = excess(scored).min(max_seen);
        variance += scored.person.share() * seen * seen / curves;
        unseen += scored.person.share() * (excess(scored) - seen);
    }
    let part = |scored: &Scored| scored.person.share() * excess(scored);
    let chief = rare.iter().max_by(|one, other| part(one).total_cmp(&part(other)))?;
    let error = (MARGIN * unseen).hypot(variance.sqrt());
    Some(Shortfall { error, score, chief })
}

/// The first people of `tail`, who together stand for no more than this share of everyone.
fn within<'a, 'b>(tail: &'b [&'a Scored], share: f64) -> &'b [&'a Scored] {
    let mut passed = 0.0;
    let is_beyond = |scored: &&Scored| {
        passed += scored.person.share();
        passed > share
    };
    &tail[..tail.iter().position(is_beyond).unwrap_or(tail.len())]
}
