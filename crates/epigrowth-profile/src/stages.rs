mod split;
pub(crate) mod transform;
mod walk;

use epigrowth_lotka_euler::{Error, Transform};

use crate::course::Leg;
use crate::state_names::SUM_TOLERANCE;
use crate::{
    Contacts, Course, Cumulative, Delay, Fineness, InvalidState, Phase, Profile, Sampler, Sir,
    Split, StateNames, Totals, WithTurnover, sampler_from_fn,
};

/// A profile in which a case passes through stages, each with its own duration and rate of contact.
///
/// Stages may branch and merge, but not loop. A single stage is a [`Sir`].
///
/// ```
/// use epigrowth_lotka_euler::Argument;
/// use epigrowth_profile::{Contacts, Gamma, Profile, Stage, Stages};
///
/// let days = |mean| Gamma::from_shape_mean(4.0, mean);
/// let profile = Stages::new([
///     Stage::new("latent", days(3.0)?).next("ill", 0.7).next("silent", 0.3),
///     Stage::new("ill", days(4.0)?).rate(0.1).last(),
///     Stage::new("silent", days(6.0)?).rate(0.03),
/// ])?;
/// let contacts = profile.transform(Contacts::All, 1.0)?.at(Argument::ZERO)?;
/// assert!((contacts.value() - (0.7 * 4.0 * 0.1 + 0.3 * 6.0 * 0.03)).abs() < 1e-12);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Stages {
    /// The stages that a case can reach and then still transmit. Each leads only to earlier entries.
    live: Vec<ActiveStage>,
    /// The names of all the stages, as they were listed.
    names: Vec<String>,
}

#[derive(Clone, Debug)]
struct ActiveStage {
    name: String,
    start: f64,
    sir: Sir,
    next: Vec<(usize, f64)>,
}

/// One stage, as it is described. A number that is not set is 0.
#[derive(Clone, Debug)]
#[must_use]
pub struct Stage {
    name: String,
    duration: Delay,
    start: Option<f64>,
    rate: f64,
    next: Option<Vec<(String, f64)>>,
}

impl Stage {
    /// A stage that lasts for `duration`. In a plain series, it leads to the one listed after it.
    pub fn new(name: impl Into<String>, duration: impl Into<Delay>) -> Self {
        Self { name: name.into(), duration: duration.into(), start: None, rate: 0.0, next: None }
    }

    /// Sets the probability that a case starts here. If no stage has one, the first one starts.
    pub fn start(self, probability: f64) -> Self {
        Self { start: Some(probability), ..self }
    }

    /// Sets the rate of contacts along each edge during this stage.
    pub fn rate(self, rate: f64) -> Self {
        Self { rate, ..self }
    }

    /// Adds a later stage to go on to, with this probability. Those who go to none recover.
    pub fn next(mut self, stage: impl Into<String>, probability: f64) -> Self {
        self.next.get_or_insert_default().push((stage.into(), probability));
        self
    }

    /// Ends the infection with this stage.
    pub fn last(self) -> Self {
        Self { next: Some(Vec::new()), ..self }
    }
}

impl Stages {
    /// The profile with these stages.
    ///
    /// # Errors
    ///
    /// If names or numbers are invalid, a stage leads backwards, its probabilities exceed 1, or
    /// stages branch and one before the last does not say what follows it.
    pub fn new(stages: impl IntoIterator<Item = Stage>) -> Result<Self, InvalidState> {
        let stages: Vec<Stage> = stages.into_iter().collect();
        let names = StateNames::new("stage", stages.iter().map(|stage| &*stage.name).collect())?;
        let starts = names.starts(&stages.iter().map(|stage| stage.start).collect::<Vec<_>>())?;
        let branches = stages.iter().any(|stage| stage.next.is_some())
            || starts.iter().filter(|&&start| start > 0.0).count() > 1;

        let mut all = Vec::with_capacity(stages.len());
        for (index, (stage, start)) in stages.iter().zip(starts).enumerate() {
            let next = match &stage.next {
                Some(next) => probabilities(&names, index, next)?,
                None if index + 1 == stages.len() => Vec::new(),
                None if !branches => vec![(index + 1, 1.0)],
                None => {
                    let problem = "needs next, since these stages are not a plain series; \
                                   next = {} ends the infection";
                    return Err(names.fault(index, "name", problem));
                }
            };
            let sir = Sir {
                rate: names.number(index, "rate", stage.rate)?,
                period: stage.duration.clone(),
            };
            all.push(ActiveStage { name: stage.name.clone(), start, sir, next });
        }
        Ok(Self { live: prune(all), names: stages.into_iter().map(|stage| stage.name).collect() })
    }
}

fn probabilities(
    names: &StateNames<'_>,
    index: usize,
    next: &[(String, f64)],
) -> Result<Vec<(usize, f64)>, InvalidState> {
    let next = names.moves(index, "next", next, index)?;
    let sum: f64 = next.iter().map(|(_, probability)| probability).sum();
    if sum > 1.0 + SUM_TOLERANCE {
        let problem = format!("needs probabilities in next that sum to at most 1, got {sum}");
        return Err(names.fault(index, "next", &problem));
    }
    Ok(next.into_iter().filter(|&(_, p)| p > 0.0).map(|(to, p)| (to, p / sum.max(1.0))).collect())
}

/// Reverses the stages, and drops those that do not matter: a heavy tail there would hide the root.
fn prune(all: Vec<ActiveStage>) -> Vec<ActiveStage> {
    let mut reached: Vec<bool> = all.iter().map(|stage| stage.start > 0.0).collect();
    for (index, stage) in all.iter().enumerate() {
        for &(to, _) in &stage.next {
            reached[to] |= reached[index];
        }
    }
    let mut live_indices = vec![None; all.len()];
    let mut live = Vec::new();
    for (index, stage) in all.into_iter().enumerate().rev() {
        let next: Vec<_> =
            stage.next.iter().filter_map(|&(to, p)| Some((live_indices[to]?, p))).collect();
        if reached[index] && (stage.sir.transmits() || !next.is_empty()) {
            live_indices[index] = Some(live.len());
            live.push(ActiveStage { next, ..stage });
        }
    }
    live
}

impl Profile for Stages {
    fn transform(&self, of: Contacts, scale: f64) -> Result<Box<dyn Transform + '_>, Error> {
        transform::of_contacts(&self.live, of, scale)
    }

    fn is_exact(&self) -> bool {
        true
    }

    fn with_turnover(&self) -> Option<WithTurnover<'_>> {
        let stages = self.live.iter().map(|stage| (stage.start, &stage.sir, &stage.next[..]));
        Some(Box::new(move |scale, turnover| {
            transform::with_turnover(stages.clone(), scale, turnover)
        }))
    }

    fn sampler(&self, _: Fineness) -> Result<Box<dyn Sampler + '_>, Error> {
        Ok(sampler_from_fn((Vec::new(), Vec::new()), |(pieces, entries), chance| {
            walk::draw(&self.live, pieces, entries, chance)
        }))
    }

    fn stage_names(&self) -> &[String] {
        &self.names
    }

    fn split_at(&self, stage: &str) -> Option<Split> {
        Some(self.split(stage))
    }

    fn course(&self) -> Option<Course> {
        let leg = |ActiveStage { name, start, sir, next }: &ActiveStage| {
            let next =
                next.iter().map(|&(to, chance)| (self.live.len() - 1 - to, chance)).collect();
            Leg::new(*start, sir.activity(), next, Some(name))
        };
        Some(Course::new(self.live.iter().rev().map(leg).collect()))
    }

    fn totals(&self) -> Option<Totals> {
        // Each entry has the total from the start of its stage on.
        let mut onward: Vec<Totals> = Vec::with_capacity(self.live.len());
        for stage in &self.live {
            let later = Totals::mixture(stage.next.iter().map(|&(to, p)| (p, &onward[to])));
            onward.push(stage.sir.totals()?.plus(&later));
        }
        Some(Totals::mixture(self.live.iter().map(|stage| stage.start).zip(&onward)))
    }

    fn phases(&self) -> Option<Vec<Phase>> {
        let mut phases = Vec::new();
        let mut entrances = Vec::with_capacity(self.live.len());
        for ActiveStage { start, sir, next, .. } in &self.live {
            let next: Vec<_> = next.iter().map(|&(to, chance)| (entrances[to], chance)).collect();
            let entrance = sir.period.family().as_erlang()?.add_to(&mut phases, sir.rate, &next);
            phases[entrance].start = *start;
            entrances.push(entrance);
        }
        Some(phases)
    }

    fn intervals(&self, of: Contacts, scale: f64) -> Result<Cumulative, Error> {
        // Each entry has the contacts made from the start of its stage on.
        let mut onward: Vec<Cumulative> = Vec::with_capacity(self.live.len());
        for stage in &self.live {
            let own =
                stage.sir.transmits().then(|| stage.sir.contacts_by_time(of, scale)).transpose()?;
            let mut later = None;
            if !stage.next.is_empty() {
                let next: Vec<_> = stage.next.iter().map(|&(to, p)| (p, &onward[to])).collect();
                let passages = stage.sir.passages_by_time(of, scale, own.as_ref())?;
                later = Some(passages.followed_by(&Cumulative::mixture(&next)?)?);
            }
            let parts: Vec<_> = own.iter().chain(&later).map(|part| (1.0, part)).collect();
            onward.push(Cumulative::mixture(&parts)?);
        }
        let starts = self.live.iter().map(|stage| stage.start).zip(&onward);
        Cumulative::mixture(&starts.filter(|&(start, _)| start > 0.0).collect::<Vec<_>>())?
            .normalised()
    }
}
