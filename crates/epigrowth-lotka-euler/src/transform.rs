use crate::{Argument, Error, Point};

/// The Laplace transform K(z) = ∫ e^(-zt) dm(t) of a positive measure m on t ≥ 0.
pub trait Transform {
    /// Where the integral stops converging. The solver asks only when the root is negative.
    fn abscissa(&self) -> Abscissa;

    /// The transform at `z`, which is 0 or a point that the abscissa [admits](Abscissa::admits).
    ///
    /// The value is accurate enough to fix a root to ten digits. The mean is as accurate at z = 0,
    /// and elsewhere good to six. A quadrature rule may move its nodes, hence `&mut self`.
    ///
    /// # Errors
    ///
    /// If that accuracy is out of reach.
    fn at(&mut self, z: Argument) -> Result<Point, Error>;

    /// The limit of K(z) as z grows: the mass of an atom at time 0.
    fn at_infinity(&self) -> f64 {
        0.0
    }

    /// How the values are found.
    fn method(&self) -> Method {
        Method::ClosedForm
    }

    /// A cheap guess at the root of `multiplier` K(r) = 1, if that root is certainly positive.
    ///
    /// It spares the solver an evaluation at 0. A poor guess costs time, not accuracy.
    fn guess_positive_root(&self, _multiplier: f64) -> Option<f64> {
        None
    }
}

impl<T: Transform + ?Sized> Transform for Box<T> {
    fn abscissa(&self) -> Abscissa {
        (**self).abscissa()
    }

    fn at(&mut self, z: Argument) -> Result<Point, Error> {
        (**self).at(z)
    }

    fn at_infinity(&self) -> f64 {
        (**self).at_infinity()
    }

    fn method(&self) -> Method {
        (**self).method()
    }

    fn guess_positive_root(&self, multiplier: f64) -> Option<f64> {
        (**self).guess_positive_root(multiplier)
    }
}

/// The abscissa of convergence: a transform is finite to its right and infinite to its left.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Abscissa {
    /// The transform is finite everywhere.
    None,
    /// The transform grows without bound as z falls to this boundary, so it crosses every level.
    Divergent(f64),
    /// The transform is still finite at this boundary, so it may stop short of a level.
    Finite(f64),
}

impl Abscissa {
    /// Where the abscissa lies: -∞ if there is none.
    pub fn boundary(self) -> f64 {
        match self {
            Self::None => f64::NEG_INFINITY,
            Self::Divergent(boundary) | Self::Finite(boundary) => boundary,
        }
    }

    /// Whether the transform is finite at `z`.
    pub fn admits(self, z: Argument) -> bool {
        match self {
            Self::None => true,
            Self::Divergent(boundary) => z.above(boundary) > 0.0,
            Self::Finite(boundary) => z.above(boundary) >= 0.0,
        }
    }

    /// The abscissa of a sum or a product of two transforms.
    #[must_use]
    pub fn max(self, other: Self) -> Self {
        let diverges_first =
            other.boundary() == self.boundary() && matches!(other, Self::Divergent(_));
        if other.boundary() > self.boundary() || diverges_first { other } else { self }
    }

    /// An abscissa of this kind, with its boundary moved by `to`.
    #[must_use]
    pub fn map(self, to: impl FnOnce(f64) -> f64) -> Self {
        match self {
            Self::None => Self::None,
            Self::Divergent(boundary) => Self::Divergent(to(boundary)),
            Self::Finite(boundary) => Self::Finite(to(boundary)),
        }
    }
}

/// How a transform is evaluated. One made of several reports the greatest of their methods.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Method {
    /// A formula.
    ClosedForm,
    /// A system of linear equations.
    LinearSolve,
    /// Numerical integration with a check on its error.
    Quadrature,
}

impl Method {
    /// The name that results carry.
    pub fn name(self) -> &'static str {
        match self {
            Self::ClosedForm => "closed-form",
            Self::LinearSolve => "linear-solve",
            Self::Quadrature => "quadrature",
        }
    }
}
