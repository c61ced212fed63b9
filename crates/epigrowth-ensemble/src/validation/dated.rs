//! The verdict on a log under a schedule or imports: on its early phase before anything changes, and on its course.

use epigrowth_model::{Code, Error, Note};
use epigrowth_schedule::Timeline;

use super::history::{History, Known};
use super::rounding::Rounding;
use super::{Findings, Validation, Verdict, course, diagnosis};
use crate::early;

/// With fewer cases than this before the first change, beyond those of time 0, no early check could be made.
const MIN_EARLY_CASES: usize = 100;

/// The verdict, with its notes and what it rests on. The early phase and the course share the false-alarm rate.
pub(super) fn examine(
    validation: &Validation,
    timeline: &Timeline,
    nodes: u32,
    log: &[History],
    known: Known,
) -> Result<(Verdict, Vec<Note>, Findings), Error> {
    let imports_from = timeline.imports.map_or(f64::INFINITY, |own| own.period.from);
    let first_change = early::first_measure(timeline).min(imports_from);
    let early: Vec<History> =
        log.iter().filter_map(|run| run.before(first_change * (1.0 - 1e-9))).collect();
    let early_cases: usize = early.iter().map(|run| run.cases.len() - run.at_the_start()).sum();
    let rate = validation.false_alarm_rate / 2.0;
    let change = validation.model.system().clock().name(first_change);

    let judged = (early_cases >= MIN_EARLY_CASES)
        .then(|| validation.early_phase(nodes, &early, known, rate))
        .transpose()?;
    let judged = judged.filter(|(verdict, ..)| *verdict != Verdict::TooLittleData);
    let message = match judged {
        Some(_) => format!(
            "Growth, offspring and intervals are checked only before {change}, when the schedule or the imports begin."
        ),
        None => format!(
            "Growth, offspring and intervals are not checked, since too little comes before {change}, when the schedule or the imports begin."
        ),
    };
    let unjudged = || (Verdict::TooLittleData, Vec::new(), Findings::empty(Rounding::NONE, rate));
    let (mut verdict, mut notes, mut findings) = judged.unwrap_or_else(unjudged);
    notes.push(Note::new(Code::UnderSchedule, message));

    let course = course::examine(validation, nodes, log, rate)?;
    if course.checks.iter().any(|check| !check.passed) {
        if verdict != Verdict::Inconsistent {
            notes.retain(|note| note.kind() != Code::Sensitivity);
            notes.insert(0, wrong_course(verdict == Verdict::Consistent));
        }
        verdict = Verdict::Inconsistent;
    } else if verdict != Verdict::Inconsistent {
        // A sound start says nothing of whether the calendar is followed, unless the log ends before it.
        let is_all_early =
            early.iter().map(|run| run.cases.len()).eq(log.iter().map(|run| run.cases.len()));
        if course.is_telling {
            verdict = Verdict::Consistent;
        } else if verdict == Verdict::TooLittleData || !is_all_early {
            verdict = Verdict::TooLittleData;
            let message = "The log says too little of the course under the calendar. Give more runs, longer ones, or more seeds.";
            notes.insert(
                0,
                course.too_coarse.map_or_else(
                    || Note::new(Code::TooLittleData, message),
                    diagnosis::steps_in_time,
                ),
            );
        }
    }
    findings.checks.extend(course.checks);
    findings.notes.extend(course.notes);
    Ok((verdict, notes, findings))
}

fn wrong_course(is_start_sound: bool) -> Note {
    let start = if is_start_sound {
        "The early phase is sound, so look"
    } else {
        "A wrong rate or delay does this too. Look also"
    };
    let message = format!(
        "The epidemics take another course than the model's. {start} at the dates and the strengths of the measures, at \
         the imports and the seeds, and at whether the log's times count from the model's time 0."
    );
    Note::new(Code::WrongCourse, message)
}
