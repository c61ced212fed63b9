//! A curve at even steps of time.

mod json;
mod text;

use epigrowth_system::{Error, ErrorKind};
use epigrowth_text::{Message, Progression, Setting};

use crate::{Burden, EpidemicCurve, Wave};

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
/// A step that is not given is a round one that makes at most this many rows.
const USUAL_ROWS: f64 = 400.0;

/// The header of a column of a [`CurveTable`], and its value at any time.
pub type CurveColumn<'a> = (String, Box<dyn Fn(f64) -> Option<f64> + 'a>);

impl CurveTable {
    /// A curve with a row at each of some `times`, of which there must be one.
    pub fn at(curve: EpidemicCurve, times: Vec<f64>) -> Self {
        Self { curve, times, has_own_step: true }
    }
}

impl EpidemicCurve {
    /// Rows at each `step` up to `until`. By default the step is a round one, and they end when the epidemic does.
    ///
    /// # Errors
    ///
    /// Unless both are positive and finite, and they make at most a million rows.
    pub fn into_table(self, step: Option<f64>, until: Option<f64>) -> Result<CurveTable, Error> {
        let duration = self.duration();
        self.into_table_over(duration, step, until)
    }

    /// As [`into_table`](Self::into_table), as if the epidemic had this `duration`. Several curves can so share their rows.
    ///
    /// # Errors
    ///
    /// As for that.
    pub fn into_table_over(
        self,
        duration: f64,
        step: Option<f64>,
        until: Option<f64>,
    ) -> Result<CurveTable, Error> {
        for (setting, value) in [(Setting::Step, step), (Setting::Until, until)] {
            if let Some(value) = value.filter(|value| !(1e-300..1e300).contains(value)) {
                let problem = format!(" must be a positive time below 1e300, got {value:?}");
                return Err(Error::new(ErrorKind::Invalid, Message::from(setting) + problem));
            }
        }
        let end = until.unwrap_or(duration);
        let chosen = step.unwrap_or_else(|| self.usual_step(end, USUAL_ROWS));
        let last = if until.is_some() {
            (end / chosen * (1.0 + 1e-12)).floor()
        } else {
            (end / chosen).ceil()
        };
        let waves = (1 + self.groups.len())
            * (1 + self.outcomes.len())
            * (1 + usize::from(self.baseline.is_some()));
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

    /// The incidence and the cumulative share of each of the [`waves`](Self::waves).
    pub fn columns_of_shares(&self) -> Vec<CurveColumn<'_>> {
        let mut columns: Vec<CurveColumn<'_>> = Vec::new();
        for (prefix, wave) in self.waves() {
            columns.push((format!("{prefix}incidence"), Box::new(|time| wave.at(time).incidence)));
            columns.push((
                format!("{prefix}cumulative"),
                Box::new(|time| Some(wave.at(time).cumulative)),
            ));
        }
        columns
    }

    /// R, each outcome among everyone and then in each group, the share of each layer, and then the same for any baseline.
    pub fn columns_of_outcomes(&self) -> Vec<CurveColumn<'_>> {
        let mut columns: Vec<CurveColumn<'_>> =
            vec![("reproduction_number".into(), Box::new(|time| self.reproduction_number(time)))];
        for (prefix, burden) in self.burdens() {
            columns
                .push((format!("{prefix}incidence"), Box::new(|time| burden.at(time).incidence)));
            columns.push((
                format!("{prefix}cumulative"),
                Box::new(|time| Some(burden.at(time).cumulative)),
            ));
            if burden.has_stay() {
                columns.push((
                    format!("{prefix}occupancy"),
                    Box::new(|time| burden.at(time).occupancy),
                ));
            }
        }
        if let Some(layers) = &self.layers {
            for (layer, name) in layers.names().iter().enumerate() {
                columns.push((
                    format!("layers.{name}.share"),
                    Box::new(move |time| Some(layers.at(time)?[layer])),
                ));
            }
        }
        let baseline = self.baseline.iter().flat_map(|own| own.columns_of_outcomes());
        columns.extend(baseline.map(|(header, column)| (format!("baseline.{header}"), column)));
        columns
    }

    fn burdens(&self) -> impl Iterator<Item = (String, &Burden)> {
        let overall =
            self.outcomes.iter().map(|own| (format!("outcomes.{}.", own.name), &own.everyone));
        let by_group = self.outcomes.iter().flat_map(|own| {
            own.groups
                .iter()
                .map(|(group, burden)| (format!("groups.{group}.outcomes.{}.", own.name), burden))
        });
        overall.chain(by_group)
    }

    /// A round step that covers `end` in so many `rows`. With dates, it is a whole number of days.
    fn usual_step(&self, end: f64, rows: f64) -> f64 {
        if self.start.is_none() {
            return round_step(end, rows);
        }
        let days = end * self.time_unit.days() / rows;
        // A table for a program has every day of an ordinary epidemic.
        let most = if rows < USUAL_ROWS { 1.0 } else { 5.0 };
        let whole = [1.0, 7.0, 14.0, 28.0].into_iter().find(|step| days <= most * step);
        whole.unwrap_or((days / 28.0).ceil() * 28.0) / self.time_unit.days()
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
