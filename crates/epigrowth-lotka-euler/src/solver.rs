//! Decides whether there is a root and in which interval, and leaves the rest to [`Search`].

use crate::search::{Equation, Found, Search};
use crate::{Abscissa, Argument, Error, Point, Transform};

/// A root is good to this share of max(|r|, 1 / mean time), or it is not given.
const TOLERANCE: f64 = 1e-10;

/// In an extreme unit of time, ln K(0) is a difference of large logarithms, with this much error.
const THRESHOLD: f64 = 3e-14;

/// The answer to c K(r) = 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    /// The root. One next to the abscissa is anchored there, and so keeps its distance from it.
    Root(Argument),
    /// The root lies too close to this abscissa for an `f64` to hold even the distance.
    AtAbscissa(f64),
    /// No real number solves the equation.
    NoRoot(NoRootError),
}

impl Outcome {
    /// The root as one number, if there is one.
    pub fn rate(self) -> Option<f64> {
        match self {
            Self::Root(z) => Some(z.value()),
            Self::AtAbscissa(boundary) => Some(boundary),
            Self::NoRoot(_) => None,
        }
    }
}

/// Why c K(r) = 1 has no root.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum NoRootError {
    /// c K is zero everywhere.
    NoMass,
    /// The atom at time 0 keeps c K at or above 1, however large z is.
    AtomTooLarge,
    /// All the mass is at time 0, and c K is a constant below 1.
    AllAtOnce,
    /// c K is still below 1 at this abscissa, and infinite to its left.
    HeavyTail(f64),
}

/// Solves `multiplier` K(r) = 1 for r.
///
/// K is convex and falling, so there is at most one root, and it has the sign of
/// ln(`multiplier` K(0)). Where that logarithm is zero to within rounding, the root is exactly 0.
///
/// # Errors
///
/// If the root exists but cannot be found to 10⁻¹⁰ of max(|r|, 1 / mean time).
pub fn solve(transform: &mut dyn Transform, multiplier: f64) -> Result<Outcome, Error> {
    if multiplier == 0.0 {
        return Ok(Outcome::NoRoot(NoRootError::NoMass));
    }
    let guess = transform.guess_positive_root(multiplier);
    let atom = transform.at_infinity();
    let mut equation = Equation::new(transform, multiplier);
    if atom * multiplier >= 1.0 - equation.noise() {
        return Ok(Outcome::NoRoot(NoRootError::AtomTooLarge));
    }
    if let Some(guess) = guess.filter(|guess| guess.is_normal()) {
        let found = Search::positive().start(&mut equation, guess)?;
        return check_conditioning(found, &mut equation);
    }

    let origin = equation.at(Argument::ZERO)?;
    let found = if origin.is_zero() {
        return Ok(Outcome::NoRoot(NoRootError::NoMass));
    } else if origin.is_infinite() {
        Search::positive().start(&mut equation, 1.0)?
    } else if origin.ln_value().abs() <= THRESHOLD + equation.noise() {
        return Ok(Outcome::Root(Argument::ZERO));
    } else if origin.ln_value() > 0.0 {
        Search::positive().resume(&mut equation, 0.0, origin)?
    } else {
        return negative_root(&mut equation, origin);
    };
    check_conditioning(found, &mut equation)
}

fn negative_root(equation: &mut Equation<'_>, origin: Point) -> Result<Outcome, Error> {
    if origin.mean() == 0.0 {
        return Ok(Outcome::NoRoot(NoRootError::AllAtOnce));
    }
    let abscissa = equation.abscissa();
    let boundary = abscissa.boundary();
    if boundary == 0.0 {
        return Ok(Outcome::NoRoot(NoRootError::HeavyTail(0.0)));
    }
    // By Jensen's inequality the root is not left of the tangent's; the margin is for rounding.
    let tangent = 1.001 * origin.ln_value() / origin.mean();
    let halfway = boundary / 2.0;
    if tangent <= halfway {
        let middle = equation.at(halfway.into())?;
        if middle.ln_value() < 0.0 {
            return root_by_abscissa(equation, abscissa, middle);
        }
    }
    let found = Search::between(0.0, tangent.max(halfway), 0.0).resume(equation, 0.0, origin)?;
    check_conditioning(found, equation)
}

/// Finds a root that is nearer to the abscissa than to zero; `middle` is the point halfway.
fn root_by_abscissa(
    equation: &mut Equation<'_>,
    abscissa: Abscissa,
    middle: Point,
) -> Result<Outcome, Error> {
    let boundary = abscissa.boundary();
    // Any nearer, and the mean time, which is about 1 / gap, could overflow.
    let min_gap = (-boundary * 1e-250).max(1e-290);
    let half = -boundary / 2.0;
    let mut nearest = min_gap;
    if let Abscissa::Finite(_) = abscissa {
        let at_edge = equation.at(Argument::anchored(boundary, 0.0))?.ln_value();
        if at_edge.abs() <= equation.noise() {
            return Ok(Outcome::Root(Argument::anchored(boundary, 0.0)));
        } else if at_edge < 0.0 {
            return Ok(Outcome::NoRoot(NoRootError::HeavyTail(boundary)));
        }
    } else {
        // The entries of a matrix can be too far apart for floats at the least gap, so that is tried last.
        for gap in [-boundary * 1e-3, -boundary * 1e-8, -boundary * 1e-40, min_gap] {
            nearest = gap.max(min_gap);
            if equation.at(Argument::anchored(boundary, nearest))?.ln_value() >= 0.0 {
                break;
            } else if nearest == min_gap {
                return Ok(Outcome::AtAbscissa(boundary));
            }
        }
    }
    let found = Search::between(boundary, nearest, half).resume(equation, half, middle)?;
    check_conditioning(found, equation)
}

/// Refuses a root that rounding in the transform could have moved by more than the tolerance.
fn check_conditioning(found: Found, equation: &mut Equation<'_>) -> Result<Outcome, Error> {
    let uncertainty = equation.noise() / found.mean;
    let sound = uncertainty <= TOLERANCE * found.root.value().abs() || {
        let origin = equation.at(Argument::ZERO)?;
        !origin.is_infinite() && uncertainty * origin.mean() <= TOLERANCE
    };
    if sound { Ok(Outcome::Root(found.root)) } else { Err(Error::IllConditioned) }
}
