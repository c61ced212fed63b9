//! A curve as the command's JSON.

use epigrowth_system::{Clock, Note, TimeUnit};
use serde::{Serialize, Serializer};

use super::CurveTable;
use crate::{
    Burden, CurveErrors, CurvePoint, EpidemicCurve, OutcomeCurve, OutcomePoint, Peak,
    PeakOccupancy, Wave,
};

#[derive(Serialize)]
struct Whole<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    #[serde(flatten)]
    own: Part<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    baseline: Option<Part<'a>>,
    initial_share: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    population: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    start: Option<String>,
    time_unit: TimeUnit,
    notes: &'a [Note],
}

/// What a curve and its baseline each have.
#[derive(Serialize)]
struct Part<'a> {
    #[serde(flatten)]
    waves: ByGroup<'a, WaveSummary>,
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "by_name")]
    outcomes: Vec<(&'a str, ByGroup<'a, BurdenSummary>)>,
    rows: Rows<'a>,
}

/// Something for everyone, and the same for each group.
#[derive(Serialize)]
struct ByGroup<'a, T: Serialize> {
    #[serde(flatten)]
    everyone: T,
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "by_name")]
    groups: Vec<(&'a str, T)>,
}

#[derive(Serialize)]
struct WaveSummary {
    peak: Option<Dated<Peak>>,
    final_size: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    standard_error: Option<CurveErrors>,
}

#[derive(Serialize)]
struct BurdenSummary {
    total: f64,
    peak: Option<Dated<Peak>>,
    #[serde(flatten)]
    stay: Option<Stay>,
}

#[derive(Serialize)]
struct Stay {
    peak_occupancy: Option<Dated<PeakOccupancy>>,
}

#[derive(Serialize)]
struct Dated<T> {
    #[serde(flatten)]
    own: T,
    #[serde(skip_serializing_if = "Option::is_none")]
    date: Option<String>,
}

struct Rows<'a>(&'a EpidemicCurve, &'a [f64]);

#[derive(Serialize)]
struct Row<'a> {
    time: f64,
    #[serde(flatten)]
    waves: ByGroup<'a, CurvePoint>,
    #[serde(skip_serializing_if = "Option::is_none")]
    date: Option<String>,
    reproduction_number: Option<f64>,
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "by_name")]
    outcomes: Vec<(&'a str, ByGroup<'a, OutcomePoint>)>,
}

fn by_name<S: Serializer>(
    entries: &[(&str, impl Serialize)],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map(entries.iter().map(|(name, value)| (name, value)))
}

impl<'a, T: Serialize> ByGroup<'a, T> {
    fn of<Own>(everyone: &Own, groups: &'a [(String, Own)], view: impl Fn(&Own) -> T) -> Self {
        Self {
            everyone: view(everyone),
            groups: groups.iter().map(|(name, own)| (&**name, view(own))).collect(),
        }
    }

    fn of_outcomes(
        outcomes: &'a [OutcomeCurve],
        view: impl Fn(&Burden) -> T,
    ) -> Vec<(&'a str, Self)> {
        outcomes
            .iter()
            .map(|own| (&*own.name, Self::of(&own.everyone, &own.groups, &view)))
            .collect()
    }
}

impl<'a> Part<'a> {
    fn of(curve: &'a EpidemicCurve, times: &'a [f64]) -> Self {
        let clock: Clock = curve.clock();
        let dated = |own: Peak| Dated { own, date: clock.date_at(own.time) };
        let wave = |&Wave { peak, final_size, standard_error, .. }: &Wave| WaveSummary {
            peak: peak.map(dated),
            final_size,
            standard_error,
        };
        let burden = |burden: &Burden| {
            let peak_occupancy =
                burden.peak_occupancy.map(|own| Dated { own, date: clock.date_at(own.time) });
            let stay = burden.has_stay().then_some(Stay { peak_occupancy });
            BurdenSummary { total: burden.total, peak: burden.peak.map(dated), stay }
        };
        Self {
            waves: ByGroup::of(&curve.everyone, &curve.groups, wave),
            outcomes: ByGroup::of_outcomes(&curve.outcomes, burden),
            rows: Rows(curve, times),
        }
    }
}

impl Serialize for Rows<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(curve, times) = *self;
        serializer.collect_seq(times.iter().map(|&time| Row {
            time,
            waves: ByGroup::of(&curve.everyone, &curve.groups, |wave| wave.at(time)),
            date: curve.clock().date_at(time),
            reproduction_number: curve.reproduction_number(time),
            outcomes: ByGroup::of_outcomes(&curve.outcomes, |burden| burden.at(time)),
        }))
    }
}

impl Serialize for CurveTable {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { curve, times, .. } = self;
        let whole = Whole {
            name: curve.name.as_deref(),
            own: Part::of(curve, times),
            baseline: curve.baseline.as_deref().map(|baseline| Part::of(baseline, times)),
            initial_share: curve.initial_share,
            population: curve.people,
            start: curve.clock().date_at(0.0),
            time_unit: curve.time_unit,
            notes: &curve.notes,
        };
        whole.serialize(serializer)
    }
}
