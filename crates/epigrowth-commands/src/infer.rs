//! The posterior of a model, given counts of its outcomes.

mod columns;

use epigrowth_counts::{Fitting, Interval, Time};
use epigrowth_inference::{
    Design, ErrorModel, Host, Inference, Observables, Posterior, Prediction, Row,
};
use epigrowth_io::{CountsOptions, DRAW_HEADER, Document};
use epigrowth_model::Error;
use epigrowth_scenario::description::{Description, Input};
use epigrowth_text::Setting;
use serde::Deserialize;

use self::columns::Reader;
use crate::answer::Answer;
use crate::front_end::{FrontEnd, spell, with_effort};
use crate::session::Job;
use crate::{Model, Session, Value, rt};

/// Some tables of counts, and how to hold a model against them.
#[derive(Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Request {
    /// The tables.
    pub counts: Vec<Document>,
    /// Which column counts which outcome, each as in `deaths=ons_deaths`. With none, columns are matched by name.
    pub observe: Vec<String>,
    /// How to read the tables. Their column `by` has the names of the model's groups.
    pub reading: CountsOptions,
    /// `zero` or `missing`, for a time with no row.
    pub gaps: Option<String>,
    /// The first time to use, written as the files write times.
    pub from: Option<String>,
    /// The last time to use.
    pub to: Option<String>,
    /// `wandering`, which is the default, `negative-binomial` or `poisson`.
    pub family: Option<String>,
    /// How many steps to forecast.
    pub ahead: Option<f64>,
    /// Whether every count is fitted as it stands.
    pub plain: bool,
    /// Whether the date of a count for several days is the last of them.
    pub ending: bool,
    /// How many draws to give.
    pub draw_count: Option<u64>,
    /// The chance that an interval covers the truth.
    pub level: f64,
}

impl Default for Request {
    fn default() -> Self {
        Self {
            counts: Vec::new(),
            observe: Vec::new(),
            reading: CountsOptions::default(),
            gaps: None,
            from: None,
            to: None,
            family: None,
            ahead: None,
            plain: false,
            ending: false,
            draw_count: None,
            level: Fitting::LEVEL,
        }
    }
}

/// Reads the counts, and turns the model's priors into a posterior.
///
/// # Errors
///
/// If the request, a file or the model is wrong, or the posterior cannot be vouched for.
pub fn run(
    request: &Request,
    description: Description,
    front_end: &impl FrontEnd,
) -> Result<Answer<Posterior>, Error> {
    let description = with_effort(description, front_end)?;
    Inference::prepared(&description)?;
    let options = CountsOptions { time_unit: description.time_unit()?, ..request.reading.clone() };
    let observables = Observables::of(&description)?;
    let Reader { series, notes, .. } =
        front_end.while_busy("reading", || Reader::read(request, observables, options))?;
    let inference = Inference::new(description)
        .error_model(request.family.as_deref().map_or(Ok(ErrorModel::default()), str::parse)?)
        .ahead(rt::steps(request.ahead, Setting::Ahead, "14")?.unwrap_or(0))
        .plain(request.plain)
        .gaps(request.gaps.as_deref().map(str::parse).transpose()?)
        .ending(request.ending)
        .level(request.level)
        .draw_count(request.draw_count.map(|count| usize::try_from(count).unwrap_or(usize::MAX)))
        .seed(front_end.effort().seed)
        .threads(front_end.effort().threads);
    let mut posterior = inference.run_for(&series, &Hosted(front_end))?;
    posterior.notes.extend(notes);
    spell(&mut posterior.notes, front_end);
    Ok(Answer::new(posterior, |posterior| Ok(epigrowth_plot::posterior(posterior))))
}

/// The draws as CSV, with a column that numbers them and one for each key.
pub fn draws_csv(posterior: &Posterior) -> Vec<u8> {
    let (keys, columns): (Vec<String>, Vec<Vec<Input>>) = posterior.columns().unzip();
    let header = |key: &String| {
        if key.contains([',', ';', '"']) {
            format!(",\"{}\"", key.replace('"', "\"\""))
        } else {
            format!(",{key}")
        }
    };
    let mut csv = DRAW_HEADER.to_owned() + &keys.iter().map(header).collect::<String>() + "\n";
    for row in 0..posterior.diagnostics.draws {
        let cells: String = columns.iter().map(|column| format!(",{}", column[row])).collect();
        csv += &format!("{}{cells}\n", row + 1);
    }
    csv.into_bytes()
}

/// As [`run`], with these tables: the `draws` as numbers, the same as `inputs` to a model and as `csv`, and a `frame` of the rows
/// and the forecast.
pub(crate) fn run_with_frames(
    request: &Request,
    description: Description,
    session: &Session,
) -> Result<Answer<Posterior>, Error> {
    let mut answer = run(request, description, session)?;
    let posterior = &answer.value;
    let draws = posterior
        .estimates
        .iter()
        .map(|own| (own.key().to_string(), Value::Numbers(own.draws().collect())));
    let rows: Vec<&Row> = posterior.rows.iter().chain(&posterior.forecast).collect();
    let inputs =
        posterior.columns().map(|(key, inputs)| match inputs.iter().map(Input::number).collect() {
            Some(numbers) => (key, Value::Numbers(numbers)),
            None => (key, Value::texts(inputs)),
        });
    answer.tables = vec![
        ("draws", Value::record(draws)),
        ("inputs", Value::record(inputs)),
        ("csv", Value::Bytes(draws_csv(posterior))),
        ("frame", frame(&rows)),
    ];
    Ok(answer)
}

fn frame(rows: &[&Row]) -> Value {
    let numbers = |of: &dyn Fn(&Row) -> Option<f64>| {
        Value::Numbers(rows.iter().map(|row| of(row).unwrap_or(f64::NAN)).collect())
    };
    let are_numbers = rows.iter().all(|row| matches!(row.time, Time::Number(_)));
    let time = if are_numbers {
        numbers(&|row| Some(row.position))
    } else {
        Value::texts(rows.iter().map(|row| &row.time))
    };
    let mut columns = vec![
        ("series".to_owned(), Value::texts(rows.iter().map(|row| &row.series))),
        ("time".into(), time),
        ("count".into(), numbers(&|row| row.count)),
    ];
    let mut add = |name: &str, interval: fn(&Row) -> Interval| {
        columns.push((format!("{name}.estimate"), numbers(&|row| interval(row).estimate)));
        columns.push((format!("{name}.lower"), numbers(&|row| interval(row).lower)));
        columns.push((format!("{name}.upper"), numbers(&|row| interval(row).upper)));
    };
    add("expected", |row| row.expected);
    add("predicted", |row| row.predicted);
    Value::record(columns)
}

/// Finds the predictions that another process has asked for.
pub(crate) fn predict_part(
    design: &Design,
    rows: &[Vec<f64>],
    model: &Model,
    session: &Session,
) -> Result<Vec<Prediction>, Error> {
    let (description, priors) =
        Inference::prepared(&with_effort(model.description.clone(), session)?)?;
    Ok(design.predict(&description, &priors, rows, session.effort().threads))
}

struct Hosted<'a, F>(&'a F);

impl<F: FrontEnd> Host for Hosted<'_, F> {
    fn report(&self, doing: &str, share: f64) -> Result<(), Error> {
        self.0.report(doing, share)
    }

    fn predict(
        &self,
        design: &Design,
        rows: &[Vec<f64>],
    ) -> Option<Result<Vec<Prediction>, Error>> {
        const ROWS_IN_JOB: usize = 16;
        let jobs = rows
            .chunks(ROWS_IN_JOB)
            .map(|rows| Ok(Job::Predictions(design.clone(), rows.to_vec())));
        Some(self.0.with_workers()?.share::<Vec<Prediction>>(jobs).map(|parts| parts.concat()))
    }
}
