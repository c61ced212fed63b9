use epigrowth_schedule::Period;

use crate::intervention::Intervention;

/// One entry of a schedule: measures that hold for a period.
#[derive(Clone, Debug)]
#[must_use]
#[non_exhaustive]
pub struct DatedMeasure {
    /// The entry's name in messages and plots.
    pub name: String,
    /// When the measures hold. Vaccines are given evenly over this period, or at its start if it has no end.
    pub period: Period,
    /// The strengths, the vaccine and the isolation. The vaccine must be all-or-nothing, and go at random.
    pub measures: Intervention,
    /// Strengths that change within the period.
    pub series: Vec<StrengthSeries>,
}

/// What the hazards of a layer are multiplied by, over time.
#[derive(Clone, Debug, PartialEq)]
pub struct StrengthSeries {
    /// The name of the layer, unless it is for them all.
    pub layer: Option<String>,
    /// Rising times, each with the factor that holds until the next. Before the first it is 1, and the last holds for good.
    pub steps: Vec<(f64, f64)>,
}

impl DatedMeasure {
    /// These `measures`, for a period.
    pub fn new(name: impl Into<String>, period: Period, measures: Intervention) -> Self {
        Self { name: name.into(), period, measures, series: Vec::new() }
    }
}
