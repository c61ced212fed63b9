//! Why a result is missing, or has fewer digits than usual.

use std::fmt::Display;

use epigrowth_lotka_euler::NoRootError;
use epigrowth_system::{Code, Note};

use crate::mixing::Mixing;

pub(super) fn no_transmission() -> Note {
    Note::new(
        Code::NoTransmission,
        "Nothing is ever transmitted, so there is no generation time, growth rate or doubling time.",
    )
}

pub(super) fn no_growth_rate(setting: &str, reason: NoRootError) -> Note {
    no_root(&format!("{setting} there is no growth rate or doubling time"), reason)
}

pub(super) fn no_root(missing: &str, reason: NoRootError) -> Note {
    let because = |why: &str| format!("{missing}: {why}.");
    match reason {
        NoRootError::AtomTooLarge => Note::new(
            Code::InstantSpread,
            because(
                "transmission at time 0 alone gives one new case or more, so growth is infinitely fast",
            ),
        ),
        NoRootError::AllAtOnce => Note::new(
            Code::InstantDecline,
            because("all transmission is at time 0, so the outbreak ends at once"),
        ),
        NoRootError::HeavyTail(0.0) => Note::new(
            Code::HeavyTail,
            because(
                "R0 is below 1 and a delay has a heavy tail, so the decline is slower than any \
             exponential",
            ),
        ),
        NoRootError::HeavyTail(_) => Note::new(
            Code::HeavyTail,
            because(
                "R0 is so far below 1 that the decline follows the heavy tail of a delay, and is \
             not a pure exponential",
            ),
        ),
        _ => Note::new(
            Code::NoOnwardEdges,
            because("a person reached along an edge has no other edge"),
        ),
    }
}

pub(super) fn infinite_contacts(own: Mixing) -> Note {
    let consequence = match own {
        Mixing::Network => {
            "with no repeated contacts R0 and the generation time are infinite. There is no approximate growth \
             rate, and no R0 if the network is ignored"
        }
        Mixing::Homogeneous => "R0 and the generation time are infinite",
    };
    Note::new(Code::NoRecovery, format!("Some cases never stop making contacts, so {consequence}."))
}

pub(super) fn at_threshold(setting: &str) -> Note {
    Note::new(Code::Threshold, format!("{setting} R0 is 1, so the doubling time is infinite."))
}

pub(super) fn near_threshold(setting: &str, digits: f64) -> Note {
    let message = format!(
        "{setting} R0 is so near 1 that only about {digits} digits of the growth rate and the \
         doubling time are sure."
    );
    Note::new(Code::NearThreshold, message)
}

pub(super) fn decline_too_fast(result: &str) -> Note {
    let message = format!(
        "{result} is left out: under homogeneous mixing this profile cannot decline as fast as it does on the \
         network."
    );
    Note::new(Code::NoApparentR0, message)
}

pub(super) fn inferred_r0_digits(result: &str, digits: f64) -> Note {
    let message = format!(
        "{result} is so sensitive to the growth rate that only about {digits} of its \
         digits are sure."
    );
    Note::new(Code::FewerDigits, message)
}

pub(super) fn out_of_reach(quantity: &str, cause: impl Display) -> Note {
    Note::new(Code::OutOfReach, format!("{quantity} is left out: {cause}."))
}

pub(super) fn no_final_size(cause: impl Display) -> Note {
    Note::new(Code::NoFinalSize, format!("There is no final size: {cause}."))
}

pub(super) fn no_outbreak_probability(cause: impl Display) -> Note {
    Note::new(Code::NoOutbreakProbability, format!("There is no outbreak probability: {cause}."))
}

pub(super) fn no_generation_time() -> Note {
    Note::new(
        Code::NoGenerationTime,
        "With households or cliques there is no one generation time, since members race to infect each other. \
         R0 is the growth from each generation to the next.",
    )
}

pub(super) fn no_shares() -> Note {
    Note::new(
        Code::NoShares,
        "There are no shares of the early infections, since not all of them grow or decline at one exponential rate.",
    )
}
