//! What a reader should know about a curve.

use epigrowth_renewal::Form;
use epigrowth_system::{Code, Note, TimeUnit};
use epigrowth_text::{Message, Setting, significant};

use crate::Wave;

pub(crate) fn under_intervention() -> Note {
    Note::new(
        Code::UnderIntervention,
        "The curve is that with the intervention, and its baseline is that without.",
    )
}

pub(crate) fn under_schedule() -> Note {
    Note::new(
        Code::UnderSchedule,
        "The curve follows the schedule and any intervention. Its baseline has neither, but keeps imports and immunity.",
    )
}

pub(crate) fn no_reproduction_number() -> Note {
    Note::new(
        Code::NoReproductionNumber,
        "R over time is left out. It needs cases whose contacts end, and on edges, a profile that is not sampled.",
    )
}

pub(crate) fn fewer_digits(error: f64) -> Note {
    let message = format!(
        "The curve has fewer than four sure digits: a second grid changes it by up to {}%.",
        significant(100.0 * error, 1)
    );
    Note::new(Code::FewerDigits, message)
}

pub(crate) fn deep_trough() -> Note {
    Note::new(
        Code::FewerDigits,
        "The epidemic all but dies out, and what follows depends on the very latest contacts of the last cases. \
         So the time of its return has fewer than four sure digits.",
    )
}

pub(crate) fn stamped_out() -> Note {
    Note::new(
        Code::DiedOut,
        "The epidemic is taken to have died out under a measure, since far less than one case was left. It does not \
         return when that is eased. Imports would bring it back.",
    )
}

pub(crate) fn up_to_the_end() -> Note {
    Note::new(
        Code::UpToTheEnd,
        "The imports never end, so totals and peaks are those up to the end of the curve.",
    )
}

pub(crate) fn sampled() -> Note {
    Note::new(
        Code::Sampled,
        "The profile was sampled, so the curve has standard errors. Those take any calibration as exact.",
    )
}

pub(crate) fn drawn_cliques(is_forward: bool) -> Note {
    let how = if is_forward {
        "drawn and followed forward in time"
    } else {
        "drawn as the shortest paths between their members"
    };
    let message = format!(
        "Cliques of three or more were {how}, so the curve has standard errors. Those take any calibration as exact."
    );
    Note::new(Code::Sampled, message)
}

pub(crate) fn few_draws(error: f64) -> Note {
    let cause = format!(
        "The curve has fewer than three sure digits: its standard errors reach {}% of its peak or its final size. Draw more, such as 100000, with ",
        significant(100.0 * error, 2)
    );
    Note::new(Code::FewerDigits, Message::from(cause) + Setting::Samples + ".")
}

pub(crate) fn on_form(wave: &Wave, unit: TimeUnit) -> Option<Note> {
    let in_steps = |step: f64| {
        format!(
            "Every contact comes at an exact time, so infections come in bursts. The incidence at each \
             time is the mean over the last {} {unit}s.",
            significant(step, 4)
        )
    };
    match wave.cumulative.form() {
        Form::Smooth => None,
        Form::Steps(_) if wave.peak.is_none() => None,
        Form::Spiked => Some(Note::new(
            Code::IncidenceSpike,
            "The density of contacts is infinite where they begin, and so is the incidence that the first cases \
             cause. The peak is the highest apart from that, if there is one.",
        )),
        Form::Steps(step) => Some(Note::new(Code::IncidenceInSteps, in_steps(step))),
        Form::RoundedSteps(step) => Some(Note::new(
            Code::FewerDigits,
            in_steps(step)
                + " Those times have no common step and were rounded, so four digits are not sure.",
        )),
    }
}
