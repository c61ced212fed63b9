use std::fmt;

use serde::{Deserialize, Serialize};

use crate::description::{Origin, Place};
use crate::{InvalidDegrees, InvalidFormula, InvalidProfile, InvalidState, transform};

/// Why there is no answer: what is wrong, what to do about it, and where, if a text is at fault.
#[derive(Clone, Debug, PartialEq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq)]
struct Details {
    kind: ErrorKind,
    message: String,
    place: Option<Place>,
    /// Whether keys are at fault, so that no other numbers would mend it.
    is_structural: bool,
}

/// Whose fault an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is wrong, or asks for the impossible.
    Invalid,
    /// The input is valid, but no answer can be vouched for.
    OutOfReach,
}

impl Error {
    /// An error in the input.
    pub fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Invalid, message.into())
    }

    pub(crate) fn new(kind: ErrorKind, message: String) -> Self {
        Self(Box::new(Details { kind, message, place: None, is_structural: false }))
    }

    #[cold]
    pub(crate) fn out_of_reach(quantity: &str, cause: &transform::Error) -> Self {
        if let transform::Error::Invalid(message) = cause {
            return Self::invalid(message);
        }
        Self::new(
            ErrorKind::OutOfReach,
            format!("{quantity} cannot be given to ten digits: {cause}"),
        )
    }

    #[cold]
    pub(crate) fn of_sampling(cause: transform::Error) -> Self {
        match cause {
            transform::Error::Invalid(message) => Self::invalid(message),
            _ => {
                Self::new(ErrorKind::OutOfReach, format!("the profile cannot be sampled: {cause}"))
            }
        }
    }

    pub(crate) fn structural(mut self) -> Self {
        self.0.is_structural = true;
        self
    }

    pub(crate) fn is_structural(&self) -> bool {
        self.0.is_structural
    }

    /// The same error, pointing at the text that caused it.
    #[must_use]
    #[doc(hidden)]
    pub fn at(mut self, origin: &Origin) -> Self {
        self.0.place = origin.place();
        self
    }

    /// Whose fault it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause and the remedy, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The text at fault.
    pub fn place(&self) -> Option<&Place> {
        self.0.place.as_ref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.place() {
            Some(place) => write!(f, "{place}: {}", self.message()),
            None => f.write_str(self.message()),
        }
    }
}

impl std::error::Error for Error {}

impl From<InvalidDegrees> for Error {
    fn from(error: InvalidDegrees) -> Self {
        Self::invalid(error.to_string())
    }
}

impl From<InvalidProfile> for Error {
    fn from(error: InvalidProfile) -> Self {
        Self::invalid(error.to_string())
    }
}

impl From<InvalidState> for Error {
    fn from(error: InvalidState) -> Self {
        Self::invalid(error.to_string())
    }
}

impl From<InvalidFormula> for Error {
    fn from(error: InvalidFormula) -> Self {
        Self::invalid(error.to_string())
    }
}
