//! How often the intervals cover the truth of whole simulated epidemics, whose reports wander in ways that `infer` does not assume.

use std::f64::consts::TAU;
use std::num::NonZeroUsize;

use anyhow::{Context, Result};
use epigrowth::description::Description;
use epigrowth::inference::{ErrorModel, Inference, Series};
use epigrowth::simulation::{Event, Simulation};
use rand::{RngExt, SeedableRng};
use rand_distr::{Binomial, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{infer, model, series};
use crate::study::each_seed;

const DAYS: std::ops::Range<usize> = 8..110;
/// Half of the cases and of the admissions are reported, on average.
const SHARED: &str = "population=2e5 profile.timing=weibull(shape=2.826,scale=5.665) schedule.lockdown.from=24 \
    outcomes.cases.delay=gamma(mean=6,sd=3) outcomes.admissions.delay=gamma(mean=11,sd=5)";
const TRUE_SHARES: &str = "outcomes.cases.probability=0.6 outcomes.admissions.probability=0.06";
const PRIORS: &str = "outcomes.cases.probability=0.3 outcomes.admissions.probability=0.03 priors.calibrate.r0=lognormal(mean=2.5,sd=1) \
    priors.initial.people=log-uniform(min=1,max=1e4) priors.schedule.lockdown.strength=uniform(min=0,max=1)";
const TRUTH: [(&str, f64); 3] =
    [("calibrate.r0", 2.2), ("schedule.lockdown.strength", 0.35), ("initial.people", 100.0)];
const FAMILIES: [ErrorModel; 2] = [ErrorModel::Wandering, ErrorModel::NegativeBinomial];

/// How the share that is reported changes. Each has a standard deviation of about a fifth.
#[derive(Clone, Copy, Debug)]
enum Reporting {
    Steady,
    /// Three slow waves, with a weekly rhythm.
    Waves,
    /// A random walk that is held within bounds.
    Walk,
    /// A new level about once a month.
    Jumps,
}

/// Whether each key is covered under each family, where there is a posterior.
type Covered = [Option<[bool; 3]>; 2];

pub(super) fn run(trials: u64) -> Result<()> {
    println!(
        "| reports | contacts, series | R0, strength and first cases covered | with independent misses | refused |"
    );
    println!("|---|---|---|---|---|");
    let mut all = Vec::new();
    for reporting in [Reporting::Steady, Reporting::Waves, Reporting::Walk, Reporting::Jumps] {
        for (name, network, outcomes) in [
            ("homogeneous, admissions", "", &["admissions"][..]),
            ("a network, two series", "network=poisson(mean=8)", &["cases", "admissions"]),
        ] {
            let covered =
                each_seed(trials.div_ceil(3), |seed| trial(network, outcomes, reporting, seed))?;
            print_row(&format!("{reporting:?} | {name}").to_lowercase(), &covered);
            all.extend(covered.into_iter().filter(|_| !matches!(reporting, Reporting::Steady)));
        }
    }
    print_row("all that wander | all", &all);
    Ok(())
}

fn print_row(name: &str, covered: &[Covered]) {
    let cell = |family: usize| {
        [0, 1, 2].map(|key| format!("{:.1}%", 100.0 * share(covered, family, key))).join(", ")
    };
    println!(
        "| {name} | {} | {} | {} |",
        cell(0),
        cell(1),
        covered.iter().filter(|own| own[0].is_none()).count()
    );
}

fn share(covered: &[Covered], family: usize, key: usize) -> f64 {
    let found = || covered.iter().filter_map(|own| own[family]);
    found().filter(|own| own[key]).count() as f64 / found().count() as f64
}

fn trial(network: &str, outcomes: &[&str], reporting: Reporting, seed: u64) -> Result<Covered> {
    let truth = TRUTH.map(|(key, value)| format!("{key}={value}")).join(" ");
    let fitted = model(&[SHARED, network, PRIORS])?;
    let series =
        simulated(&model(&[SHARED, network, TRUE_SHARES, &truth])?, outcomes, reporting, seed)?;
    let mut covered = [None; 2];
    for (covered, family) in covered.iter_mut().zip(FAMILIES) {
        let posterior = infer(Inference::new(fitted.clone()), &series, family, seed)?;
        *covered = posterior.map(|own| {
            TRUTH.map(|(key, truth)| {
                own.estimate(key).is_some_and(|own| (own.lower..=own.upper).contains(&truth))
            })
        });
    }
    Ok(covered)
}

/// What is reported of these outcomes of one simulated epidemic.
fn simulated(
    model: &Description,
    outcomes: &[&str],
    reporting: Reporting,
    seed: u64,
) -> Result<Vec<Series>> {
    let simulation =
        Simulation::new(&model.build()?).seed(seed).step(1.0).threads(Some(NonZeroUsize::MIN));
    let mut columns = Vec::new();
    simulation.run_with(|event| {
        if let Event::Ended { incidence: Some(incidence), .. } = event {
            columns = incidence.further().to_vec();
        }
        anyhow::Ok(())
    })?;
    let (names, mut random) =
        (simulation.further_columns(), Xoshiro256PlusPlus::seed_from_u64(seed));
    let of_outcome = |outcome: &&str| {
        let column = &columns[names
            .iter()
            .position(|name| *name == format!("outcomes.{outcome}.count"))
            .context("an outcome is missing")?];
        let levels = reporting.ln_levels(&mut random);
        let report = |(day, level): (usize, f64)| {
            let cases = column.get(day).copied().unwrap_or(0);
            Ok(random.sample(Binomial::new(cases.into(), (0.5 * level.exp()).min(1.0))?) as f64)
        };
        series(
            model,
            outcome,
            DAYS.start,
            &DAYS.zip(levels).map(report).collect::<Result<Vec<_>>>()?,
        )
    };
    outcomes.iter().map(of_outcome).collect()
}

impl Reporting {
    fn ln_levels(self, random: &mut Xoshiro256PlusPlus) -> Vec<f64> {
        let waves = [25.0, 50.0, 110.0].map(|period| (period, random.random::<f64>()));
        let mut level = 0.2 * random.sample::<f64, _>(StandardNormal);
        let of_day = |day: usize| {
            let normal: f64 = random.sample(StandardNormal);
            level = match self {
                Self::Steady => 0.0,
                Self::Waves => {
                    let slow: f64 = waves
                        .iter()
                        .map(|(period, phase)| 0.16 * (TAU * (day as f64 / period + phase)).sin())
                        .sum();
                    slow + if day % 7 < 5 { 0.07 } else { -0.2 }
                }
                Self::Walk => (level + 0.035 * normal).clamp(-0.4, 0.4),
                Self::Jumps if random.random_bool(1.0 / 30.0) => 0.2 * normal,
                Self::Jumps => level,
            };
            level
        };
        DAYS.map(of_day).collect()
    }
}

#[test]
fn a_short_study_covers_most_and_independent_misses_far_fewer() {
    let covered = each_seed(12, |seed| trial("", &["cases"], Reporting::Waves, seed)).unwrap();
    let [wandering, independent] =
        [0, 1].map(|family| (0..3).map(|key| share(&covered, family, key)).sum::<f64>() / 3.0);
    assert!(wandering > 0.85 && independent < wandering - 0.1, "{wandering} {independent}");
}
