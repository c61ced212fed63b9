//! How often the 95% interval of a sampled result holds the exact value.

mod twins;

use std::num::NonZeroUsize;

use anyhow::Result;
use epigrowth::{Quantity, Sampling, Solution};

use self::twins::Twins;
use super::each_seed;

const RANDOM_MEMBERS: u64 = 90;
/// No result can be expected to agree with its twin more closely than this.
const ROUNDING: f64 = 1e-11;

/// What became of one result's intervals, over many seeds.
struct Record {
    quantity: Quantity,
    /// The share of seeds whose interval missed the exact value.
    missed: f64,
    /// The share of seeds that gave no interval.
    withheld: f64,
}

pub(super) fn run(trials: u64) -> Result<()> {
    println!("For each model, the result whose intervals miss most often.\n");
    println!("{:>7}{:>10}  {:<34}model", "missed", "withheld", "result");
    let mut all = Vec::new();
    for twins in twins::corners()?.into_iter().chain(twins::random(RANDOM_MEMBERS)?) {
        let records = records(&twins, trials)?;
        let Record { quantity, missed, withheld } = worst(&records);
        let name = quantity.name();
        println!("{:>6.1}%{:>9.1}%  {name:<34}{}", 100.0 * missed, 100.0 * withheld, twins.name);
        all.extend(records);
    }
    let missed: f64 = all.iter().map(|record| record.missed).sum();
    let given: f64 = all.iter().map(|record| 1.0 - record.withheld).sum();
    println!("\nOf all intervals, {:.1}% were withheld.", 100.0 * (1.0 - given / all.len() as f64));
    println!("Of the others, {:.1}% covered the exact value.", 100.0 * (1.0 - missed / given));
    println!("No result missed for more than {:.1}% of seeds.", 100.0 * worst(&all).missed);
    Ok(())
}

fn worst(records: &[Record]) -> &Record {
    let most_missed = records.iter().max_by(|one, other| one.missed.total_cmp(&other.missed));
    most_missed.expect("a model has results")
}

fn records(twins: &Twins, trials: u64) -> Result<Vec<Record>> {
    let exact = twins.exact.solve()?;
    let estimates = each_seed(trials, |seed| {
        let sampling = Sampling::new(twins.method).samples(twins.samples)?;
        let sampling = sampling.seed(seed).threads(NonZeroUsize::new(1));
        Ok(twins.sampled.clone().with_sampling(sampling).solve()?)
    })?;
    let record = |quantity| {
        let share = |wanted: Option<bool>| {
            let outcomes = estimates.iter().map(|estimate| covers(estimate, &exact, quantity));
            outcomes.filter(|&outcome| outcome == wanted).count() as f64 / trials as f64
        };
        Record { quantity, missed: share(Some(false)), withheld: share(None) }
    };
    let is_sampled = |&quantity: &Quantity| {
        !matches!(quantity, Quantity::MeanDegree | Quantity::ExcessDegree)
            && estimates.iter().any(|estimate| estimate.value(quantity).is_some())
    };
    Ok(Quantity::overall().filter(is_sampled).map(record).collect())
}

/// Nothing if there is no interval. One for a value that does not exist has missed.
fn covers(estimate: &Solution, exact: &Solution, quantity: Quantity) -> Option<bool> {
    let value = estimate.value(quantity)?;
    let reach = 1.96 * estimate.standard_error(quantity)? + ROUNDING * value.abs();
    Some(exact.value(quantity).is_some_and(|exact| (value - exact).abs() <= reach))
}

/// A result that misses 6 times in 100 passes this bound less than once in 1,000 times.
#[test]
fn intervals_are_right_or_withheld_in_every_corner() {
    for twins in twins::corners().unwrap() {
        let records = records(&twins, 100).unwrap();
        let Record { quantity, missed, .. } = worst(&records);
        assert!(*missed <= 0.14, "{}: {quantity:?} missed {missed}", twins.name);
        assert!(records.iter().any(|record| record.withheld == 0.0), "{}", twins.name);
    }
}
