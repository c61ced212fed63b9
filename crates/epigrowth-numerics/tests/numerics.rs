//! The rules against exact integrals, and the searches against known roots.

use std::convert::Infallible;

use epigrowth_numerics::{Node, Root, Sample, Tolerance, Width, brent, gauss_legendre, secant};

const TIGHT: Tolerance =
    Tolerance { residual: 0.0, width: Width::Relative(1e-15), iterations: 200 };

fn rules() -> [Vec<Node>; 3] {
    [
        gauss_legendre::<10>().to_vec(),
        gauss_legendre::<14>().to_vec(),
        gauss_legendre::<16>().to_vec(),
    ]
}

/// By how much the rule misses the integral of x^`power` over [-1, 1].
fn error(rule: &[Node], power: i32) -> f64 {
    let exact = if power % 2 == 0 { 2.0 / f64::from(power + 1) } else { 0.0 };
    let sum: f64 = rule.iter().map(|node| node.weight * node.x.powi(power)).sum();
    (sum - exact).abs()
}

#[test]
fn a_rule_is_exact_below_twice_its_length_and_no_further() {
    for rule in rules() {
        let first_inexact = 2 * rule.len() as i32;
        for power in 0..first_inexact {
            assert!(error(&rule, power) < 1e-15, "x^{power} with {} nodes", rule.len());
        }
        assert!(error(&rule, first_inexact) > 1e-10);
    }
}

#[test]
fn nodes_increase_inside_the_interval() {
    for rule in rules() {
        assert!(rule.is_sorted_by(|a, b| a.x < b.x));
        assert!(rule.iter().all(|node| node.x.abs() < 1.0 && node.weight > 0.0));
    }
}

/// The outcome of a search, and the samples that it took between the ends.
fn search(
    function: fn(f64) -> f64,
    from: f64,
    to: f64,
    tolerance: Tolerance,
) -> (Root, Vec<Sample>) {
    let sample = |x| Sample { x, residual: function(x) };
    let mut taken = Vec::new();
    let recorded = |x| {
        taken.push(sample(x));
        Ok::<_, Infallible>(function(x))
    };
    let Ok(root) = brent(recorded, sample(from), sample(to), tolerance);
    (root, taken)
}

#[test]
fn a_root_is_found_from_either_side() {
    for (from, to) in [(0.0, 5.0), (5.0, 0.0)] {
        let (root, _) = search(|x| x.exp() - 3.0, from, to, TIGHT);
        assert!(root.converged);
        assert!((root.best.x - 3.0_f64.ln()).abs() < 1e-15);
    }
}

#[test]
fn no_point_is_evaluated_twice_and_the_best_is_kept() {
    let (root, taken) = search(|x| x.powi(3) - 2.0, 0.0, 5.0, TIGHT);
    let mut points = vec![0.0, 5.0];
    for sample in taken {
        assert!(!points.contains(&sample.x));
        assert!(root.best.residual.abs() <= sample.residual.abs());
        points.push(sample.x);
    }
}

#[test]
fn an_end_that_is_near_enough_needs_no_evaluation() {
    let (root, taken) = search(|x| x - 1e-4, 0.0, 1.0, Tolerance { residual: 1e-3, ..TIGHT });
    assert!(root.converged);
    assert_eq!(root.best.x, 0.0);
    assert!(taken.is_empty());
}

#[test]
fn a_bracket_closes_on_a_jump_however_large_x_is() {
    let jump = |x: f64| (x - 1e9) + 1.0_f64.copysign(x - 1e9);
    for width in [Width::Absolute(1e-30), Width::Relative(1e-15)] {
        let (root, _) = search(jump, 0.0, 3e9, Tolerance { width, ..TIGHT });
        assert!(root.converged);
        assert!((root.best.x - 1e9).abs() < 2e-6);
    }
}

#[test]
fn a_search_without_a_bracket_or_enough_steps_does_not_converge() {
    let (root, _) = search(|x| x + 1.0, 0.0, 1.0, TIGHT);
    assert!(!root.converged);
    let (root, taken) = search(|x| x.exp() - 3.0, 0.0, 50.0, Tolerance { iterations: 2, ..TIGHT });
    assert!(!root.converged);
    assert_eq!(taken.len(), 2);
}

#[test]
fn the_first_error_ends_the_search() {
    let mut calls = 0;
    let failing = |_| {
        calls += 1;
        Err(calls)
    };
    let left = Sample { x: 0.0, residual: -1.0 };
    let right = Sample { x: 1.0, residual: 2.0 };
    assert_eq!(brent(failing, left, right, TIGHT), Err(1));
}

#[test]
fn the_secant_method_needs_a_slope_but_no_bracket() {
    let root = secant(|x| x.exp() - 3.0, 0.0, 0.3, 1e-14).unwrap();
    assert!((root - 3.0_f64.ln()).abs() < 1e-14);
    assert_eq!(secant(|_| 1.0, 0.0, 0.3, 1e-14), None);
}
