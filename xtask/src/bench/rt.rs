//! R over time from a year of counts, against EpiEstim, and from ten years.

use std::f64::consts::TAU;
use std::num::NonZeroUsize;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use epigrowth::TimeUnit;
use epigrowth::description::Description;
use epigrowth::fit::{Clock, Counted, Counts, RtEstimation};
use epigrowth::text::significant;
use rand::{RngExt, SeedableRng};
use rand_distr::{Gamma, Poisson};
use serde::Deserialize;
use serde_json::json;

use super::peer::Peer;
use super::{AGREEMENT, fastest};

const ROUNDS: usize = 15;

type Job<'a> = &'a dyn Fn() -> RtEstimation;

#[derive(Deserialize)]
struct Reply {
    seconds: f64,
    /// The last estimate of R.
    latest: f64,
}

pub(super) fn run(peer: &mut Peer) -> Result<()> {
    // A gamma density with a mean of 5 days and a standard deviation of 2, on whole days.
    let density: Vec<f64> =
        (0..=14).map(f64::from).map(|day| day.powf(5.25) * (-1.25 * day).exp()).collect();
    let interval: Vec<f64> = density.iter().map(|own| own / density.iter().sum::<f64>()).collect();
    let mut model = Description::default();
    let timing = format!(
        "profile.timing=discrete(times={:?}, weights={:?})",
        (1..=14).collect::<Vec<_>>(),
        &interval[1..]
    );
    for assignment in [&timing, "delay=gamma(mean=8, sd=4)"] {
        epigrowth_io::apply_override(&mut model, "--set", assignment)?;
    }
    let delay = model.take_delay("delay")?.map(|(delay, _)| delay);
    let (year, decade) = (waves(365)?, waves(3650)?);
    let usual = || RtEstimation::new().model(model.clone()).threads(Some(NonZeroUsize::MIN));
    let jobs: [(&str, &[f64], Job<'_>); 4] = [
        ("rt, a year", &year, &usual),
        ("rt, ten years", &decade, &usual),
        ("rt, a year with a delay and a forecast", &year, &|| {
            usual().delay(delay.clone()).ahead(14)
        }),
        ("rt --cori 7, a year", &year, &|| usual().cori(7)),
    ];
    let (mut theirs, mut ours) = (Vec::new(), vec![Vec::new(); jobs.len()]);
    for _ in 0..ROUNDS {
        let reply: Reply = peer.ask(&json!({"counts": year, "interval": interval}))?;
        theirs.push(reply.seconds);
        let mut latest = 0.0;
        for ((_, cases, estimation), times) in jobs.iter().zip(&mut ours) {
            let start = Instant::now();
            let mut counts = Counts::new(Clock::Numbers(Some(TimeUnit::Day)), Some(Counted::New));
            (0..)
                .zip(*cases)
                .try_for_each(|(day, &cases)| counts.add(f64::from(day), Some(cases)))?;
            let found = estimation().run(&counts)?.latest.row.reproduction_number;
            times.push(start.elapsed().as_secs_f64());
            latest = found.and_then(|own| own.estimate).context("there is no latest R")?;
        }
        ensure!(
            (latest / reply.latest - 1.0).abs() < AGREEMENT,
            "--cori gives {latest}, and EpiEstim {}",
            reply.latest
        );
    }
    println!("{:42}{:>10}{:>26}", "on one thread", "time (ms)", "EpiEstim's year over it");
    for (name, times) in
        [("EpiEstim, a year", &theirs)].into_iter().chain(jobs.iter().map(|job| job.0).zip(&ours))
    {
        let [time, ratio] = [1e3 * fastest(times), fastest(&theirs) / fastest(times)]
            .map(|own| significant(own, 3));
        println!("{name:42}{time:>10}{ratio:>26}");
    }
    println!(
        "Ten times the days take {} times as long.",
        significant(fastest(&ours[1]) / fastest(&ours[0]), 3)
    );
    Ok(())
}

/// Overdispersed counts for so many days, in waves and with a weekly rhythm.
fn waves(days: u32) -> Result<Vec<f64>> {
    let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    let noise = Gamma::new(50.0, 0.02)?;
    let count = |day: u32| {
        let wave = |period: f64| (TAU * f64::from(day) / period).sin();
        let mean = 500.0
            * (1.5 * wave(140.0) + 0.4 * wave(47.0)).exp()
            * if day % 7 < 5 { 1.1 } else { 0.75 };
        let mean = mean * random.sample(noise);
        Ok(random.sample(Poisson::new(mean)?))
    };
    (0..days).map(count).collect()
}
