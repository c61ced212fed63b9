//! A bounded simulation on a given graph, for a solution whose theory does not hold there.

use std::num::NonZeroUsize;

use epigrowth_model::{
    Code, ContactGraph, Error, ErrorKind, Model, Note, SimulatedEpidemics, SimulatedSolution,
    SimulatedValues, Solution,
};

use super::pilot::NEAR;
use super::plan::SimulationPlan;
use super::worker::Part;
use super::{Measured, Run, Simulation, Summary, Tally};
use crate::early;

const MAX_RUNS: u64 = 4000;
/// Whole runs go on until they have done the work of this many usual infections, and this many have taken off.
const WORK: f64 = 5e5;
const MIN_OUTBREAKS: u64 = 3;

/// Fills in [`Solution::simulated`], if the model's network is a graph that fails the theory, or that has
/// both weights and an intervention.
///
/// The work is bounded, and the `threads` change no result.
///
/// ```
/// use epigrowth_ensemble::simulation::add_simulated;
/// use epigrowth_model::{ContactGraph, Model};
/// use epigrowth_profile::{Discrete, TimeVarying};
///
/// // Every edge of a path is all but sure to transmit.
/// let path = ContactGraph::new(50, (1..50).map(|node| [node - 1, node]).collect())?;
/// let model = Model::on_network(path, TimeVarying::new(50.0, Discrete::constant(1.0)?)?);
/// let mut solution = model.solve()?;
/// add_simulated(&mut solution, &model, 1, None)?;
/// assert_eq!(solution.simulated.unwrap().baseline.values.final_size, Some(1.0));
/// # Ok::<(), epigrowth_model::Error>(())
/// ```
///
/// # Errors
///
/// If the model's intervention does not fit it. A simulation that cannot be done leaves a note instead.
pub fn add_simulated(
    solution: &mut Solution,
    model: &Model,
    seed: u64,
    threads: Option<NonZeroUsize>,
) -> Result<(), Error> {
    let Some(network) = model.network() else { return Ok(()) };
    // With weights the theory goes by the graph itself, but does not cover every intervention.
    if network.graph().is_none_or(ContactGraph::fits_theory)
        && !(network.has_weights() && model.intervened()?.is_some())
    {
        return Ok(());
    }
    let mut notes = Vec::new();
    let mut simulate = |model: &Model, opening: &str| {
        early::graph(model)?;
        let note = |code, what: &str| Note::new(code, format!("{opening} {what}."));
        let found = early::undated(model).and_then(|model| {
            measure(&Simulation::new(&model).runs(MAX_RUNS).seed(seed).threads(threads))
        });
        let (found, overlaps) = (found.map_err(|error| {
            notes.push(note(
                Code::NotSimulated,
                &format!("nothing is measured: {}", error.message()),
            ));
        }))
        .ok()?;
        notes.extend(gaps(found.values, overlaps).map(|(code, what)| note(code, what)));
        Some(found)
    };
    let baseline = simulate(&model.without_intervention(), "In the simulation,");
    let opening = "In the simulation with the intervention,";
    let intervention = model.intervened()?.and_then(|model| simulate(model, opening));
    solution.simulated =
        baseline.map(|baseline| SimulatedSolution { baseline, seed, intervention });
    solution.notes.splice(..0, notes);
    Ok(())
}

/// The code and the words of a note on each value that is missing or blurred.
fn gaps(values: SimulatedValues, overlaps: bool) -> impl Iterator<Item = (Code, &'static str)> {
    let gaps = [
        (values.growth_rate.is_none(), Code::GrowthNotMeasured, "growth is too brief to measure"),
        (
            values.final_size.is_none(),
            Code::NoOutbreak,
            "no run took off, so there is no final size",
        ),
        (
            overlaps,
            Code::SizesOverlap,
            "the sizes of small and large outbreaks overlap, which widens the errors; simulate gives the sizes",
        ),
    ];
    gaps.into_iter().filter_map(|(holds, code, what)| holds.then_some((code, what)))
}

/// The results, and whether the sizes of small and large outbreaks overlap.
///
/// If the whole runs are few, further ones go only far enough to tell whether they take off.
fn measure(settings: &Simulation) -> Result<(SimulatedEpidemics, bool), Error> {
    let no_theory = Error::new(ErrorKind::OutOfReach, "the theory does not hold on this graph");
    let plan = SimulationPlan::with_solution(settings, Err(no_theory))?;
    let budget = (WORK / plan.cost) as u64;
    let mut tally = within(&plan, 0, budget, MIN_OUTBREAKS)?;
    let whole = tally.clone().finish(&plan);

    let cut = (NEAR * whole.summary.outbreak_size as f64) as u64 + 1;
    let settings = settings.clone().max_infections(cut);
    let plan = SimulationPlan { settings: &settings, ..plan };
    tally.add(within(&plan, whole.runs.len() as u64, budget, 0)?);
    let all = tally.finish(&plan);

    let Summary { growth_rate, final_size, outbreak_size, .. } = whole.summary;
    let values = |of: fn(Measured) -> Option<f64>| SimulatedValues {
        growth_rate: of(growth_rate),
        final_size: of(final_size),
        outbreak_probability: of(all.summary.outbreak_probability),
    };
    let found = SimulatedEpidemics {
        values: values(|own| own.estimate),
        standard_error: values(|own| own.standard_error),
        outbreak_size,
        runs: all.runs.len() as u64,
    };
    let overlaps = all.notes.iter().any(|note| note.kind() == Code::SizesOverlap);
    Ok((found, overlaps))
}

/// The runs from the `first` on, until they have made a `budget` of infections and so many `outbreaks`.
fn within(
    plan: &SimulationPlan<'_>,
    first: u64,
    budget: u64,
    outbreaks: u64,
) -> Result<Tally, Error> {
    let mut tally = Tally::default();
    let (mut made, mut seen) = (0, 0);
    // The runs come in order, so where they stop does not depend on the threads. No error means enough.
    let stop = plan.each_part(first..MAX_RUNS, |part| -> Result<(), Option<Error>> {
        if let Part::Ended(record, _) = part? {
            let Run { infections, took_off, .. } = record.run;
            made += infections;
            seen += u64::from(took_off);
            tally.record(*record);
        }
        if made >= budget && seen >= outbreaks { Err(None) } else { Ok(()) }
    });
    stop.err().flatten().map_or(Ok(tally), Err)
}
