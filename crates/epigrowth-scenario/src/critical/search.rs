//! Finds where R0 crosses 1, for a key whose range is known only by the values that are refused.
//!
//! Any other result takes the place of R0 as a share of its limit.

use epigrowth_model::Error;
use epigrowth_numerics::{Precision, Sample, Scan, Tolerance, Width};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Crossing {
    /// R0 is 1 here, or else it jumps across 1, and this is the side that is below.
    At { value: f64, level: f64 },
    /// R0 comes nearest to 1 at `value`. `trend` is the sign of its change from the lowest value to the highest.
    Never { value: f64, level: f64, trend: f64 },
}

/// What is known of a key before it is searched.
#[derive(Clone, Copy)]
pub(super) struct Range {
    /// A valid value.
    pub(super) start: f64,
    pub(super) is_whole: bool,
    /// Whether R0 is known never to turn back.
    pub(super) is_monotone: bool,
    /// Whether a start below 1 leads to the highest value that is so, even if a lower crossing looks nearer.
    pub(super) prefers_highest: bool,
    pub(super) care: Care,
}

/// How closely and how far a search looks.
#[derive(Clone, Copy)]
pub(super) struct Care {
    /// The error of the function itself, below which a dip means nothing.
    pub(super) noise: f64,
    /// How near 1 the function is brought, if it is exact.
    pub(super) tolerance: f64,
    /// How closely a jump is found, as a share of the starting value.
    jump: f64,
    /// How closely an end of the key's range is found, as a share of it.
    edge: f64,
    /// The most that a value is above or below the starting one, as a factor.
    reach: f64,
}

impl Care {
    /// For a result that has ten digits, and costs next to nothing.
    pub(super) const EXACT: Self =
        Self { noise: 1e-10, tolerance: 1e-13, jump: 1e-18, edge: 2e-9, reach: 1e9 };
    /// For a result of a whole curve, which far from the model's own values may take seconds.
    pub(super) const OF_A_CURVE: Self =
        Self { noise: 1e-5, tolerance: 1e-7, jump: 1e-7, edge: 1e-4, reach: 100.0 };
}

/// The multiples of the starting value, or of its negative, that are tried first in each direction.
const RUNGS: [f64; 11] = [1e-9, 1e-4, 0.01, 0.125, 0.5, 1.0, 2.0, 8.0, 100.0, 1e4, 1e9];
/// The ends of many ranges, each with a value just outside.
const USUAL_ENDS: [f64; 4] = [-1e-9, 0.0, 1.0, 1.0 + 1e-9];
/// An infinite R0 stands at this.
const HUGE: f64 = 1e100;

/// A crossing near the start of the `range`. It ends once R0 is within `tolerance` of 1.
pub(super) fn search(
    mut r0_at: impl FnMut(f64) -> Result<f64, Error>,
    Range { start, is_whole, is_monotone, prefers_highest, care }: Range,
    tolerance: f64,
) -> Result<Crossing, Error> {
    let Care { noise, jump, edge, reach, .. } = care;
    let unit = if start == 0.0 { 0.5 } else { start.abs() };
    let width = Width::Absolute(if is_whole { 0.5 } else { jump * unit });
    let crossing = Tolerance { residual: tolerance, width, iterations: 200 };
    let precision = Precision { noise, crossing, edge: Width::Relative(edge), is_whole };
    let mut scan = Scan::new(|value| Ok(r0_at(value)?.min(HUGE) - 1.0), start, precision);
    let Some(first) = scan.probe(start) else {
        return Err(scan.into_failure().unwrap_or_else(|| Error::invalid("the model has no R0")));
    };

    let [mut ahead, mut behind] = ladders(start, unit, reach);
    let is_nearer = |next: Sample| next.residual * first.residual < first.residual.powi(2);
    let goes_up = prefers_highest && first.residual < 0.0;
    if !goes_up && !ahead.first().is_some_and(|&rung| scan.probe(rung).is_some_and(is_nearer)) {
        std::mem::swap(&mut ahead, &mut behind);
    }
    let mut found =
        [ahead, behind].into_iter().find_map(|rungs| scan.next_crossing(&mut rungs.into_iter()));
    let [lowest, highest] =
        [scan.samples().next(), scan.samples().next_back()].map(|end| end.unwrap_or(first));
    if found.is_none() && !is_monotone {
        let is_in_reach =
            |rung: &f64| (lowest.x..highest.x).contains(rung) && rung.abs() * reach >= unit;
        let mut rungs = fine_rungs(start, unit).into_iter().filter(is_in_reach);
        found = scan.next_crossing(&mut rungs);
    }

    let at = |Sample { x, residual }| Crossing::At { value: x, level: 1.0 + residual };
    let nearest = scan.nearest().unwrap_or(first);
    Ok(match found {
        Some(found) => {
            at(if found.best.residual.abs() <= tolerance { found.best } else { found.below })
        }
        // R0 may tend to 1 without ever crossing it, so nearness alone shows nothing.
        None if nearest.residual.abs() <= Care::EXACT.tolerance => at(nearest),
        None => Crossing::Never {
            value: nearest.x,
            level: 1.0 + nearest.residual,
            trend: Some(highest.residual - lowest.residual)
                .filter(|rise| rise.abs() > noise)
                .map_or(0.0, f64::signum),
        },
    })
}

/// The values to try above `start`, rising, and those below it, falling.
fn ladders(start: f64, unit: f64, reach: f64) -> [Vec<f64>; 2] {
    let multiples = RUNGS
        .iter()
        .filter(|&&rung| rung.max(rung.recip()) < 1.01 * reach)
        .flat_map(|rung| [rung * unit, -rung * unit]);
    // The smallest steps lead towards 0, and are of no use on the way out of it.
    let multiples =
        multiples.filter(|&rung| rung.is_finite() && (start != 0.0 || rung.abs() > 0.1));
    let mut rungs: Vec<f64> = multiples.chain(USUAL_ENDS).collect();
    rungs.sort_by(f64::total_cmp);
    rungs.dedup();
    let above = rungs.iter().copied().filter(|&rung| rung > start).collect();
    [above, rungs.into_iter().rev().filter(|&rung| rung < start).collect()]
}

/// The values that must be tried before none is said to be enough, from the nearest to `start` outward.
///
/// Those within a factor of 16 of the `unit` are a factor of √2 apart, and the others a factor of 4. Shares have
/// steps of their own.
fn fine_rungs(start: f64, unit: f64) -> Vec<f64> {
    let near = (-8..=8).map(|half_octaves| f64::from(half_octaves) / 2.0);
    let far = (3..=10).flat_map(|steps| [2.0, -2.0].map(|octaves| octaves * f64::from(steps)));
    let multiples =
        near.chain(far).flat_map(|octaves: f64| [unit, -unit].map(|unit| unit * octaves.exp2()));
    let mut rungs: Vec<f64> =
        multiples.chain((1..10).map(|tenths| f64::from(tenths) / 10.0)).collect();
    rungs.sort_by(|one, other| (one - start).abs().total_cmp(&(other - start).abs()));
    rungs
}

#[cfg(test)]
mod tests {
    use super::*;

    fn from(start: f64) -> Range {
        Range {
            start,
            is_whole: false,
            is_monotone: false,
            prefers_highest: false,
            care: Care::EXACT,
        }
    }

    fn within(range: std::ops::RangeInclusive<f64>, start: f64, r0: fn(f64) -> f64) -> Crossing {
        let checked =
            |x: f64| if range.contains(&x) { Ok(r0(x)) } else { Err(Error::invalid("out")) };
        search(checked, from(start), 1e-13).unwrap()
    }

    fn value(crossing: Crossing) -> f64 {
        let Crossing::At { value, .. } = crossing else { panic!("{crossing:?}") };
        value
    }

    #[test]
    fn a_crossing_is_found_from_any_start_in_any_range() {
        for start in [0.0, 1e-3, 0.5, 0.9, 1.0] {
            assert!((value(within(0.0..=1.0, start, |x| 5.0 * (1.0 - x))) - 0.8).abs() < 1e-12);
        }
        assert!((value(within(2.0..=7.3, 3.0, |x| x / 7.2)) - 7.2).abs() < 1e-11);
        assert!((value(within(-9.0..=9.0, 1.5, |x| (x + 2.0).exp())) + 2.0).abs() < 1e-11);
        assert!((value(within(0.0..=1e300, 4.0, |x| x / 3e6)) - 3e6).abs() < 1e-5);
    }

    #[test]
    fn the_nearest_r0_is_at_the_end_of_the_range() {
        let crossing = within(0.0..=1.0, 0.3, |x| 4.0 - 2.5 * x);
        assert_eq!(crossing, Crossing::Never { value: 1.0, level: 1.5, trend: -1.0 });
    }

    #[test]
    fn a_dip_is_found_between_rungs_that_do_not_show_it() {
        // R0 falls from each of the first rungs to the next.
        let r0 = |x: f64| 2.0 + 1.0 / (1.0 + x) - 1.5 * (-(x - 4.5).powi(2)).exp();
        let at = value(within(0.0..=1e300, 1.0, r0));
        assert!((r0(at) - 1.0).abs() < 1e-12 && at < 4.5, "{at}");
    }

    #[test]
    fn the_nearest_r0_is_at_the_bottom_of_a_dip() {
        let crossing = within(0.0..=1e300, 1.0, |x| 1.2 + (x - 0.31).powi(2));
        let Crossing::Never { value, level: r0, .. } = crossing else { panic!("{crossing:?}") };
        assert!((value - 0.31).abs() < 1e-4 && (r0 - 1.2).abs() < 1e-8, "{crossing:?}");
    }

    #[test]
    fn a_limit_of_1_is_no_crossing_however_loose_the_tolerance() {
        let r0 = |x: f64| if x > 0.0 { Ok(1.0 + 1.0 / x) } else { Err(Error::invalid("out")) };
        assert!(matches!(search(r0, from(4.0), 1e-3).unwrap(), Crossing::Never { .. }));
    }

    #[test]
    fn a_jump_gives_the_side_on_which_the_epidemic_stops() {
        let at = value(within(0.0..=99.0, 1.0, |x| if x > 3.0 { 2.0 } else { 0.5 }));
        assert!(at <= 3.0 && at > 3.0 - 1e-9);
        let degree =
            |x: f64| if x >= 1.0 { Ok((x - 1.0) * 0.15) } else { Err(Error::invalid("out")) };
        assert_eq!(
            value(search(degree, Range { is_whole: true, ..from(30.0) }, 1e-13).unwrap()),
            7.0
        );
    }
}
