//! The distribution of the time until a Markov chain exits.
//!
//! Both routes watch the chain at the ticks of a Poisson clock that is as fast as its fastest
//! state, and add only positive terms. A general matrix exponential loses digits once the rates
//! are 10⁸ apart.

use epigrowth_lotka_euler::Error;
use epigrowth_profile::Cumulative;
use epigrowth_profile::Phase;
use nalgebra::{DMatrix, DVector};

/// The chance of not having exited that is taken for none.
const NEGLIGIBLE: f64 = 1e-13;
/// Up to this many states, a chain that takes many ticks to exit is squared instead.
const MAX_DENSE_STATES: usize = 200;

pub(crate) fn distribution(nodes: &[Phase]) -> Result<Cumulative, Error> {
    let chain = Uniformised::new(nodes);
    let dense = nodes.len() <= MAX_DENSE_STATES;
    if let Some(exited) =
        chain.exited_by_tick(if dense { 5_000 } else { 2_000_000_000 / nodes.len() })
    {
        Cumulative::from_cdf(1.0 / chain.speed, &[], |t| poisson_mean(chain.speed * t, &exited))
    } else if let Some(powers) = dense.then(|| chain.powers()).flatten() {
        Cumulative::from_cdf(1.0 / chain.speed, &[], |t| chain.exited_by(t, &powers))
    } else {
        let reason =
            "the model has too many states for rates so far apart; merge the fastest states";
        Err(Error::Evaluation(reason.into()))
    }
}

/// The uniformised chain, which moves only at ticks.
///
/// A distribution over it has one more entry, last, for having exited.
struct Uniformised<'a> {
    nodes: &'a [Phase],
    speed: f64,
    /// Each state's chance of staying at a tick.
    stays: Vec<f64>,
}

impl<'a> Uniformised<'a> {
    fn new(nodes: &'a [Phase]) -> Self {
        let outflow = |node: &Phase| node.moves.iter().fold(node.exit, |sum, (_, rate)| sum + rate);
        let speed = nodes.iter().map(outflow).fold(0.0, f64::max);
        Self { nodes, speed, stays: nodes.iter().map(|node| 1.0 - outflow(node) / speed).collect() }
    }

    fn start(&self) -> DVector<f64> {
        DVector::from_iterator(
            self.nodes.len() + 1,
            self.nodes.iter().map(|node| node.start).chain([0.0]),
        )
    }

    fn tick(&self, now: &DVector<f64>) -> DVector<f64> {
        let exit = self.nodes.len();
        let mut next = DVector::zeros(exit + 1);
        next[exit] = now[exit];
        // Most of a long chain is empty, or nearly so, at any one time.
        for (state, (node, stay)) in
            self.nodes.iter().zip(&self.stays).enumerate().filter(|(i, _)| now[*i] > 1e-200)
        {
            let flow = now[state] / self.speed;
            next[state] += now[state] * stay;
            next[exit] += flow * node.exit;
            node.moves.iter().for_each(|&(to, rate)| next[to] += flow * rate);
        }
        next
    }

    /// The chance of having exited by each tick, if the chain empties within `max_ticks`.
    fn exited_by_tick(&self, max_ticks: usize) -> Option<Vec<f64>> {
        let mut now = self.start();
        let mut exited = Vec::new();
        while exited.len() < max_ticks.min(2_000_000) {
            let left = now.rows(0, self.nodes.len()).sum();
            exited.push(now[self.nodes.len()] / (now[self.nodes.len()] + left));
            if left < NEGLIGIBLE {
                return Some(exited);
            }
            now = self.tick(&now);
        }
        None
    }

    /// The distribution after a time in which up to 1 tick is expected.
    fn drift(&self, mut term: DVector<f64>, ticks: f64) -> DVector<f64> {
        let mut sum = term.clone();
        for count in 1..20 {
            term = self.tick(&term) * (ticks / f64::from(count));
            sum += &term;
        }
        sum * (-ticks).exp()
    }

    /// The transitions over 1, 2, 4, ... expected ticks, a column for each origin, until all exit.
    fn powers(&self) -> Option<Vec<DMatrix<f64>>> {
        let size = self.nodes.len() + 1;
        let identity = DMatrix::identity(size, size);
        let columns: Vec<_> =
            identity.column_iter().map(|origin| self.drift(origin.into(), 1.0)).collect();
        let mut power = DMatrix::from_columns(&columns);
        let mut powers = Vec::new();
        while powers.len() < 200 {
            // Squaring doubles any error in a column's sum, which would soon swamp a slow exit.
            power.column_iter_mut().for_each(|mut column| column /= column.sum());
            let emptied = (&power * self.start()).rows(0, size - 1).sum() < NEGLIGIBLE;
            let square = &power * &power;
            powers.push(std::mem::replace(&mut power, square));
            if emptied {
                return Some(powers);
            }
        }
        None
    }

    fn exited_by(&self, time: f64, powers: &[DMatrix<f64>]) -> f64 {
        let mut ticks = self.speed * time;
        let mut now = self.start();
        for (doublings, power) in powers.iter().enumerate().rev() {
            let span = (doublings as f64).exp2();
            if ticks >= span {
                now = power * now;
                ticks -= span;
            }
        }
        self.drift(now, ticks.min(1.0))[self.nodes.len()]
    }
}

/// The mean of `values` at a Poisson index with this `mean`. Past their end they are 1.
fn poisson_mean(mean: f64, values: &[f64]) -> f64 {
    let reach = 9.0 * mean.sqrt() + 20.0;
    let first = (mean - reach).max(0.0) as usize;
    let last = (mean + reach) as usize;
    if first >= values.len() {
        return 1.0;
    }
    // Within this reach the weights span less than 10¹⁰⁰, so they need no true first value.
    let mut weight = 1.0;
    let mut weights = 0.0;
    let mut sum = 0.0;
    for count in first..=last {
        weights += weight;
        sum += weight * values.get(count).unwrap_or(&1.0);
        weight *= mean / (count + 1) as f64;
    }
    sum / weights
}
