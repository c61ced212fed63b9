//! The verdict, and in words: what went wrong, or what could have been missed.

use epigrowth_model::{Code, Model, Note};
use epigrowth_simulation::{Comparison, Departure};
use epigrowth_text::{list, percent, significant};

use super::history::Known;
use super::rounding::Rounding;
use super::{Check, Findings, Verdict};

pub(super) fn of(findings: &Findings, model: &Model, known: Known) -> (Verdict, Vec<Note>) {
    let Findings { found, checks, rounding, .. } = findings;
    if rounding.is_too_coarse() {
        return (Verdict::TooLittleData, vec![steps_in_time(*rounding)]);
    }
    let people = &model.system().population;
    let (mut verdict, mut notes) = overall(checks, found, findings.level, people.has_edges());
    let is_level_off = notes.iter().any(|note| note.kind() == Code::WrongInfectivity);
    if is_level_off && people.structure().groups().len() * people.layers().len() > 1 {
        // A layer or a group of the wrong strength changes the variance too.
        notes.retain(|note| note.kind() != Code::WrongVariance);
    }
    if let Some(note) =
        wrong_part(findings).filter(|_| !(is_level_off && are_parts_alike(findings)))
    {
        notes.retain(|_| verdict == Verdict::Inconsistent);
        notes.insert(0, note);
        verdict = Verdict::Inconsistent;
    }
    notes.extend(left_out(checks, known.are_linked).filter(|_| found.growth.is_some()));
    if verdict == Verdict::Inconsistent && model.time_step().is_some() {
        notes.extend(recovers_first(found));
    }
    notes.extend(no_value(checks));
    notes.extend(findings.settling_time.map(seeds_left_out));
    notes.extend(rounding.is_worth_a_note().then(|| rounded(*rounding)));
    (verdict, notes)
}

fn overall(
    checks: &[Check],
    found: &Comparison,
    level: f64,
    has_network: bool,
) -> (Verdict, Vec<Note>) {
    let fails = |name| checks.iter().any(|check| check.name == name && !check.passed);
    if checks.iter().any(|check| !check.passed) {
        let level_is_off = found.growth.filter(|_| fails(Check::GROWTH));
        let level_is_off =
            level_is_off.or(found.offspring_mean.filter(|_| fails(Check::OFFSPRING_MEAN)));
        let timing_is_off = found.intervals.filter(|_| fails(Check::GENERATION_INTERVAL));
        // Only the first contact on an edge infects, so a higher rate also brings intervals forward.
        // Growth cannot tell the two apart, but the offspring of mature cases can.
        let follows_from_rate = level_is_off
            .and(found.offspring_mean)
            .zip(timing_is_off)
            .is_some_and(|(level, timing)| {
                let more = level.ratio - 1.0;
                let sooner = 1.0 - timing.mean.ratio;
                has_network && more * sooner > 0.0 && sooner.abs() < 0.5 * more.abs()
            });
        let timing_is_off = timing_is_off.filter(|_| !follows_from_rate);
        let remark = match found.intervals {
            Some(_) if follows_from_rate => {
                " A wrong rate also moves generation intervals, as these have moved."
            }
            Some(_) if timing_is_off.is_none() => "",
            _ => " A mistake in the delays does this too.",
        };
        let notes = [
            timing_is_off.map(|intervals| timing(intervals.lateness, intervals.spread)),
            level_is_off.map(|departure| infectivity(departure, has_network, remark)),
            found
                .offspring_pairs
                .filter(|_| fails(Check::OFFSPRING_VARIANCE) && timing_is_off.is_none())
                .map(|pairs| unevenness(pairs, has_network)),
        ];
        return (Verdict::Inconsistent, notes.into_iter().flatten().collect());
    }
    match found.growth.filter(|growth| growth.detectable(level) < 1.0) {
        Some(growth) => (Verdict::Consistent, vec![sensitivity(growth, found, checks, level)]),
        None if found.growth.is_some() && found.infections > 2000 => {
            let message = "The errors are too wide to judge, and more runs would not narrow them: a few hubs, or the \
                 graph's own structure, decide its growth. Use more nodes, a random graph with more even \
                 degrees, or runs that go on for longer.";
            (Verdict::TooLittleData, vec![Note::new(Code::TooLittleData, message)])
        }
        None => {
            let message = format!(
                "The early phase has {} infections, which is too few to judge. Give more runs, longer ones, more \
                 seeds or more nodes; some thousands of early infections show an error of 10%.",
                found.infections
            );
            (Verdict::TooLittleData, vec![Note::new(Code::TooLittleData, message)])
        }
    }
}

fn timing(lateness: f64, spread: f64) -> Note {
    let symptom = match (lateness.abs() > spread.abs(), lateness > 0.0, spread > 0.0) {
        (true, true, _) => "come too late",
        (true, false, _) => "come too early",
        (false, _, true) => "are too spread out",
        (false, _, false) => "are too much alike",
    };
    let message = format!(
        "Generation intervals have another distribution: those seen so early {symptom}. The observed values \
         are scaled by the model's delays, and so are not the simulator's own. Look first at \
         the delays: an exponential in place of another distribution, a rate taken for a scale, a latent \
         period left out, or another unit of time."
    );
    Note::new(Code::WrongTiming, message)
}

fn infectivity(departure: Departure, has_network: bool, remark: &str) -> Note {
    let how = if departure.ratio > 1.0 { "more" } else { "fewer" };
    let degrees =
        if has_network { ", whether it is per edge or per person, the degrees," } else { "," };
    let message = format!(
        "Early cases make {} {how} infections than they should, give or take {}. Check the rate of \
         contact{degrees} and the number of nodes.{remark}",
        percent((departure.ratio - 1.0).abs()),
        percent(departure.error)
    );
    Note::new(Code::WrongInfectivity, message)
}

/// Whether every layer and group is off by as much as the whole is, so that none is to blame.
fn are_parts_alike(findings: &Findings) -> bool {
    const ERRORS: f64 = 3.0;
    let overall = findings.found.growth.map_or(1.0, |growth| growth.ratio);
    let checks = findings.layers.iter().chain(&findings.groups).flat_map(|part| &part.checks);
    let mut ratios = checks.filter_map(|check| check.observed.zip(check.standard_error));
    ratios.all(|(ratio, error)| (ratio - overall).abs() < ERRORS * error)
}

/// The layer or the group that is most surely off. A fault in one moves the others too.
fn wrong_part(findings: &Findings) -> Option<Note> {
    let excess = |check: &Check| check.observed.unwrap_or(0.0) - 1.0;
    let score = |check: &Check| excess(check).abs() / check.standard_error.unwrap_or(1.0);
    let layers = findings.layers.iter().map(|part| (part, true));
    let parts = layers.chain(findings.groups.iter().map(|part| (part, false)));
    let checks =
        parts.flat_map(|part @ (own, _)| own.checks.iter().map(move |check| (check, part)));
    let failed = checks.filter(|(check, _)| !check.passed);
    let (check, (part, is_layer)) =
        failed.max_by(|(a, _), (b, _)| score(a).total_cmp(&score(b)))?;
    let (code, whose, suspect) = match check.name {
        _ if is_layer => (Code::WrongLayer, "on layer", "strength"),
        Check::OFFSPRING => (Code::WrongGroup, "by group", "infectivity"),
        _ => (Code::WrongGroup, "in group", "susceptibility"),
    };
    let message = format!(
        "There are {} too {} infections {whose} {:?}. Look first at its {suspect}, and at its contacts.",
        percent(excess(check).abs()),
        if excess(check) > 0.0 { "many" } else { "few" },
        part.name
    );
    Some(Note::new(code, message))
}

/// The classic fault of a simulator in steps, if cases infect too few.
fn recovers_first(found: &Comparison) -> Option<Note> {
    let message = "In a simulator that steps in time, check the order within a step. A case that may recover \
         before it has had a chance to transmit loses one step of its period.";
    found
        .growth
        .filter(|growth| growth.ratio < 1.0)
        .map(|_| Note::new(Code::RecoversFirst, message))
}

fn unevenness(pairs: Departure, has_network: bool) -> Note {
    let (how, curves, degrees) = if pairs.ratio < 1.0 {
        ("little", "drawn afresh for each contact, instead of once for each person", "even")
    } else {
        ("much", "more varied between people than the model's", "uneven")
    };
    let degrees =
        if has_network { format!(", or the degrees too {degrees}") } else { String::new() };
    let message = format!(
        "Offspring vary too {how}. The infectious period or infectivity may be {curves}{degrees}."
    );
    Note::new(Code::WrongVariance, message)
}

fn sensitivity(growth: Departure, found: &Comparison, checks: &[Check], level: f64) -> Note {
    let mut limits =
        vec![format!("{} in the infections per case", percent(growth.detectable(level)))];
    let errors = growth.detectable(level) / growth.error;
    let named = [
        (Check::OFFSPRING_VARIANCE, "the variance of offspring"),
        (Check::GENERATION_INTERVAL, "the mean interval"),
    ];
    limits.extend(named.into_iter().filter_map(|(name, what)| {
        let check = checks.iter().find(|check| check.name == name)?;
        let share = errors * check.standard_error? / check.expected?;
        (share > 1e-3 && share < 1.0).then(|| format!("{} in {what}", percent(share)))
    }));
    let message = format!(
        "With {} early infections, an error of less than {} could have been missed. A larger one is caught \
         95 times in 100.",
        found.infections,
        list(limits, "or")
    );
    Note::new(Code::Sensitivity, message)
}

pub(super) fn steps_in_time(rounding: Rounding) -> Note {
    let step = significant(rounding.step, 3);
    let message = format!(
        "The simulator steps in time, or its times are rounded: they are all multiples of {step}. The model \
         does not, so this log cannot be held against it. Give the model time_step = {step}, make the \
         step less than {}, or write more digits.",
        significant(0.02 / rounding.pace, 1)
    );
    Note::new(Code::StepsInTime, message)
}

/// Which checks were not made, and why.
fn left_out(checks: &[Check], are_linked: bool) -> Option<Note> {
    if !are_linked {
        let message = "Only growth is checked, and the seeds are taken to be random people. Columns for the \
             infector and the infectee would allow three more checks.";
        return Some(Note::new(Code::TimesOnly, message));
    }
    let missing =
        Check::ALL.into_iter().filter(|name| checks.iter().all(|check| check.name != *name));
    let missing = list(missing, "and");
    (!missing.is_empty()).then(|| {
        Note::new(
            Code::ChecksLeftOut,
            format!("This log and model have too little to check {missing}."),
        )
    })
}

fn rounded(rounding: Rounding) -> Note {
    let step = significant(rounding.step, 2);
    let message = format!(
        "The times are all multiples of {step}, which adds {} to the errors. If the simulator steps in time, give \
         the model time_step = {step}.",
        percent(rounding.doubt())
    );
    Note::new(Code::RoundedTimes, message)
}

fn seeds_left_out(settling_time: f64) -> Note {
    let message = format!(
        "The log seems to leave out its seeds, so each run is judged only from {} after its first infection.",
        significant(settling_time, 2)
    );
    Note::new(Code::SeedsLeftOut, message)
}

fn no_value(checks: &[Check]) -> Option<Note> {
    let names = list(
        checks
            .iter()
            .filter(|check| check.expected.and(check.observed).is_none())
            .map(|check| check.name),
        "and",
    );
    (!names.is_empty()).then(|| {
        Note::new(
            Code::NoValue,
            format!(
                "A value of {names} is left out, since no model of this \
         kind has one that fits. Its p-value stands."
            ),
        )
    })
}
