use std::fmt::{self, Display, Formatter};

use epigrowth_model::{Clock, Note, Quantity, TimeUnit, write_notes};
use epigrowth_text::{DIGITS, counted, number, printable, significant, write_table};
use serde::{Deserialize, Serialize};

use super::outcomes::{by_outcome, write_outcomes};
use super::{Incidence, OutcomeSummary, Sizes};

/// What came of a [`Simulation`](super::Simulation).
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Ensemble {
    /// The model's name, if it has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The number of people.
    pub nodes: u64,
    /// How many people were infected at time 0, unless each run's draw of the model decides that.
    pub initial: Option<u64>,
    /// The seed of the random numbers.
    pub seed: u64,
    /// Each epidemic, in order.
    pub runs: Vec<Run>,
    /// A summary of all the runs together.
    pub summary: Summary,
    /// A summary of the runs in each group, if the model has groups. In JSON they go by their names.
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "by_name")]
    pub groups: Vec<GroupSummary>,
    /// The infections and each outcome, if the model is in people. In JSON they go by their names.
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "by_outcome")]
    pub outcomes: Vec<OutcomeSummary>,
    /// The unit of the times and rates.
    pub time_unit: TimeUnit,
    /// What a reader should know about these numbers.
    pub notes: Vec<Note>,
    #[serde(skip)]
    pub(super) sketches: Vec<Incidence>,
    #[serde(skip)]
    pub(super) is_on_graph: bool,
    /// Whether each run has an outbreak size of its own, from its draw of the model.
    #[serde(skip)]
    pub(super) has_own_thresholds: bool,
    #[serde(skip)]
    pub(super) clock: Clock,
}

/// One epidemic.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Run {
    /// The run's number.
    pub run: u64,
    /// How many people the run infected, with its seeds and imports.
    pub infections: u64,
    /// The time of the last infection, or 0 if there was none.
    pub end_time: f64,
    /// Whether the run became a large outbreak, or was on its way to one when it was stopped.
    pub took_off: bool,
    /// Whether the run was stopped while it was still spreading.
    pub stopped: bool,
    /// How many self-loops were removed from the graph that it drew.
    pub self_loops: u64,
    /// How many repeated edges were.
    pub duplicates: u64,
}

/// The runs together.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// How many runs took off.
    pub outbreaks: u64,
    /// The share of the runs that took off.
    pub outbreak_share: f64,
    /// r, from the early cases of every run.
    pub growth_rate: Measured,
    /// The mean share of people infected, in the runs that took off.
    pub final_size: Measured,
    /// The chance that the seeds together take off.
    pub outbreak_probability: Measured,
    /// How many runs were stopped too soon to tell whether they would.
    pub undecided: u64,
    /// The number of cases, with the seeds, from which a run has taken off.
    pub outbreak_size: u64,
    /// The cases in a run, whether or not it took off.
    pub size: Sizes,
}

/// The runs together, in one group.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct GroupSummary {
    /// The group's name.
    #[serde(skip)]
    pub name: String,
    /// The mean share of the group that was infected, in the runs that took off.
    pub final_size: Measured,
    /// The infections and each outcome in the group, if the model is in people. In JSON they go by their names.
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "by_outcome")]
    pub outcomes: Vec<OutcomeSummary>,
}

fn by_name<S: serde::Serializer>(
    groups: &[GroupSummary],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map(groups.iter().map(|group| (&group.name, group)))
}

/// A simulated value beside the theory's. Where one is missing, a note says why.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Measured {
    /// What the runs show.
    pub estimate: Option<f64>,
    /// The standard error of the estimate.
    pub standard_error: Option<f64>,
    /// What [`solve`](epigrowth_model::Model::solve) gives, or for a final size under a timeline, what the curve does.
    pub exact: Option<f64>,
}

impl Ensemble {
    /// Counts to draw: those of up to 200 runs that took off, or failing that of any.
    pub fn sketches(&self) -> &[Incidence] {
        &self.sketches
    }

    /// Whether the runs were on a real graph, for which the theory's values are only a guide.
    pub fn is_on_graph(&self) -> bool {
        self.is_on_graph
    }
}

impl Display for Ensemble {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 10;
        if let Some(name) = &self.name {
            writeln!(f, "{}\n", printable(name))?;
        }
        let Summary {
            outbreaks,
            outbreak_share,
            growth_rate,
            final_size,
            outbreak_probability,
            outbreak_size,
            size,
            ..
        } = self.summary;
        // A share that is neither none nor all must not be rounded to either.
        let rarest = outbreak_share.min(1.0 - outbreak_share);
        let decimals = if rarest > 0.0 { (-2.0 - rarest.log10()).ceil() as usize } else { 0 };
        writeln!(
            f,
            "{outbreaks} of {} took off ({:.*}%), each from {} among {} people.",
            counted(self.runs.len() as u64, "run"),
            decimals,
            100.0 * outbreak_share,
            self.initial.map_or("its own draw".into(), |seeds| counted(seeds, "seed")),
            self.nodes
        )?;
        let is_stopped = self.runs.iter().any(|run| run.stopped && run.infections < outbreak_size);
        let or = if is_stopped && outbreaks > 0 { ", or is stopped on its way there" } else { "" };
        let size_needed = if self.has_own_thresholds {
            "a size that its draw decides".into()
        } else {
            counted(outbreak_size, "case")
        };
        writeln!(f, "A run takes off if it reaches {size_needed}{or}.\n")?;
        let row = |label: String, measured: Measured, factor: f64, suffix: &str| {
            let cell =
                |value: Option<f64>, digits| Some(significant(factor * value?, digits) + suffix);
            vec![
                label,
                cell(measured.estimate, DIGITS).unwrap_or(number(None)),
                cell(measured.standard_error, 2)
                    .map_or(String::new(), |error| format!("± {error}")),
                cell(measured.exact, DIGITS).unwrap_or(number(None)),
            ]
        };
        let label = |quantity: Quantity| quantity.label(self.time_unit);
        let mut rows = vec![
            ["", "simulated", "", if self.is_on_graph { "theory" } else { "exact" }]
                .map(String::from)
                .into(),
            row(label(Quantity::GrowthRate), growth_rate, 1.0, ""),
            row(label(Quantity::FinalSize), final_size, 100.0, "%"),
        ];
        let of_group = |group: &GroupSummary| {
            row(format!("  {}", printable(&group.name)), group.final_size, 100.0, "%")
        };
        rows.extend(self.groups.iter().map(of_group));
        rows.push(row(label(Quantity::OutbreakProbability), outbreak_probability, 100.0, "%"));
        write_table(f, &rows)?;

        if !self.outcomes.is_empty() {
            writeln!(f)?;
            write_outcomes(f, &self.outcomes, self.clock)?;
        }
        if self.runs.len() > SHOWN {
            let Sizes { mean, lower, lower_quartile, median, upper_quartile, upper, .. } = size;
            let quantiles = [lower, lower_quartile, median, upper_quartile, upper];
            let cells = ["cases in a run".into(), number(Some(mean))];
            let rows = [
                ["", "mean", "2.5%", "25%", "50%", "75%", "97.5%"].map(String::from).into(),
                cells.into_iter().chain(quantiles.map(|size| size.to_string())).collect(),
            ];
            writeln!(f)?;
            write_table(f, &rows)?;
        }

        let header =
            vec!["run".into(), "infections".into(), format!("last one ({}s)", self.time_unit)];
        let row = |run: &Run| {
            vec![run.run.to_string(), run.infections.to_string(), number(Some(run.end_time))]
        };
        writeln!(f)?;
        write_table(
            f,
            &[header].into_iter().chain(self.runs.iter().take(SHOWN).map(row)).collect::<Vec<_>>(),
        )?;
        if self.runs.len() > SHOWN {
            writeln!(f, "and {} more, which JSON and CSV list", self.runs.len() - SHOWN)?;
        }
        write_notes(f, &self.notes)
    }
}
