use epigrowth_schedule::Period;
use epigrowth_system::{Clock, Code, Note, TimeUnit};

use crate::reproduction::Reproduction;
use crate::{Care, LayerShares, OutcomeCurve, Wave, notes};

/// An epidemic from its first cases until it is over, under the model's intervention and its schedule.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct EpidemicCurve {
    /// The model's name, if it has one.
    pub name: Option<String>,
    /// The epidemic in the whole population.
    pub everyone: Wave,
    /// The epidemic in each group by its name, as shares of the group, if the model has groups.
    pub groups: Vec<(String, Wave)>,
    /// The share of the infections on each layer, if the model has two layers or more.
    pub layers: Option<LayerShares>,
    /// The infections and then each of the model's outcomes, if it has a population.
    pub outcomes: Vec<OutcomeCurve>,
    /// The name and the period of each entry of the schedule.
    pub measures: Vec<(String, Period)>,
    /// The epidemic without the intervention and the schedule, if there is either.
    pub baseline: Option<Box<Self>>,
    /// The share of everyone who is infected at time 0.
    pub initial_share: f64,
    /// The number of people, if the model has one.
    pub people: Option<f64>,
    /// The date of time 0 as the days since 1970 began, if the model has one.
    pub start: Option<f64>,
    /// The time up to which the curve was followed, if its imports never end.
    pub end: Option<f64>,
    /// The unit of the times and rates.
    pub time_unit: TimeUnit,
    /// What a reader should know about these numbers.
    pub notes: Vec<Note>,
    pub(crate) reproduction: Option<Reproduction>,
    pub(crate) care: Care,
}

/// An epidemic counts as over, for a table or a plot, once this share of its infections is still to come.
const LEFT_OVER: f64 = 1e-4;

impl EpidemicCurve {
    /// This curve, beside the one that there would be without its measures.
    #[must_use]
    pub fn with_baseline(mut self, baseline: Self) -> Self {
        let is_said = |note: &Note| {
            self.notes
                .iter()
                .any(|own| own == note || [own, note].iter().all(|own| own.kind() == Code::Sampled))
        };
        let further = baseline.notes.iter().filter(|note| !is_said(note));
        let further: Vec<Note> =
            further.map(|note| note.clone().after("In the baseline: ")).collect();
        let has_schedule = !self.measures.is_empty();
        self.notes.insert(
            0,
            if has_schedule { notes::under_schedule() } else { notes::under_intervention() },
        );
        self.notes.extend(further);
        Self { baseline: Some(Box::new(baseline)), ..self }
    }

    /// A heading, if it is for a random graph that stands in for a given one on which the theory does not hold.
    pub fn caveat(&self) -> Option<&'static str> {
        let is_by_degrees = self.notes.iter().any(|note| note.kind() == Code::RandomGraph);
        is_by_degrees.then_some("On a random graph with the same degrees")
    }

    /// The time by which the epidemic and its outcomes are over, and so are those of any baseline.
    pub fn duration(&self) -> f64 {
        let outcomes = self.outcomes.iter().map(|own| own.everyone.time_of(1.0 - LEFT_OVER));
        let baseline = self.baseline.iter().map(|own| own.duration());
        let own = self.everyone.time_of(1.0 - LEFT_OVER);
        self.end.unwrap_or_else(|| outcomes.chain(baseline).fold(own, f64::max))
    }

    /// What turns the curve's times into dates.
    pub fn clock(&self) -> Clock {
        Clock { start: self.start, unit: self.time_unit }
    }

    /// What the baseline is without: "measures" if there is a schedule, and otherwise "the intervention".
    pub fn difference(&self) -> &'static str {
        if self.measures.is_empty() { "the intervention" } else { "measures" }
    }

    /// R at a time, as it would be estimated from the infections, apart from imports.
    ///
    /// There is none where infections are too few to show it, or fall faster than any steady decline of the model.
    pub fn reproduction_number(&self, time: f64) -> Option<f64> {
        self.reproduction.as_ref()?.at(time.max(0.0))
    }

    /// The epidemic in the group with this name.
    pub fn group(&self, name: &str) -> Option<&Wave> {
        self.groups.iter().find(|(own, _)| own == name).map(|(_, wave)| wave)
    }
}
