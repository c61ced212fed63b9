//! The equations panel by panel. On each, every series is the polynomial that meets them at its points.
//!
//! The integrals are exact for those polynomials, whatever the kernels are like. A panel spans a few generations
//! at most, and looks back only as far as the kernels reach, so the work is in proportion to the time.

pub(crate) mod corners;

use std::sync::Arc;

use epigrowth_profile::{Masses, Measure};

use self::corners::Corners;
use crate::cumulative_incidence::{CumulativeIncidence, RESOLUTION, Shape};
use crate::polynomial::{CARDINALS, DEGREE, NODES, POINTS, Polynomial, Row, dot, moments};
use crate::{Equations, MAX_WORK, SolveError};

struct Solver<'a, E> {
    equations: &'a E,
    kernels: &'a [Measure],
    /// For each kernel, the indices of its terms.
    terms_of: Vec<Vec<usize>>,
    edges: Vec<f64>,
    /// For each series, its panels so far.
    panels: Vec<Vec<Polynomial>>,
    /// Each series at the last edge.
    latest: Vec<f64>,
    masses: Masses,
    work: u64,
}

/// A rise below this share of a series' value is followed only as closely as one of that share.
const SLIGHT: f64 = 0.01;
/// The values on a panel have settled once they change by this share of the tolerance.
const SETTLED: f64 = 0.01;
/// With more sweeps than the first the next panel is no wider, and with more than the second this one is too wide.
const MANY_SWEEPS: usize = 150;
const MAX_SWEEPS: usize = 500;
/// The least and the most that one width is multiplied by, to give the next.
const CHANGES: [f64; 2] = [0.25, 3.0];
/// A series is level if it would rise by less than this share in as much time again. Once all have been so for as
/// long as the kernels reach, nothing more changes.
const LEVEL: f64 = 1e-10;
const MAX_PANELS: usize = 2_000_000;

pub(crate) fn solve(
    equations: &impl Equations,
    kernels: &[Measure],
    tolerance: f64,
) -> Result<Vec<CumulativeIncidence>, SolveError> {
    let mut solver = Solver::new(equations, kernels);
    let corners = Corners::of(kernels.iter().flat_map(Measure::corners).copied().collect());
    let typical =
        kernels.iter().map(Measure::median).filter(|&time| time > 0.0).fold(f64::MAX, f64::min);
    let reach = kernels.iter().map(Measure::end).fold(0.0, f64::max);
    let mut width = typical.min(reach) / 2.0;
    let mut is_retry = false;
    let mut last_rise = 0.0;
    loop {
        if solver.work > MAX_WORK || solver.edges.len() * solver.latest.len() > MAX_PANELS {
            return Err(SolveError::TooLong);
        }
        let start = solver.edges[solver.edges.len() - 1];
        let end = corners.end_for(start, start + width, is_retry);
        let is_narrowest = end - start <= (100.0 * RESOLUTION * start).max(1e-200 * typical);
        let Some((values, sweeps)) = solver.try_until(end, tolerance) else {
            if is_narrowest {
                return Err(SolveError::TooSudden);
            }
            width = (end - start) / 2.0;
            continue;
        };

        let panels: Vec<Polynomial> = values.iter().map(Polynomial::through).collect();
        let allowed = |panel: &Polynomial| tolerance * panel.half_rise().max(SLIGHT * panel.0[0]);
        let excess = panels.iter().map(|panel| panel.tail() / allowed(panel)).fold(1e-30, f64::max);
        let change = (0.85 * excess.powf(-1.0 / (DEGREE - 2) as f64)).clamp(CHANGES[0], CHANGES[1]);
        is_retry = excess > 1.0 && !is_narrowest;
        if is_retry {
            width = (end - start) * change.min(0.7);
            continue;
        }
        // A panel that a corner cut short says little of the next.
        width = ((end - start) * if sweeps > MANY_SWEEPS { change.min(1.0) } else { change })
            .max(if change > 1.0 { width } else { 0.0 })
            .max(50.0 * RESOLUTION * end);
        let rises = |own: &Row| (own[DEGREE] - own[0]) * end > LEVEL * own[0] * (end - start);
        if values.iter().any(rises) {
            last_rise = end;
        }
        solver.accept(end, panels, &values);
        if end - last_rise > reach || equations.is_over(&solver.latest) {
            return Ok(solver.into_series());
        }
    }
}

impl<'a, E: Equations> Solver<'a, E> {
    fn new(equations: &'a E, kernels: &'a [Measure]) -> Self {
        let mut terms_of = vec![Vec::new(); kernels.len()];
        equations
            .terms()
            .iter()
            .enumerate()
            .for_each(|(index, term)| terms_of[term.kernel].push(index));
        let mut latest = vec![0.0; equations.series()];
        equations.respond(&vec![0.0; equations.terms().len()], &mut latest);
        let panels = vec![Vec::new(); latest.len()];
        Self {
            equations,
            kernels,
            terms_of,
            edges: vec![0.0],
            panels,
            latest,
            masses: Masses::default(),
            work: 0,
        }
    }

    /// The values of each series on a panel from the last edge to `end`, and the sweeps that they took, if they settle.
    fn try_until(&mut self, end: f64, tolerance: f64) -> Option<(Vec<Row>, usize)> {
        let start = self.edges[self.edges.len() - 1];
        let times = NODES.map(|x| start + (end - start) * (1.0 + x) / 2.0);
        let history = times.map(|time| self.history(time, start));
        let weights: Vec<[Row; POINTS]> = (0..self.kernels.len())
            .map(|kernel| times.map(|time| self.weights(kernel, time, [start, end])))
            .collect();

        // By Gauss and Seidel's method. Each point depends mostly on those before it, so that is quick.
        let mut values: Vec<Row> = self.latest.iter().map(|&value| [value; POINTS]).collect();
        let mut terms = vec![0.0; self.equations.terms().len()];
        let mut found = vec![0.0; values.len()];
        for sweeps in 1..=MAX_SWEEPS {
            self.work += (DEGREE * (2 * POINTS * terms.len() + 100 * values.len())) as u64;
            // The more sweeps it takes, the more is left after a small change.
            let share = SETTLED * tolerance / (1.0 + sweeps as f64 / 10.0);
            let mut is_settled = true;
            for point in 1..POINTS {
                for ((sum, term), past) in
                    terms.iter_mut().zip(self.equations.terms()).zip(&history[point])
                {
                    *sum = past + dot(&weights[term.kernel][point], &values[term.series]);
                }
                self.equations.respond(&terms, &mut found);
                for (own, &value) in values.iter_mut().zip(&found) {
                    let allowed = share * (own[DEGREE] - own[0]) + 1e-14 * value;
                    is_settled &= (value - own[point]).abs() <= allowed;
                    own[point..=if sweeps == 1 { DEGREE } else { point }].fill(value);
                }
            }
            if is_settled {
                return Some((values, sweeps));
            }
        }
        None
    }

    /// What the panels so far add to each term at `time`, if that is after their `end`.
    fn history(&mut self, time: f64, end: f64) -> Vec<f64> {
        let mut sums = vec![0.0; self.equations.terms().len()];
        for kernel in (0..self.kernels.len()).filter(|_| time > end) {
            let forgotten = time - self.kernels[kernel].end();
            let first = self.edges.partition_point(|&edge| edge < forgotten).saturating_sub(1);
            for panel in first..self.edges.len() - 1 {
                let moments =
                    self.moments(kernel, time, [self.edges[panel], self.edges[panel + 1]]);
                self.work += (POINTS * self.terms_of[kernel].len()) as u64;
                for &index in &self.terms_of[kernel] {
                    let series = self.equations.terms()[index].series;
                    sums[index] += dot(&moments, &self.panels[series][panel].0);
                }
            }
        }
        sums
    }

    /// What the value at each point of a panel is multiplied by, in an integral at a `time` within it.
    fn weights(&mut self, kernel: usize, time: f64, span: [f64; 2]) -> Row {
        let moments = self.moments(kernel, time, span);
        CARDINALS.each_ref().map(|cardinal| dot(cardinal, &moments))
    }

    /// The integral at `time` of each Chebyshev polynomial on a panel.
    fn moments(&mut self, kernel: usize, time: f64, [start, end]: [f64; 2]) -> Row {
        self.kernels[kernel].between(time - end, time - start, &mut self.masses);
        let Masses { times: delays, masses } = &mut self.masses;
        self.work += (2 * POINTS * delays.len() + 300) as u64;
        let per_time = 2.0 / (end - start);
        delays
            .iter_mut()
            .for_each(|delay| *delay = ((time - start - *delay) * per_time - 1.0).clamp(-1.0, 1.0));
        moments(delays, masses)
    }

    fn accept(&mut self, end: f64, panels: Vec<Polynomial>, values: &[Row]) {
        self.edges.push(end);
        self.panels.iter_mut().zip(panels).for_each(|(own, panel)| own.push(panel));
        self.latest = values.iter().map(|own| own[DEGREE]).collect();
    }

    fn into_series(self) -> Vec<CumulativeIncidence> {
        let edges: Arc<[f64]> = self.edges.into();
        let has_spikes = self.kernels.iter().any(Measure::has_spike);
        let rise = |panels| {
            CumulativeIncidence(Shape::Panels { edges: Arc::clone(&edges), panels, has_spikes })
        };
        self.panels.into_iter().map(rise).collect()
    }
}
