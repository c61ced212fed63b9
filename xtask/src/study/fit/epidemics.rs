//! `fit` with no window, on simulated epidemics of which some share of the cases is seen.

use std::num::NonZeroUsize;

use anyhow::{Context, Result};
use epigrowth::Model;
use epigrowth::fit::{Counted, Counts, Fitting};
use epigrowth::simulation::{Event, Simulation};
use rand::{RngExt, SeedableRng};
use rand_distr::Binomial;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::DAYS;
use super::tally::{HEADINGS, Tally};
use crate::study::{each_seed, model};

const PEOPLE: [u64; 3] = [10_000, 100_000, 1_000_000];
const SEEN: [f64; 3] = [1.0, 0.2, 0.02];

/// A name, a model, and how many seeds it starts from.
const EPIDEMICS: [(&str, &str, u64); 7] = [
    ("R0 2, one seed", "profile.period.mean=8 calibrate.r0=2", 1),
    ("R0 1.3, 10 seeds", "profile.period.mean=8 calibrate.r0=1.3", 10),
    (
        "R0 3, a latent delay, 100 seeds",
        "profile.period.mean=4 profile.latent=gamma(mean=3,sd=1.5) calibrate.r0=3",
        100,
    ),
    (
        "uneven degrees, R0 2.5",
        "network=negative-binomial(mean=6,dispersion=0.5) profile.period.mean=8 calibrate.r0=2.5",
        5,
    ),
    (
        "no network, superspreaders",
        "homogeneous profile=time-varying(dispersion=0.2,timing=gamma(mean=5,sd=2)) calibrate.r0=2.5",
        5,
    ),
    (
        "Ebola's pace, 10 seeds",
        "homogeneous profile=time-varying(timing=gamma(mean=15.3,sd=9.3)) calibrate.r0=1.5",
        10,
    ),
    ("doubling in 8 hours, 10 seeds", "", 10),
];

/// The fits to epidemics of one size, of which one share of the cases is seen.
#[derive(Default)]
struct Cell {
    tally: Tally,
    /// The cases that were seen in all of them together.
    cases: f64,
    /// How many were refused.
    refused: usize,
}

pub(super) fn run(trials: u64) -> Result<()> {
    println!("\n{:<44}{:>12}{HEADINGS}{:>9}", "whole epidemics", "cases seen", "refused");
    let print = |name: &str, cell: &Cell| {
        let cases = cell.cases / (cell.tally.len() + cell.refused) as f64;
        println!("{name:<44}{cases:>12.0}{}{:>9}", cell.tally.cells(), cell.refused);
    };
    for people in PEOPLE {
        // Small epidemics are quick to run, and vary most.
        let trials = match people {
            ..100_000 => trials,
            100_000..1_000_000 => trials / 3,
            _ => trials / 10,
        };
        let kinds = EPIDEMICS.iter().map(|&(_, model, seeds)| cells(model, people, seeds, trials));
        let kinds: Vec<_> = kinds.collect::<Result<_>>()?;
        for (index, seen) in SEEN.into_iter().enumerate() {
            let all = pooled(kinds.iter().map(|cells| &cells[index]));
            print(&format!("{people} people, {seen} of the cases seen"), &all);
            for ((name, ..), cells) in EPIDEMICS.iter().zip(&kinds) {
                print(&format!("    {name}"), &cells[index]);
            }
        }
    }
    Ok(())
}

fn pooled<'a>(cells: impl Iterator<Item = &'a Cell>) -> Cell {
    cells.fold(Cell::default(), |mut all, cell| {
        all.tally.merge(&cell.tally);
        Cell { cases: all.cases + cell.cases, refused: all.refused + cell.refused, ..all }
    })
}

/// A cell for each share that is seen, from this many epidemics that took off.
fn cells(overrides: &str, people: u64, seeds: u64, trials: u64) -> Result<[Cell; 3]> {
    let model = model(overrides)?;
    let exact = model.growth_rate()?.context("the model has no growth rate")?;
    let trials = each_seed(trials, |seed| {
        let daily = epidemic(&model, people, seeds, seed)?;
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let fit = |seen: f64| {
            let mut cell = Cell::default();
            let mut counts = Counts::new(DAYS, Some(Counted::New));
            for (day, &cases) in (0..).zip(&daily) {
                let cases = random.sample(Binomial::new(cases as u64, seen)?) as f64;
                counts.add(f64::from(day), Some(cases))?;
                cell.cases += cases;
            }
            match Fitting::new().run(&counts) {
                Ok(fit) => cell.tally.add(fit.growth_rate, exact),
                Err(_) => cell.refused += 1,
            }
            Ok(cell)
        };
        SEEN.into_iter().map(fit).collect::<Result<Vec<Cell>>>()
    })?;
    Ok(std::array::from_fn(|index| pooled(trials.iter().map(|cells| &cells[index]))))
}

/// The daily cases of the first epidemic among `people` to take off from this many `seeds`.
pub(super) fn epidemic(model: &Model, people: u64, seeds: u64, seed: u64) -> Result<Vec<f64>> {
    let simulation = Simulation::new(model).nodes(people).initial(seeds).seed(seed).step(1.0);
    let mut daily = Vec::new();
    let mut run = 0;
    while daily.is_empty() {
        simulation.clone().first_run(run).threads(NonZeroUsize::new(1)).run_with(|event| {
            if let Event::Ended { run, incidence: Some(incidence), .. } = event
                && run.took_off
            {
                daily.extend(incidence.counts().map(|(_, cases)| cases as f64));
            }
            anyhow::Ok(())
        })?;
        run += 1;
    }
    Ok(daily)
}

/// Each share is of 140 epidemics, so a true 95% falls below 88% about once in 1,000 times.
#[test]
fn the_automatic_interval_covers_small_epidemics_with_little_bias() {
    let kinds = EPIDEMICS.map(|(_, model, seeds)| cells(model, 10_000, seeds, 20).unwrap());
    let [all, fifth, fiftieth] = [0, 1, 2].map(|index| pooled(kinds.iter().map(|own| &own[index])));
    for cell in [&all, &fifth, &fiftieth] {
        assert!(cell.tally.len() > 130 && cell.tally.coverage() > 0.88, "{}", cell.tally.cells());
    }
    assert!(all.tally.bias().abs() < 0.05, "{}", all.tally.cells());
}

#[test]
fn a_million_people_give_the_rate_to_a_few_per_cent() {
    let kinds = EPIDEMICS.map(|(_, model, seeds)| cells(model, 1_000_000, seeds, 2).unwrap());
    let Cell { tally, .. } = pooled(kinds.iter().map(|[all, ..]| all));
    let is_sharp = tally.bias().abs() < 0.02 && tally.half_width() < 0.08;
    assert!(is_sharp && tally.coverage() > 0.75, "{}", tally.cells());
}
