//! The coverage of `fit`'s interval, on random series and on whole epidemics.

mod epidemics;
mod reporting;
mod tally;

use anyhow::Result;
use epigrowth::TimeUnit;
use epigrowth::fit::{Clock, Counted, Counts, Fitting};
use rand::{RngExt, SeedableRng};
use rand_distr::{Gamma, Poisson};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::each_seed;

const DAYS: Clock = Clock::Numbers(Some(TimeUnit::Day));
const POINTS: [u32; 4] = [10, 20, 35, 60];
/// The first mean, the logarithm of the growth from there to the last, and the dispersion.
const SERIES: [[f64; 3]; 5] =
    [[2.0, 3.0, 2.0], [5.0, 3.0, 10.0], [100.0, 2.0, 1.0], [50.0, -2.0, 5.0], [1000.0, 0.0, 50.0]];

pub(super) fn run(trials: u64) -> Result<()> {
    println!(
        "{:<44}{}",
        "% of 95% intervals that cover r, by points",
        POINTS.map(|points| format!("{points:>7}")).concat()
    );
    for series @ [mean, growth, dispersion] in SERIES {
        print!("{:<44}", format!("from {mean}, by e^{growth}, dispersion {dispersion}"));
        POINTS.into_iter().try_for_each(|points| {
            coverage(series, points, 3 * trials).map(|share| print!("{:>7.1}", 100.0 * share))
        })?;
        println!();
    }
    epidemics::run(trials)?;
    reporting::run(trials)
}

fn coverage(series: [f64; 3], points: u32, trials: u64) -> Result<f64> {
    coverage_by(|| Fitting::new().window(Some(0.0), None), series, points, trials)
}

fn coverage_by(
    fitting: fn() -> Fitting,
    [first, growth, dispersion]: [f64; 3],
    points: u32,
    trials: u64,
) -> Result<f64> {
    let rate = growth / f64::from(points - 1);
    let covers = each_seed(trials, |seed| {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut counts = Counts::new(DAYS, Some(Counted::New));
        for day in (0..points).map(f64::from) {
            let mean =
                random.sample(Gamma::new(dispersion, first * (rate * day).exp() / dispersion)?);
            counts.add(day, Some(random.sample(Poisson::new(mean)?)))?;
        }
        let found = fitting().run(&counts).map(|fit| fit.growth_rate);
        Ok(found.is_ok_and(|found| found.lower <= rate && rate <= found.upper))
    })?;
    Ok(covers.into_iter().filter(|&covers| covers).count() as f64 / trials as f64)
}

/// Each share is of 1,000 series, so a true 95% lies outside these bounds once in 50,000 times.
#[test]
fn the_interval_covers_the_truth_92_to_98_times_in_100() {
    for points in POINTS {
        let shares = SERIES.map(|series| coverage(series, points, 200).unwrap());
        let share = shares.iter().sum::<f64>() / shares.len() as f64;
        assert!((0.92..=0.98).contains(&share), "{points} points: {shares:?}");
    }
}

#[test]
fn the_automatic_window_does_not_take_overdispersion_for_a_wave() {
    let share = coverage_by(Fitting::new, [20.0, 2.4, 2.0], 120, 200).unwrap();
    assert!(share > 0.9, "{share}");
}
