//! The susceptibilities that an outbreak tells apart.
//!
//! The work grows steeply with their number. Where a pool has too many, it gets a few points in their
//! place, and each result is interpolated in each member's susceptibility. The points are those of Gauss's
//! rule for the pool, which doubles the order of the interpolation for whatever is averaged over it.

use nalgebra::DMatrix;

use crate::pool::Pool;

/// Members of one pool who count as equally susceptible. Those who cannot be infected are in none.
#[derive(Clone, Debug)]
pub(crate) struct Class {
    pub(crate) pool: usize,
    pub(crate) susceptibility: f64,
    /// Each member's index in the pool, and how much of the pool they make up in this class.
    pub(crate) shares: Vec<(usize, f64)>,
}

/// The work that is allowed as a rule, and that for two points.
const USUAL_WORK: f64 = 4e5;
const TWO_POINTS_WORK: f64 = 6e7;
/// The work that is allowed for a check, which is made only once.
const CHECK_WORK: f64 = 5e6;
/// More points than this would gain nothing.
const MAX_POINTS: usize = 6;

/// The most classes that each pool can have.
pub(crate) fn affordable(pools: &[Pool]) -> usize {
    let different: Vec<usize> = pools.iter().map(|pool| susceptibilities(pool).len()).collect();
    let work_with = |max_classes: usize| work(pools, |pool| different[pool].min(max_classes));
    if work_with(usize::MAX) <= USUAL_WORK {
        return usize::MAX;
    }
    let fewest = if work_with(2) <= TWO_POINTS_WORK { 2 } else { 1 };
    (3..=MAX_POINTS).rfind(|&max_classes| work_with(max_classes) <= USUAL_WORK).unwrap_or(fewest)
}

/// How many points to check an interpolation against.
pub(crate) fn for_a_check(pools: &[Pool]) -> usize {
    let points = affordable(pools);
    let finer = work(pools, |pool| susceptibilities(&pools[pool]).len().min(points + 1));
    if points == 1 || finer <= CHECK_WORK { points + 1 } else { points - 1 }
}

/// The steps of following an outbreak to each target, if each pool has this many classes.
pub(crate) fn work(pools: &[Pool], classes: impl Fn(usize) -> usize) -> f64 {
    // A step shares each class between those who joined earlier, those who just did, and those who do next.
    let steps = |pool: usize, count: usize| ways(count, 3 * classes(pool));
    let without_one_of = |own: usize| -> f64 {
        let counts = pools.iter().enumerate();
        counts.map(|(index, pool)| steps(index, pool.count - usize::from(index == own))).product()
    };
    let for_targets = |(index, pool)| susceptibilities(pool).len() as f64 * without_one_of(index);
    pools.iter().enumerate().map(for_targets).sum()
}

/// The ways to put up to `count` people into `boxes` boxes.
pub(crate) fn ways(count: usize, boxes: usize) -> f64 {
    (1..=count).map(|each| (boxes + each) as f64 / each as f64).product()
}

pub(crate) fn of(pools: &[Pool], max_classes: usize) -> Vec<Class> {
    let of_pool = |(index, pool): (usize, &Pool)| {
        let different = susceptibilities(pool);
        let is_exact = different.len() <= max_classes;
        let points = if is_exact { different } else { gauss_points(pool, max_classes) };
        let class = |&point: &f64| {
            let weight = |own: f64| {
                if is_exact { f64::from(own == point) } else { lagrange(&points, point, own) }
            };
            let members = pool.members.iter().enumerate();
            let susceptible = members.filter(|(_, member)| member.susceptibility > 0.0);
            let shares =
                susceptible.map(|(index, own)| (index, own.share * weight(own.susceptibility)));
            let shares = shares.filter(|&(_, share)| share != 0.0).collect();
            Class { pool: index, susceptibility: point, shares }
        };
        points.iter().map(class).collect::<Vec<_>>()
    };
    pools.iter().enumerate().flat_map(of_pool).collect()
}

/// The different susceptibilities above 0 in a pool.
pub(crate) fn susceptibilities(pool: &Pool) -> Vec<f64> {
    distinct_positive(pool.members.iter().map(|member| member.susceptibility))
}

/// The different `values` above 0, rising.
pub(crate) fn distinct_positive(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut different: Vec<f64> = values.filter(|&value| value > 0.0).collect();
    different.sort_by(f64::total_cmp);
    different.dedup();
    different
}

/// The polynomial that is 1 at `point` and 0 at the other `points`, at `x`.
fn lagrange(points: &[f64], point: f64, x: f64) -> f64 {
    let others = points.iter().filter(|&&other| other != point);
    others.map(|other| (x - other) / (point - other)).product()
}

/// The eigenvalues of the recurrence of the pool's orthogonal polynomials (Golub and Welsch, 1969).
fn gauss_points(pool: &Pool, count: usize) -> Vec<f64> {
    let members: Vec<_> = pool.members.iter().filter(|each| each.susceptibility > 0.0).collect();
    let lowest = members.iter().map(|each| each.susceptibility).fold(f64::INFINITY, f64::min);
    let highest = members.iter().map(|each| each.susceptibility).fold(0.0, f64::max);
    let position = |row: usize| (members[row].susceptibility - lowest) / (highest - lowest);
    let power = |row: usize, order: usize| (2.0 * position(row) - 1.0).powi(order as i32);
    let powers = DMatrix::from_fn(members.len(), count, |row, order| {
        members[row].share.sqrt() * power(row, order)
    });
    let orthogonal = powers.qr().q();
    let times_position = DMatrix::from_fn(members.len(), count, |row, order| {
        position(row) * orthogonal[(row, order)]
    });
    let positions = orthogonal.tr_mul(&times_position).symmetric_eigenvalues();
    positions.iter().map(|position| lowest + position * (highest - lowest)).collect()
}
