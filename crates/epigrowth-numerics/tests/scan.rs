//! The scan, on functions whose roots and extremes are known.

use epigrowth_numerics::{Precision, Scan};

/// Every root along whole steps from -3 to 9, and the value that came nearest to 0.
fn scan(function: impl Fn(f64) -> Option<f64>) -> (Vec<f64>, f64) {
    let mut scan = Scan::new(|x| function(x).ok_or(()), -3.0, Precision::of(1e-12));
    let mut path = (-3..10).map(f64::from);
    let roots =
        std::iter::from_fn(|| scan.next_crossing(&mut path)).map(|found| found.best.x).collect();
    (roots, scan.nearest().map_or(f64::NAN, |nearest| nearest.residual))
}

fn bell(x: f64) -> f64 {
    (-(x - 0.13).powi(2)).exp()
}

#[test]
fn two_roots_between_neighbouring_probes_are_found_in_order() {
    let (roots, _) = scan(|x| Some(bell(x) - (-1e-6_f64).exp()));
    assert_eq!(roots.len(), 2);
    assert!((roots[0] - 0.129).abs() < 1e-9 && (roots[1] - 0.131).abs() < 1e-9, "{roots:?}");
}

#[test]
fn with_no_root_the_nearest_value_is_the_peak() {
    let (roots, nearest) = scan(|x| Some(bell(x) - 1.5));
    assert!(roots.is_empty() && (nearest + 0.5).abs() < 1e-10, "{nearest}");
}

#[test]
fn a_root_is_found_next_to_either_edge_of_the_domain_and_beyond_a_hole() {
    for root in [1.35, 3.3, 6.75] {
        let is_inside = |x: f64| (1.3..6.8).contains(&x) && !(2.9..3.2).contains(&x);
        let (roots, _) = scan(|x| is_inside(x).then_some(x - root));
        assert!(roots.len() == 1 && (roots[0] - root).abs() < 1e-12, "{roots:?}");
    }
}

#[test]
fn a_limit_of_zero_is_no_root() {
    assert_eq!(scan(|x| Some((-10.0 * x).exp() - 1e-14)).0, []);
}

#[test]
fn two_probes_that_nearly_coincide_hide_no_dip() {
    let function = |x: f64| Ok::<_, ()>(1e-4 * (x - 1.2) * (x - 1.3));
    let mut scan = Scan::new(function, 0.0, Precision::of(1e-12));
    let found = scan.next_crossing(&mut [0.0, 1.0, 1.0 + 1e-9, 2.0].into_iter()).unwrap();
    assert!((found.best.x - 1.2).abs() < 1e-9, "{found:?}");
}
