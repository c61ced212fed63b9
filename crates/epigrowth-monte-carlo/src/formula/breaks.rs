//! Finds where an expression jumps, bends or peaks, from its own structure.
//!
//! A narrow window can fall between any set of times, but the comparisons that open and close it
//! change sign across it. So does the base of a square at a narrow peak, and the argument of an
//! exponential at the middle of a steep logistic.

use std::array::from_fn;

use epigrowth_profile::curve::{LANES, Lanes};

use super::operation::{Binary, Step, Unary};

/// One step less another, or less 0, whose change of sign marks a break.
#[derive(Clone, Copy)]
pub(super) struct Switch {
    left: usize,
    right: Option<usize>,
}

impl Switch {
    /// The switch of a step, given which steps depend on the time.
    pub(super) fn of(step: Step, varies: &[bool]) -> Option<Self> {
        use Binary::{Add, Divide, Equal, Multiply, Power, Subtract, Unequal};
        match step {
            Step::Unary(Unary::Abs | Unary::Exp, operand) | Step::Binary(Power, operand, _) => {
                Some(Self { left: operand, right: None })
            }
            Step::Binary(Multiply, left, right) => {
                varies[right].then_some(Self { left, right: None })
            }
            Step::Binary(Add | Subtract | Divide | Equal | Unequal, ..) => None,
            Step::Binary(_, left, right) => Some(Self { left, right: Some(right) }),
            _ => None,
        }
    }

    pub(super) fn can_cross(self, steps: &[Step], varies: &[bool]) -> bool {
        self.right.is_some() || varies[self.left] && !keeps_its_sign(steps, varies, self.left, 8)
    }

    pub(super) fn last_operand(self) -> usize {
        self.left.max(self.right.unwrap_or(0))
    }

    #[inline]
    pub(super) fn gap(self, values: &[Lanes]) -> Lanes {
        self.right.map_or(values[self.left], |right| {
            from_fn(|lane| values[self.left][lane] - values[right][lane])
        })
    }
}

/// Whether a step is a product of things that never change sign, as far as `depth` steps back show.
fn keeps_its_sign(steps: &[Step], varies: &[bool], index: usize, depth: u8) -> bool {
    let keeps = |operand| depth > 0 && keeps_its_sign(steps, varies, operand, depth - 1);
    match steps[index] {
        Step::Time | Step::Unary(Unary::Exp | Unary::Abs | Unary::Sqrt, _) => true,
        Step::Unary(Unary::Negate, operand) => keeps(operand),
        Step::Binary(Binary::Multiply | Binary::Divide, left, right) => keeps(left) && keeps(right),
        _ => !varies[index],
    }
}

/// The gap of a switch at one time.
#[derive(Clone, Copy)]
struct Sample {
    time: f64,
    gap: f64,
}

/// Two times, of which one has a negative gap and the other does not.
#[derive(Clone, Copy)]
pub(super) struct Bracket {
    start: Sample,
    end: Sample,
}

fn samples(times: &Lanes, gaps: &Lanes) -> impl Iterator<Item = Sample> + Clone {
    times.iter().zip(gaps).map(|(&time, &gap)| Sample { time, gap })
}

/// The first pair of neighbouring times between which `gaps` changes sign.
#[inline]
pub(super) fn crossing(times: &Lanes, gaps: &Lanes) -> Option<Bracket> {
    // With no early exit, each of these is a few vector instructions.
    let any_below = gaps.iter().fold(false, |any, &gap| any | (gap < 0.0));
    let any_above = gaps.iter().fold(false, |any, &gap| any | (gap > 0.0));
    if any_below && any_above { first_change(samples(times, gaps)) } else { None }
}

/// A time at which an exponent is well above its value at a neighbouring time, and below neither.
pub(super) fn sharp_peak(times: &Lanes, exponents: &Lanes) -> Option<f64> {
    let is_sharp = |&[before, here, after]: &[f64; 3]| {
        here > before.max(after) && here > before.min(after) + 10.0
    };
    exponents.array_windows().position(is_sharp).map(|index| times[index + 1])
}

fn first_change(samples: impl Iterator<Item = Sample> + Clone) -> Option<Bracket> {
    let changes = |Bracket { start, end }: &Bracket| {
        (start.gap < 0.0 && end.gap >= 0.0) || (start.gap >= 0.0 && end.gap < 0.0)
    };
    samples.clone().zip(samples.skip(1)).map(|(start, end)| Bracket { start, end }).find(changes)
}

/// The time at which `gaps` changes sign, to rounding.
///
/// Each round looks at the secant's estimate from all distances at once, so a straight line takes
/// one round and a smooth curve about three. The outermost pair makes sure of progress.
pub(super) fn refine(mut bracket: Bracket, mut gaps: impl FnMut(&Lanes) -> Lanes) -> f64 {
    const REACH: [f64; LANES / 2] = [0.5, 3e-2, 1e-3, 1e-5, 1e-7, 1e-10, 1e-12, 2e-15];
    for _ in 0..100 {
        let Sample { time: start, gap: first } = bracket.start;
        let Sample { time: end, gap: last } = bracket.end;
        if end - start <= 1e-14 * end {
            break;
        }
        let share = Some(first / (first - last)).filter(|share| share.is_finite()).unwrap_or(0.5);
        let guess = start + (end - start) * share;
        let times = from_fn(|lane| match lane.checked_sub(LANES / 2) {
            None => guess - (guess - start) * REACH[lane],
            Some(past) => guess + (end - guess) * REACH[LANES / 2 - 1 - past],
        });
        let gaps = gaps(&times);
        let all = [bracket.start].into_iter().chain(samples(&times, &gaps)).chain([bracket.end]);
        let Some(narrower) = first_change(all) else {
            break;
        };
        bracket = narrower;
    }
    bracket.end.time
}
