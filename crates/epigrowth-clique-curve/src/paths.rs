//! The pressure within cliques whose hazards stay as they are.
//!
//! With d the shortest path from another member, and y that member's chance of infection from elsewhere, a person has
//! escaped by time t with chance E Π (1 - y(t - d)). So infection arrives at the rate E Σ y'(t - d) times the chance of
//! having escaped all the others. Without that last factor the rate is a convolution, which [`Kernels`] gives as
//! exactly as the growth rate is known. A small [`Sample`] then gives the share of those arrivals that come first.

mod history;
mod kernels;
mod sample;
mod smoothing;

use std::array::from_fn;

use epigrowth_branching::CliquePressure;
use epigrowth_renewal::SolveError;
use epigrowth_renewal::scheduled::{Polynomial, Row, Span};

use self::history::History;
pub(crate) use self::kernels::Kernels;
pub(crate) use self::sample::Sample;
use self::sample::{Lagged, NODES, Nodes};
use crate::rooms::Rooms;

/// The pressure in one solution of a curve.
#[derive(Debug)]
pub(crate) struct Paths<'a> {
    rooms: &'a Rooms<'a>,
    sample: Lagged,
    history: History,
    /// The span in hand, and how far the last look at it changed any share.
    latest: Option<(Span, f64)>,
    /// For each group, the share of the arrivals that come first, at each time of that span.
    firsts: Vec<Row>,
    /// The widest panel on which a cubic follows those shares.
    widest: f64,
    /// The time within which most contacts come. Half of it is always allowed.
    spread: f64,
}

/// Gauss's points on [-1, 1], at which the shares are found.
const POSITIONS: Nodes = [
    -0.861_136_311_594_052_6,
    -0.339_981_043_584_856_3,
    0.339_981_043_584_856_3,
    0.861_136_311_594_052_6,
];
/// A change in the shares alters the infections on their own panel so little that one of this size needs no second look.
const SETTLED: f64 = 5e-3;
/// The cubic term of a share that a panel may have.
const CUBIC: f64 = 5e-4;

impl<'a> Paths<'a> {
    /// The pressure by one batch of a sample, or by the whole. Most of a case's contacts come within `spread` of each other.
    pub(crate) fn new(
        rooms: &'a Rooms<'a>,
        sample: &Sample,
        batch: Option<usize>,
        spread: f64,
    ) -> Self {
        Self {
            rooms,
            sample: sample.lagged(batch, rooms.blends.len()),
            history: History::default(),
            latest: None,
            firsts: vec![Row::default().map(|_| 1.0); rooms.groups.len()],
            widest: spread / 2.0,
            spread,
        }
    }

    fn blended<T>(&self, of_blend: impl Fn(&[(usize, f64)]) -> T) -> Vec<T> {
        self.rooms.blends.iter().map(|blend| of_blend(blend)).collect()
    }

    fn add_to_history(&mut self, span: &Span, outside: &[Row]) {
        let rises = self.blended(|blend| {
            from_fn(|point| blend.iter().map(|&(group, share)| share * outside[group][point]).sum())
        });
        self.history.push(span, &rises);
    }

    /// For each group, the share of the arrivals that come first at each of some times, where there are any.
    fn find_firsts(&self, times: Nodes) -> Vec<[Option<f64>; NODES]> {
        let by_blend = self.sample.arrivals(&self.history.table(times, &self.sample.lags));
        // A group that is too rare to be in the sample is like everyone else.
        let overall = [0, 1].map(|part| {
            from_fn::<_, NODES, _>(|node| {
                1e-9 * by_blend.iter().map(|own| own[part][node]).sum::<f64>()
            })
        });
        let mut by_group = vec![overall; self.rooms.groups.len()];
        for (blend, arrivals) in self.rooms.blends.iter().zip(&by_blend) {
            for &(group, share) in blend {
                let sums = by_group[group].as_flattened_mut().iter_mut();
                sums.zip(arrivals.as_flattened()).for_each(|(sum, own)| *sum += share * own);
            }
        }
        by_group
            .iter()
            .map(|[first, all]| from_fn(|node| (all[node] > 0.0).then(|| first[node] / all[node])))
            .collect()
    }
}

impl CliquePressure for Paths<'_> {
    fn start(&mut self, seeds: &[f64], step: Option<f64>) {
        let seeds =
            self.blended(|blend| blend.iter().map(|&(group, share)| share * seeds[group]).sum());
        self.history = History::new(seeds, step.is_some());
    }

    fn end_for(&mut self, start: f64, wanted: f64) -> f64 {
        if wanted - start > 1.2 * self.widest { start + self.widest } else { wanted }
    }

    fn respond(&mut self, span: &Span, _: &[Row], pressures: &mut [Row]) {
        for (pressure, firsts) in pressures.iter_mut().zip(&self.firsts) {
            *pressure = span.integral(firsts, pressure);
        }
    }

    fn revise(&mut self, span: &Span, outside: &[Row]) -> Result<bool, SolveError> {
        if self.latest.is_some_and(|(latest, change)| latest == *span && change < SETTLED) {
            return Ok(false);
        }
        self.add_to_history(span, outside);
        let found =
            self.find_firsts(POSITIONS.map(|x| span.start() + span.width() * (1.0 + x) / 2.0));
        self.history.pop();
        let mut change: f64 = 0.0;
        for (firsts, found) in self.firsts.iter_mut().zip(found) {
            let usual = found.into_iter().flatten().next().unwrap_or(firsts[0]);
            let found = found.map(|own| own.unwrap_or(usual));
            for (first, &time) in firsts.iter_mut().zip(&span.times) {
                let new =
                    if span.width() > 0.0 { cubic(found, span.position(time)) } else { found[0] };
                change = change.max((new - std::mem::replace(first, new)).abs());
            }
        }
        self.latest = Some((*span, change));
        Ok(true)
    }

    fn advance(&mut self, span: &Span, outside: &[Row]) {
        self.add_to_history(span, outside);
        let bend = self
            .firsts
            .iter()
            .map(|firsts| Polynomial::through(firsts).0[3].abs())
            .fold(1e-30, f64::max);
        self.widest = (span.width() * (CUBIC / bend).cbrt().min(4.0)).max(self.spread / 2.0);
        self.firsts.iter_mut().for_each(|firsts| *firsts = [firsts[firsts.len() - 1]; _]);
    }
}

/// The value at `x` of the cubic that has these `values` at the [`POSITIONS`].
fn cubic(values: Nodes, x: f64) -> f64 {
    let term = |(value, own): (f64, f64)| {
        value
            * POSITIONS
                .iter()
                .filter(|&&other| other != own)
                .map(|other| (x - other) / (own - other))
                .product::<f64>()
    };
    values.into_iter().zip(POSITIONS).map(term).sum()
}
