use epigrowth_renewal::CumulativeIncidence;
use serde::Serialize;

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
    pub(crate) cumulative: CumulativeIncidence,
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

    /// The time by which this `share` of its infections has come, apart from the first cases.
    pub fn time_of(&self, share: f64) -> f64 {
        let first = self.cumulative.at(0.0).value;
        self.cumulative.time_of(first + share * (self.final_size - first))
    }
}
