//! Times the hot path of each command alone, to compare one commit with another.

use std::num::NonZeroUsize;

use criterion::Criterion;
use epigrowth::description::Description;
use epigrowth::fit::{Clock, Counted, Counts, Fitting};
use epigrowth::simulation::{Event, Simulation};
use epigrowth::sweep::{Axis, Key, Sweep};
use epigrowth::validation::{Log, Validation};
use epigrowth::{ContactGraph, Error, Gamma, Model, Sir, TimeUnit};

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

const RELAPSING: &str = "profile = { kind = 'compartments', states = [
    { name = 'E', to = { I = 0.5 } },
    { name = 'I', rate = 0.1, recovery = 0.2, to = { L = 0.1 } },
    { name = 'L', recovery = 0.1, to = { E = 0.05 } }] }";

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
    let relapsing = model(NETWORK, RELAPSING)?;
    let regions = model(&regions(200), INFECTION)?;
    for (name, description) in [
        ("ages", &ages),
        ("households", &households),
        ("formula", &formula),
        ("compartments with a loop", &relapsing),
        ("200 groups", &regions),
    ] {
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

    let plain = network.build()?;
    time("intervals/network", &|| plain.intervals()?.bins(0.1, None).map(drop));
    let log = log_of(&plain)?;
    time("validate/network", &|| Validation::new(&plain).nodes(100_000).run(&log).map(drop));

    let pairs = scattered_pairs(20_000);
    time("graph/100000 edges", &|| {
        std::hint::black_box(ContactGraph::new(0, pairs.clone())?.summary());
        Ok(())
    });
    // A long, thin graph needs sparse factors, and a weighted one Arnoldi's method.
    let ladder: Vec<[u32; 2]> =
        (0..10_000).flat_map(|node| [[node, node + 2], [node, node ^ 1]]).collect();
    time("graph/ladder", &|| {
        std::hint::black_box(ContactGraph::new(0, ladder.clone())?.summary());
        Ok(())
    });
    let weights: Vec<f64> = [1.0, 2.0, 5.0].into_iter().cycle().take(pairs.len()).collect();
    time("solve/weighted graph", &|| {
        let profile = Sir::new(0.02, Gamma::from_mean_sd(5.0, 2.0)?)?;
        Model::on_network(ContactGraph::weighted(0, &pairs, &weights)?, profile)
            .growth_rate()
            .map(drop)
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

/// Groups in a row, whose contacts fall off with the distance between them.
fn regions(count: usize) -> String {
    let groups: Vec<String> =
        (0..count).map(|index| format!("{{ name = 'g{index}', size = 1 }}")).collect();
    let row = |from: usize| (0..count).map(|to| 2.0 / (1 + from.abs_diff(to)) as f64).collect();
    let contacts: Vec<Vec<f64>> = (0..count).map(row).collect();
    let layer = format!("{{ name = 'all', kind = 'casual', contacts = {contacts:?} }}");
    format!("groups = [{}]\nlayers = [{layer}]", groups.join(", "))
}

fn log_of(model: &Model) -> Result<Log, Error> {
    let mut log = Log::new();
    Simulation::new(model).nodes(100_000).initial(20).log(true).run_with(|event| match event {
        Event::Infected { run, infections, .. } => {
            infections.iter().try_for_each(|&one| log.record(run, one))
        }
        _ => Ok(()),
    })?;
    Ok(log)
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
