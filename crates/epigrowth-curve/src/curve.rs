use epigrowth_system::{Code, Note, TimeUnit};

use crate::{Wave, notes};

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
    /// The epidemic without the intervention, if there is one.
    pub baseline: Option<Box<Self>>,
    /// The share of everyone who is infected at time 0.
    pub initial_share: f64,
    /// The unit of the times and rates.
    pub time_unit: TimeUnit,
    /// What a reader should know about these numbers.
    pub notes: Vec<Note>,
}

/// An epidemic counts as over, for a table or a plot, once this share of its infections is still to come.
const LEFT_OVER: f64 = 1e-4;

impl EpidemicCurve {
    /// This curve, beside the one that there would be without its measures.
    #[must_use]
    pub fn with_baseline(mut self, baseline: Self) -> Self {
        let further = baseline.notes.iter().filter(|note| !self.notes.contains(note));
        let further: Vec<Note> =
            further.map(|note| note.clone().after("In the baseline: ")).collect();
        self.notes.insert(0, notes::under_intervention());
        self.notes.extend(further);
        Self { baseline: Some(Box::new(baseline)), ..self }
    }

    /// A heading, if it is for a random graph that stands in for a given one on which the theory does not hold.
    pub fn caveat(&self) -> Option<&'static str> {
        let is_by_degrees = self.notes.iter().any(|note| note.kind() == Code::RandomGraph);
        is_by_degrees.then_some("On a random graph with the same degrees")
    }

    /// The time by which the epidemic is over, and so is any baseline.
    pub fn duration(&self) -> f64 {
        let own = self.everyone.time_of(1.0 - LEFT_OVER);
        self.baseline.as_ref().map_or(own, |baseline| own.max(baseline.duration()))
    }

    /// The epidemic in the group with this name.
    pub fn group(&self, name: &str) -> Option<&Wave> {
        self.groups.iter().find(|(own, _)| own == name).map(|(_, wave)| wave)
    }
}
