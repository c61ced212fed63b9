/// Why a value that exists could not be computed to ten digits.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The root, or a value on the way to it, does not fit in an `f64`.
    #[error(
        "it lies beyond the range of floating-point numbers; use a less extreme shape or time unit"
    )]
    OutOfRange,
    /// The transform is so flat at the root that rounding moves the root's tenth digit.
    #[error(
        "rounding the inputs in their last digit would change it too much; \
         move the model away from this knife edge"
    )]
    IllConditioned,
    /// The search ran out of steps, which a true Laplace transform does not cause.
    #[error("the search for it did not converge")]
    NoConvergence,
    /// The measure is known only by samples, and has no transform to evaluate.
    #[error("it has no exact transform; solve it from a sample")]
    NoTransform,

    /// A transform could not be evaluated accurately, for the reason given.
    #[error("{0}")]
    Evaluation(String),
    /// Evaluating a transform showed that the input is wrong, in the way given.
    #[error("{0}")]
    Invalid(String),
}
