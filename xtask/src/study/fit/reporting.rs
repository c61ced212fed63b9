//! `fit` on epidemics whose counts are reported as real ones are.

mod habits;

use anyhow::{Context, Result};
use epigrowth::fit::{Fit, Fitting};
use rand::{RngExt, SeedableRng};
use rand_distr::{Gamma, Poisson};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use self::habits::Habit;
use super::epidemics::epidemic;
use super::tally::{HEADINGS, Tally};
use crate::study::{description, each_seed};

/// Two infections, with generation times of 5 and 8.5 days.
const MODELS: [&str; 2] = [
    "homogeneous profile=time-varying(dispersion=0.5,timing=gamma(mean=5,sd=2)) calibrate.r0=2.5",
    "homogeneous profile=time-varying(timing=gamma(mean=8.5,sd=5)) calibrate.r0=1.8",
];
/// The share of infections that are reported.
const SEEN: f64 = 0.2;
/// The dispersion of the negative binomial by which reports vary.
const DISPERSION: f64 = 30.0;

/// Daily counts whose mean grows steadily from `first` to `last`.
#[derive(Clone, Copy)]
struct Exponential {
    days: u32,
    first: f64,
    last: f64,
    dispersion: f64,
}

const CHOSEN: [Exponential; 3] = [
    Exponential { days: 30, first: 1.0, last: 150.0, dispersion: 10.0 },
    Exponential { days: 28, first: 40.0, last: 900.0, dispersion: 100.0 },
    Exponential { days: 14, first: 60.0, last: 250.0, dispersion: 100.0 },
];

/// What became of one habit's series.
#[derive(Default)]
struct Record {
    tally: Tally,
    /// How many were given no R0.
    withheld: usize,
    /// How many had the habit's note, or for clean counts, the note of any habit.
    noted: usize,
}

pub(super) fn run(trials: u64) -> Result<()> {
    println!("\n{:<44}{HEADINGS}{:>8}{:>8}", "epidemics as they are reported", "no R0", "noted");
    for (habit, Record { tally, withheld, noted }) in
        Habit::ALL.into_iter().zip(records(trials / 6)?)
    {
        println!("{:<44}{}{withheld:>8}{noted:>8}", habit.name(), tally.cells());
    }
    for series in CHOSEN {
        let Exponential { days, first, last, dispersion } = series;
        let name = format!("{days} chosen days, {first} to {last}, dispersion {dispersion}");
        println!("\n{name:<44}{HEADINGS}");
        for habit in Habit::ALL.into_iter().filter(|&habit| habit != Habit::Imported) {
            println!("{:<44}{}", habit.name(), chosen(series, habit, trials)?.cells());
        }
    }
    Ok(())
}

impl Record {
    fn add(&mut self, habit: Habit, fit: &Fit, exact: f64) {
        self.tally.add(fit.growth_rate, exact);
        self.withheld += usize::from(fit.r0().and_then(|r0| r0.estimate).is_none());
        self.noted +=
            usize::from(fit.notes.iter().any(|note| habit.codes().contains(&note.code())));
    }
}

/// One for each habit, from this many epidemics of each model.
fn records(trials: u64) -> Result<[Record; Habit::ALL.len()]> {
    let mut records = Habit::ALL.map(|_| Record::default());
    for overrides in MODELS {
        let description = description(overrides)?;
        let model = description.build()?;
        let exact = model.growth_rate()?.context("the model has no growth rate")?;
        let fits = each_seed(trials, |seed| {
            let mut random = Random::seed_from_u64(seed);
            let means = epidemic(&model, 1_000_000, 5, seed)?.into_iter().map(|cases| SEEN * cases);
            let daily = overdispersed(means, DISPERSION, &mut random)?;
            let fit = |habit: Habit| {
                let counts = habit.report(&daily, &mut random)?;
                Ok(Fitting::new().model(description.clone()).run(&counts)?)
            };
            Habit::ALL.into_iter().map(fit).collect::<Result<Vec<Fit>>>()
        })?;
        for fits in fits {
            for ((record, habit), fit) in records.iter_mut().zip(Habit::ALL).zip(fits) {
                record.add(habit, &fit, exact);
            }
        }
    }
    Ok(records)
}

/// The fits to the whole of some series, as a window that the user chose.
fn chosen(series: Exponential, habit: Habit, trials: u64) -> Result<Tally> {
    let Exponential { days, first, last, dispersion } = series;
    let rate = (last / first).ln() / f64::from(days - 1);
    let fits = each_seed(trials, |seed| {
        let mut random = Random::seed_from_u64(seed);
        let means = (0..days).map(|day| first * (rate * f64::from(day)).exp());
        let counts = habit.report(&overdispersed(means, dispersion, &mut random)?, &mut random)?;
        Ok(Fitting::new().window(Some(0.0), None).run(&counts).ok())
    })?;
    let mut tally = Tally::default();
    fits.iter().flatten().for_each(|fit| tally.add(fit.growth_rate, rate));
    Ok(tally)
}

fn overdispersed(
    means: impl Iterator<Item = f64>,
    dispersion: f64,
    random: &mut Random,
) -> Result<Vec<f64>> {
    let count = |mean: f64| {
        let mean = mean * random.sample(Gamma::new(dispersion, dispersion.recip())?);
        Ok(if mean > 0.0 { random.sample(Poisson::new(mean)?) } else { 0.0 })
    };
    means.map(count).collect()
}

#[test]
fn no_habit_of_reporting_pulls_the_automatic_window_far() {
    for (habit, record) in Habit::ALL.into_iter().zip(records(4).unwrap()) {
        let is_fair = record.tally.bias().abs() < 0.1 && record.tally.coverage() >= 0.75;
        assert!(is_fair && record.withheld == 0, "{}: {}", habit.name(), record.tally.cells());
    }
}

/// Each share is of 200 series, so a true 93% falls below 87% about once in 1,000 times.
#[test]
fn a_chosen_window_covers_the_truth_however_it_is_reported() {
    for habit in [Habit::Clean, Habit::QuietWeekends, Habit::Backlog, Habit::Late] {
        let tally = chosen(CHOSEN[1], habit, 200).unwrap();
        assert!(
            tally.len() > 190 && tally.coverage() > 0.87,
            "{}: {}",
            habit.name(),
            tally.cells()
        );
    }
}
