//! The growth rate and R over time, with a forecast.

use epigrowth_counts::{Order, Rt, RtByPlace, RtEstimation, Solver, Time};
use epigrowth_io::{CountsFile, CountsOptions, Document};
use epigrowth_model::{Code, Error, ErrorKind, Note};
use epigrowth_scenario::description::{Description, Part};
use epigrowth_text::{Message, Setting};
use serde::Deserialize;

use crate::Drawing;
use crate::answer::Answer;
use crate::counts::{Read, Source};
use crate::front_end::{FrontEnd, spell, with_effort};
use crate::session::{Job, slices};
use crate::{Session, Value};

/// The key of a description at which an override gives the time from an infection to its count.
pub const DELAY: &str = "delay";

/// How to read some counts, and what to find from them. Any delay comes with the description, at [`DELAY`].
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Request {
    /// The counts, or a line list.
    pub counts: Document,
    /// The draws of the model's keys, and the level of the intervals.
    #[serde(default)]
    pub drawing: Drawing,
    /// How to read the counts. Its column `by` has the values that [`run_each`] follows one by one.
    #[serde(default)]
    pub reading: CountsOptions,
    /// `zero` or `missing`, for a time with no row.
    pub gaps: Option<String>,
    /// The first time to use, written as the file writes times.
    pub from: Option<String>,
    /// The last time to use.
    pub to: Option<String>,
    /// How many steps to forecast.
    pub ahead: Option<f64>,
    /// The steps in a window, for the method of Cori and others instead.
    pub cori: Option<f64>,
    /// The order of the places.
    pub sort: Option<String>,
    /// Whether every count is fitted as it stands.
    #[serde(default)]
    pub plain: bool,

    /// Whether the description is of a model. If not, it only gives the unit of time and the delay.
    #[serde(default)]
    pub has_model: bool,
}

/// Reads the counts, and follows them through time.
///
/// # Errors
///
/// If the request, a file or the model is wrong, or the counts are too few.
pub fn run(
    request: &Request,
    description: Description,
    front_end: &impl FrontEnd,
) -> Result<Answer<Rt>, Error> {
    let Prepared { estimation, file, notes, .. } = prepare(request, description, front_end)?;
    let mut rt = front_end.while_busy("fitting", || estimation.run(file.counts()))?;
    rt.notes.extend(notes);
    spell(&mut rt.notes, front_end);
    Ok(Answer::new(rt, |rt| Ok(epigrowth_plot::rt(rt))))
}

/// Reads the counts once, and follows those of each value in the column `by`, here or by another `solver`.
///
/// # Errors
///
/// If the request, a file or the model is wrong, or no place has enough counts.
pub fn run_each(
    request: &Request,
    description: Description,
    solver: Option<Solver<'_>>,
    front_end: &impl FrontEnd,
) -> Result<Answer<RtByPlace>, Error> {
    let Prepared { estimation, file, order, notes } = prepare(request, description, front_end)?;
    let mut places =
        front_end.while_busy("fitting", || estimation.run_each(file.places(), solver))?;
    places.sort(order);
    places.notes.extend(notes);
    spell(&mut places.notes, front_end);
    for named in &mut places.series {
        match &mut named.rt {
            Ok(rt) => spell(&mut rt.notes, front_end),
            Err(error) => *error = error.spelt(front_end.spelling()),
        }
    }
    Ok(Answer::new(places, |places| Ok(epigrowth_plot::rt_by_place(places))))
}

/// As [`run`], with the rows and the forecast as a `frame` among its tables.
pub(crate) fn run_with_frame(
    request: &Request,
    description: Description,
    session: &Session,
) -> Result<Answer<Rt>, Error> {
    let mut answer = run(request, description, session)?;
    answer.tables.push(("frame", frame([(None, &answer.value)])));
    Ok(answer)
}

/// As [`run_each`], with one `frame` of all the places, and with any workers of the session.
pub(crate) fn run_each_with_frame(
    request: &Request,
    description: Description,
    session: &Session,
) -> Result<Answer<RtByPlace>, Error> {
    let by_workers: Solver<'_> = &|problems| {
        let job = |part: std::ops::Range<u64>| {
            Ok(Job::Renewals(problems[part.start as usize..part.end as usize].to_vec()))
        };
        Ok(session.share::<Vec<_>>(slices(problems.len() as u64).map(job))?.concat())
    };
    let mut answer =
        run_each(request, description, session.workers.is_some().then_some(by_workers), session)?;
    answer
        .tables
        .push(("frame", frame(answer.value.estimated().map(|(name, rt)| (Some(name), rt)))));
    Ok(answer)
}

/// The tables of some series, one under the other, with the name of each line's `place` if they have names.
fn frame<'a>(series: impl IntoIterator<Item = (Option<&'a str>, &'a Rt)>) -> Value {
    let (mut places, mut dates, mut times) = (Vec::new(), Vec::new(), Vec::new());
    let mut columns: Vec<(String, Vec<f64>)> = Vec::new();
    for (name, rt) in series {
        let table = rt.table();
        for time in table.times {
            places.extend(name);
            match time {
                Time::Number(number) => times.push(number),
                date => dates.push(date),
            }
        }
        if columns.is_empty() {
            columns.extend(table.columns.iter().map(|(header, _)| (header.clone(), Vec::new())));
        }
        for ((_, all), (_, own)) in columns.iter_mut().zip(table.columns) {
            all.extend(own.into_iter().map(|value| value.unwrap_or(f64::NAN)));
        }
    }
    let place = (!places.is_empty()).then(|| ("place".into(), Value::texts(places)));
    let time =
        ("time".into(), if dates.is_empty() { Value::Numbers(times) } else { Value::texts(dates) });
    let numbers = columns.into_iter().map(|(header, values)| (header, Value::Numbers(values)));
    Value::record(place.into_iter().chain([time]).chain(numbers))
}

struct Prepared {
    estimation: RtEstimation,
    file: CountsFile,
    order: Order,
    /// The notes on how the files were read.
    notes: Vec<Note>,
}

fn prepare(
    request: &Request,
    mut description: Description,
    front_end: &impl FrontEnd,
) -> Result<Prepared, Error> {
    let (delay, on_delay) = description.take_delay(DELAY)?.unzip();
    let description = with_effort(description, front_end)?;
    let has_measures =
        description.parts().any(|part| matches!(part, Part::Schedule | Part::Intervention));
    let on_measures = has_measures.then(|| {
        Note::new(Code::BeforeSchedule, "The model's measures are not used: R is what the counts show, under whatever measures there were.")
    });
    let order = request.sort.as_deref().map(str::parse).transpose()?.unwrap_or_default();
    let estimation = RtEstimation::new()
        .plain(request.plain)
        .gaps(request.gaps.as_deref().map(str::parse).transpose()?)
        .level(request.drawing.level)
        .time_unit(description.time_unit()?)
        .delay(delay)
        .ahead(steps(request.ahead, Setting::Ahead, "14")?.unwrap_or(0))
        .cori(steps(request.cori, Setting::Cori, "7")?)
        .threads(front_end.effort().threads);
    let Request { counts, reading, from, to, drawing, .. } = request;
    let source = Source {
        counts,
        reading,
        ends: [from, to],
        drawing,
        has_model: request.has_model,
        has_limit: false,
    };
    let Read { file, ends: [from, to], draws, mut notes } = source.read(&description, front_end)?;
    notes.extend(on_delay.into_iter().flatten().chain(on_measures));
    let estimation =
        estimation.window(from, to).model(request.has_model.then_some(description)).draws(draws);
    Ok(Prepared { estimation, file, order, notes })
}

pub(crate) fn steps(
    number: Option<f64>,
    setting: Setting,
    example: &str,
) -> Result<Option<usize>, Error> {
    match number {
        Some(number) if number < 0.0 || number.fract() != 0.0 => {
            let rule = format!(
                " must be a whole number of steps that is not negative, such as {example}; got {number}"
            );
            Err(Error::new(ErrorKind::Invalid, Message::from(setting) + rule))
        }
        number => Ok(number.map(|number| number as usize)),
    }
}
