//! The whole course of an epidemic in a large population.

mod finding;
mod notes;
mod table;

use epigrowth_renewal::CumulativeIncidence;
use epigrowth_system::{Code, Error, Note, TimeUnit};
use serde::Serialize;

use self::finding::{Care, find};
pub use self::table::CurveTable;
use crate::estimate::Estimate;
use crate::model::Model;

/// An epidemic from its first cases until it is over, under the model's intervention if it has one.
///
/// ```
/// use epigrowth_model::Model;
/// use epigrowth_profile::{Gamma, Sir};
///
/// // With R0 = 2, an epidemic infects four in five, and its incidence peaks before half of them.
/// let curve = Model::homogeneous(Sir::new(0.5, Gamma::exponential_from_mean(4.0)?)?).curve()?;
/// assert!((curve.everyone.final_size - 0.797).abs() < 1e-3);
/// let peak = curve.everyone.peak.unwrap();
/// assert!((curve.everyone.at(peak.time).cumulative - 0.3625).abs() < 1e-3);
/// # Ok::<(), epigrowth_model::Error>(())
/// ```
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

/// The epidemic among some people.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Wave {
    /// The highest incidence, unless nobody is infected after the start, or a note says why there is none.
    pub peak: Option<Peak>,
    /// The share who are infected in the end, with the first cases.
    pub final_size: f64,
    /// The standard errors of the peak and the final size, if the profile was sampled.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub standard_error: Option<CurveErrors>,
    #[serde(skip)]
    cumulative: CumulativeIncidence,
}

/// The highest incidence of an epidemic.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Peak {
    /// The time of the peak.
    pub time: f64,
    /// The share who are then infected per unit of time.
    pub incidence: f64,
}

/// The standard errors of a [`Wave`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct CurveErrors {
    /// The standard errors of the peak's time and incidence, if there is a peak.
    pub peak: Option<Peak>,
    /// The standard error of the final size.
    pub final_size: f64,
}

/// A [`Wave`] at one time.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct CurvePoint {
    /// The share who are infected per unit of time, at that instant, unless it is infinite.
    pub incidence: Option<f64>,
    /// The share who have been infected by then, with the first cases.
    pub cumulative: f64,
}

/// An epidemic counts as over, for a table or a plot, once this share of its infections is still to come.
const LEFT_OVER: f64 = 1e-4;

impl Model {
    /// The share of everyone who is infected at the start of a curve, unless another is given.
    pub const INITIAL_SHARE: f64 = 1e-4;

    /// The whole epidemic, to four digits, from the [usual share](Self::INITIAL_SHARE) of first cases.
    ///
    /// # Errors
    ///
    /// As for [`curve_from`](Self::curve_from).
    pub fn curve(&self) -> Result<EpidemicCurve, Error> {
        self.curve_from(Self::INITIAL_SHARE)
    }

    /// The whole epidemic, from this share of first cases. They are drawn in proportion to susceptibility.
    ///
    /// # Errors
    ///
    /// If the share is not between 0 and 1, there are cliques, some degrees are only moments, or the epidemic
    /// cannot be followed to its end.
    pub fn curve_from(&self, initial_share: f64) -> Result<EpidemicCurve, Error> {
        let without = find(self, initial_share, Care::Checked)?;
        let Some(intervened) = self.intervened()? else { return Ok(without) };
        let mut curve = find(intervened, initial_share, Care::Checked)?;
        let known = |note: &&Note| !curve.notes.contains(note);
        let further: Vec<Note> = without
            .notes
            .iter()
            .filter(known)
            .map(|note| note.clone().after("In the baseline: "))
            .collect();
        curve.notes.insert(0, notes::under_intervention());
        curve.notes.extend(further);
        Ok(EpidemicCurve { baseline: Some(Box::new(without)), ..curve })
    }

    /// The whole epidemic with no intervention, and with no second grid to check the first, for the rows of a sweep.
    pub(crate) fn quick_curve(&self, initial_share: f64) -> Result<EpidemicCurve, Error> {
        find(self, initial_share, Care::Quick)
    }
}

impl EpidemicCurve {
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

impl Wave {
    /// The incidence and the cumulative share at any time from 0 on.
    pub fn at(&self, time: f64) -> CurvePoint {
        let height = self.cumulative.at(time.max(0.0));
        CurvePoint { incidence: height.slope, cumulative: height.value.clamp(0.0, self.final_size) }
    }

    /// One measure of the peak, with its standard error.
    pub(crate) fn at_peak(&self, measure: fn(Peak) -> f64) -> Estimate {
        Estimate::new(
            self.peak.map(measure),
            self.standard_error.and_then(|own| own.peak).map(measure),
        )
    }

    /// The time by which this `share` of its infections has come, apart from the first cases.
    pub fn time_of(&self, share: f64) -> f64 {
        let first = self.cumulative.at(0.0).value;
        self.cumulative.time_of(first + share * (self.final_size - first))
    }
}
