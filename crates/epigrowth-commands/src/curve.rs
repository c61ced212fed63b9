//! The whole course of an epidemic.

mod outlook;

use epigrowth_model::{CurveOptions, CurveTable, EpidemicCurve, Error};
use epigrowth_plot::{Bands, Figure};
use epigrowth_scenario::description::Description;
use epigrowth_scenario::sweep::StoredDraws;
use epigrowth_text::Setting;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

pub use self::outlook::{Difference, Outlook};
use crate::answer::Answer;
use crate::front_end::{FrontEnd, spell, time_of, with_effort};
use crate::value::invalid;
use crate::{Compared, Drawing, Uncertain, uncertain};

/// How an epidemic curve starts, and the rows to give it in.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Request {
    /// The share of everyone who is infected at time 0, in place of the model's own first cases.
    pub initial_share: Option<f64>,
    /// The time between rows. By default it is a round one.
    pub step: Option<f64>,
    /// The time or the date of the last row. By default, that is when the epidemic is over.
    #[serde(deserialize_with = "crate::request::time")]
    pub until: Option<String>,
    /// The draws over which to give each result's quantiles.
    pub drawing: Drawing,
}

/// What is asked of each draw.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Question {
    initial_share: Option<f64>,
    until: Option<String>,
    /// For the model and then each scenario at its own values, its start and the times of its rows.
    rows: Vec<(Option<f64>, Vec<f64>)>,
}

/// So many draws show how long the rows should run. They cover the epidemics of three quarters of those.
const PILOTS: usize = 12;

/// Finds the curve, and that of each scenario and each draw in the same rows.
///
/// # Errors
///
/// If the model or the request is wrong, or the epidemic cannot be followed to its end.
pub fn run(
    request: &Request,
    description: Description,
    front_end: &impl FrontEnd,
) -> Result<Answer<Uncertain<Outlook>>, Error> {
    let until = time_of(request.until.as_deref(), Setting::Until, &description)?;
    let description = with_effort(description, front_end)?;
    let drawn = request.drawing.of(&description, |_| true, front_end)?;
    let mut question = Question {
        initial_share: request.initial_share,
        until: request.until.clone(),
        rows: Vec::new(),
    };
    let curves = Compared::of(description.clone())?.try_map_in_parallel(
        front_end.effort().threads,
        |own| {
            let options = question.options(own)?;
            Ok((own.build()?.curve_with(options)?, options.until))
        },
    )?;
    let of_draws = drawn
        .iter()
        .filter(|_| until.is_none())
        .filter_map(|drawn| question.usual_duration(&description, &drawn.draws, front_end));
    let duration =
        of_draws.chain(curves.all().map(|(_, (curve, _))| curve.duration())).fold(0.0, f64::max);
    let tables = curves.try_map(|(mut curve, until)| {
        spell(&mut curve.notes, front_end);
        curve.into_table_over(duration, request.step, until)
    })?;
    question.rows =
        tables.all().map(|(_, table)| (table.curve.start, table.times.clone())).collect();
    let (question, drawn) =
        (uncertain::Question::Curve(question), drawn.map(|drawn| (drawn, request.drawing.level)));
    let outlooks = Uncertain::new(Outlook::of(tables), &question, &description, drawn, front_end)?;
    Ok(Answer::new(outlooks, move |outlooks| Ok(figure(outlooks, until))))
}

impl Question {
    /// The options for one scenario, which may have its own start, or its own unit of time.
    fn options(&self, description: &Description) -> Result<CurveOptions, Error> {
        Ok(CurveOptions {
            initial_share: self.initial_share,
            until: time_of(self.until.as_deref(), Setting::Until, description)?,
        })
    }

    /// The curve of each scenario in one draw. Those that change only measures share a baseline.
    fn curves(&self, draw: Description) -> Result<Compared<EpidemicCurve>, Error> {
        let mut usual: Option<EpidemicCurve> = None;
        Compared::of(draw)?.try_map(|description| {
            let baseline = usual.clone().filter(|_| description.changes_only_measures());
            let curve =
                description.build()?.curve_of_draw(self.options(&description)?, baseline)?;
            usual.get_or_insert_with(|| curve.baseline.as_deref().unwrap_or(&curve).clone());
            Ok(curve)
        })
    }

    fn usual_duration(
        &self,
        description: &Description,
        draws: &StoredDraws,
        front_end: &impl FrontEnd,
    ) -> Option<f64> {
        let (description, pilots) = (description.clone().for_draws(), draws.thinned(PILOTS));
        let duration = |row: usize| {
            let curves =
                pilots.applied(row, &description).and_then(|draw| self.curves(draw)).ok()?;
            curves.all().map(|(_, curve)| curve.duration()).reduce(f64::max)
        };
        let mut durations: Vec<f64> =
            epigrowth_parallel::map(front_end.effort().threads, 0..pilots.count(), duration)
                .into_iter()
                .flatten()
                .collect();
        durations.sort_by(f64::total_cmp);
        epigrowth_numerics::quantile(&durations, 0.75)
    }

    /// The JSON of one draw. If it has a start of its own, its rows are still on the model's dates, and its times on the model's clock.
    pub(crate) fn answer(&self, description: Description) -> Result<Json, Error> {
        let (mut rows, mut delays) = (self.rows.iter(), Vec::new());
        let tables = self.curves(description)?.try_map(|curve| {
            let (start, times) = rows.next().cloned().unwrap_or_default();
            let delay = curve
                .start
                .zip(start)
                .map_or(0.0, |(own, usual)| (own - usual) / curve.time_unit.days());
            delays.push(delay);
            Ok(CurveTable::at(curve, times.iter().map(|time| time - delay).collect()))
        })?;
        let outlooks = Outlook::of(tables);
        let mut json = serde_json::to_value(&outlooks).map_err(invalid)?;
        for (index, delay) in delays.into_iter().enumerate().filter(|&(_, delay)| delay != 0.0) {
            let path = outlooks.path_in(index, &[""; 0]);
            path.into_iter()
                .try_fold(&mut json, |json, name| json.get_mut(name))
                .into_iter()
                .for_each(|own| postpone(own, delay, false));
        }
        Ok(json)
    }
}

/// Adds a `delay` to each time outside any scenario. In a row from before time 0, which `is_early`, nobody is infected.
fn postpone(json: &mut Json, delay: f64, is_early: bool) {
    match json {
        Json::Array(items) => items.iter_mut().for_each(|own| postpone(own, delay, is_early)),
        Json::Object(entries) => {
            let is_early = is_early
                || entries.get("time").and_then(Json::as_f64).is_some_and(|time| time < 0.0);
            for (name, own) in entries.iter_mut().filter(|(name, _)| *name != "scenarios") {
                match (name.as_str(), own.as_f64()) {
                    ("time", Some(time)) => *own = (((time + delay) * 1e9).round() / 1e9).into(),
                    ("incidence" | "cumulative" | "occupancy", _) if is_early => *own = 0.0.into(),
                    _ => postpone(own, delay, is_early),
                }
            }
        }
        _ => {}
    }
}

fn figure(Uncertain { answers, quantiles }: &Uncertain<Outlook>, until: Option<f64>) -> Figure {
    let named: Vec<_> = answers.all().map(|(name, own)| (name, &own.table.curve)).collect();
    let Some(quantiles) = quantiles else { return epigrowth_plot::curves(&named, until) };
    let rows = |scenario: usize, is_baseline: bool, path: &[&str]| {
        let times = answers.all().nth(scenario).map_or(&[][..], |(_, own)| &own.table.times);
        let row = |(row, &time): (usize, &f64)| {
            let row = row.to_string();
            let within = [&["baseline", "rows", &row][usize::from(!is_baseline)..], path].concat();
            (time, quantiles.interval(&answers.path_in(scenario, &within)))
        };
        times.iter().enumerate().map(row).collect()
    };
    let are_dates_drawn =
        quantiles.draws.keys.iter().any(|key| key.ends_with(".from") || key.ends_with(".until"));
    epigrowth_plot::curves_with_bands(
        &named,
        &Bands { level: quantiles.draws.level, rows: &rows, are_dates_drawn },
        until,
    )
}
