//! Simulations under a schedule, imports and immunity, and their outcomes.

mod exact;
mod laws;
mod means;
mod outcomes;
mod verdicts;

use std::sync::Arc;

use epigrowth_degree::Poisson;
use epigrowth_ensemble::simulation::{Event, Infection, Simulation};
use epigrowth_model::{
    Calendar, DatedMeasure, Error, Intervention, Layer, Makeup, Model, Pattern, Population,
    Sampling,
};
use epigrowth_profile::{Discrete, Gamma, Profile};
use epigrowth_schedule::{Imports, Period};

const FOR_GOOD: f64 = f64::INFINITY;

type Entry = (f64, f64, Intervention);

fn calendar(entries: &[Entry]) -> Calendar {
    let entry = |(index, (from, until, measures)): (usize, &Entry)| {
        DatedMeasure::new(
            format!("entry {index}"),
            Period { from: *from, until: *until },
            measures.clone(),
        )
    };
    Calendar { schedule: entries.iter().enumerate().map(entry).collect(), ..Calendar::default() }
}

fn under(model: &Model, entries: &[Entry]) -> Model {
    model.clone().with_calendar(calendar(entries)).unwrap()
}

fn imports(from: f64, until: f64, rate: f64) -> Option<Imports> {
    Some(Imports { period: Period { from, until }, rate })
}

fn with_immunity(model: &Model, share: f64) -> Model {
    Model::of(
        model.system().clone().with_immunity(Arc::new(share.into())).unwrap(),
        Sampling::default(),
    )
}

fn strength(factor: f64) -> Intervention {
    Intervention::default().strength(factor)
}

fn vaccine(coverage: f64) -> Intervention {
    Intervention::default().vaccination(epigrowth_model::Vaccination::new(coverage))
}

fn isolating(isolation: epigrowth_model::Isolation) -> Intervention {
    Intervention::default().isolation(isolation)
}

fn exactly(time: f64) -> Discrete {
    Discrete::constant(time).unwrap()
}

fn exponential(mean: f64) -> Gamma {
    Gamma::exponential_from_mean(mean).unwrap()
}

fn on_layers(layers: impl IntoIterator<Item = Layer>, profile: impl Profile + 'static) -> Model {
    Model::in_population(&Population::new([], layers).unwrap(), profile).unwrap()
}

fn edges(mean: f64) -> Layer {
    Layer::edges("friends", Pattern::degrees(Poisson::new(mean).unwrap()))
}

fn street(contacts: f64) -> Layer {
    Layer::casual("street", Pattern::contacts(contacts))
}

fn homes(size: u64) -> Layer {
    Layer::households("home", Makeup::sizes([(size, 1.0)]))
}

/// The infections of each run.
fn logs(simulation: Simulation) -> Vec<Vec<Infection>> {
    let mut runs = vec![Vec::new()];
    let keep = |event: Event<'_>| {
        match event {
            Event::Infected { infections, .. } => runs.last_mut().unwrap().extend(infections),
            _ => runs.push(Vec::new()),
        }
        Ok::<(), Error>(())
    };
    simulation.log(true).run_with(keep).unwrap();
    runs.pop();
    runs
}

/// The mean number of cases by a time, and its standard error.
fn cases_by(runs: &[Vec<Infection>], time: f64) -> (f64, f64) {
    let counts = runs.iter().map(|run| run.partition_point(|own| own.time <= time) as f64);
    let count = runs.len() as f64;
    let mean = counts.clone().sum::<f64>() / count;
    (mean, counts.map(|own| own - mean).fold(0.0, f64::hypot) / (count * (count - 1.0)).sqrt())
}

/// Asserts that a mean is within 4.5 standard errors of what is expected, and that those are under a `share` of it.
#[track_caller]
fn assert_near((mean, error): (f64, f64), expected: f64, share: f64) {
    assert!(
        (mean - expected).abs() <= 4.5 * error + 1e-9 && error <= share * expected,
        "{mean} ± {error}, not {expected}"
    );
}
