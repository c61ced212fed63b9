use epigrowth_renewal::CumulativeIncidence;
use serde::Serialize;

use crate::BATCHES;

/// The epidemic among some people.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Wave {
    /// The highest incidence, unless nobody is infected after the start, or a note says why there is none.
    pub peak: Option<Peak>,
    /// The share who are infected in the end, with the first cases.
    pub final_size: f64,
    /// The standard errors of the peak and the final size, if anything was sampled.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub standard_error: Option<CurveErrors>,
    #[serde(skip)]
    pub(crate) cumulative: CumulativeIncidence,
    /// The same series in each batch of any sample.
    #[serde(skip)]
    pub(crate) batches: Vec<CumulativeIncidence>,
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

impl Wave {
    /// The incidence and the cumulative share at any time from 0 on.
    pub fn at(&self, time: f64) -> CurvePoint {
        let height = self.cumulative.at(time.max(0.0));
        CurvePoint { incidence: height.slope, cumulative: height.value.clamp(0.0, self.final_size) }
    }

    /// The standard errors of the incidence and the cumulative share at a time, if anything was sampled.
    pub fn error_at(&self, time: f64) -> Option<CurvePoint> {
        let whole = self.cumulative.at(time.max(0.0));
        let batches: Vec<_> = self.batches.iter().map(|own| own.at(time.max(0.0))).collect();
        let slopes: Option<Vec<f64>> = batches.iter().map(|own| own.slope).collect();
        (!batches.is_empty()).then(|| CurvePoint {
            incidence: whole.slope.zip(slopes).map(|(whole, slopes)| standard_error(whole, slopes)),
            cumulative: standard_error(whole.value, batches.iter().map(|own| own.value)),
        })
    }

    /// The time by which this `share` of its infections has come, apart from the first cases.
    pub fn time_of(&self, share: f64) -> f64 {
        let first = self.cumulative.at(0.0).value;
        self.cumulative.time_of(first + share * (self.final_size - first))
    }
}

/// The standard error of the mean of the batches, widened by Student's factor, so that 1.96 of it covers 95%.
///
/// The gap between that mean and the `whole` adds the error of the grid, which no mean reduces.
pub(crate) fn standard_error(whole: f64, batches: impl IntoIterator<Item = f64>) -> f64 {
    const WIDENING: f64 = 2.365 / 1.96;
    let values: Vec<f64> = batches.into_iter().collect();
    let mean = values.iter().sum::<f64>() / BATCHES as f64;
    let scatter = values.iter().map(|value| value - mean).fold(0.0, f64::hypot);
    (WIDENING * scatter / ((BATCHES * (BATCHES - 1)) as f64).sqrt()).hypot(whole - mean)
}
