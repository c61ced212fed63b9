//! Cases, admissions, beds and deaths: the infections, thinned and delayed.

use epigrowth_numerics::bisect;
use epigrowth_profile::Measure;
use epigrowth_renewal::{CumulativeIncidence, Form};
use epigrowth_system::{Error, ErrorKind, Outcome, System};
use epigrowth_text::{list, suggestion};
use serde::Serialize;

use crate::wave::standard_error;
use crate::{EpidemicCurve, Peak, Wave};

/// One outcome of an epidemic, in people.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct OutcomeCurve {
    /// The outcome's name.
    pub name: String,
    /// The outcome in the whole population.
    pub everyone: Burden,
    /// The outcome in each group by its name, if the model has groups.
    pub groups: Vec<(String, Burden)>,
    /// How many people there is room for, if the model says.
    pub capacity: Option<f64>,
}

/// An outcome among some people.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Burden {
    /// How many people have the outcome in all.
    pub total: f64,
    /// The most people who have it in a unit of time, unless nobody does after the start.
    pub peak: Option<Peak>,
    /// The most people who are in their stay at once, if the outcome has a stay and anyone has it.
    pub peak_occupancy: Option<PeakOccupancy>,
    /// The standard errors of those three among everyone, if anything was sampled.
    pub standard_error: Option<BurdenErrors>,
    arrivals: CumulativeIncidence,
    departures: Option<CumulativeIncidence>,
    /// The time that the incidence is a mean over, if people have the outcome only at exact times.
    window: Option<f64>,
}

/// The standard errors of a [`Burden`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct BurdenErrors {
    /// The standard error of the total.
    pub total: f64,
    /// The standard errors of the peak's time and incidence, if there is a peak.
    pub peak: Option<Peak>,
    /// The standard errors of the time and the height of the highest occupancy, if there is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub peak_occupancy: Option<PeakOccupancy>,
}

/// The highest occupancy of an outcome.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct PeakOccupancy {
    /// The time of the peak.
    pub time: f64,
    /// How many people are then in their stay.
    pub people: f64,
}

/// A [`Burden`] at one time.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct OutcomePoint {
    /// The people who have the outcome per unit of time, at that instant, unless it is infinite.
    pub incidence: Option<f64>,
    /// The people who have had it by then.
    pub cumulative: f64,
    /// The people whose stay has begun and not ended, if the outcome has a stay.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub occupancy: Option<f64>,
}

impl EpidemicCurve {
    /// The outcome with this name, such as `infections`, if the model has a population.
    pub fn outcome(&self, name: &str) -> Option<&OutcomeCurve> {
        self.outcomes.iter().find(|own| own.name == name)
    }

    /// Finds an outcome of the `system` whose curve this is, unless that has been done. It may leave out the groups.
    ///
    /// # Errors
    ///
    /// If the system has no such outcome or no population, or the delays are too rough to follow.
    pub fn add_outcome(
        &mut self,
        system: &System,
        name: &str,
        by_group: bool,
    ) -> Result<(), Error> {
        let by_group = by_group && !self.groups.is_empty();
        if self.outcome(name).is_none_or(|own| by_group && own.groups.is_empty()) {
            let outcome = self.find_outcome(system, name, by_group)?;
            self.outcomes.retain(|own| own.name != name);
            self.outcomes.push(outcome);
        }
        Ok(())
    }

    fn find_outcome(
        &self,
        system: &System,
        name: &str,
        by_group: bool,
    ) -> Result<OutcomeCurve, Error> {
        let outcome = named(system, name)?;
        let (weights, waves): (Vec<f64>, Vec<&Wave>) =
            self.bound_for(system, outcome)?.into_iter().unzip();
        let burdens = |series: &dyn Fn(&Wave) -> &CumulativeIncidence, by_group: bool| {
            let parts: Vec<_> =
                weights.iter().zip(&waves).map(|(&weight, wave)| (weight, series(wave))).collect();
            // These are the people who will have the outcome, by the time of their infection.
            let of_groups = parts.chunks(1).filter(|_| by_group);
            let bound: Vec<_> = [&parts[..]]
                .into_iter()
                .chain(of_groups)
                .map(CumulativeIncidence::weighted_sum)
                .collect();
            match outcome {
                Some(outcome) => {
                    self.after_delay(&bound, outcome).map_err(|cause| too_rough(name, &cause))
                }
                None => Ok(bound.into_iter().map(|own| Burden::new(own, None, None)).collect()),
            }
        };
        let of_batch = |batch: usize| Ok(burdens(&|wave| &wave.batches[batch], false)?.remove(0));
        let batches =
            (0..self.everyone.batches.len()).map(of_batch).collect::<Result<Vec<_>, Error>>()?;
        let mut burdens = burdens(&|wave| &wave.cumulative, by_group)?;
        burdens[0].standard_error = (!batches.is_empty()).then(|| burdens[0].errors(&batches));
        let groups =
            self.groups.iter().map(|(name, _)| name.clone()).zip(burdens.drain(1..)).collect();
        let capacity = outcome.and_then(|own| own.capacity);
        Ok(OutcomeCurve { name: name.into(), everyone: burdens.remove(0), groups, capacity })
    }

    /// The wave of each group, or of everyone, with how many would have an `outcome` if all of them were infected.
    pub(crate) fn bound_for(
        &self,
        system: &System,
        outcome: Option<&Outcome>,
    ) -> Result<Vec<(f64, &Wave)>, Error> {
        let people = self.people.ok_or_else(|| {
            let remedy = "add one at the top, such as population = 5_000_000";
            Error::invalid(format!(
                "outcomes are in people, and the model has no population; {remedy}"
            ))
            .structural()
        })?;
        let mut waves: Vec<_> = self.groups.iter().map(|(_, wave)| wave).collect();
        let sizes = if waves.is_empty() { vec![1.0] } else { system.population.sizes() };
        waves.resize(sizes.len(), &self.everyone);
        let chances =
            outcome.map_or(Ok(vec![1.0; sizes.len()]), |own| own.probabilities(system))?;
        Ok(sizes
            .iter()
            .zip(chances)
            .map(|(size, chance)| people * size * chance)
            .zip(waves)
            .collect())
    }

    fn after_delay(
        &self,
        bound: &[CumulativeIncidence],
        outcome: &Outcome,
    ) -> Result<Vec<Burden>, Box<dyn std::error::Error>> {
        let bound: Vec<_> = bound.iter().collect();
        let until = self.end.unwrap_or(f64::INFINITY);
        let delayed = |delay: &Measure| {
            CumulativeIncidence::delayed(&bound, delay, until, self.care.of_delays())
        };
        let to_arrival = outcome.delay.cumulative()?;
        let departures = match &outcome.stay {
            Some(stay) => {
                delayed(&Measure::new(&to_arrival.followed_by(&stay.cumulative()?)?, 1.0))?
            }
            None => Vec::new(),
        };
        let to_arrival = Measure::new(&to_arrival, 1.0);
        let window = step_of(bound[0]).filter(|_| to_arrival.atoms().is_some());
        let mut departures = departures.into_iter();
        let burden = |arrivals| Burden::new(arrivals, departures.next(), window);
        Ok(delayed(&to_arrival)?.into_iter().map(burden).collect())
    }
}

pub(crate) fn too_rough(name: &str, cause: &dyn std::fmt::Display) -> Error {
    let message =
        format!("the outcome {name:?} cannot be found accurately: {cause}; take a smoother delay");
    Error::new(ErrorKind::OutOfReach, message)
}

/// The outcome with this name, or none for infections.
pub(crate) fn named<'a>(system: &'a System, name: &str) -> Result<Option<&'a Outcome>, Error> {
    let outcomes = &system.calendar().outcomes;
    let found = outcomes.iter().find(|own| own.name == name);
    if found.is_some() || name == Outcome::INFECTIONS {
        return Ok(found);
    }
    let known = || [Outcome::INFECTIONS].into_iter().chain(outcomes.iter().map(|own| &*own.name));
    let (hint, known) = (suggestion(name, known()), list(known(), "and"));
    Err(Error::invalid(format!("no outcome is named {name:?}{hint}; the model has {known}"))
        .structural())
}

/// The time that a series' slope is a mean over, if it only jumps.
pub(crate) fn step_of(series: &CumulativeIncidence) -> Option<f64> {
    match series.form() {
        Form::Steps(step) | Form::RoundedSteps(step) => Some(step),
        Form::Smooth | Form::Spiked => None,
    }
}

/// The slope of a series, or its mean slope over the last `window`.
pub(crate) fn rate_of(series: &CumulativeIncidence, time: f64, window: Option<f64>) -> Option<f64> {
    let Some(window) = window else { return series.at(time).slope };
    let [before, now] = [(time - window).max(0.0), time].map(|time| series.at(time).value);
    Some((now - before).max(0.0) / window)
}

impl OutcomeCurve {
    /// The outcome in the group with this name.
    pub fn group(&self, name: &str) -> Option<&Burden> {
        self.groups.iter().find(|(own, _)| own == name).map(|(_, burden)| burden)
    }
}

impl Burden {
    fn new(
        arrivals: CumulativeIncidence,
        departures: Option<CumulativeIncidence>,
        window: Option<f64>,
    ) -> Self {
        let total = arrivals.at(f64::MAX).value.max(0.0);
        let mut burden = Self {
            total,
            peak: None,
            peak_occupancy: None,
            standard_error: None,
            arrivals,
            departures,
            window,
        };
        let peak = match window {
            Some(_) => highest(&burden.arrivals.edges(), |time| burden.at(time).incidence),
            None => burden.arrivals.peak().map(|top| (top.time, top.slope)),
        };
        // A rise of this share is only the error of a fit.
        let is_real = |&(_, rate): &(f64, f64)| rate * burden.arrivals.end() > 1e-7 * total;
        burden.peak = peak.filter(is_real).map(|(time, incidence)| Peak { time, incidence });
        if let Some(departures) = &burden.departures {
            let mut edges = [burden.arrivals.edges(), departures.edges()].concat();
            edges.sort_by(f64::total_cmp);
            let peak = highest(&edges, |time| burden.at(time).occupancy);
            burden.peak_occupancy = peak.map(|(time, people)| PeakOccupancy { time, people });
        }
        burden
    }

    /// The errors that the same outcome in the `batches` of a sample shows.
    fn errors(&self, batches: &[Self]) -> BurdenErrors {
        let error = |of: &dyn Fn(&Self) -> Option<f64>| {
            Some(standard_error(of(self)?, batches.iter().map(of).collect::<Option<Vec<_>>>()?))
        };
        let peak = error(&|own| Some(own.peak?.time)).zip(error(&|own| Some(own.peak?.incidence)));
        let fullest = error(&|own| Some(own.peak_occupancy?.time))
            .zip(error(&|own| Some(own.peak_occupancy?.people)));
        BurdenErrors {
            total: standard_error(self.total, batches.iter().map(|own| own.total)),
            peak: peak.map(|(time, incidence)| Peak { time, incidence }),
            peak_occupancy: fullest.map(|(time, people)| PeakOccupancy { time, people }),
        }
    }

    /// The incidence, the count so far and any occupancy, at any time from 0 on.
    pub fn at(&self, time: f64) -> OutcomePoint {
        let time = time.max(0.0);
        let cumulative = self.arrivals.at(time).value.clamp(0.0, self.total);
        let staying = |left: &CumulativeIncidence| (cumulative - left.at(time).value).max(0.0);
        OutcomePoint {
            incidence: rate_of(&self.arrivals, time, self.window),
            cumulative,
            occupancy: self.departures.as_ref().map(staying),
        }
    }

    /// Whether the outcome has a stay, and so an occupancy.
    pub fn has_stay(&self) -> bool {
        self.departures.is_some()
    }

    /// The time by which this `share` of the people have had the outcome, and ended any stay.
    pub fn time_of(&self, share: f64) -> f64 {
        let last = self.departures.as_ref().unwrap_or(&self.arrivals);
        let first = last.at(0.0).value;
        last.time_of(first + share * (self.total - first))
    }
}

/// The earliest time at which a function is highest and its value then, unless it is never positive.
/// The function must be smooth between the `edges`.
fn highest(edges: &[f64], function: impl Fn(f64) -> Option<f64>) -> Option<(f64, f64)> {
    const PARTS: u32 = 8;
    /// Values within this share of each other are level.
    const TIE: f64 = 1e-9;
    let at = |time: f64| function(time).unwrap_or(0.0);
    let mut best = (0.0, 0.0);
    for &[start, end] in edges.array_windows().filter(|[start, end]| start < end) {
        let part = (end - start) / f64::from(PARTS);
        let nudge = 1e-4 * part;
        let last = end - 1e-6 * nudge.max(1e-5 * end);
        let falls = |time: f64| at((time + nudge).min(last)) <= at((time - nudge).max(start));
        for from in (0..PARTS).map(|index| start + part * f64::from(index)) {
            let to = (from + part).min(last);
            let top = (!falls(from) && falls(to)).then(|| bisect([from, to], 30, falls)[0]);
            for time in [Some(from), top, Some(to)].into_iter().flatten() {
                if at(time) > best.1 * (1.0 + TIE) {
                    best = (time, at(time));
                }
            }
        }
    }
    (best.1 > 0.0).then_some(best)
}
