//! Times the hot path of each command alone, to compare one commit with another.

use std::num::NonZeroUsize;

use criterion::Criterion;
use epigrowth::description::Description;
use epigrowth::fit::{Clock, Counted, Counts, Fitting};
use epigrowth::simulation::Simulation;
use epigrowth::sweep::{Axis, Key, Sweep};
use epigrowth::{ContactGraph, Error, TimeUnit};

const ONE_THREAD: Option<NonZeroUsize> = Some(NonZeroUsize::MIN);
const INFECTION: &str =
    "profile = { kind = 'time-varying', timing = { kind = 'gamma', mean = 5, sd = 2 } }
    calibrate = { doubling_time = 5 }";
const NETWORK: &str = "network = { kind = 'poisson', mean = 6 }";
const AGES: &str = "groups = [{ name = 'child', size = 1 }, { name = 'adult', size = 3 }]
    layers = [{ name = 'all', kind = 'edges', contacts = [[7, 6], [2, 8]] }]";
const HOUSEHOLDS: &str = "layers = [
    { name = 'home', kind = 'cliques', size = 4, secondary_attack_rate = 0.2 },
    { name = 'elsewhere', kind = 'casual', contacts = 8 }]";
const FORMULA: &str = "profile = { kind = 'formula', rate = 'exp(-t / scale) / 8', until = '10 * scale', \
    random = { scale = { kind = 'uniform', min = 2, max = 6 } } }";

fn main() -> Result<(), Error> {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let mut time = |name: &str, work: &dyn Fn() -> Result<(), Error>| {
        criterion
            .bench_function(name, |bencher| bencher.iter(|| work().expect("the job is valid")));
    };

    let [network, ages, households] =
        [NETWORK, AGES, HOUSEHOLDS].map(|people| model(people, INFECTION));
    let (network, ages, households) = (network?, ages?, households?);
    let formula = model(NETWORK, FORMULA)?;
    for (name, description) in [("ages", &ages), ("households", &households), ("formula", &formula)]
    {
        time(&format!("solve/{name}"), &|| description.build()?.solve().map(drop));
    }
    time("sweep/1000 calibrated rows", &|| {
        let times = Axis::range(Key::new(["calibrate", "doubling_time"])?, 3.0, 9.0, 1000)?;
        Sweep::new(network.clone()).vary(times)?.threads(ONE_THREAD).collect().map(drop)
    });
    let coverage = Key::new(["intervention", "vaccination", "coverage"])?;
    time("critical/ages", &|| ages.solve_for(&coverage).map(drop));
    time("curve/ages", &|| ages.build()?.curve().map(drop));
    for (name, description) in [("network", &network), ("households", &households)] {
        let model = description.build()?;
        let simulation = Simulation::new(&model).nodes(100_000).initial(20).threads(ONE_THREAD);
        time(&format!("simulate/{name}"), &|| simulation.clone().run().map(drop));
    }

    let pairs = scattered_pairs(20_000);
    time("graph/100000 edges", &|| {
        std::hint::black_box(ContactGraph::new(0, pairs.clone())?.summary());
        Ok(())
    });
    let counts = wave()?;
    time("fit/automatic", &|| Fitting::new().run(&counts).map(drop));
    time("fit/chosen", &|| Fitting::new().window(Some(20.0), Some(50.0)).run(&counts).map(drop));
    criterion.final_summary();
    Ok(())
}

fn model(people: &str, infection: &str) -> Result<Description, Error> {
    epigrowth_io::parse_model("model.toml", format!("{people}\n{infection}").as_bytes())
}

/// Five edges from each node, to others that a multiplicative hash picks.
fn scattered_pairs(nodes: u32) -> Vec<[u32; 2]> {
    let other = |edge: u32| (edge.wrapping_mul(edge).wrapping_mul(0x9e37_79b9) >> 8) % nodes;
    (0..5 * nodes).map(|edge| [edge / 5, other(edge)]).collect()
}

/// The daily cases of a logistic epidemic, made uneven.
fn wave() -> Result<Counts, Error> {
    let mut counts = Counts::new(Clock::Numbers(Some(TimeUnit::Day)), Some(Counted::New));
    for day in (0..120).map(f64::from) {
        let mean = 5000.0 / (0.07 * (day - 70.0)).cosh().powi(2);
        counts.add(day, Some((mean * (1.0 + 0.2 * (day * day).sin())).round()))?;
    }
    Ok(counts)
}
