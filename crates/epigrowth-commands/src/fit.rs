//! The growth rate of case counts, and with a model, R0.

use epigrowth_counts::{Family, Fit, Fits, Fitting};
use epigrowth_io::{CountsFile, CountsOptions, Document};
use epigrowth_model::{Code, Error, Note, choice};
use epigrowth_scenario::description::{Description, Part};
use serde::Deserialize;

use crate::Drawing;
use crate::answer::Answer;
use crate::counts::{Read, Source};
use crate::front_end::{FrontEnd, criterion, spell, with_effort};

/// How to read some counts, and how to fit them.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Request {
    /// The counts, or a line list.
    pub counts: Document,
    /// The draws of the model's keys, and the level of the intervals.
    #[serde(default)]
    pub drawing: Drawing,
    /// How to read the counts. Its column `by` has the values that [`run_each`] fits one by one.
    #[serde(default)]
    pub reading: CountsOptions,
    /// `zero` or `missing`, for a time with no row.
    pub gaps: Option<String>,

    /// The first time to fit, written as the file writes times.
    pub from: Option<String>,
    /// The last time to fit.
    pub to: Option<String>,
    /// How many units of time to sum the counts over.
    pub sum_over: Option<f64>,
    /// `negative-binomial`, which is the default, or `poisson`.
    pub family: Option<String>,
    /// Whether each day of the week has its own level, even if the counts show no weekly rhythm.
    #[serde(default)]
    pub weekday: bool,
    /// Whether exactly the counts of the window are fitted, with no correction that was not asked for.
    #[serde(default)]
    pub plain: bool,

    /// The key whose value at R0 = 1 is wanted.
    pub critical: Option<String>,
    /// Another result for that value to hold, and its limit, as in `outcomes.deaths.total=20000`.
    pub limit: Option<String>,
    /// Whether the description is of a model. If not, it only gives the unit of time.
    #[serde(default)]
    pub has_model: bool,
}

/// The name of the family that counts have by default.
pub const FAMILY: &str = "negative-binomial";
const FAMILIES: [(&str, Family); 2] =
    [(FAMILY, Family::NegativeBinomial), ("poisson", Family::Poisson)];

/// Reads the counts, and fits them.
///
/// # Errors
///
/// If the request, a file or the model is wrong, or the counts give no rate.
pub fn run(
    request: &Request,

    description: Description,
    front_end: &impl FrontEnd,
) -> Result<Answer<Fit>, Error> {
    let Prepared { fitting, file, notes } = prepare(request, description, front_end)?;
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
pub fn run_each(
    request: &Request,
    description: Description,
    front_end: &impl FrontEnd,
) -> Result<Answer<Fits>, Error> {
    let Prepared { fitting, file, notes } = prepare(request, description, front_end)?;
    let mut fits = front_end.while_busy("fitting", || fitting.run_each(file.places()))?;
    fits.notes.extend(notes);
    spell(&mut fits.notes, front_end);
    for named in &mut fits.series {
        match &mut named.fit {
            Ok(fit) => spell(&mut fit.notes, front_end),
            Err(error) => *error = error.spelt(front_end.spelling()),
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

    description: Description,
    front_end: &impl FrontEnd,
) -> Result<Prepared, Error> {
    let description = with_effort(description, front_end)?;
    let is_scheduled = description.parts().any(|part| part == Part::Schedule);
    let on_schedule = is_scheduled.then(|| {
        Note::new(
            Code::BeforeSchedule,
            "The model's schedule is not used: R0 is what gives this growth with no measures.",
        )
    });
    let fitting = Fitting::new()
        .family(choice("family", request.family.as_deref().unwrap_or(FAMILY), &FAMILIES)?)
        .weekday(request.weekday)
        .plain(request.plain)
        .critical(criterion(
            request.critical.as_deref(),
            request.limit.as_deref(),
            &description,
            front_end,
        )?)
        .gaps(request.gaps.as_deref().map(str::parse).transpose()?)
        .sum_over(request.sum_over)
        .level(request.drawing.level)
        .time_unit(description.time_unit()?)
        .threads(front_end.effort().threads);
    let Request { counts, reading, from, to, drawing, .. } = request;
    let source = Source {
        counts,
        reading,
        ends: [from, to],
        drawing,
        has_model: request.has_model,
        has_limit: request.limit.is_some(),
    };
    let Read { file, ends: [from, to], draws, mut notes } = source.read(&description, front_end)?;
    notes.extend(on_schedule);
    let fitting =
        fitting.window(from, to).model(request.has_model.then_some(description)).draws(draws);
    Ok(Prepared { fitting, file, notes })
}
