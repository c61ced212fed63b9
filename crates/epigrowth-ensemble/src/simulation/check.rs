//! Simulations that are refused before they start.

use epigrowth_model::{Error, ErrorKind};
use epigrowth_simulation::{FiniteLayer, FinitePopulation, People, Stub};
use epigrowth_text::{Message, Setting};

use super::{Simulation, calendar};
use crate::early;

const MAX_RUNS: u64 = 1_000_000;
/// A run in a larger population than this takes minutes and gigabytes, so it must be asked for.
const MAX_UNASKED: u64 = 10_000_000;

pub(super) fn settings(settings: &Simulation, nodes: u32) -> Result<(), Error> {
    let &Simulation { runs, first_run, until, max_infections, step, .. } = settings;
    let initial = calendar::seeds(settings, nodes);
    let least = u64::from(settings.model.system().timeline()?.imports.is_none());
    let is_asked = settings.nodes.is_some() || early::graph(&settings.model).is_some();
    let problem = if !is_asked && max_infections.unwrap_or(u64::MAX).min(nodes.into()) > MAX_UNASKED
    {
        let cause = format!(
            "a run among the whole population of {nodes} may take minutes and gigabytes; take fewer people with "
        );
        Message::from(cause)
            + Setting::Nodes.to("1000000")
            + ", or ask for them all with "
            + Setting::Nodes.to(nodes.to_string())
    } else if !(least..=nodes.into()).contains(&initial) {
        let whose = if settings.initial.is_some() { "" } else { " from the model" };
        format!("initial must lie between {least} and the {nodes} nodes, got {initial}{whose}")
            .into()
    } else if !(1..=MAX_RUNS).contains(&runs) {
        let rule = format!("runs must lie between 1 and {MAX_RUNS}, got {runs}");
        Message::from(rule) + "; go on from there with " + Setting::FirstRun
    } else if first_run > 1 << 52 {
        Message::from(Setting::FirstRun) + format!(" must be at most 2^52, got {first_run}")
    } else if let Some(until) = until.filter(|until| until.is_nan() || *until < 0.0) {
        format!("until must be a time, 0 or more, got {until}").into()
    } else if let Some(max) = max_infections.filter(|&max| max < initial) {
        let rule = format!(" counts the seeds, so it must be at least {initial}, got {max}");
        Message::from(Setting::MaxInfections) + rule
    } else if let Some(size) =
        settings.outbreak_size.filter(|size| !(1..=nodes.into()).contains(size))
    {
        let rule = format!(" must lie between 1 and the {nodes} nodes, got {size}");
        Message::from(Setting::OutbreakSize) + rule
    } else if let Some(step) = step.filter(|step| !(step.is_normal() && *step > 0.0)) {
        format!("step must be a positive time, got {step}").into()
    } else {
        return Ok(());
    };
    Err(Error::new(ErrorKind::Invalid, problem))
}

/// Refuses a run in which partners would change too often. `pace` is about 1 / the time of a generation, and
/// a timeline may keep the run going for some time `longer`.
pub(super) fn turnover(
    settings: &Simulation,
    finite_population: &FinitePopulation,
    pace: f64,
    longer: f64,
) -> Result<(), Error> {
    const MAX_CHANGES: f64 = 2e9;
    let people: f64 = finite_population.parts.iter().map(|part| f64::from(part.count)).sum();
    let share = settings.max_infections.map_or(1.0, |max| (max as f64 / people).min(1.0));
    // A whole epidemic goes on for some generations after most cases are infected.
    let time = if share < 0.1 { 2.0 } else { 10.0 } / pace + longer;
    let changes = |layer: &FiniteLayer| {
        let Stub::Partner(_, turnover) = layer.stub else { return 0.0 };
        let stubs = |(part, law): (&People, &Vec<(u32, f64)>)| {
            f64::from(part.count)
                * law.iter().map(|&(degree, share)| f64::from(degree) * share).sum::<f64>()
        };
        turnover
            * time
            * share
            * finite_population.parts.iter().zip(&layer.degrees).map(stubs).sum::<f64>()
    };
    match finite_population.layers.iter().map(changes).sum::<f64>() {
        all @ MAX_CHANGES..f64::INFINITY => Err(Error::invalid(format!(
            "partners would change some {all:.0e} times in a run, which is over {MAX_CHANGES:.0e}; take fewer \
             nodes, or stop the runs sooner, or make a layer whose partners change so fast a casual one"
        ))),
        _ => Ok(()),
    }
}

/// Refuses more seeds than can be drawn from the `susceptible` people. A revealed population has room for only half of them.
pub(super) fn seeds(seeds: u64, susceptible: u64, is_revealed: bool) -> Result<(), Error> {
    let (max, part) = if is_revealed { (susceptible / 2, "half of ") } else { (susceptible, "") };
    if susceptible == 0 {
        Err(Error::invalid("nobody can be infected, so there is no run; leave someone susceptible"))
    } else if seeds > max {
        let remedy = if is_revealed { "more nodes" } else { "fewer seeds" };
        Err(Error::invalid(format!(
            "initial must be at most {part}the {susceptible} people who can be infected, got {seeds}; take {remedy}"
        )))
    } else {
        Ok(())
    }
}
