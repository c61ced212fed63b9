//! Graphs whose edges differ in weight.

use epigrowth_model::{ContactGraph, Model, Target};
use epigrowth_profile::{Gamma, Sir};

use crate::assert_close;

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

/// The radius by plain powers of the whole matrix, with a shift.
fn radius(pairs: &[[u32; 2]], value: impl Fn(usize) -> f64) -> f64 {
    let arcs: Vec<[u32; 2]> = pairs.iter().flat_map(|&[a, b]| [[a, b], [b, a]]).collect();
    let feeding = |&[from, to]: &[u32; 2]| -> Vec<usize> {
        (0..arcs.len()).filter(|&other| arcs[other][1] == from && arcs[other][0] != to).collect()
    };
    let feeding: Vec<_> = arcs.iter().map(feeding).collect();
    let mut vector = vec![1.0 / arcs.len() as f64; arcs.len()];
    let mut radius = 1.0;
    for _ in 0..3000 {
        let arrivals = |arc: usize| {
            value(arc / 2) * feeding[arc].iter().map(|&other| vector[other]).sum::<f64>()
        };
        let next: Vec<f64> = (0..arcs.len()).map(arrivals).collect();
        radius = next.iter().sum();
        vector = vector.iter().zip(next).map(|(own, next)| own.midpoint(next / radius)).collect();
    }
    radius
}

#[test]
fn r0_growth_and_generation_time_are_those_of_the_whole_matrix() {
    for (count, is_two_sided, rate) in
        [(60, false, 1.0), (300, false, 0.3), (500, true, 0.4), (300, false, 0.04)]
    {
        let pairs = pairs(50, count, is_two_sided);
        let weights = weights(pairs.len());
        let at =
            |z: f64| radius(&pairs, |edge| rate * weights[edge] / (rate * weights[edge] + 1.0 + z));
        let found = markov(&pairs, &weights, rate).solve().unwrap().network.unwrap();
        assert_close(found.r0, at(0.0), 1e-10);
        assert_close(at(found.growth_rate.unwrap()), 1.0, 1e-10);
        assert_close(found.generation_time, (at(-1e-4) / at(1e-4)).ln() / 2e-4, 1e-7);
        assert_eq!((found.final_size, found.outbreak_probability), (None, None));
    }
}

#[test]
fn equal_weights_give_the_plain_eigenvalue() {
    let pairs = pairs(300, 900, false);
    let weighted = markov(&pairs, &vec![2.5; pairs.len()], 0.2).solve().unwrap().network.unwrap();
    let sir = Sir::new(0.5, Gamma::exponential_from_rate(1.0).unwrap()).unwrap();
    let plain = Model::on_network(ContactGraph::new(0, pairs).unwrap(), sir)
        .solve()
        .unwrap()
        .graph
        .unwrap();
    assert_close(weighted.r0, plain.r0.unwrap(), 1e-10);
    assert_close(weighted.growth_rate, plain.growth_rate.unwrap(), 1e-10);
}

#[test]
fn a_cycle_goes_by_its_geometric_mean_and_a_tree_has_no_growth() {
    let square = [[0, 1], [1, 2], [2, 3], [3, 0], [3, 4]];
    let r0 = |weights: &[f64]| markov(&square, weights, 1.0).solve().unwrap().network.unwrap().r0;
    assert_close(r0(&[1.0, 3.0, 1.0, 3.0, 9.0]), (0.5_f64 * 0.75).sqrt(), 1e-10);
    assert_eq!(r0(&[1.0, 3.0, 1.0, 0.0, 9.0]), 0.0);
}

#[test]
fn calibration_and_intervals_go_by_the_weights() {
    let pairs = pairs(100, 400, false);
    let targets = [Target::GrowthRate(0.2), Target::GenerationTime(4.0)];
    let model = markov(&pairs, &weights(pairs.len()), 1.0).calibrate(targets).unwrap();
    assert_close(model.growth_rate().unwrap(), 0.2, 1e-9);
    let bins = model.intervals().unwrap().bins(0.01, None).unwrap().bins;
    assert_close(
        bins.iter().map(|bin| bin.generation * bin.from.midpoint(bin.to)).sum::<f64>(),
        4.0,
        1e-5,
    );
}
