//! Every note that a result can carry, in one place.

use std::borrow::Cow;
use std::fmt::Display;

use epigrowth_lotka_euler::NoRoot;
use serde::Serialize;

use crate::Contacts;

/// Something that a reader of a result should know, such as why a value is missing.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Note {
    code: &'static str,
    message: Cow<'static, str>,
}

impl Note {
    /// A stable name for the kind of note, such as `heavy-tail`.
    pub fn code(&self) -> &'static str {
        self.code
    }

    /// The note in plain words, which may change between releases.
    pub fn message(&self) -> &str {
        &self.message
    }

    pub(crate) fn new(code: &'static str, message: impl Into<Cow<'static, str>>) -> Self {
        Self { code, message: message.into() }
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
             generation intervals on the network are shorter.",
        )
    }
}

fn mixing(of: Contacts) -> &'static str {
    match of {
        Contacts::First => "On the network",
        Contacts::All => "Under homogeneous mixing",
    }
}
