//! A curve as the command's JSON.

use epigrowth_system::{Clock, Note, TimeUnit};
use serde::{Serialize, Serializer};

use super::CurveTable;
use crate::{
    Burden, BurdenErrors, CurveErrors, CurvePoint, EpidemicCurve, LayerShares, OutcomeCurve,
    OutcomePoint, Peak, PeakOccupancy, Wave,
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
    people: ByGroup<'a, WaveSummary, BurdenSummary>,
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "by_name")]
    layers: Vec<(&'a str, Share)>,
    rows: Rows<'a>,
}

/// A view of the wave and of each outcome among everyone, and then the same in each group.
#[derive(Serialize)]
struct ByGroup<'a, W: Serialize, B: Serialize> {
    #[serde(flatten)]
    everyone: Among<'a, W, B>,
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "by_name")]
    groups: Vec<(&'a str, Among<'a, W, B>)>,
}

#[derive(Serialize)]
struct Among<'a, W: Serialize, B: Serialize> {
    #[serde(flatten)]
    wave: W,
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "by_name")]
    outcomes: Vec<(&'a str, B)>,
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
    #[serde(skip_serializing_if = "Option::is_none")]
    standard_error: Option<BurdenErrors>,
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
    people: ByGroup<'a, CurvePoint, OutcomePoint>,
    #[serde(skip_serializing_if = "Option::is_none")]
    date: Option<String>,
    reproduction_number: Option<f64>,
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "by_name")]
    layers: Vec<(&'a str, Share)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    standard_error: Option<CurvePoint>,
}

#[derive(Serialize)]
struct Share {
    share: Option<f64>,
}

/// Each layer's name, with its share among some that may not exist.
fn layers(
    curve: &EpidemicCurve,
    shares: impl Fn(&LayerShares) -> Option<Vec<f64>>,
) -> Vec<(&str, Share)> {
    let Some(layers) = &curve.layers else { return Vec::new() };
    let shares = shares(layers);
    let share = |layer: usize| Share { share: shares.as_ref().map(|shares| shares[layer]) };
    layers.names().iter().enumerate().map(|(layer, name)| (&**name, share(layer))).collect()
}

fn by_name<S: Serializer>(
    entries: &[(&str, impl Serialize)],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map(entries.iter().map(|(name, value)| (name, value)))
}

impl<'a, W: Serialize, B: Serialize> ByGroup<'a, W, B> {
    fn of(
        curve: &'a EpidemicCurve,
        of_wave: impl Fn(&Wave) -> W,
        of_burden: impl Fn(&Burden) -> B,
    ) -> Self {
        let among = |wave: &Wave, group: Option<usize>| {
            let outcome = |own: &'a OutcomeCurve| {
                let burden =
                    group.map_or(Some(&own.everyone), |group| Some(&own.groups.get(group)?.1));
                Some((&*own.name, of_burden(burden?)))
            };
            Among {
                wave: of_wave(wave),
                outcomes: curve.outcomes.iter().filter_map(outcome).collect(),
            }
        };
        let groups = curve
            .groups
            .iter()
            .enumerate()
            .map(|(index, (name, wave))| (&**name, among(wave, Some(index))));
        Self { everyone: among(&curve.everyone, None), groups: groups.collect() }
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
            BurdenSummary {
                total: burden.total,
                peak: burden.peak.map(dated),
                stay,
                standard_error: burden.standard_error,
            }
        };
        Self {
            people: ByGroup::of(curve, wave, burden),
            layers: layers(curve, LayerShares::overall),
            rows: Rows(curve, times),
        }
    }
}

impl Serialize for Rows<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(curve, times) = *self;
        serializer.collect_seq(times.iter().map(|&time| Row {
            time,
            people: ByGroup::of(curve, |wave| wave.at(time), |burden| burden.at(time)),
            date: curve.clock().date_at(time),
            reproduction_number: curve.reproduction_number(time),
            layers: layers(curve, |layers| layers.at(time)),
            standard_error: curve.everyone.error_at(time),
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
