//! Runs a program at many times at once.

use std::array::from_fn;

use epigrowth_lotka_euler::vector;
use epigrowth_profile::curve::{LANES, Lanes, Rate};

use super::breaks::{self, Switch};
use super::operation::{Binary, Step, Unary};

pub(super) struct Machine<'a> {
    steps: &'a [Step],
    /// The indices of the steps that do not depend on the time, and of those that do.
    fixed: Vec<usize>,
    varying: Vec<usize>,
    switches: Vec<Switch>,
    /// The arguments of those exponentials that could hide a peak.
    exponents: Vec<usize>,
    /// The latest value of each step.
    values: Vec<Lanes>,
}

impl<'a> Machine<'a> {
    pub(super) fn new(steps: &'a [Step]) -> Self {
        let mut varies = Vec::with_capacity(steps.len());
        for step in steps {
            varies.push(match *step {
                Step::Number(_) | Step::Parameter(_) => false,
                Step::Time => true,
                Step::Unary(_, a) => varies[a],
                Step::Binary(_, a, b) => varies[a] || varies[b],
                Step::If(a, b, c) => varies[a] || varies[b] || varies[c],
            });
        }
        let (varying, fixed): (Vec<usize>, Vec<usize>) =
            (0..steps.len()).partition(|&index| varies[index]);
        let switches = varying.iter().filter_map(|&index| Switch::of(steps[index], &varies));
        let switches = switches.filter(|switch| switch.can_cross(steps, &varies)).collect();
        let exponent = |step: &Step| match *step {
            Step::Unary(Unary::Exp, operand)
                if Switch::of(*step, &varies)?.can_cross(steps, &varies) =>
            {
                Some(operand)
            }
            _ => None,
        };
        let exponents = steps.iter().filter_map(exponent).collect();
        Self { steps, fixed, varying, switches, exponents, values: vec![[0.0; LANES]; steps.len()] }
    }

    /// Works out all that depends on the parameters alone.
    pub(super) fn bind(&mut self, parameters: &[f64]) {
        for &index in &self.fixed {
            self.values[index] = match self.steps[index] {
                Step::Parameter(parameter) => [parameters[parameter]; LANES],
                step => [evaluate(step, |operand| [self.values[operand][0]])[0]; LANES],
            };
        }
    }

    /// Whether the expression compares things that do not depend on the time, and so jumps from person to person.
    pub(super) fn jumps_between_people(&self) -> bool {
        use Binary::{Greater, GreaterOrEqual, Less, LessOrEqual};
        self.fixed.iter().any(|&index| {
            matches!(
                self.steps[index],
                Step::Binary(Less | LessOrEqual | Greater | GreaterOrEqual, ..)
            )
        })
    }

    pub(super) fn result(&self) -> &Lanes {
        &self.values[self.values.len() - 1]
    }

    /// Runs the steps up to `last`, and gives the value of each.
    fn run(&mut self, times: &Lanes, last: usize) -> &[Lanes] {
        for &index in self.varying.iter().take_while(|&&index| index <= last) {
            self.values[index] = match self.steps[index] {
                Step::Time => *times,
                step => evaluate(step, |operand| self.values[operand]),
            };
        }
        &self.values
    }
}

impl Rate for Machine<'_> {
    fn at(&mut self, times: &Lanes) -> Lanes {
        self.run(times, usize::MAX);
        *self.result()
    }

    fn break_among(&mut self, times: &Lanes) -> Option<f64> {
        let crossed =
            |&switch: &Switch| Some((switch, breaks::crossing(times, &switch.gap(&self.values))?));
        let Some((switch, bracket)) = self.switches.iter().find_map(crossed) else {
            return self
                .exponents
                .iter()
                .find_map(|&index| breaks::sharp_peak(times, &self.values[index]));
        };
        Some(breaks::refine(bracket, |times| switch.gap(self.run(times, switch.last_operand()))))
    }
}

/// An undefined operand gives an undefined result, except in the branch of an `if` that is not taken.
#[inline]
fn evaluate<const N: usize>(step: Step, value: impl Fn(usize) -> [f64; N]) -> [f64; N] {
    match step {
        Step::Number(number) => [number; N],
        Step::Time | Step::Parameter(_) => [f64::NAN; N],
        Step::Unary(operator, operand) => unary(operator, value(operand)),
        Step::Binary(operator, left, right) => binary(operator, value(left), value(right)),
        Step::If(condition, then, otherwise) => {
            let condition = value(condition);
            let then = value(then);
            let otherwise = value(otherwise);
            from_fn(|i| match condition[i] {
                0.0 => otherwise[i],
                undefined if undefined.is_nan() => undefined,
                _ => then[i],
            })
        }
    }
}

#[inline]
fn unary<const N: usize>(operator: Unary, mut x: [f64; N]) -> [f64; N] {
    match operator {
        Unary::Negate => x.map(|x| -x),
        Unary::Exp if N > 1 && x.iter().fold(true, |in_range, &x| in_range & (x <= 709.0)) => {
            vector::exp(&mut x);
            x
        }
        Unary::Exp => x.map(f64::exp),
        Unary::Ln => x.map(f64::ln),
        Unary::Log10 => x.map(f64::log10),
        Unary::Sqrt => x.map(f64::sqrt),
        Unary::Abs => x.map(f64::abs),
    }
}

#[inline]
fn binary<const N: usize>(operator: Binary, a: [f64; N], b: [f64; N]) -> [f64; N] {
    #[inline(always)]
    fn if_defined<const N: usize>(
        a: [f64; N],
        b: [f64; N],
        f: impl Fn(f64, f64) -> f64,
    ) -> [f64; N] {
        from_fn(|i| if a[i].is_nan() || b[i].is_nan() { f64::NAN } else { f(a[i], b[i]) })
    }
    match operator {
        Binary::Add => from_fn(|i| a[i] + b[i]),
        Binary::Subtract => from_fn(|i| a[i] - b[i]),
        Binary::Multiply => from_fn(|i| a[i] * b[i]),
        Binary::Divide => from_fn(|i| a[i] / b[i]),
        Binary::Power if b == [2.0; N] => a.map(|a| a * a),
        Binary::Power => if_defined(a, b, f64::powf),
        Binary::Min => if_defined(a, b, f64::min),
        Binary::Max => if_defined(a, b, f64::max),
        Binary::Less => if_defined(a, b, |a, b| f64::from(a < b)),
        Binary::LessOrEqual => if_defined(a, b, |a, b| f64::from(a <= b)),
        Binary::Greater => if_defined(a, b, |a, b| f64::from(a > b)),
        Binary::GreaterOrEqual => if_defined(a, b, |a, b| f64::from(a >= b)),
        Binary::Equal => if_defined(a, b, |a, b| f64::from(a == b)),
        Binary::Unequal => if_defined(a, b, |a, b| f64::from(a != b)),
    }
}
