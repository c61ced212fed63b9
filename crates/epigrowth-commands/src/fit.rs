//! The growth rate of case counts, and with a model, R0.

use std::str::FromStr;

use epigrowth_counts::{Family, Fit, Fits, Fitting};
use epigrowth_io::{CountsFile, CountsOptions, Document};
use epigrowth_model::{Error, Note, choice};
use epigrowth_scenario::description::Description;
use serde::Deserialize;

use crate::answer::Answer;
use crate::front_end::{FrontEnd, spell, with_effort};

/// How to read some counts, and how to fit them.
#[derive(Debug, Deserialize)]
pub struct Request {
    /// The column of times, by name or by number from 1.
    pub time: Option<String>,
    /// The column of counts.
    pub count: Option<String>,
    /// What a row must meet to be kept.
    pub conditions: Vec<String>,
    /// `new`, `cumulative`, `rows` or `since-last`.
    pub counted: Option<String>,
    /// `zero` or `missing`, for a time with no row.
    pub gaps: Option<String>,
    /// `day-first` or `month-first`.
    pub date_order: Option<String>,
    /// The unit of times that are plain numbers.
    pub column_unit: Option<String>,
    /// The first time to fit, written as the file writes times.
    pub from: Option<String>,
    /// The last time to fit.
    pub to: Option<String>,
    /// How many units of time to sum the counts over.
    pub sum_over: Option<f64>,
    /// `negative-binomial` or `poisson`.
    pub family: String,
    /// Whether each day of the week has its own level, even if the counts show no weekly rhythm.
    pub weekday: bool,
    /// Whether exactly the counts of the window are fitted, with no correction that was not asked for.
    pub plain: bool,
    /// The chance that an interval covers the truth.
    pub level: f64,
    /// Whether the description is of a model. If not, it only gives the unit of time.
    pub has_model: bool,
}

/// The tables that a fit reads.
#[derive(Debug)]
pub struct Files {
    /// The counts, or a line list.
    pub counts: Document,
    /// Draws of the model's keys.
    pub draws: Option<Document>,
}

const FAMILIES: [(&str, Family); 2] =
    [("negative-binomial", Family::NegativeBinomial), ("poisson", Family::Poisson)];

/// Reads the counts, and fits them.
///
/// # Errors
///
/// If the request, a file or the model is wrong, or the counts give no rate.
pub fn run(
    request: &Request,
    files: &Files,
    description: Description,
    front_end: &impl FrontEnd,
) -> Result<Answer<Fit>, Error> {
    let Prepared { fitting, file, notes } = prepare(request, None, files, description, front_end)?;
    let mut fit = front_end.while_busy("fitting", || fitting.run(file.counts()))?;
    fit.notes.extend(notes);
    spell(&mut fit.notes, front_end);
    Ok(Answer::new(fit, |fit| Ok(epigrowth_plot::fit(fit))))
}

/// Reads the counts once, and fits those of each value in the column `by`.
///
/// # Errors
///
/// If the request, a file or the model is wrong, or no place's counts give a rate.
pub fn run_each<F: FrontEnd>(
    request: &Request,
    by: &str,
    files: &Files,
    description: Description,
    front_end: &F,
) -> Result<Answer<Fits>, Error> {
    let Prepared { fitting, file, notes } =
        prepare(request, Some(by), files, description, front_end)?;
    let mut fits = front_end.while_busy("fitting", || fitting.run_each(file.places()))?;
    fits.notes.extend(notes);
    spell(&mut fits.notes, front_end);
    for named in &mut fits.series {
        match &mut named.fit {
            Ok(fit) => spell(&mut fit.notes, front_end),
            Err(error) => *error = error.spelt(F::SPELLING),
        }
    }
    Ok(Answer::new(fits, |fits| Ok(epigrowth_plot::fits(fits))))
}

struct Prepared {
    fitting: Fitting,
    file: CountsFile,
    /// The notes on how the files were read.
    notes: Vec<Note>,
}

fn prepare(
    request: &Request,
    by: Option<&str>,
    files: &Files,
    description: Description,
    front_end: &impl FrontEnd,
) -> Result<Prepared, Error> {
    let description = with_effort(description, front_end)?;
    let mut options = request.counts_options()?;
    options.by = by.map(str::to_owned);
    options.time_unit = description.time_unit()?;
    let fitting = Fitting::new()
        .family(choice("family", &request.family, &FAMILIES)?)
        .weekday(request.weekday)
        .plain(request.plain)
        .gaps(parsed(request.gaps.as_deref())?)
        .sum_over(request.sum_over)
        .level(request.level)
        .time_unit(options.time_unit)
        .model(request.has_model.then_some(description))
        .draws(files.draws.clone().map(epigrowth_io::read_draws).transpose()?)
        .threads(front_end.effort().threads);

    let read = || epigrowth_io::read_counts(files.counts.clone(), &options);
    let file = front_end.while_busy("reading", read)?;
    let [from, to] = file.window(request.from.as_deref(), request.to.as_deref())?;
    let documents = files.draws.iter().chain([&files.counts]);
    let notes = documents.filter_map(Document::note).chain(file.notes()).collect();
    Ok(Prepared { fitting: fitting.window(from, to), file, notes })
}

impl Request {
    fn counts_options(&self) -> Result<CountsOptions, Error> {
        let mut options = CountsOptions::default();
        options.time = self.time.clone();
        options.count = self.count.clone();
        options.conditions = self.conditions.clone();
        options.counted = parsed(self.counted.as_deref())?;
        options.date_order = parsed(self.date_order.as_deref())?;
        options.column_unit = parsed(self.column_unit.as_deref())?;
        Ok(options)
    }
}

fn parsed<T: FromStr<Err = Error>>(word: Option<&str>) -> Result<Option<T>, Error> {
    word.map(str::parse).transpose()
}
