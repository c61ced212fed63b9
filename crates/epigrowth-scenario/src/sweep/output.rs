use std::fmt::{self, Display};
use std::str::FromStr;

use epigrowth_model::{
    Critical, Detail, Effect, Error, LazySolution, Peak, Quantity, TimeUnit, Unit, Wave,
};

/// A result that a sweep can have a column for. It parses from its header.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Output {
    /// One of the whole model, such as `network.r0`.
    Quantity(Quantity),
    /// One of a group or a layer, such as `groups.child.final_size`.
    Detail(Detail),
    /// One under the intervention, such as `intervention.r0`.
    Effect(Effect),
    /// `critical.value`, at which R0 is 1.
    CriticalValue,
    /// `critical.nearest_r0`, where there is no such value.
    NearestR0,
    /// `critical.r0_trend`, where there is no critical value: 1 if R0 rises with the key, -1 if it falls, or else 0.
    R0Trend,
    /// `peak.time`, of the epidemic's curve under any intervention.
    PeakTime,
    /// `peak.incidence`, of the epidemic's curve under any intervention.
    PeakIncidence,
    /// `baseline.peak.time`, of the epidemic's curve without the intervention.
    BaselinePeakTime,
    /// `baseline.peak.incidence`, of the epidemic's curve without the intervention.
    BaselinePeakIncidence,
}

/// What a row has found beside its solution, if it was asked to.
#[derive(Default)]
pub(super) struct Extras {
    pub(super) critical: Option<Critical>,
    /// Which way R0 goes with the critical key, if that has no critical value.
    pub(super) r0_trend: Option<f64>,
    /// The epidemic under any intervention.
    pub(super) wave: Option<Wave>,
    /// The epidemic without the intervention.
    pub(super) baseline: Option<Wave>,
}

const CRITICAL_VALUE: &str = "critical.value";
const NEAREST_R0: &str = "critical.nearest_r0";
const R0_TREND: &str = "critical.r0_trend";
const PEAK_TIME: &str = "peak.time";
const PEAK_INCIDENCE: &str = "peak.incidence";
const BASELINE: &str = "baseline.";

impl Output {
    /// The output as a quantity, if it is one.
    pub fn quantity(&self) -> Option<Quantity> {
        if let Self::Quantity(quantity) = *self { Some(quantity) } else { None }
    }

    /// What the output is called on an axis, with its unit.
    pub fn label(&self, time_unit: TimeUnit) -> String {
        match self {
            Self::Quantity(quantity) => quantity.label(time_unit),
            Self::Detail(detail) => detail.label().into(),
            Self::Effect(effect) => effect.label(time_unit),
            Self::CriticalValue => "critical value".into(),
            Self::NearestR0 => "nearest R0".into(),
            Self::R0Trend => "trend of R0".into(),
            Self::PeakTime | Self::BaselinePeakTime => {
                Unit::Time.label("time of the peak", time_unit)
            }
            Self::PeakIncidence | Self::BaselinePeakIncidence => {
                Unit::PerTime.label("incidence at the peak", time_unit)
            }
        }
    }

    /// For a doubling time, the growth rate that it comes from.
    pub(super) fn rate(&self) -> Option<Self> {
        match self {
            Self::Effect(effect) => effect.rate().map(Self::Effect),
            _ => self.quantity()?.rate().map(Self::Quantity),
        }
    }

    /// For a result that rises with the growth rate and is missing where that is, the R0 of the same epidemic.
    pub(super) fn r0(&self) -> Option<Self> {
        use Quantity::{
            ApparentR0, ApproximateGrowthRate, GrowthRate, HomogeneousGrowthRate, HomogeneousR0,
            NaiveR0, R0,
        };
        match self.rate().as_ref().unwrap_or(self) {
            Self::Effect(effect) if effect.quantity() == Some(GrowthRate) => {
                Some(Self::Effect(Effect::R0))
            }
            Self::Quantity(GrowthRate | ApproximateGrowthRate | ApparentR0 | NaiveR0) => {
                Some(R0.into())
            }
            Self::Quantity(HomogeneousGrowthRate) => Some(HomogeneousR0.into()),
            _ => None,
        }
    }

    /// The header of the output's standard error, if it can have one.
    pub(super) fn error_name(&self) -> Option<String> {
        match self {
            Self::Quantity(quantity) => Some(quantity.error_name()),
            Self::Detail(detail) => Some(detail.error_name()),
            Self::Effect(effect) => Some(effect.error_name()),
            Self::CriticalValue => Some("critical.standard_error.value".into()),
            Self::NearestR0 | Self::R0Trend => None,
            Self::PeakTime | Self::PeakIncidence => Some(format!("standard_error.{self}")),
            Self::BaselinePeakTime => Some(format!("{BASELINE}standard_error.{PEAK_TIME}")),
            Self::BaselinePeakIncidence => {
                Some(format!("{BASELINE}standard_error.{PEAK_INCIDENCE}"))
            }
        }
    }

    #[inline]
    pub(super) fn value(
        &self,
        solution: &mut LazySolution<'_>,
        extras: &Extras,
    ) -> Result<Option<f64>, Error> {
        match self {
            Self::Quantity(quantity) => solution.value(*quantity),
            Self::Detail(detail) => solution.detail(detail),
            Self::Effect(effect) => solution.effect(effect),
            Self::CriticalValue => Ok(extras.critical.as_ref().and_then(|own| own.value)),
            Self::NearestR0 => Ok(extras.critical.as_ref().and_then(|own| own.nearest_r0)),
            Self::R0Trend => Ok(extras.r0_trend),
            _ => Ok(self.wave(extras).and_then(|wave| Some(self.of_peak(wave.peak?)))),
        }
    }

    pub(super) fn standard_error(
        &self,
        solution: &mut LazySolution<'_>,
        extras: &Extras,
    ) -> Option<f64> {
        match self {
            Self::Quantity(quantity) => solution.standard_error(*quantity),
            Self::Detail(detail) => solution.standard_error_of(detail),
            Self::Effect(effect) => solution.standard_error_of_effect(effect),
            Self::CriticalValue => extras.critical.as_ref()?.standard_error,
            Self::NearestR0 | Self::R0Trend => None,
            _ => Some(self.of_peak(self.wave(extras)?.standard_error?.peak?)),
        }
    }

    /// Whether the output is the time or the height of a peak, and so needs the epidemic's curve.
    pub fn is_of_peak(&self) -> bool {
        use Output::{BaselinePeakIncidence, BaselinePeakTime, PeakIncidence, PeakTime};
        matches!(self, PeakTime | PeakIncidence | BaselinePeakTime | BaselinePeakIncidence)
    }

    /// Whether the output is found with the model's intervention in place, if there is one.
    pub(super) fn is_with_intervention(&self) -> bool {
        use Output::{BaselinePeakIncidence, BaselinePeakTime, Detail, Quantity};
        !matches!(self, Quantity(_) | Detail(_) | BaselinePeakTime | BaselinePeakIncidence)
    }

    fn wave<'a>(&self, extras: &'a Extras) -> Option<&'a Wave> {
        if self.is_with_intervention() { extras.wave.as_ref() } else { extras.baseline.as_ref() }
    }

    fn of_peak(&self, peak: Peak) -> f64 {
        if matches!(self, Self::PeakTime | Self::BaselinePeakTime) {
            peak.time
        } else {
            peak.incidence
        }
    }
}

impl From<Quantity> for Output {
    fn from(quantity: Quantity) -> Self {
        Self::Quantity(quantity)
    }
}

impl Display for Output {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Quantity(quantity) => f.write_str(quantity.name()),
            Self::Detail(detail) => detail.fmt(f),
            Self::Effect(effect) => effect.fmt(f),
            Self::CriticalValue => f.write_str(CRITICAL_VALUE),
            Self::NearestR0 => f.write_str(NEAREST_R0),
            Self::R0Trend => f.write_str(R0_TREND),
            Self::PeakTime => f.write_str(PEAK_TIME),
            Self::PeakIncidence => f.write_str(PEAK_INCIDENCE),
            Self::BaselinePeakTime => write!(f, "{BASELINE}{PEAK_TIME}"),
            Self::BaselinePeakIncidence => write!(f, "{BASELINE}{PEAK_INCIDENCE}"),
        }
    }
}

impl FromStr for Output {
    type Err = Error;

    fn from_str(header: &str) -> Result<Self, Error> {
        match (header, header.split_once('.')) {
            (CRITICAL_VALUE, _) => Ok(Self::CriticalValue),
            (NEAREST_R0, _) => Ok(Self::NearestR0),
            (R0_TREND, _) => Ok(Self::R0Trend),
            (PEAK_TIME, _) => Ok(Self::PeakTime),
            (PEAK_INCIDENCE, _) => Ok(Self::PeakIncidence),
            (_, Some(("baseline", PEAK_TIME))) => Ok(Self::BaselinePeakTime),
            (_, Some(("baseline", PEAK_INCIDENCE))) => Ok(Self::BaselinePeakIncidence),
            (_, Some(("peak" | "baseline", _))) => Err(Error::invalid(format!(
                "no result is named {header:?}; a curve has {PEAK_TIME} and {PEAK_INCIDENCE}, and without its \
                 intervention {BASELINE}{PEAK_TIME} and {BASELINE}{PEAK_INCIDENCE}"
            ))),
            (_, Some(("groups" | "layers", _))) => header.parse().map(Self::Detail),
            (_, Some(("intervention", _))) => header.parse().map(Self::Effect),
            _ => header.parse().map(Self::Quantity),
        }
    }
}
