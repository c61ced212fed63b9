//! Simulated epidemics on a weighted graph.

use epigrowth_ensemble::simulation::Simulation;
use epigrowth_model::{ContactGraph, Model};
use epigrowth_profile::{Gamma, Sir};

/// Numbers that look random enough, between 0 and 1.
fn scattered(index: u64) -> f64 {
    let mixed = (index + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    ((mixed ^ (mixed >> 29)).wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 11) as f64
        / (1_u64 << 53) as f64
}

/// Distinct pairs, which if `is_two_sided` all join an even node to an odd one.
fn pairs(nodes: u32, count: u64, is_two_sided: bool) -> Vec<[u32; 2]> {
    let node = |index| (scattered(index) * f64::from(nodes)) as u32;
    let pair = |index: u64| [node(2 * index), node(2 * index + 1)];
    let all = (0..count).map(pair).filter(|[a, b]| a != b && (!is_two_sided || (a + b) % 2 == 1));
    let mut all: Vec<_> = all.map(|[a, b]| [a.min(b), a.max(b)]).collect();
    all.sort_unstable();
    all.dedup();
    all
}

/// Over four powers of e.
fn weights(count: usize) -> Vec<f64> {
    (0..count as u64).map(|index| (4.0 * scattered(index + (1 << 40)) - 2.0).exp()).collect()
}

fn markov(pairs: &[[u32; 2]], weights: &[f64], rate: f64) -> Model {
    let graph = ContactGraph::weighted(0, pairs, weights).unwrap();
    Model::on_network(graph, Sir::new(rate, Gamma::exponential_from_rate(1.0).unwrap()).unwrap())
}

#[test]
fn simulation_agrees_within_four_errors() {
    let pairs = pairs(200_000, 600_000, false);
    let model = markov(&pairs, &weights(pairs.len()), 0.5);
    let simulation = Simulation::new(&model).initial(20).runs(30).max_infections(4000);
    let rate = simulation.run().unwrap().summary.growth_rate;
    let error = rate.standard_error.unwrap();
    assert!((rate.estimate.unwrap() - rate.exact.unwrap()).abs() < 4.0 * error, "{rate:?}");
    assert!(error < 0.03 * rate.exact.unwrap(), "{rate:?}");
}
