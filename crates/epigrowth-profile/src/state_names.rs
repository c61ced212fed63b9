//! The checks that any list of named states shares, be they compartments or stages.

use std::collections::HashMap;

/// A fault in the description of one compartment or stage.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct InvalidState {
    index: usize,
    key: &'static str,
    target: Option<String>,
    message: String,
}

impl InvalidState {
    /// The index of the state in its list, from 0.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The key at fault, named as in a model file.
    pub fn key(&self) -> &'static str {
        self.key
    }

    /// The state named by the move at fault, if a move is.
    pub fn target(&self) -> Option<&str> {
        self.target.as_deref()
    }
}

/// Probabilities such as 0.333333 three times are taken to sum to 1.
pub(crate) const SUM_TOLERANCE: f64 = 1e-5;

/// The names of a profile's compartments or stages, and the checks that their numbers and moves share.
///
/// Each method takes a state by its index in the list, and words its error with that state's name.
#[derive(Debug)]
pub struct StateNames<'a> {
    /// What a state is called: "state" or "stage".
    noun: &'static str,
    names: Vec<&'a str>,
    indices: HashMap<&'a str, usize>,
}

impl<'a> StateNames<'a> {
    /// Checks `names`, each that of a `noun`.
    ///
    /// # Errors
    ///
    /// If there is none, or two are the same.
    pub fn new(noun: &'static str, names: Vec<&'a str>) -> Result<Self, InvalidState> {
        let mut indices = HashMap::with_capacity(names.len());
        for (index, &name) in names.iter().enumerate() {
            if indices.insert(name, index).is_some() {
                return Err(fault(
                    index,
                    "name",
                    format!("two {noun}s are named {name:?}; rename one"),
                ));
            }
        }
        if names.is_empty() {
            return Err(fault(0, "name", format!("there must be at least one {noun}")));
        }
        Ok(Self { noun, names, indices })
    }

    /// An error at `key` of one state, which reads as the state's name followed by `problem`.
    pub fn fault(&self, index: usize, key: &'static str, problem: &str) -> InvalidState {
        fault(index, key, format!("{} {:?} {problem}", self.noun, self.names[index]))
    }

    /// Checks the `value` that one state has for `key`, and returns it.
    ///
    /// # Errors
    ///
    /// If it is negative or not finite.
    pub fn number(&self, index: usize, key: &'static str, value: f64) -> Result<f64, InvalidState> {
        if value >= 0.0 && value.is_finite() {
            return Ok(value.abs());
        }
        Err(self.fault(
            index,
            key,
            &format!("needs a finite number, 0 or more, for {key:?}, got {value}"),
        ))
    }

    /// Replaces the names in a state's `moves` with their indices.
    ///
    /// # Errors
    ///
    /// If a move's number is invalid, or it leads to no state, or to one before `earliest` or itself.
    pub fn moves(
        &self,
        index: usize,
        key: &'static str,
        moves: &[(String, f64)],
        earliest: usize,
    ) -> Result<Vec<(usize, f64)>, InvalidState> {
        let noun = self.noun;
        let resolve = |target: &str, number: f64| {
            let problem = match self.indices.get(target) {
                None => format!(
                    "leads to {target:?}, but no {noun} has that name; add it, or mend the name"
                ),
                Some(&to) if to == index => "leads to itself; leave that move out".into(),
                Some(&to) if to < earliest => {
                    format!(
                        "leads back to {target:?}; list it later, or use compartments for a loop"
                    )
                }
                Some(&to) => return Ok((to, self.number(index, key, number)?)),
            };
            Err(self.fault(index, key, &problem))
        };
        let blame = |target: &String, fault| InvalidState { target: Some(target.clone()), ..fault };
        moves
            .iter()
            .map(|(to, number)| resolve(to, *number).map_err(|fault| blame(to, fault)))
            .collect()
    }

    /// Each state's probability of being the first. If none is given, the first state is.
    ///
    /// # Errors
    ///
    /// If one is invalid, or they do not sum to 1.
    pub fn starts(&self, given: &[Option<f64>]) -> Result<Vec<f64>, InvalidState> {
        let Some(last) = given.iter().rposition(Option::is_some) else {
            return Ok((0..given.len()).map(|index| f64::from(index == 0)).collect());
        };
        let checked = given
            .iter()
            .enumerate()
            .map(|(i, start)| self.number(i, "start", start.unwrap_or(0.0)));
        let starts = checked.collect::<Result<Vec<f64>, _>>()?;
        let sum = starts.iter().sum::<f64>();
        let noun = self.noun;
        if (sum - 1.0).abs() > SUM_TOLERANCE {
            let message = format!(
                "the {noun}s' start probabilities must sum to 1, got {sum}; \
                 cases that never transmit can start in a {noun} with no rate"
            );
            return Err(fault(last, "start", message));
        }
        Ok(starts.iter().map(|start| start / sum).collect())
    }
}

fn fault(index: usize, key: &'static str, message: String) -> InvalidState {
    InvalidState { index, key, target: None, message }
}
