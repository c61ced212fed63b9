//! Keys that are bound once, and then given value after value.

use std::fmt::{self, Debug};

use epigrowth_model::{Error, Model, Search};

use super::builder::Builder;
use super::key::Key;
use super::{Description, Input};

/// A model as a function of some of its keys.
///
/// Each key is looked up once. A new number then goes straight to its place, and only the part of the model that it
/// lies in is made again.
///
/// ```
/// use epigrowth_scenario::description::{Description, Node};
/// use epigrowth_scenario::sweep::Key;
///
/// let mut description = Description::default();
/// description.set(&["profile", "timing", "kind"], Node::from("exponential"))?;
/// let keys = [Key::new(["profile", "total"])?, Key::new(["profile", "timing", "mean"])?];
/// let mut bound = description.bind(keys);
///
/// // With an exponential timing, r = (R0 - 1) / Tg.
/// for [r0, time] in [[2.0, 5.0], [3.0, 5.0], [3.0, 4.0]] {
///     let rate = bound.set(&[r0, time])?.growth_rate()?.unwrap();
///     assert!((rate - (r0 - 1.0) / time).abs() < 1e-12);
/// }
/// # Ok::<(), epigrowth_model::Error>(())
/// ```
#[derive(Clone)]
pub struct Bound {
    description: Description,
    builder: Builder,
    bindings: Vec<Binding>,
    /// Whether some key has a value that the description does not have yet.
    is_behind: bool,
}

#[derive(Clone)]
struct Binding {
    key: Key,
    value: Input,
    /// Where the value lies in the description, once it has been written there.
    address: Option<Vec<usize>>,
}

impl Description {
    /// The model as a function of these keys, whose values outrank every override.
    pub fn bind(&self, keys: impl IntoIterator<Item = Key>) -> Bound {
        let builder = Builder::new(Search::Thorough);
        let bound =
            Bound { description: self.clone(), builder, bindings: Vec::new(), is_behind: false };
        keys.into_iter().fold(bound, Bound::with_key)
    }
}

impl Bound {
    /// Says how far each calibration looks. By default it goes on, to note a second solution.
    #[must_use]
    pub fn with_search(mut self, search: Search) -> Self {
        self.builder.search = search;
        self
    }

    /// Binds one more key, after the others.
    #[must_use]
    pub fn with_key(mut self, key: Key) -> Self {
        self.bindings.push(Binding { key, value: Input::Missing, address: None });
        Self { is_behind: true, ..self }
    }

    /// The model with these `values` for its keys, in order.
    ///
    /// # Errors
    ///
    /// Unless there is one for each key, and the model can be built with them.
    pub fn set(&mut self, values: &[f64]) -> Result<Model, Error> {
        self.set_inputs(values.iter().map(|&value| value.into()))
    }

    /// As [`set`](Self::set), for values that need not be numbers.
    ///
    /// # Errors
    ///
    /// Unless there is one for each key, and the model can be built with them.
    pub fn set_inputs(
        &mut self,
        values: impl ExactSizeIterator<Item = Input>,
    ) -> Result<Model, Error> {
        if values.len() != self.keys() {
            let message =
                format!("{} keys are bound, but {} values were given", self.keys(), values.len());
            return Err(Error::invalid(message));
        }
        values.enumerate().for_each(|(index, value)| self.assign(index, &value));
        self.model()
    }

    /// How many keys are bound.
    pub(crate) fn keys(&self) -> usize {
        self.bindings.len()
    }

    /// Gives the key at this index a value, which need not be a number.
    #[inline]
    pub(crate) fn assign(&mut self, index: usize, new: &Input) {
        let Binding { key, value, address } = &mut self.bindings[index];
        if new.is(value) {
            return;
        }
        value.clone_from(new);
        if let (&Input::Number(new), Some(address)) = (new, address)
            && let Some(number) = self.description.root.number_mut(address)
        {
            *number = new;
            return self.builder.forget(key, Some(new));
        }
        // A table takes the place of all that lay inside it.
        let part = key.part;
        let neighbours = self.bindings.iter_mut().filter(|other| other.key.part == part);
        neighbours.for_each(|other| other.address = None);
        self.is_behind = true;
    }

    /// The description, with the value that each key was last given.
    #[inline]
    pub(crate) fn description(&mut self) -> Result<&Description, Error> {
        if self.is_behind {
            self.write()?;
        }
        Ok(&self.description)
    }

    /// The model, with the value that each key was last given.
    #[inline]
    pub(crate) fn model(&mut self) -> Result<Model, Error> {
        self.description()?;
        self.builder.build(&self.description)
    }

    /// Writes each value that has no address yet, with a table before the keys inside it.
    fn write(&mut self) -> Result<(), Error> {
        let mut unwritten: Vec<_> =
            self.bindings.iter_mut().filter(|own| own.address.is_none()).collect();
        unwritten.sort_by_key(|binding| binding.key.path.len());
        for Binding { key, value, address } in unwritten {
            let missing = || Error::invalid(format!("{key} has no value in this row"));
            self.builder.forget(key, None);
            self.description.vary(key, value.node().ok_or_else(missing)?)?;
            *address = self.description.root.address_of(&key.path);
        }
        self.is_behind = false;
        Ok(())
    }
}

impl Debug for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.bindings.iter().map(|own| (&own.key, &own.value))).finish()
    }
}
