use std::fmt::{self, Display};

use epigrowth_model::{Error, TimeUnit};
use epigrowth_text::{list, suggestion};

use super::{Origin, Part, unit_of};

/// The path of a value in a model, such as `profile.timing.mean`.
#[derive(Clone, Debug)]
pub struct Key {
    pub(crate) path: Vec<String>,
    pub(crate) part: Part,
    pub(crate) origin: Origin,
}

impl Key {
    /// The key with these names, from the outermost in.
    ///
    /// # Errors
    ///
    /// Unless it lies in one of a model's tables, and is not the name of a state, a group or a layer.
    pub fn new(path: impl IntoIterator<Item = impl Into<String>>) -> Result<Self, Error> {
        let path: Vec<String> = path.into_iter().map(Into::into).collect();
        let first = path.first().map_or("", String::as_str);
        let is_name = match &path[..] {
            [_, _, last] => {
                last == "name" && ["groups", "layers", "schedule", "outcomes"].contains(&first)
            }
            [_, _, _, last] => last == "name",
            _ => false,
        };
        match Part::with_key(first) {
            Some(_) if is_name => {
                Err(Error::invalid("a name cannot be varied; set it once, with an override"))
            }
            Some(part) => Ok(Self { path, part, origin: Origin::default() }),
            None => Err(Error::invalid(format!(
                "a key to vary starts with {}, as in calibrate.r0; got {first:?}{}",
                list(Part::ALL.map(Part::key), "or"),
                suggestion(first, Part::ALL.map(Part::key))
            ))),
        }
    }

    /// Marks the key with where it was written.
    #[must_use]
    pub fn at(self, origin: Origin) -> Self {
        Self { origin, ..self }
    }

    /// The names in the key's path, from the outermost in.
    pub fn path(&self) -> &[String] {
        &self.path
    }

    /// Whether the key changes nothing but what follows time 0: a date, a measure on the schedule or an outcome, say.
    pub fn is_of_calendar(&self) -> bool {
        self.part.is_of_calendar()
    }

    /// The key with its unit, for the axis of a plot.
    pub fn label(&self, time_unit: TimeUnit) -> String {
        unit_of(&self.path).label(self, time_unit)
    }

    /// An error that points to where the key was written.
    pub fn fault(&self, message: impl Into<String>) -> Error {
        Error::invalid(message).at(&self.origin)
    }
}

impl Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.path.join("."))
    }
}
