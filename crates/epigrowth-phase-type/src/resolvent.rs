//! ν (zI - Q + c diag λ)⁻¹ λ and its derivatives, by back-substitution over blocks.

use std::cell::OnceCell;
use std::ops::Range;

use epigrowth_lotka_euler::{Abscissa, Argument, Error, Method, Point, Transform};

use crate::chain::Chain;
use crate::elimination::Elimination;

const LARGEST_LOOP: usize = 2000;

pub(crate) struct Resolvent<'a> {
    chain: &'a Chain,
    /// Each state's rate of leaving its block, by any way, contacts that use the edge up included.
    leaks: Vec<f64>,
    /// One for each block of several states, in order.
    loops: Vec<Elimination>,
    onward: Vec<Onward>,
    workspace: Vec<f64>,
    abscissa: OnceCell<f64>,
}

/// The transform of what a case does from some state on, and (-d/dz) of it once and twice.
///
/// All three are multiples of e^`ln_unit`, since along a long chain they would underflow.
#[derive(Clone, Copy, Debug, Default)]
struct Onward {
    moments: [f64; 3],
    ln_unit: f64,
}

impl Onward {
    fn contacts_now(rate: f64) -> Self {
        Self { moments: [rate, 0.0, 0.0], ln_unit: 0.0 }
    }

    #[inline]
    fn add(mut self, weight: f64, mut other: Self) -> Self {
        if self.ln_unit != other.ln_unit {
            let ln_unit = self.claim().max(other.claim());
            (self, other) = (self.in_unit(ln_unit), other.in_unit(ln_unit));
        }
        Self { moments: [0, 1, 2].map(|i| self.moments[i] + weight * other.moments[i]), ..self }
    }

    /// The unit that this needs: none, if it is zero.
    fn claim(self) -> f64 {
        if self.moments[0] == 0.0 { f64::MIN } else { self.ln_unit }
    }

    fn in_unit(self, ln_unit: f64) -> Self {
        let unchanged = ln_unit == self.ln_unit || self.moments[0] == 0.0;
        let factor = if unchanged { 1.0 } else { (self.ln_unit - ln_unit).exp() };
        Self { moments: self.moments.map(|moment| moment * factor), ln_unit }
    }

    /// Takes `size` as the unit, if it is far from 1.
    #[inline]
    fn tamed(self, size: f64) -> Self {
        if (1e-30..1e30).contains(&size) || size == 0.0 {
            return self;
        }
        Self {
            moments: self.moments.map(|moment| moment / size),
            ln_unit: self.ln_unit + size.ln(),
        }
    }
}

impl<'a> Resolvent<'a> {
    /// `used_up` is c: the scale of infectivity for first contacts, and 0 for all contacts.
    pub(crate) fn new(chain: &'a Chain, used_up: f64) -> Result<Self, Error> {
        let mut leaks = Vec::with_capacity(chain.nodes.len());
        let mut loops = Vec::new();
        for block in &chain.blocks {
            for node in &chain.nodes[block.clone()] {
                let away = node.moves.iter().filter(|(to, _)| *to < block.start);
                leaks.push(away.fold(node.exit + used_up * node.rate, |sum, (_, rate)| sum + rate));
            }
            match block.len() {
                1 => {}
                size @ ..=LARGEST_LOOP => loops.push(Elimination::new(size)),
                size => {
                    let reason =
                        format!("{size} states form one loop, and the most is {LARGEST_LOOP}");
                    return Err(Error::Evaluation(reason));
                }
            }
        }
        if !leaks.iter().all(|leak| leak.is_finite()) {
            return Err(Error::OutOfRange);
        }
        let onward = vec![Onward::default(); leaks.len()];
        let workspace = vec![0.0; chain.blocks.iter().map(Range::len).max().unwrap_or(0)];
        Ok(Self { chain, leaks, loops, onward, workspace, abscissa: OnceCell::new() })
    }

    /// The right-hand side for a state: its own contacts, and its moves to blocks before `start`.
    #[inline]
    fn inflow(chain: &Chain, onward: &[Onward], state: usize, start: usize) -> Onward {
        let node = &chain.nodes[state];
        let away = node.moves.iter().filter(|(to, _)| *to < start);
        away.fold(Onward::contacts_now(node.rate), |sum, &(to, rate)| sum.add(rate, onward[to]))
    }

    /// Solves a block, whose entries of `onward` hold the right-hand side.
    fn solve_loop(factors: &Elimination, onward: &mut [Onward], x: &mut [f64]) {
        let ln_unit = onward.iter().map(|entry| entry.claim()).fold(f64::MIN, f64::max);
        onward.iter_mut().for_each(|entry| *entry = entry.in_unit(ln_unit));
        for order in 0..3 {
            for (x, entry) in x.iter_mut().zip(&*onward) {
                let lower = if order == 0 { 0.0 } else { entry.moments[order - 1] };
                *x = entry.moments[order] + order as f64 * lower;
            }
            factors.solve(x);
            let size = if order == 0 { x.iter().copied().fold(0.0, f64::max) } else { 1.0 };
            for (&x, entry) in x.iter().zip(&mut *onward) {
                entry.moments[order] = x;
                *entry = entry.tamed(size);
            }
        }
    }

    /// The slowest rate at which a block empties, by bisection on the signs of its pivots.
    fn decay_of(&self, block: Range<usize>) -> f64 {
        let leaks = &self.leaks[block.clone()];
        let mut slow = leaks.iter().copied().fold(f64::INFINITY, f64::min).to_bits();
        let mut fast = leaks.iter().copied().fold(0.0, f64::max).to_bits();
        if slow < fast {
            let mut factors = Elimination::new(block.len());
            while fast - slow > 1 {
                let middle = slow.midpoint(fast);
                let row_sum = |state: usize| self.leaks[state] - f64::from_bits(middle);
                let converges = factors.factorise(&self.chain.nodes, block.clone(), row_sum);
                *(if converges { &mut slow } else { &mut fast }) = middle;
            }
        }
        f64::from_bits(fast)
    }
}

impl Transform for Resolvent<'_> {
    fn abscissa(&self) -> Abscissa {
        let decays = self.chain.blocks.iter().map(|block| self.decay_of(block.clone()));
        match *self.abscissa.get_or_init(|| -decays.fold(f64::INFINITY, f64::min)) {
            f64::NEG_INFINITY => Abscissa::None,
            place => Abscissa::Divergent(place),
        }
    }

    fn at(&mut self, z: Argument) -> Result<Point, Error> {
        let Self { chain, leaks, onward, .. } = self;
        let row_sum = |state: usize| z.above(-leaks[state]);
        let mut loops = self.loops.iter_mut();
        for block in &chain.blocks {
            if block.len() == 1 {
                let state = block.start;
                if row_sum(state) <= 0.0 {
                    return Ok(Point::INFINITE);
                }
                let stay = 1.0 / row_sum(state);
                let inflow = Self::inflow(chain, onward, state, state);
                let Onward { moments: [a, b, c], ln_unit } = inflow.tamed(inflow.moments[0] * stay);
                let first = (b + a * stay) * stay;
                onward[state] =
                    Onward { moments: [a * stay, first, (c + 2.0 * first) * stay], ln_unit };
            } else if let Some(factors) = loops.next() {
                if !factors.factorise(&chain.nodes, block.clone(), row_sum) {
                    return Ok(Point::INFINITE);
                }
                for state in block.clone() {
                    onward[state] = Self::inflow(chain, onward, state, block.start);
                }
                let workspace = &mut self.workspace[..block.len()];
                Self::solve_loop(factors, &mut onward[block.clone()], workspace);
            }
        }
        let starts = chain.nodes.iter().zip(&*onward).filter(|(node, _)| node.start > 0.0);
        let all = starts.fold(Onward::default(), |sum, (node, &entry)| sum.add(node.start, entry));
        let [mass, first, second] = all.moments;
        if mass == 0.0 {
            return Ok(Point::ZERO);
        }
        let mean = first / mass;
        Ok(Point::new(all.ln_unit + mass.ln(), mean, second / first / mean - 1.0))
    }

    fn method(&self) -> Method {
        Method::LinearSolve
    }
}
