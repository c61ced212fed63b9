//! The contacts in each step, and their transform.
//!
//! It is a sum over the steps. A decline magnifies the latest of them, where that sum has few digits and must stop.
//! But rounding up discounts all late contacts by nearly one factor, so those come from the profile's own transform.

use std::sync::{Arc, OnceLock};

use epigrowth_lotka_euler::{Abscissa, Argument, Error, ExponentialSum, Method, Point, Transform};

use super::{MAX_STEPS, ROUNDING, step_of, too_many_steps};
use crate::cumulative::Atom;
use crate::{Contacts, Cumulative, Profile};

#[derive(Debug)]
pub(super) struct Steps {
    step: f64,
    ln_total: f64,
    /// The share of the contacts in each step. The first, at 0, has those that come at once.
    shares: Vec<Atom>,
    sum: ExponentialSum,
    /// The cdf of the contacts before they are rounded, unless there are none.
    unrounded: Option<Cumulative>,
    tail: OnceLock<Option<Tail>>,
}

/// The sums that give a decline. The *bulk* is all but the latest contacts, and its *end* shows their factor.
#[derive(Debug)]
struct Tail {
    bulk: Pair,
    end: Pair,
}

/// One set of contacts, both rounded to steps and unrounded.
#[derive(Debug)]
struct Pair {
    rounded: Vec<Atom>,
    unrounded: Vec<Atom>,
}

pub(super) struct StepsTransform<'a> {
    pub(super) steps: Arc<Steps>,
    pub(super) plain: Box<dyn Transform + 'a>,
}

/// The shares of the contacts that come after the bulk, and after the start of its end.
const AFTER_BULK: f64 = 1e-8;
const AFTER_START: f64 = 1e-6;
/// A share of the contacts below this may be only the error of their cdf, and waits for a later step.
const NOISE: f64 = 5e-12;

impl Steps {
    pub(super) fn new(
        profile: &dyn Profile,
        of: Contacts,
        scale: f64,
        step: f64,
    ) -> Result<Self, Error> {
        let origin = profile.transform(of, scale)?.at(Argument::ZERO)?;
        if origin.is_infinite() {
            return Err(too_many_steps());
        }
        let unrounded = (!origin.is_zero()).then(|| profile.intervals(of, scale)).transpose()?;
        let mut shares = vec![Atom { time: 0.0, mass: 0.0 }];
        if let Some(cdf) = &unrounded {
            let last = step_of(cdf.sure_until(), step);
            if last > MAX_STEPS {
                return Err(too_many_steps());
            }
            shares[0].mass = cdf.at(0.0);
            let mut before = shares[0].mass;
            for count in (1..=last as u32).map(f64::from) {
                let by_then =
                    if count < last { by_end_of_step(cdf, count * step) } else { cdf.total() };
                if by_then - before > NOISE {
                    shares.push(Atom { time: count * step, mass: by_then - before });
                    before = by_then;
                }
            }
        }
        let terms = shares.iter().map(|atom| (atom.time, origin.ln_value() + atom.mass.ln()));
        let sum = ExponentialSum::from_ln_weights(terms);
        Ok(Self {
            step,
            ln_total: origin.ln_value(),
            shares,
            sum,
            unrounded,
            tail: OnceLock::new(),
        })
    }

    pub(super) fn cumulative(&self) -> Result<Cumulative, Error> {
        Cumulative::of_atoms(&self.shares).normalised()
    }

    fn tail(&self) -> Option<&Tail> {
        let find = || {
            let cdf = self.unrounded.as_ref()?;
            let edge = |left: f64| step_of(cdf.quantile(1.0 - left), self.step) * self.step;
            let last = edge(AFTER_BULK);
            let first = edge(AFTER_START).min(last - self.step);
            let joints: Vec<f64> =
                self.shares.iter().map(|atom| atom.time * (1.0 + ROUNDING)).collect();
            let atoms = cdf.as_atoms(&joints);
            let pair = |from: f64| {
                let is_in = |atom: &&Atom| {
                    (from..=last).contains(&(step_of(atom.time, self.step) * self.step))
                };
                let unrounded: Vec<Atom> = atoms.iter().filter(is_in).copied().collect();
                let round =
                    |atom: &Atom| Atom { time: step_of(atom.time, self.step) * self.step, ..*atom };
                Pair { rounded: unrounded.iter().map(round).collect(), unrounded }
            };
            Some(Tail { bulk: pair(0.0), end: pair(first + self.step / 2.0) })
        };
        self.tail.get_or_init(find).as_ref()
    }
}

impl Pair {
    /// The transforms of the rounded and the unrounded contacts.
    fn at(&self, z: f64) -> [f64; 2] {
        let sum =
            |atoms: &Vec<Atom>| atoms.iter().map(|atom| atom.mass * (-z * atom.time).exp()).sum();
        [&self.rounded, &self.unrounded].map(sum)
    }
}

impl StepsTransform<'_> {
    /// The logarithm of the transform at a `z` below 0.
    fn in_decline(&mut self, tail: &Tail, z: Argument) -> Result<f64, Error> {
        let [rounded, unrounded] = tail.bulk.at(z.value());
        let [end_rounded, end_unrounded] = tail.end.at(z.value());
        let latest = (self.plain.at(z)?.ln_value() - self.steps.ln_total).exp() - unrounded;
        Ok(self.steps.ln_total + (rounded + latest.max(0.0) * end_rounded / end_unrounded).ln())
    }
}

impl Transform for StepsTransform<'_> {
    fn abscissa(&self) -> Abscissa {
        self.plain.abscissa()
    }

    fn at(&mut self, z: Argument) -> Result<Point, Error> {
        let steps = Arc::clone(&self.steps);
        let has_tail = z.value() < 0.0 && self.abscissa() != Abscissa::None;
        let Some(tail) = has_tail.then(|| steps.tail()).flatten() else {
            return Ok(if steps.unrounded.is_some() {
                steps.sum.at(z.value()).point()
            } else {
                Point::ZERO
            });
        };
        let boundary = self.abscissa().boundary();
        let ln_value = self.in_decline(tail, z)?;
        if !ln_value.is_finite() {
            return Ok(Point::INFINITE);
        }
        // Its mean exceeds the profile's own by part of a step, which changes slowly.
        let plain = self.plain.at(z)?;
        let nudge = 1e-5 / steps.step.max(-1.0 / boundary);
        let later = Argument::anchored(boundary, z.above(boundary) + nudge);
        let gain = self.in_decline(tail, later)? - self.plain.at(later)?.ln_value();
        let wait = ((ln_value - plain.ln_value() - gain) / nudge).clamp(0.0, steps.step);
        Ok(Point::new(ln_value, plain.mean() + wait, 0.0).with_unknown_variance())
    }

    fn at_infinity(&self) -> f64 {
        self.plain.at_infinity()
    }

    fn method(&self) -> Method {
        Method::Quadrature
    }
}

/// The share by `time`, with any atom that only rounding sets after it.
fn by_end_of_step(cdf: &Cumulative, time: f64) -> f64 {
    const MIN_ATOM: f64 = 100.0 * ROUNDING;
    let plain = cdf.at(time);
    Some(cdf.at(time * (1.0 + ROUNDING))).filter(|later| later - plain > MIN_ATOM).unwrap_or(plain)
}
