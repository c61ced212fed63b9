//! What a reader should know about a critical value.

use epigrowth_model::{Code, Note};
use epigrowth_text::{DIGITS, exact, significant};

use super::Criterion;

/// The key, the result and its limit, in words.
fn words(criterion: &Criterion) -> [String; 3] {
    [criterion.key.to_string(), criterion.result(), exact(criterion.threshold())]
}

pub(super) fn never(criterion: &Criterion, value: f64, level: f64) -> Note {
    let [key, result, limit] = words(criterion);
    let reached = format!(
        "{}, at {}",
        significant(criterion.at_level(level), DIGITS),
        significant(value, DIGITS)
    );
    if level > 1.0 {
        let message = format!(
            "No value of {key} is enough. The least {result} that it reaches is {reached}."
        );
        Note::new(Code::NoneIsEnough, message)
    } else {
        let message = format!(
            "{result} is below {limit} at every value of {key}. The most that it reaches is {reached}."
        );
        Note::new(Code::AlwaysBelowOne, message)
    }
}

pub(super) fn jumps(criterion: &Criterion, level: f64) -> Note {
    let [key, result, limit] = words(criterion);
    let message = format!(
        "{result} jumps across {limit} as {key} changes. The critical value is the last before that, where {result} is {}.",
        significant(criterion.at_level(level), DIGITS)
    );
    Note::new(Code::CriticalJump, message)
}

pub(super) fn no_error() -> Note {
    let message =
        "The critical value rests on a sample that cannot vouch for its error, and may be far off.";
    Note::new(Code::CriticalUnvouched, message)
}

pub(super) fn not_given(criterion: &Criterion) -> Note {
    let [key, result, limit] = words(criterion);
    let message = format!(
        "The model gives no {key}, so its other results are at the critical value, or where {result} comes nearest to {limit}."
    );
    Note::new(Code::AtCriticalValue, message)
}
