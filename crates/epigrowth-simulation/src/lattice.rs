//! Finds out whether a simulator steps in time, or rounds its times.

use epigrowth_profile::Cumulative;

use crate::Case;

/// A step of a third that is printed to three digits is out by up to this share of itself.
const SLACK: f64 = 0.02;

/// The step of the lattice that the times in `runs` lie on, if they do.
pub fn time_step(runs: &[Vec<Case>]) -> Option<f64> {
    const ENOUGH: usize = 100_000;
    let pairs = || runs.iter().flat_map(|run| run.array_windows()).take(10 * ENOUGH);
    let gap = |[earlier, later]: &[Case; 2]| {
        // Adding steps up in another order changes a time's last bits.
        Some(later.time - earlier.time).filter(|gap| *gap > 1e-9 * later.time.abs())
    };
    let gaps: Vec<f64> = pairs().filter_map(gap).take(ENOUGH).collect();
    let has_ties = pairs().any(|pair| pair[1].infector.is_some() && gap(pair).is_none())
        || pairs().count() > 10 * gaps.len();
    if gaps.len() < if has_ties { 2 } else { 20 } {
        return None;
    }
    let min = gaps.iter().copied().fold(f64::INFINITY, f64::min);
    (1..=3).find_map(|parts| {
        let rough = min / f64::from(parts);
        let fits = |gap: &&f64| (*gap / rough - (*gap / rough).round()).abs() <= SLACK;
        let length: f64 = gaps.iter().filter(fits).sum();
        let steps: f64 = gaps.iter().filter(fits).map(|gap| (gap / rough).round()).sum();
        (10 * gaps.iter().filter(fits).count() >= 9 * gaps.len()).then_some(length / steps)
    })
}

/// Whether all of these intervals are whole numbers of steps.
pub fn lies_on_lattice(intervals: &Cumulative, step: f64) -> bool {
    const PROBES: u32 = 200;
    (0..PROBES).all(|probe| {
        let steps = intervals.quantile((f64::from(probe) + 0.5) / f64::from(PROBES)) / step;
        (steps - steps.round()).abs() <= SLACK
    })
}

#[test]
fn it_finds_a_printed_third_and_no_step_in_real_numbers() {
    let step = |time: fn(f64) -> f64| {
        let case = |index| Case { time: time(f64::from(index).sqrt()), infector: None };
        time_step(&[(0..3000).map(case).collect()])
    };
    let third = step(|time| (1e3 * (3.0 * time).ceil() / 3.0).round() / 1e3).unwrap();
    assert!((third - 1.0 / 3.0).abs() < 1e-4);
    assert_eq!(step(f64::ceil), Some(1.0));
    assert_eq!(step(|time| time), None);
}
