//! Infections along one stub, whose partner is replaced at a constant rate η.
//!
//! A stub is *open* while its present partner has not been reached. Contacts at the rate λ close it, and each new
//! partner opens it again. So it forgets its state at the rate λ + η, and is then open for a share η / (λ + η) of the time.

mod drawn;

use epigrowth_lotka_euler::{Abscissa, Affine, Argument, Error, Method, Point, Transform};

pub use self::drawn::NewPartners;
use crate::curve::{Curve, Piece};

/// A stub whose partner changes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Turnover {
    /// The rate at which the stub's edge ends, and a new one begins. It is positive.
    pub rate: f64,
    /// Whether the stub's partner at the time of infection can be infected. The one who brought the infection cannot.
    pub is_open: bool,
}

/// Something for a stub that is open, and for one that is closed.
#[derive(Clone, Copy)]
pub(crate) struct ByStub<T> {
    pub(crate) open: T,
    pub(crate) closed: T,
}

/// A measure of times, split by the state that a stub is then in.
pub(crate) struct Relaxation<'a> {
    whole: Box<dyn Transform + 'a>,
    /// The times by which the stub has had no contact and no new partner.
    untouched: Affine<Box<dyn Transform + 'a>>,
    /// The logarithm of the share of time that the stub is open, or closed, in the long run.
    ln_shares: ByStub<f64>,
}

/// Adds to `pieces` the contacts of a curve that find the stub open. Returns the chance that it is open after them.
pub(crate) fn while_open(curve: Curve<'_>, turnover: Turnover, pieces: &mut Vec<Piece>) -> f64 {
    let mut open = f64::from(turnover.is_open);
    let mut end = 0.0;
    for piece in curve.pieces() {
        let idle = (piece.start() - end).max(0.0);
        open -= (1.0 - open) * (-turnover.rate * idle).exp_m1();
        open = piece.while_open(open, turnover.rate, pieces);
        end = piece.start() + piece.width();
    }
    open
}

impl Turnover {
    pub(crate) fn choose<T>(self, by_stub: ByStub<T>) -> T {
        if self.is_open { by_stub.open } else { by_stub.closed }
    }
}

impl ByStub<Point> {
    pub(crate) const ZERO: Self = Self { open: Point::ZERO, closed: Point::ZERO };

    pub(crate) fn plus(self, other: Self) -> Self {
        Self { open: self.open.plus(other.open), closed: self.closed.plus(other.closed) }
    }

    pub(crate) fn scaled(self, ln_factor: f64) -> Self {
        Self { open: self.open.scaled(ln_factor), closed: self.closed.scaled(ln_factor) }
    }
}

impl<'a> Relaxation<'a> {
    /// Splits the `measure` by the state of the stub, while contacts come at `contact_rate`.
    pub(crate) fn new(
        measure: impl Fn() -> Box<dyn Transform + 'a>,
        contact_rate: f64,
        turnover: Turnover,
    ) -> Self {
        let forgetting = contact_rate + turnover.rate;
        Self {
            whole: measure(),
            untouched: Affine::shifted(measure(), forgetting),
            ln_shares: ByStub {
                open: (turnover.rate / forgetting).ln(),
                closed: (contact_rate / forgetting).ln(),
            },
        }
    }

    /// For each state at the start, the transform of these times followed by what the state then leads to.
    pub(crate) fn then(
        &mut self,
        z: Argument,
        next: ByStub<Point>,
    ) -> Result<ByStub<Point>, Error> {
        let untouched = self.untouched.at(z)?;
        let settled =
            next.open.scaled(self.ln_shares.open).plus(next.closed.scaled(self.ln_shares.closed));
        let forgotten = self.whole.at(z)?.minus(untouched).times(settled);
        Ok(ByStub {
            open: forgotten.plus(untouched.times(next.open)),
            closed: forgotten.plus(untouched.times(next.closed)),
        })
    }

    pub(crate) fn whole(&self) -> &dyn Transform {
        &*self.whole
    }
}

/// The infections of a profile that begins after a latent delay.
pub(crate) struct AfterDelay<'a> {
    pub(crate) delay: Relaxation<'a>,
    pub(crate) rest: ByStub<Box<dyn Transform + 'a>>,
    pub(crate) turnover: Turnover,
}

impl Transform for AfterDelay<'_> {
    fn abscissa(&self) -> Abscissa {
        self.delay.whole().abscissa().max(self.rest.open.abscissa())
    }

    fn at(&mut self, z: Argument) -> Result<Point, Error> {
        let rest = ByStub { open: self.rest.open.at(z)?, closed: self.rest.closed.at(z)? };
        Ok(self.turnover.choose(self.delay.then(z, rest)?))
    }

    fn method(&self) -> Method {
        self.delay.whole().method().max(self.rest.open.method())
    }
}
