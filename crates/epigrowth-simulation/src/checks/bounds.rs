//! Where each run of a log can be judged from, and how long it was watched. A log says neither.

use super::premises::Premises;
use crate::phase::{TIE, count_seeds};
use crate::{Case, End, Phase, Theory};

/// What has a chance of e to the minus this is taken not to have happened.
const UNLIKELY: f64 = 7.0;
const FEW_SEEDS: usize = 10;

pub(super) fn phases<'a>(
    theory: &'a Theory,
    premises: Premises,
    runs: &'a [Vec<Case>],
) -> Vec<Phase<'a>> {
    // Offspring are taken to be negative binomial, with this mean / dispersion.
    let surplus = (premises.pairs / premises.r0 - premises.r0).max(1e-9);
    let sizes = || runs.iter().map(Vec::len);
    let smallest = sizes().min().unwrap_or_default();
    let largest = sizes().max().unwrap_or_default();
    let times = runs.iter().filter_map(|run| Some(run.last()?.time - run[0].time));
    let longest = times.fold(0.0, f64::max);
    // Logs often keep only the runs that took off, whose first cases were lucky. Later ones were not.
    // Below the threshold any long chain is lucky, but a run with many seeds is long anyway.
    let has_few_seeds = runs.iter().all(|run| count_seeds(run) <= FEW_SEEDS);
    let lucky = lucky_cases(premises.r0, surplus)
        .unwrap_or(if has_few_seeds { largest / 2 } else { 0 })
        .min(smallest);
    let max_missed = UNLIKELY * surplus / surplus.ln_1p();

    let phase = |run: &'a Vec<Case>| {
        let horizon = run.first()?.time + longest;
        let seeds = count_seeds(run);
        let is_stopped = run.len() == largest || missed(theory, run, horizon) > max_missed;
        let end = if is_stopped { End::Unknown } else { End::At(horizon + TIE * horizon.abs()) };
        let unsettled = premises
            .settling_time
            .map_or(0, |time| run.partition_point(|case| case.time < run[0].time + time) + 1);
        let skipped = lucky.min(theory.depletion.early_cases(seeds) / 2).max(unsettled);
        Some(Phase::new(theory, run, end, skipped))
    };
    runs.iter().filter_map(phase).collect()
}

/// After this many cases, a run is all but sure to take off.
fn lucky_cases(r0: f64, surplus: f64) -> Option<usize> {
    // A case takes off if one of its offspring does. Lower a guess until it is no more than that gives.
    let by_offspring = |chance: f64| -(-r0 * (surplus * chance).ln_1p() / surplus).exp_m1();
    let mut guesses = std::iter::successors(Some(0.99), |chance| Some(0.99 * chance)).take(2000);
    let takes_off = guesses.find(|&chance| r0 > 1.0 && by_offspring(chance) >= chance)?;
    Some((UNLIKELY / (takes_off * (1.0 - 1.0 / r0))).ceil() as usize)
}

/// The infections expected between a run's last one and `horizon`. A run that died leaves few.
fn missed(theory: &Theory, run: &[Case], horizon: f64) -> f64 {
    let seeds = count_seeds(run);
    let last = run[run.len() - 1].time;
    let early = theory.depletion.states(seeds).take(theory.depletion.early_cases(seeds));
    let of_case = |(case, state): (&Case, crate::depletion::State)| {
        let seen = theory.transmitted_by(last - case.time);
        let all = theory.transmitted_by(horizon - case.time);
        state.onward_edges * (all - seen)
    };
    run.iter().zip(early).map(of_case).sum()
}
