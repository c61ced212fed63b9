use std::fmt;

use epigrowth_degree::InvalidDegrees;
use epigrowth_lotka_euler as transform;
use epigrowth_monte_carlo::InvalidFormula;
use epigrowth_profile::{InvalidProfile, InvalidState};
use epigrowth_text::{Located, Message, Place, Spelling, list, suggestion};
use serde::{Deserialize, Serialize};

/// Why there is no answer: what is wrong, what to do about it, and where, if a text is at fault.
#[derive(Clone, Debug, PartialEq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq)]
struct Details {
    kind: ErrorKind,
    message: Message,
    place: Option<Place>,
    /// The path of the key at fault, as a model file has it, or nothing.
    key: Vec<String>,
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

    /// An error of this kind, whose message may name settings.
    pub fn new(kind: ErrorKind, message: impl Into<Message>) -> Self {
        let message = message.into();
        Self(Box::new(Details {
            kind,
            message,
            place: None,
            key: Vec::new(),
            is_structural: false,
        }))
    }

    /// Why `quantity` could not be found from a transform.
    #[cold]
    pub fn out_of_reach(quantity: &str, cause: &transform::Error) -> Self {
        if let transform::Error::Invalid(message) = cause {
            return Self::invalid(message);
        }
        Self::new(
            ErrorKind::OutOfReach,
            format!("{quantity} cannot be given to ten digits: {cause}"),
        )
    }

    /// Why a curve could not be drawn.
    #[cold]
    pub fn of_sampling(cause: transform::Error) -> Self {
        match cause {
            transform::Error::Invalid(message) => Self::invalid(message),
            _ => {
                Self::new(ErrorKind::OutOfReach, format!("the profile cannot be sampled: {cause}"))
            }
        }
    }

    /// Marks the error as one that no other numbers would mend.
    #[must_use]
    pub fn structural(mut self) -> Self {
        self.0.is_structural = true;
        self
    }

    /// Whether the error is one that no other numbers would mend.
    pub fn is_structural(&self) -> bool {
        self.0.is_structural
    }

    /// Names the key at fault by its `path`, so that whoever has the model's text can point at it.
    #[must_use]
    pub fn about<'a>(mut self, path: impl IntoIterator<Item = &'a str>) -> Self {
        self.0.key = path.into_iter().map(String::from).collect();
        self
    }

    /// The path of the key at fault, such as `layers`, `home`, `sizes`. It is empty if no key is.
    pub fn key(&self) -> &[String] {
        &self.0.key
    }

    /// Points the error at the text that caused it.
    #[must_use]
    pub fn at(mut self, origin: &impl Located) -> Self {
        self.0.place = origin.place();
        self
    }

    /// Puts `opening` before the error's message.
    #[must_use]
    pub fn after(self, opening: String) -> Self {
        let message = Message::from(opening) + self.0.message;
        Self(Box::new(Details { message, ..*self.0 }))
    }

    /// A copy of the error, with each setting that it names as `spelling` writes it.
    #[must_use]
    pub fn spelt(&self, spelling: Spelling) -> Self {
        let message = self.0.message.spelt(spelling);
        Self(Box::new(Details { message, ..(*self.0).clone() }))
    }

    /// What kind of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause and the remedy, without the place.
    pub fn message(&self) -> &str {
        self.0.message.as_str()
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

impl From<Error> for Message {
    fn from(error: Error) -> Self {
        error.0.message
    }
}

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

/// The option that `word` names, as the value of `key`.
///
/// # Errors
///
/// If it names none.
pub fn choice<T: Copy>(key: &str, word: &str, options: &[(&str, T)]) -> Result<T, Error> {
    if let Some(&(_, option)) = options.iter().find(|&&(name, _)| name == word) {
        return Ok(option);
    }
    let names = || options.iter().map(|&(name, _)| name);
    let known = list(names(), "or");
    let hint = suggestion(word, names());
    Err(Error::invalid(format!("{key} must be {known}, got {word:?}{hint}")))
}
