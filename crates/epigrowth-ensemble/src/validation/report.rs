use std::fmt::{self, Display, Formatter};

use epigrowth_model::{Note, Quantity, TimeUnit, write_notes};
use epigrowth_text::{counted, number, printable, significant, write_paragraph, write_table};
use serde::{Serialize, Serializer};

use super::Views;

/// What a [`Validation`](super::Validation) found.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// Whether the log fits the model.
    pub verdict: Verdict,
    /// The checks that the log allows.
    pub checks: Vec<Check>,
    /// The checks of each layer, if the log names layers. In JSON they go by their names.
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "by_name")]
    pub layers: Vec<PartChecks>,
    /// The checks of each group, if the log names groups. In JSON they go by their names.
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "by_name")]
    pub groups: Vec<PartChecks>,
    /// How many runs the log has.
    pub runs: u64,
    /// How many infections the log has.
    pub infections: u64,
    /// How many of the log's infections lie in the early phase, which alone is checked without a schedule or imports.
    pub early_infections: u64,
    /// The chance that a sound log fails any of the checks.
    pub false_alarm_rate: f64,
    /// The unit of the times and rates.
    pub time_unit: TimeUnit,
    /// The likely mistake, or how large a one could have been missed.
    pub notes: Vec<Note>,
    #[serde(skip)]
    pub(super) views: Views,
}

impl Report {
    /// Observed beside expected, to draw.
    pub fn views(&self) -> &Views {
        &self.views
    }
}

/// The checks of one layer or one group.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PartChecks {
    /// The name of the layer or the group.
    pub name: String,
    /// The `infections` on the layer or in the group, and for a group the `offspring` of its cases, each over what is
    /// expected.
    pub checks: Vec<Check>,
}

fn by_name<S: Serializer>(parts: &[PartChecks], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(parts.iter().map(|part| (&part.name, &part.checks)))
}

/// Whether a log fits a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// Every check passed.
    Consistent,
    /// At least one failed.
    Inconsistent,
    /// The log cannot tell.
    TooLittleData,
}

/// One quantity, in the model and in the log.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Check {
    /// `growth`, `offspring_mean`, `offspring_variance` or `generation_interval`, or one of [`PartChecks`]. Under a
    /// schedule or imports there are also `size`, `mean_time` and `peak_incidence`.
    pub name: &'static str,
    /// The model's r, R0, variance of offspring or generation time, if it has one.
    pub expected: Option<f64>,
    /// The quantity's value by the log, after allowing for depletion and for cases that are still infectious.
    pub observed: Option<f64>,
    /// The standard error of the observed value.
    pub standard_error: Option<f64>,
    /// The chance that a sound simulator departs as far.
    pub p_value: f64,
    /// Whether the p-value is at least this check's share of the false-alarm rate.
    pub passed: bool,
}

impl Check {
    pub(super) const GROWTH: &str = "growth";
    pub(super) const OFFSPRING_MEAN: &str = "offspring_mean";
    pub(super) const OFFSPRING_VARIANCE: &str = "offspring_variance";
    pub(super) const GENERATION_INTERVAL: &str = "generation_interval";
    pub(super) const SIZE: &str = "size";
    pub(super) const MEAN_TIME: &str = "mean_time";
    pub(super) const PEAK: &str = "peak_incidence";
    pub(super) const INFECTIONS: &str = "infections";
    pub(super) const OFFSPRING: &str = "offspring";
    pub(super) const ALL: [&str; 4] =
        [Self::GROWTH, Self::OFFSPRING_MEAN, Self::OFFSPRING_VARIANCE, Self::GENERATION_INTERVAL];

    /// The check's quantity in words, with the unit.
    pub fn label(&self, unit: TimeUnit) -> String {
        match self.name {
            Self::GROWTH => Quantity::GrowthRate.label(unit),
            Self::GENERATION_INTERVAL => format!("generation interval ({unit}s)"),
            Self::SIZE => "cases after time 0".into(),
            Self::MEAN_TIME => format!("their mean time ({unit}s)"),
            Self::PEAK => format!("their peak (per {unit})"),
            name => name.replace('_', " "),
        }
    }
}

impl Display for Verdict {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Consistent => "Consistent with the model",
            Self::Inconsistent => "Inconsistent with the model",
            Self::TooLittleData => "No verdict",
        })
    }
}

impl Display for Report {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}.", self.verdict)?;
        let row = |label: String, check: &Check| {
            vec![
                label,
                number(check.expected),
                number(check.observed),
                check
                    .standard_error
                    .map_or(String::new(), |error| format!("± {}", significant(error, 2))),
                if check.p_value < 1e-12 { "<1e-12".into() } else { significant(check.p_value, 2) },
                if check.passed { "ok" } else { "FAILS" }.into(),
            ]
        };
        if !self.checks.is_empty() {
            let header = ["", "expected", "observed", "", "p"].map(String::from).into();
            let mut rows = vec![header];
            rows.extend(self.checks.iter().map(|check| row(check.label(self.time_unit), check)));
            for (parts, within) in [(&self.layers, "on"), (&self.groups, "in")] {
                for PartChecks { name, checks } in parts {
                    rows.extend(checks.iter().map(|check| {
                        let word = if check.name == Check::OFFSPRING { "by" } else { within };
                        row(format!("infections {word} {} (ratio)", printable(name)), check)
                    }));
                }
            }
            writeln!(f)?;
            write_table(f, &rows)?;
        }
        let has_course = self.checks.iter().any(|check| check.name == Check::SIZE);
        let extent = match (has_course, self.early_infections) {
            (false, early) => format!("the early {early} of"),
            (true, 0) => "the course of".into(),
            (true, early) => format!("the early {early} and the course of"),
        };
        let basis = format!(
            "From {extent} {} in {}, at a false-alarm rate of {}.",
            counted(self.infections, "infection"),
            counted(self.runs, "run"),
            self.false_alarm_rate
        );
        write_paragraph(f, &basis)?;
        write_notes(f, &self.notes)
    }
}
