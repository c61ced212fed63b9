//! Arguments that set keys: once for an override, or many times for the axis of a sweep.

use epigrowth::description::{Description, Node, Source};
use epigrowth::sweep::{Axis, Input, Key};
use epigrowth::{Clock, Error};

use crate::folder::Folder;
use crate::span::Span;

/// Applies an override written as `KEY=VALUE`. Errors say that it came from `label`.
///
/// # Errors
///
/// If it is not well formed, or [`Description::set`] refuses the key.
pub fn apply_override(description: &mut Description, label: &str, text: &str) -> Result<(), Error> {
    let source = argument(label, text);
    let (key, value) = Span::whole(&source).assignment("network.mean=8")?;
    description.set(&key.path()?, value.node()?)
}

/// Overrides the value at `path` with one written as the VALUE of [`apply_override`].
///
/// # Errors
///
/// If it is not well formed, or [`Description::set`] refuses the key.
pub fn apply_value(
    description: &mut Description,
    label: &str,
    path: &[&str],
    text: &str,
) -> Result<(), Error> {
    description.set(path, Span::whole(&argument(label, text)).node()?)
}

/// Parses `KEY=a,b,c` or `KEY=from:to:count`. A range of dates may leave out its count, to have every day.
/// Errors say that it came from `label`.
///
/// # Errors
///
/// If it is not well formed, or [`Key`] or [`Axis`] refuses it.
pub fn parse_axis(label: &str, text: &str) -> Result<Axis, Error> {
    let source = argument(label, text);
    let (name, values) =
        Span::whole(&source).assignment("network.mean=2,4,8 or calibrate.r0=1:3:21")?;
    let key = key(&name)?;
    let number = |span: &Span<'_>, what: &str| {
        let refusal =
            || span.fault(format!("the {what} of a range must be a number, got {:?}", span.text()));
        span.node()?.as_number().ok_or_else(refusal)
    };
    let day = |span: &Span<'_>| Clock::day_of(span.text().trim().trim_matches('"'));
    match &values.split(':').collect::<Vec<_>>()[..] {
        [list] => {
            let inputs = list.split(',').map(|value| Ok(Input::new(value.text(), value.node()?)));
            Axis::list(key, inputs.collect::<Result<Vec<_>, Error>>()?)
        }
        [from, to, rest @ ..] if rest.len() < 2 && day(from).or(day(to)).is_some() => {
            let count = rest.first().map(|count| number(count, "count")).transpose()?;
            let dates =
                dates(day(from).zip(day(to)), count).map_err(|problem| values.fault(problem))?;
            Axis::list(key, dates.iter().map(|date| Input::new(date, Node::from(&**date))))
        }
        [from, to, count] => {
            match (number(from, "start")?, number(to, "end")?, number(count, "count")?) {
                (from, to, steps @ 1.0..) if steps.fract() == 0.0 => {
                    Axis::range(key, from, to, steps as u64)
                }
                _ => Err(count.fault(
                    "a range ends with a count of values, not a step: 0:1:11 is 0, 0.1, ..., 1",
                )),
            }
        }
        _ => Err(values.fault("a range is from:to:count, such as 1:3:21")),
    }
}

/// So many evenly spaced dates from one day to another, or else every one.
fn dates(ends: Option<(i32, i32)>, count: Option<f64>) -> Result<Vec<String>, String> {
    let (from, to) =
        ends.ok_or("a range of dates has a date at each end, such as 2020-03-10:2020-03-31")?;
    let days = f64::from(to - from);
    let steps = count.map_or(days.abs(), |count| count - 1.0);
    let step = if days == 0.0 && steps == 0.0 { 0.0 } else { days / steps };
    if step.fract() != 0.0 || steps.fract() != 0.0 || !(0.0..=days.abs()).contains(&steps) {
        return Err(format!(
            "these dates are {} days apart, so that count does not fall on whole days; leave it out to have every day",
            days.abs()
        ));
    }
    Ok((0..=steps as i32).filter_map(|index| Clock::date_of(from + index * step as i32)).collect())
}

/// Parses one value of a key, as in a list of them. Errors say that it came from `label`.
///
/// # Errors
///
/// If it is not well formed.
pub fn parse_input(label: &str, text: &str) -> Result<Input, Error> {
    Ok(Input::new(text, Span::whole(&argument(label, text)).node()?))
}

/// Parses a key of a model. Errors say that it came from `label`.
///
/// # Errors
///
/// If it is not well formed, or [`Key`] refuses it.
pub fn parse_key(label: &str, text: &str) -> Result<Key, Error> {
    key(&Span::whole(&argument(label, text)))
}

fn key(name: &Span<'_>) -> Result<Key, Error> {
    Ok(Key::new(name.path()?).map_err(|error| error.at(&name.origin()))?.at(name.origin()))
}

fn argument(label: &str, text: &str) -> Source {
    Source::snippet(label, text).with_files(Folder::current())
}
