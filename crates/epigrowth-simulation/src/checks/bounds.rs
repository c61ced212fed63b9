//! Where each run of a log can be judged from, and how long it was watched. A log says neither.

use epigrowth_degree::{NegativeBinomial, final_size};

use super::Premises;
use crate::phase::{TIE, count_seeds};
use crate::{Case, End, Phase, Theory};

/// What has a chance of e to the minus this is taken not to have happened.
const UNLIKELY: f64 = 7.0;

pub(super) fn phases<'a>(
    theory: &'a Theory,
    premises: Premises,
    runs: &'a [Vec<Case>],
) -> Vec<Phase<'a>> {
    // Offspring are taken to be negative binomial, with this mean / dispersion.
    let surplus = (premises.pairs / premises.r0 - premises.r0).max(1e-9);
    let sizes = || runs.iter().map(Vec::len);
    let [smallest, largest] = [sizes().min(), sizes().max()].map(Option::unwrap_or_default);
    let times = runs.iter().filter_map(|run| Some(run.last()?.time - run[0].time));
    let longest = times.fold(0.0, f64::max);
    // Logs often keep only the runs that took off, whose first cases were lucky. Later ones were not.
    let lucky = lucky_cases(premises.r0, surplus).min(smallest);
    let most_missed = UNLIKELY * surplus / surplus.ln_1p();

    let phase = |run: &'a Vec<Case>| {
        let (horizon, seeds) = (run.first()?.time + longest, count_seeds(run));
        let is_stopped = run.len() == largest || missed(theory, run, horizon) > most_missed;
        let end = if is_stopped { End::Unknown } else { End::At(horizon + TIE * horizon.abs()) };
        Some(Phase::new(theory, run, end, lucky.min(theory.depletion.early_cases(seeds) / 2)))
    };
    runs.iter().filter_map(phase).collect()
}

/// After this many cases, a run is all but sure to take off.
fn lucky_cases(r0: f64, surplus: f64) -> usize {
    let offspring = NegativeBinomial::from_mean_dispersion(r0, r0 / surplus).ok();
    match offspring.and_then(|offspring| final_size(&offspring, 1.0).ok()) {
        Some(takes_off) if takes_off > 0.0 => {
            (UNLIKELY / (takes_off * (1.0 - 1.0 / r0))).ceil() as usize
        }
        _ => 0,
    }
}

/// The infections expected between a run's last one and `horizon`. A run that died leaves few.
fn missed(theory: &Theory, run: &[Case], horizon: f64) -> f64 {
    let (seeds, last) = (count_seeds(run), run[run.len() - 1].time);
    let early = theory.depletion.states(seeds).take(theory.depletion.early_cases(seeds));
    let of_case = |(case, state): (&Case, crate::depletion::State)| {
        let [seen, all] = [last, horizon].map(|time| theory.transmitted_by(time - case.time));
        state.onward_edges * (all - seen)
    };
    run.iter().zip(early).map(of_case).sum()
}
