//! Where a function crosses 0. This is the only file that calls the crate `roots`.

use roots::Convergency;

/// A point, and the function's value there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sample {
    /// The argument.
    pub x: f64,
    /// The function's value, which is 0 at a root.
    pub residual: f64,
}

/// What [`brent`] found.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Root {
    /// The sample whose residual is nearest to 0, or the earliest of several such.
    pub best: Sample,
    /// Whether the residual or the width met its tolerance. It is false if the residuals at both
    /// ends have one sign, or if the iterations ran out.
    pub converged: bool,
}

/// When [`brent`] stops: as soon as any one of these is reached.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tolerance {
    /// A residual no further than this from 0 marks a root.
    pub residual: f64,
    /// A bracket no wider than this has closed on a root, or on a jump across 0.
    pub width: Width,
    /// The most steps to take.
    pub iterations: usize,
}

/// The width of a bracket around x that counts as closed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Width {
    /// This width plus 4ε|x|, so that it can be reached however large x is.
    Absolute(f64),
    /// This share of |x|, or of 1 if that is greater, so that it can be reached at x = 0.
    Relative(f64),
}

impl Width {
    /// Whether `a` and `b` are no further apart than this width.
    pub(crate) fn spans(self, a: f64, b: f64) -> bool {
        let allowed = match self {
            Self::Absolute(width) => width + 4.0 * f64::EPSILON * a.abs(),
            Self::Relative(share) => share * a.abs().max(1.0),
        };
        (a - b).abs() <= allowed
    }
}

/// Closes in on a root between `left` and `right`, whose residuals differ in sign, by Brent's method.
///
/// The function is never called twice at one point, nor at either end.
///
/// # Errors
///
/// The first error of `function`, which ends the search.
pub fn brent<E>(
    mut function: impl FnMut(f64) -> Result<f64, E>,
    left: Sample,
    right: Sample,
    tolerance: Tolerance,
) -> Result<Root, E> {
    // The library evaluates an end again at each step, cannot be told of an error, and may not end
    // on its best point.
    let mut samples = Vec::with_capacity(USUAL_SAMPLES);
    samples.extend([left, right]);
    let mut failure = None;
    let remembered = |x: f64| {
        if let Some(known) = samples.iter().find(|sample| sample.x == x) {
            return known.residual;
        }
        match function(x) {
            Ok(residual) => {
                samples.push(Sample { x, residual });
                residual
            }
            Err(error) => {
                failure = Some(error);
                // The library takes this for a root, and stops.
                0.0
            }
        }
    };
    let outcome = roots::find_root_brent(left.x, right.x, remembered, &mut Stopping(tolerance));
    if let Some(error) = failure {
        return Err(error);
    }
    let best = samples.into_iter().min_by(|a, b| a.residual.abs().total_cmp(&b.residual.abs()));
    Ok(Root { best: best.unwrap_or(left), converged: outcome.is_ok() })
}

/// Finds a root of a nearly straight function by the secant method, from two guesses that need not
/// bracket it.
///
/// It stops when either the residual or the step is below `tolerance`. It is `None` if the function
/// is flat between two guesses, or after 30 steps.
pub fn secant(
    function: impl FnMut(f64) -> f64,
    first: f64,
    second: f64,
    mut tolerance: f64,
) -> Option<f64> {
    roots::find_root_secant(first, second, function, &mut tolerance).ok()
}

/// Halves a `bracket` this many times, about the point from which `is_past` holds.
pub fn bisect(
    mut bracket: [f64; 2],
    halvings: u32,
    mut is_past: impl FnMut(f64) -> bool,
) -> [f64; 2] {
    for _ in 0..halvings {
        let middle = bracket[0].midpoint(bracket[1]);
        bracket[usize::from(is_past(middle))] = middle;
    }
    bracket
}

/// Most searches take fewer samples than this, and so allocate once.
const USUAL_SAMPLES: usize = 32;

/// Keeps the library's trait out of the public interface.
struct Stopping(Tolerance);

impl Convergency<f64> for Stopping {
    fn is_root_found(&mut self, residual: f64) -> bool {
        residual.abs() <= self.0.residual
    }

    fn is_converged(&mut self, a: f64, b: f64) -> bool {
        self.0.width.spans(a, b)
    }

    fn is_iteration_limit_reached(&mut self, iteration: usize) -> bool {
        iteration >= self.0.iterations
    }
}
