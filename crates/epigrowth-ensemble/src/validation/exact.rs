//! A log beside the exact early phase of one network, or of none.

use epigrowth_model::Error;
use epigrowth_simulation::{Premises, Random, compare, lies_on_lattice};

use super::checks::{self, Values};
use super::expected::Expected;
use super::history::{History, Known};
use super::rounding::Rounding;
use super::{Findings, Validation};
use crate::early;

pub(super) fn examine(
    validation: &Validation,
    nodes: u32,
    log: &[History],
    known: Known,
) -> Result<Findings, Error> {
    let Validation { model, seed, false_alarm_rate, .. } = validation;
    let runs: Vec<_> = log.iter().map(|run| run.cases.clone()).collect();
    let expected = Expected::of(model, nodes, &runs, *seed)?;
    let theory = &expected.theory;
    let rounding =
        Rounding::of(&runs, expected.pace, |step| lies_on_lattice(&theory.generation, step));
    let premises = Premises {
        are_linked: known.are_linked,
        r0: expected.r0,
        pairs: expected.pairs,
        settling_time: known.lacks_seeds.then(|| expected.settling_time()),
        resolution: rounding.resolution(),
        doubt: expected.doubt.hypot(rounding.doubt()),
        depletion_doubt: expected.depletion_doubt,
        level: false_alarm_rate / if known.are_linked { 4.0 } else { 1.0 },
    };
    let mut sampler = early::sampler(model)?;
    let found = compare(theory, premises, &runs, &mut *sampler, Random::new(*seed, 1 << 62))
        .map_err(Error::of_sampling)?;
    let values = Values {
        growth_rate: expected.growth_rate,
        offspring: expected.r0,
        pairs: expected.are_pairs_known.then_some(expected.pairs),
        interval: expected.generation_time,
    };
    let growth_at = |ratio| early::growth_at(model, ratio);
    Ok(Findings {
        checks: checks::overall(&found, values, premises.level, growth_at),
        found,
        settling_time: premises.settling_time,
        notes: expected.notes,
        ..Findings::empty(rounding, premises.level)
    })
}
