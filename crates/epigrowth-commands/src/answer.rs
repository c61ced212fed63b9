use std::fmt::{self, Debug};

use epigrowth_model::Error;
use epigrowth_plot::Figure;

use crate::Value;

/// What a command found, with its notes in the front end's spelling.
pub struct Answer<T> {
    /// The result, which displays as the command's text, and serialises as its JSON.
    pub value: T,
    /// Tables that are no part of the JSON, by their names.
    pub(crate) tables: Vec<(&'static str, Value)>,
    draw: Box<Draw<T>>,
}

type Draw<T> = dyn Fn(&T) -> Result<Figure, Error>;

impl<T> Answer<T> {
    pub(crate) fn new(value: T, draw: impl Fn(&T) -> Result<Figure, Error> + 'static) -> Self {
        Self { value, tables: Vec::new(), draw: Box::new(draw) }
    }

    /// Draws the answer's plot.
    ///
    /// # Errors
    ///
    /// If a curve of the plot cannot be found.
    pub fn figure(&self) -> Result<Figure, Error> {
        (self.draw)(&self.value)
    }
}

impl<T: Debug> Debug for Answer<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Answer").field("value", &self.value).finish_non_exhaustive()
    }
}
