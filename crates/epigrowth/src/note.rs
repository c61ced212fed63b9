//! The notes on a model's results. Those on a graph or a survey are worded beside them.

use std::borrow::Cow;
use std::fmt::Display;

use epigrowth_lotka_euler::NoRoot;
use serde::{Deserialize, Serialize};

use crate::text::{list, significant};
use crate::{Calibration, Contacts};

/// Something that a reader of a result should know, such as why a value is missing.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Note {
    code: Cow<'static, str>,
    message: Cow<'static, str>,
}

impl Note {
    /// A stable name for the kind of note, such as `heavy-tail`.
    pub fn code(&self) -> &str {
        &self.code
    }

    /// The note in plain words, which may change between releases.
    pub fn message(&self) -> &str {
        &self.message
    }

    pub(crate) fn new(code: &'static str, message: impl Into<Cow<'static, str>>) -> Self {
        Self { code: code.into(), message: message.into() }
    }

    pub(crate) fn no_transmission() -> Self {
        Self::new(
            "no-transmission",
            "Nothing is ever transmitted, so there is no generation time, growth rate, doubling \
             time or apparent R0.",
        )
    }

    pub(crate) fn no_growth_rate(of: Contacts, reason: NoRoot) -> Self {
        let missing = match of {
            Contacts::First => {
                "On the network there is no growth rate, doubling time or apparent R0"
            }
            Contacts::All => "Under homogeneous mixing there is no growth rate or doubling time",
        };
        Self::no_root(missing, reason)
    }

    pub(crate) fn no_root(missing: &str, reason: NoRoot) -> Self {
        let (code, why) = match reason {
            NoRoot::AtomTooLarge => (
                "instant-spread",
                "transmission at time 0 alone gives one new case or more, so growth is infinitely fast",
            ),
            NoRoot::AllAtOnce => {
                ("instant-decline", "all transmission is at time 0, so the outbreak ends at once")
            }
            NoRoot::HeavyTail(0.0) => (
                "heavy-tail",
                "R0 is below 1 and a delay has a heavy tail, so the decline is slower than any \
                 exponential",
            ),
            NoRoot::HeavyTail(_) => (
                "heavy-tail",
                "R0 is so far below 1 that the decline follows the heavy tail of a delay, and is \
                 not a pure exponential",
            ),
            _ => ("no-onward-edges", "a person reached along an edge has no other edge"),
        };
        Self::new(code, format!("{missing}: {why}."))
    }

    pub(crate) fn infinite_contacts(on_network: bool) -> Self {
        let also = if on_network {
            ", and there is no approximate growth rate or apparent R0"
        } else {
            ""
        };
        Self::new(
            "no-recovery",
            format!(
                "Some cases never stop making contacts, so under homogeneous mixing R0 and the \
                 generation time are infinite{also}."
            ),
        )
    }

    pub(crate) fn at_threshold(of: Contacts) -> Self {
        let mixing = mixing(of);
        Self::new("threshold", format!("{mixing} R0 is 1, so the doubling time is infinite."))
    }

    pub(crate) fn near_threshold(of: Contacts, digits: f64) -> Self {
        let message = format!(
            "{} R0 is so near 1 that only about {digits} digits of the growth rate and the \
             doubling time are sure.",
            mixing(of)
        );
        Self::new("near-threshold", message)
    }

    pub(crate) fn decline_too_fast() -> Self {
        Self::new(
            "no-apparent-r0",
            "There is no apparent R0: under homogeneous mixing this profile cannot decline as fast \
             as it does on the network.",
        )
    }

    pub(crate) fn apparent_r0_digits(digits: f64) -> Self {
        let message = format!(
            "The apparent R0 is so sensitive to the growth rate that only about {digits} of its \
             digits are sure."
        );
        Self::new("fewer-digits", message)
    }

    pub(crate) fn out_of_reach(quantity: &str, cause: impl Display) -> Self {
        Self::new("out-of-reach", format!("{quantity} is left out: {cause}."))
    }

    pub(crate) fn no_final_size(cause: impl Display) -> Self {
        Self::new("no-final-size", format!("There is no final size: {cause}."))
    }

    pub(crate) fn contact_timing() -> Self {
        Self::new(
            "contact-timing",
            "The timing is when contacts are made. Only the first along an edge infects, so \
             generation intervals on the network are shorter. An observed mean belongs in \
             calibrate.generation_time.",
        )
    }

    pub(crate) fn override_calibrated() -> Self {
        Self::new(
            "calibrated-after-override",
            "Overrides apply before calibration, so the model still meets its targets. To ask \
             \"what if\", save the calibrated model with solve --write-model, and vary that.",
        )
    }

    pub(crate) fn second_solution(r0: f64, scales: Calibration) -> Self {
        let [r0, infectivity, time] =
            [r0, scales.infectivity_scale, scales.time_scale].map(|value| significant(value, 6));
        let message = format!(
            "A more infectious model meets the targets too: it has R0 = {r0}, at an infectivity \
             scale of {infectivity} and a time scale of {time}. To get it, calibrate to that R0."
        );
        Self::new("second-solution", message)
    }

    pub(crate) fn wild_decline() -> Self {
        Self::new(
            "infinite-variance",
            "A decline magnifies the latest contacts, of which a sample has too few. The rates of \
             decline that have no standard error may be far off, or may not exist.",
        )
    }

    pub(crate) fn few_curves_dominate() -> Self {
        Self::new(
            "infinite-variance",
            "A few people make much of the sample's contacts, so results that count every contact \
             have no standard error, and may be far off. More samples may help.",
        )
    }

    pub(crate) fn no_standard_error() -> Self {
        Self::new(
            "no-standard-error",
            "Some values have no standard error, since a slightly different sample would not have them at all.",
        )
    }

    pub(crate) fn target_missed() -> Self {
        Self::new(
            "target-missed",
            "This sample meets the targets only roughly. The standard errors include what is left.",
        )
    }

    pub(crate) fn sign_unsure() -> Self {
        Self::new(
            "sign-unsure",
            "A growth rate is within two standard errors of 0, so its doubling time could be any \
             long time, or a halving time.",
        )
    }

    pub(crate) fn coarse_grid(relative_error: f64) -> Self {
        let message = format!(
            "Even the finest grid in time leaves a relative error of about {}, which more samples \
             would not reduce. The standard errors include it.",
            significant(relative_error, 1)
        );
        Self::new("coarse-grid", message)
    }

    pub(crate) fn sampled_intervals(samples: u64, error: f64) -> Self {
        let error = significant(error, 1);
        Self::new(
            "sampled",
            format!(
                "These are from {samples} sampled curves. A cumulative probability is good to about {error}."
            ),
        )
    }

    pub(crate) fn no_contact_interval() -> Self {
        Self::new(
            "no-recovery",
            "Some cases never stop making contacts, so contact intervals have no distribution.",
        )
    }

    pub(crate) fn tail_left_out(share: f64, end: f64) -> Self {
        let [share, end] = [100.0 * share, end].map(|value| significant(value, 3));
        let message = format!("Up to {share}% of intervals are {end} or longer, and in no bin.");
        Self::new("tail-left-out", message)
    }

    pub(crate) fn passed_through(headers: &[String]) -> Self {
        const SHOWN: usize = 8;
        let rest = (headers.len() > SHOWN).then(|| format!("{} more", headers.len() - SHOWN));
        let names = headers.iter().take(SHOWN).cloned().chain(rest);
        let message = format!(
            "These columns of the draws are not keys of the model, and only pass through: {}.",
            list(names, "and")
        );
        Self::new("passed-through", message)
    }

    pub(crate) fn failed_rows(failed: u64, rows: u64, first_error: &str) -> Self {
        Self::new(
            "failed-rows",
            format!("{failed} of {rows} rows failed; the first, because {first_error}."),
        )
    }

    pub(crate) fn missing_left_out() -> Self {
        Self::new(
            "missing-left-out",
            "Means and quantiles leave out the rows with no value. Those are often the most extreme, \
             such as an infinite growth rate, so the rest may be biased.",
        )
    }

    pub(crate) fn doubling_from_rates() -> Self {
        Self::new(
            "doubling-from-rates",
            "Doubling times are ln 2 over the growth rate's mean and quantiles. Where the growth \
             rate's interval spans 0, theirs runs from the lower end through infinity to a halving time.",
        )
    }

    /// The same note, said of the `count` rows that have one like it.
    pub(crate) fn in_rows(self, count: u64, rows: u64) -> Self {
        if count == rows {
            return self;
        }
        Self { message: format!("In {count} of {rows} rows: {}", self.message).into(), ..self }
    }
}

fn mixing(of: Contacts) -> &'static str {
    match of {
        Contacts::First => "On the network",
        Contacts::All => "Under homogeneous mixing",
    }
}
