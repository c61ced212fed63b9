use std::f64::consts::LN_2;

use epigrowth_model::{Code, Note, TimeUnit};
use serde::Serialize;

use crate::series::{Observed, Step, Timeline};
use crate::{Clock, Interval, Time};

/// What an [`RtEstimation`](crate::RtEstimation) found.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Rt {
    /// How things stand in the last step.
    pub latest: Latest,
    /// One for each step, from the first count to the last.
    pub rows: Vec<RtRow>,
    /// One for each step ahead.
    pub forecast: Vec<Forecast>,
    /// The typical 1 / k, in variance = mean + mean² / k. It is 0 for Poisson counts.
    pub overdispersion: f64,
    /// The chance that each interval covers the truth.
    pub level: f64,
    /// The unit of the rates and of the doubling time, unless the counts are at plain numbers of no known unit.
    pub time_unit: Option<TimeUnit>,
    /// What a reader should know about these numbers.
    pub notes: Vec<Note>,
    /// Whether a model was given, without which there is no R.
    #[serde(skip)]
    pub has_model: bool,
    /// Whether the intervals of R leave out the uncertainty of that model.
    #[serde(skip)]
    pub is_model_exact: bool,
    /// What the positions of the rows are.
    #[serde(skip)]
    pub clock: Clock,
    /// The position of each count that was fitted, with its cases in one step.
    #[serde(skip)]
    pub used: Vec<[f64; 2]>,
    /// The same for counts that were left out, as backlogs or for being incomplete.
    #[serde(skip)]
    pub left_out: Vec<[f64; 2]>,
}

/// One step. An estimate is missing where the counts say nothing of it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct RtRow {
    /// Its time.
    pub time: Time,
    /// Its new cases as they were reported, unless they are missing or hidden.
    pub count: Option<f64>,
    /// The mean of its count, with the level of its day of the week.
    pub fitted: Option<Interval>,
    /// The rate at which infections would come to grow if transmission stayed as it is.
    pub growth_rate: Option<Interval>,
    /// R, if there is a model.
    pub reproduction_number: Option<Interval>,
    /// Its time as a number on the counts' clock.
    #[serde(skip)]
    pub position: f64,
}

/// The last row, and what follows from it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Latest {
    /// The row.
    #[serde(flatten)]
    pub row: RtRow,
    /// ln 2 over the estimate of the growth rate, which is negative for a decline.
    pub doubling_time: Option<f64>,
    /// The chance that the growth rate is above 0.
    pub probability_growing: Option<f64>,
    /// Which side of 0 the growth rate's interval lies on.
    pub trend: Trend,
}

/// Whether an epidemic is growing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Trend {
    /// The interval of its growth rate lies above 0.
    Growing,
    /// The interval lies below 0.
    Falling,
    /// The interval takes in 0, or there is none.
    Unsure,
}

/// One step ahead.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Forecast {
    /// Its time.
    pub time: Time,
    /// The median and the bounds of what will be reported, unless the latest growth rate is not known.
    pub count: Option<Interval>,
    /// Its time as a number on the counts' clock.
    #[serde(skip)]
    pub position: f64,
}

/// The rows and then the forecast, as columns.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RtTable {
    /// The time of each line.
    pub times: Vec<Time>,
    /// The other columns, under headers such as `growth_rate.lower`.
    pub columns: Vec<(String, Vec<Option<f64>>)>,
}

/// What either method finds.
pub(super) struct Estimates {
    /// There is at least one.
    pub(super) rows: Vec<RtRow>,
    pub(super) forecast: Vec<Forecast>,
    pub(super) probability_growing: Option<f64>,
    pub(super) overdispersion: f64,
    pub(super) has_model: bool,
    pub(super) notes: Vec<Note>,
}

impl RtRow {
    pub(super) fn new(
        step: &Step,
        fitted: Option<Interval>,
        growth_rate: Option<Interval>,
        reproduction_number: Option<Interval>,
    ) -> Self {
        Self {
            time: step.time.clone(),
            count: step.cases,
            fitted,
            growth_rate,
            reproduction_number,
            position: step.position,
        }
    }
}

impl Rt {
    pub(super) fn new(timeline: Timeline, estimates: Estimates, level: f64) -> Self {
        let Estimates { rows, forecast, probability_growing, overdispersion, has_model, mut notes } =
            estimates;
        let Timeline { clock, observed, step, unit, .. } = timeline;
        let row = rows[rows.len() - 1].clone();
        let rate = row.growth_rate.unwrap_or_default();
        let trend = match probability_growing {
            Some(chance) if chance > 0.5 + level / 2.0 => Trend::Growing,
            Some(chance) if chance < 0.5 - level / 2.0 => Trend::Falling,
            _ => Trend::Unsure,
        };
        let doubling_time = rate.estimate.map(|rate| LN_2 / rate).filter(|time| time.is_finite());
        notes.extend(timeline.notes);
        notes.extend(probability_growing.is_none().then(|| {
            Note::new(Code::TooFewCases, "The latest counts are too few or too uncertain to tell how fast the epidemic grows now.")
        }));
        let is_whole = |own: Interval| own.estimate.and(own.lower).and(own.upper).is_some();
        let is_beyond = |row: &RtRow| {
            row.growth_rate.is_some() && !row.reproduction_number.is_some_and(is_whole)
        };
        notes.extend((has_model && rows.iter().any(is_beyond)).then(|| {
            Note::new(Code::BoundOutOfReach, "Some values of R are left out. There the model cannot grow or decline as fast as the counts may, or the counts \
             leap as they do with imports or a change in reporting.")
        }));

        let per_step = |own: &Observed| {
            [
                own.position,
                if own.count.span > 1.1 * step {
                    own.count.cases * step / own.count.span
                } else {
                    own.count.cases
                },
            ]
        };
        let is_used = |position: f64| {
            let next = observed.get(observed.partition_point(|own| own.position < position));
            next.is_some_and(|next| next.position - next.count.span < position)
        };
        let left_out = rows
            .iter()
            .filter(|row| !is_used(row.position))
            .filter_map(|row| Some([row.position, row.count?]));
        Self {
            latest: Latest { row, doubling_time, probability_growing, trend },
            used: observed.iter().map(per_step).collect(),
            left_out: left_out.collect(),
            rows,
            forecast,
            overdispersion,
            level,
            time_unit: unit,
            notes,
            has_model,
            is_model_exact: false,
            clock,
        }
    }

    /// The rows and the forecast as one table.
    pub fn table(&self) -> RtTable {
        let (rows, ahead) = (self.rows.iter(), self.forecast.iter());
        let column = |of_row: fn(&RtRow) -> Option<Interval>| {
            rows.clone().map(of_row).chain(ahead.clone().map(|_| None)).collect::<Vec<_>>()
        };
        let mut intervals = vec![
            ("fitted", column(|row| row.fitted)),
            ("growth_rate", column(|row| row.growth_rate)),
        ];
        if self.has_model {
            intervals.push(("reproduction_number", column(|row| row.reproduction_number)));
        }
        if !self.forecast.is_empty() {
            intervals.push((
                "forecast",
                rows.clone().map(|_| None).chain(ahead.clone().map(|own| own.count)).collect(),
            ));
        }

        let mut columns = vec![(
            "count".into(),
            rows.clone().map(|row| row.count).chain(ahead.clone().map(|_| None)).collect(),
        )];
        for (name, values) in intervals {
            for (index, part) in ["estimate", "lower", "upper"].into_iter().enumerate() {
                let value = |own: &Option<Interval>| {
                    own.and_then(|own| [own.estimate, own.lower, own.upper][index])
                };
                columns.push((format!("{name}.{part}"), values.iter().map(value).collect()));
            }
        }
        RtTable {
            times: rows
                .map(|row| row.time.clone())
                .chain(ahead.map(|own| own.time.clone()))
                .collect(),
            columns,
        }
    }
}
