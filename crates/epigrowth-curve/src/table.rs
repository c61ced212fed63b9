//! A curve at even steps of time, as text and as JSON.

use std::fmt::{self, Display, Formatter};

use epigrowth_system::{Error, ErrorKind, Note, TimeUnit, write_notes};
use epigrowth_text::{
    DIGITS, Message, Progression, Setting, exact, number, printable, significant, write_paragraph,
    write_table,
};
use serde::{Serialize, Serializer};

use crate::{CurvePoint, EpidemicCurve, Wave};

/// An [`EpidemicCurve`] with the times of its rows. Displaying it gives text, and serialising it the command's JSON.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CurveTable {
    /// The curve.
    pub curve: EpidemicCurve,
    /// The time of each row, from 0 on.
    pub times: Vec<f64>,
    /// Whether the table's step was asked for. If not, text shows only some of the rows.
    has_own_step: bool,
}

/// The most rows, and the most of those times the waves in each.
const MAX_ROWS: f64 = 1e6;
const MAX_POINTS: f64 = 4e6;
/// A step that is not given is a round one that makes at most this many rows, or in text that many.
const USUAL_ROWS: f64 = 400.0;
const ROWS_IN_TEXT: f64 = 15.0;

impl EpidemicCurve {
    /// Rows at each `step` up to `until`. By default the step is a round one, and they end when the epidemic does.
    ///
    /// # Errors
    ///
    /// Unless both are positive and finite, and they make at most a million rows.
    pub fn into_table(self, step: Option<f64>, until: Option<f64>) -> Result<CurveTable, Error> {
        for (setting, value) in [(Setting::Step, step), (Setting::Until, until)] {
            if let Some(value) = value.filter(|value| !(1e-300..1e300).contains(value)) {
                let problem = format!(" must be a positive time below 1e300, got {value:?}");
                return Err(Error::new(ErrorKind::Invalid, Message::from(setting) + problem));
            }
        }
        let end = until.unwrap_or_else(|| self.duration());
        let chosen = step.unwrap_or_else(|| round_step(end, USUAL_ROWS));
        let last = if until.is_some() {
            (end / chosen * (1.0 + 1e-12)).floor()
        } else {
            (end / chosen).ceil()
        };
        let waves = (1 + self.groups.len()) * (1 + usize::from(self.baseline.is_some()));
        let max_rows = MAX_ROWS.min((MAX_POINTS / waves as f64).floor());
        if last >= max_rows {
            let cause =
                format!("a step of {chosen:?} makes more than {max_rows} rows; take a longer ");
            let remedy = Message::from(Setting::Step) + ", or stop sooner with " + Setting::Until;
            return Err(Error::new(ErrorKind::Invalid, Message::from(cause) + remedy));
        }
        Ok(CurveTable { curve: self, times: multiples(chosen, last), has_own_step: step.is_some() })
    }

    /// Each wave, with what its columns begin with: those of everyone, of each group, and then of any baseline.
    pub fn waves(&self) -> Vec<(String, &Wave)> {
        let groups = self.groups.iter().map(|(name, wave)| (format!("groups.{name}."), wave));
        let baseline = self.baseline.iter().flat_map(|baseline| baseline.waves());
        let baseline = baseline.map(|(prefix, wave)| (format!("baseline.{prefix}"), wave));
        [(String::new(), &self.everyone)].into_iter().chain(groups).chain(baseline).collect()
    }
}

/// The least of 1, 2 and 5 times a power of ten that covers `end` in so many `rows`.
fn round_step(end: f64, rows: f64) -> f64 {
    let min = Some(end / rows).filter(|min| min.is_normal()).unwrap_or(1.0);
    let power = min.log10().floor() as i32;
    let steps =
        [1, 2, 5, 10].into_iter().filter_map(|digit| format!("{digit}e{power}").parse().ok());
    steps.into_iter().find(|&step: &f64| step >= min).unwrap_or(min)
}

fn multiples(step: f64, last: f64) -> Vec<f64> {
    let times = Progression::new(0.0, step, 1);
    (0..=last as u64).map(|row| times.at(row)).collect()
}

impl Display for CurveTable {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let curve = &self.curve;
        if let Some(name) = &curve.name {
            writeln!(f, "{}\n", printable(name))?;
        }
        curve.caveat().iter().try_for_each(|caveat| writeln!(f, "{caveat}:\n"))?;
        write_table(f, &summary(curve))?;
        writeln!(f)?;
        write_table(f, &self.rows_in_text())?;
        // If everyone is immune, there are no seeds.
        let seeds = share(curve.initial_share.min(curve.everyone.final_size));
        let opening = format!("At time 0, {seeds} of everyone is infected.");
        let rest = if self.has_own_step { "" } else { " JSON and CSV have more rows." };
        write_paragraph(f, &(opening + rest))?;
        write_notes(f, &curve.notes)
    }
}

/// A row for the peak and the final size of each wave, with any baseline's first.
fn summary(curve: &EpidemicCurve) -> Vec<Vec<String>> {
    let unit = curve.time_unit;
    let headers = [
        String::new(),
        format!("peak ({unit})"),
        format!("incidence then (per {unit})"),
        "final size".into(),
    ];
    let row = |label: String, wave: &Wave| {
        let errors = wave.standard_error;
        let peak_errors = errors.and_then(|errors| errors.peak);
        let cell =
            |written: fn(f64, usize) -> String, value: Option<f64>, error: Option<f64>| match (
                value, error,
            ) {
                (None, _) => number(None),
                (Some(value), None) => written(value, DIGITS),
                (Some(value), Some(error)) => {
                    format!("{} ± {}", written(value, DIGITS), written(error, 2))
                }
            };
        vec![
            label,
            cell(significant, wave.peak.map(|peak| peak.time), peak_errors.map(|peak| peak.time)),
            cell(
                percentage,
                wave.peak.map(|peak| peak.incidence),
                peak_errors.map(|peak| peak.incidence),
            ),
            cell(percentage, Some(wave.final_size), errors.map(|errors| errors.final_size)),
        ]
    };
    let mut rows = vec![headers.to_vec()];
    for (label, curve) in
        sides(curve, ["without the intervention", "with the intervention", "everyone"])
    {
        rows.push(row(label.into(), &curve.everyone));
        rows.extend(
            curve.groups.iter().map(|(name, wave)| row(format!("  {}", printable(name)), wave)),
        );
    }
    rows
}

/// The baseline and the curve, with the first two labels, or else the curve alone with the third.
fn sides<'a>(
    curve: &'a EpidemicCurve,
    [without, with, alone]: [&'a str; 3],
) -> Vec<(&'a str, &'a EpidemicCurve)> {
    match &curve.baseline {
        Some(baseline) => vec![(without, baseline), (with, curve)],
        None => vec![(alone, curve)],
    }
}

fn share(share: f64) -> String {
    percentage(share, DIGITS)
}

fn percentage(share: f64, digits: usize) -> String {
    significant(100.0 * share, digits) + "%"
}

impl CurveTable {
    fn rows_in_text(&self) -> Vec<Vec<String>> {
        let end = self.times[self.times.len() - 1];
        let step = round_step(end, ROWS_IN_TEXT);
        let few = multiples(step, (end / step * (1.0 + 1e-12)).floor());
        let sides = sides(&self.curve, [" without", " with", ""]);
        let headers = sides
            .iter()
            .flat_map(|(side, _)| [format!("incidence{side}"), format!("cumulative{side}")]);
        let row = |&time: &f64| {
            let cells = sides.iter().flat_map(|(_, curve)| {
                let CurvePoint { incidence, cumulative } = curve.everyone.at(time);
                // The incidence is good to four digits of the peak, so less than this is nothing.
                let min = curve.everyone.peak.map_or(0.0, |peak| 1e-5 * peak.incidence);
                let written = |own: f64| if own < min { "0%".into() } else { share(own) };
                [incidence.map_or(number(None), written), share(cumulative)]
            });
            let time = [exact(time), significant(time, 8)].into_iter().min_by_key(String::len);
            time.into_iter().chain(cells).collect()
        };
        let headers = [self.curve.time_unit.to_string()].into_iter().chain(headers).collect();
        [headers]
            .into_iter()
            .chain(if self.has_own_step { &self.times } else { &few }.iter().map(row))
            .collect()
    }
}

/// A curve's own part of the JSON.
#[derive(Serialize)]
struct Part<'a> {
    #[serde(flatten)]
    everyone: &'a Wave,
    #[serde(skip_serializing_if = "<[_]>::is_empty", serialize_with = "by_name")]
    groups: &'a [(String, Wave)],
    rows: Rows<'a>,
}

struct Rows<'a>(&'a EpidemicCurve, &'a [f64]);

#[derive(Serialize)]
struct Row<'a> {
    time: f64,
    #[serde(flatten)]
    everyone: CurvePoint,
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "by_name")]
    groups: Vec<(&'a str, CurvePoint)>,
}

fn by_name<S: Serializer>(
    entries: &[(impl Serialize, impl Serialize)],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map(entries.iter().map(|(name, value)| (name, value)))
}

impl<'a> Part<'a> {
    fn of(curve: &'a EpidemicCurve, times: &'a [f64]) -> Self {
        Self { everyone: &curve.everyone, groups: &curve.groups, rows: Rows(curve, times) }
    }
}

impl Serialize for Rows<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(curve, times) = *self;
        serializer.collect_seq(times.iter().map(|&time| Row {
            time,
            everyone: curve.everyone.at(time),
            groups: curve.groups.iter().map(|(name, wave)| (&**name, wave.at(time))).collect(),
        }))
    }
}

impl Serialize for CurveTable {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Whole<'a> {
            #[serde(skip_serializing_if = "Option::is_none")]
            name: Option<&'a str>,
            #[serde(flatten)]
            own: Part<'a>,
            #[serde(skip_serializing_if = "Option::is_none")]
            baseline: Option<Part<'a>>,
            initial_share: f64,
            time_unit: TimeUnit,
            notes: &'a [Note],
        }
        let Self { curve, times, .. } = self;
        let whole = Whole {
            name: curve.name.as_deref(),
            own: Part::of(curve, times),
            baseline: curve.baseline.as_deref().map(|baseline| Part::of(baseline, times)),
            initial_share: curve.initial_share,
            time_unit: curve.time_unit,
            notes: &curve.notes,
        };
        whole.serialize(serializer)
    }
}
