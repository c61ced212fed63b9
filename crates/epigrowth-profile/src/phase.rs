//! A profile as a Markov chain, which is what lets an outbreak in a small group be solved exactly.

/// One state of a case who moves between states at constant rates. The others are known by their indices.
#[derive(Clone, Debug, PartialEq)]
pub struct Phase {
    /// The chance that a case starts here.
    pub start: f64,
    /// The rate of contacts along each edge.
    pub rate: f64,
    /// The rate of leaving for good.
    pub exit: f64,
    /// Each state that this one leads to, with the rate.
    pub moves: Vec<(usize, f64)>,
}

impl Phase {
    /// This state, once `offset` others are put before all of its chain.
    pub(crate) fn moved_by(mut self, offset: usize) -> Self {
        self.moves.iter_mut().for_each(|(to, _)| *to += offset);
        self
    }
}

/// A delay that is a series of equal exponential steps.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Erlang {
    pub(crate) steps: usize,
    pub(crate) rate: f64,
}

/// More steps than this make too large a chain for any group of three.
const MAX_STEPS: f64 = 400.0;

impl Erlang {
    /// The gamma delay with this shape and rate, if it is one.
    pub(crate) fn of_gamma(shape: f64, rate: f64) -> Option<Self> {
        // A shape that comes from a mean and an sd may be whole but for rounding.
        let steps = shape.round();
        let is_whole = (shape - steps).abs() <= 4.0 * f64::EPSILON * steps;
        (is_whole && steps <= MAX_STEPS).then_some(Self { steps: steps as usize, rate })
    }

    /// The chain of someone who follows `phases` until this delay is over: a copy of them for each step.
    pub(crate) fn stopping(self, phases: &[Phase]) -> Vec<Phase> {
        let mut stopped = Vec::new();
        for step in 0..self.steps {
            let first = step * phases.len();
            for (index, phase) in phases.iter().enumerate() {
                let mut phase = phase.clone().moved_by(first);
                if step > 0 {
                    phase.start = 0.0;
                }
                if step + 1 < self.steps {
                    phase.moves.push((first + phases.len() + index, self.rate));
                } else {
                    phase.exit += self.rate;
                }
                stopped.push(phase);
            }
        }
        stopped
    }

    /// Adds the delay's steps to `phases`, last first, and returns the index of the one that a case enters.
    ///
    /// Contacts come at `rate` throughout. `next` has the phases that may follow, each with its chance.
    pub(crate) fn add_to(self, phases: &mut Vec<Phase>, rate: f64, next: &[(usize, f64)]) -> usize {
        let going_on: f64 = next.iter().map(|(_, chance)| chance).sum();
        phases.push(Phase {
            start: 0.0,
            rate,
            exit: self.rate * (1.0 - going_on).max(0.0),
            moves: next.iter().map(|&(to, chance)| (to, self.rate * chance)).collect(),
        });
        for _ in 1..self.steps {
            let moves = vec![(phases.len() - 1, self.rate)];
            phases.push(Phase { start: 0.0, rate, exit: 0.0, moves });
        }
        phases.len() - 1
    }
}
