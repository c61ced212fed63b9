//! ν (zI - Q + c diag λ)⁻¹ λ and its derivatives, by back-substitution over blocks.

use std::cell::OnceCell;
use std::ops::Range;

use epigrowth_lotka_euler::{Abscissa, Argument, Error, Method, Point, Transform};
use epigrowth_profile::Phase;

use crate::chain::Chain;
use crate::elimination::Elimination;
use crate::extended_float::ExtendedFloat;
use crate::pattern::Pattern;

pub(crate) struct Resolvent<'a> {
    chain: &'a Chain,
    pattern: &'a Pattern,
    /// Each state's rate of leaving its block by any way, contacts that use the edge up included.
    leaks: Vec<f64>,
    factors: Elimination<'a>,
    /// The transform from each state on.
    values: Vec<ExtendedFloat>,
    /// Minus the slope of the transform from each state on.
    slopes: Vec<ExtendedFloat>,
    /// Half the second derivative of the transform from each state on.
    curvatures: Vec<ExtendedFloat>,
    abscissa: OnceCell<f64>,
}

impl<'a> Resolvent<'a> {
    /// `used_up` is c: the scale of infectivity for first contacts, and 0 for all contacts.
    pub(crate) fn new(chain: &'a Chain, used_up: f64) -> Result<Self, Error> {
        Self::with_losses(chain, |state| used_up * chain.nodes[state].rate)
    }

    /// The resolvent of a chain that also ends, in each state, at the rate that `loss` gives.
    pub(crate) fn with_losses(
        chain: &'a Chain,
        loss: impl Fn(usize) -> f64,
    ) -> Result<Self, Error> {
        let pattern = chain.pattern.as_ref().ok_or_else(|| {
            Error::Evaluation(
                "too many states are linked in one tangle of loops; merge some".into(),
            )
        })?;
        let mut leaks = Vec::with_capacity(chain.nodes.len());
        for block in &chain.blocks {
            for state in block.clone() {
                let node = &chain.nodes[state];
                let away = node.moves.iter().filter(|(to, _)| *to < block.start);
                leaks.push(away.fold(node.exit + loss(state), |sum, (_, rate)| sum + rate));
            }
        }
        if !leaks.iter().all(|leak| leak.is_finite()) {
            return Err(Error::OutOfRange);
        }
        let zeros = || vec![ExtendedFloat::default(); chain.nodes.len()];
        Ok(Self {
            chain,
            pattern,
            leaks,
            factors: Elimination::new(&chain.nodes, pattern),
            values: zeros(),
            slopes: zeros(),
            curvatures: zeros(),
            abscissa: OnceCell::new(),
        })
    }

    /// The chain as seen by cases weighted by the contacts that they will make (Doob's transform).
    ///
    /// Its only exit is a contact, so the time to exit has the distribution of a contact's time.
    pub(crate) fn given_a_contact(mut self) -> Result<Vec<Phase>, Error> {
        if !self.at(Argument::ZERO)?.ln_value().is_finite() {
            return Err(Error::OutOfRange);
        }
        let to_come = &self.values;
        let total = self.mean_over_starts(&self.values);
        let weighted = self.chain.nodes.iter().zip(to_come).map(|(node, &own)| Phase {
            start: own.times(node.start).over(total),
            rate: 0.0,
            exit: ExtendedFloat::new(node.rate).over(own),
            moves: node
                .moves
                .iter()
                .map(|&(to, rate)| (to, to_come[to].times(rate).over(own)))
                .collect(),
        });
        Ok(weighted.collect())
    }

    /// A value for each state, averaged over where a case starts.
    fn mean_over_starts(&self, by_state: &[ExtendedFloat]) -> ExtendedFloat {
        let terms = self.chain.starts.iter().map(|&i| by_state[i].times(self.chain.nodes[i].start));
        terms.fold(ExtendedFloat::default(), ExtendedFloat::plus)
    }

    /// The slowest rate at which a block empties, if that is below `to_beat`.
    fn slowest_decay(
        &self,
        block: Range<usize>,
        factors: &mut Elimination<'_>,
        to_beat: f64,
    ) -> f64 {
        // It lies between the least and the greatest leak. Bisect on the signs of the pivots.
        let leaks = self.leaks[block.clone()].iter().copied();
        let mut slow = leaks.clone().fold(f64::INFINITY, f64::min).to_bits();
        let mut fast = leaks.fold(0.0, f64::max).min(to_beat).to_bits();
        while slow + 1 < fast {
            let middle = slow.midpoint(fast);
            let row_sum = |state: usize| self.leaks[state] - f64::from_bits(middle);
            if factors.factorise(block.clone(), row_sum) {
                slow = middle;
            } else {
                fast = middle;
            }
        }
        f64::from_bits(fast)
    }
}

impl Transform for Resolvent<'_> {
    fn abscissa(&self) -> Abscissa {
        let boundary = self.abscissa.get_or_init(|| {
            let mut factors = Elimination::new(&self.chain.nodes, self.pattern);
            let blocks = self.chain.blocks.iter().cloned();
            -blocks.fold(f64::INFINITY, |min, block| self.slowest_decay(block, &mut factors, min))
        });
        if boundary.is_finite() { Abscissa::Divergent(*boundary) } else { Abscissa::None }
    }

    fn at(&mut self, z: Argument) -> Result<Point, Error> {
        let Self { chain, leaks, factors, values, slopes, curvatures, .. } = self;
        // Each derivative solves the same system, with the one before as its right-hand side.
        for block in &chain.blocks {
            if !factors.factorise(block.clone(), |state| z.above(-leaks[state])) {
                return Ok(Point::INFINITE);
            }
            let solve = |x: &mut [ExtendedFloat], source: &dyn Fn(usize) -> ExtendedFloat| {
                for state in block.clone() {
                    let away = chain.nodes[state].moves.iter().filter(|(to, _)| *to < block.start);
                    x[state] =
                        away.fold(source(state), |sum, &(to, rate)| sum.plus(x[to].times(rate)));
                }
                factors.solve(block.clone(), x);
            };
            solve(values, &|state| ExtendedFloat::new(chain.nodes[state].rate));
            solve(slopes, &|state| values[state]);
            solve(curvatures, &|state| slopes[state]);
        }
        let mass = self.mean_over_starts(&self.values);
        let first = self.mean_over_starts(&self.slopes);
        let half_second = self.mean_over_starts(&self.curvatures);
        if mass.is_zero() {
            return Ok(Point::ZERO);
        }
        let mean = first.over(mass);
        Ok(Point::new(mass.ln(), mean, 2.0 * half_second.over(first) / mean - 1.0))
    }

    fn method(&self) -> Method {
        Method::LinearSolve
    }
}
