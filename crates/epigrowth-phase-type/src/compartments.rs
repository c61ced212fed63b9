use std::collections::HashMap;

use epigrowth_lotka_euler::{Error, Scaled, Transform};
use epigrowth_profile::{Contacts, Profile};

use crate::State;
use crate::chain::{Chain, Node};
use crate::resolvent::Resolvent;

/// A profile in which a case moves between states at constant rates.
///
/// Any structure will do: loops, several starts, a recovered state written out, or no recovery.
#[derive(Clone, Debug)]
pub struct Compartments {
    pub(crate) chain: Chain,
}

/// A fault in the description of one state.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct InvalidState {
    index: usize,
    key: &'static str,
    target: Option<String>,
    message: String,
}

impl InvalidState {
    /// The place of the state in the list, from 0.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The key at fault, named as in a model file.
    pub fn key(&self) -> &'static str {
        self.key
    }

    /// The state named by the move at fault, if the key is `to`.
    pub fn target(&self) -> Option<&str> {
        self.target.as_deref()
    }
}

/// Starting probabilities such as 0.333333 three times are taken as they are meant.
const START_TOLERANCE: f64 = 1e-5;

impl Compartments {
    /// The profile with these states.
    ///
    /// # Errors
    ///
    /// If there is no state, two share a name, a move leads to no other state, a number is negative
    /// or not finite, or the starting probabilities do not sum to 1.
    pub fn new(states: impl IntoIterator<Item = State>) -> Result<Self, InvalidState> {
        let states: Vec<State> = states.into_iter().collect();
        let mut indices = HashMap::with_capacity(states.len());
        for (index, state) in states.iter().enumerate() {
            if indices.insert(state.name.as_str(), index).is_some() {
                let message = format!("two states are named {:?}; rename one", state.name);
                return Err(fault(index, "name", message));
            }
        }
        let nodes = states.iter().enumerate().map(|(index, state)| node(index, state, &indices));
        let mut nodes = nodes.collect::<Result<Vec<Node>, _>>()?;

        let Some(first) = nodes.first_mut() else {
            return Err(fault(0, "name", "there must be at least one state".into()));
        };
        match states.iter().rposition(|state| state.start.is_some()) {
            None => first.start = 1.0,
            Some(last) => {
                let sum: f64 = nodes.iter().map(|node| node.start).sum();
                if (sum - 1.0).abs() > START_TOLERANCE {
                    let message = format!(
                        "the states' start probabilities must sum to 1, got {sum}; \
                         cases that never transmit can start in a state with no rate"
                    );
                    return Err(fault(last, "start", message));
                }
                nodes.iter_mut().for_each(|node| node.start /= sum);
            }
        }
        Ok(Self { chain: Chain::pruned(&nodes) })
    }
}

impl Profile for Compartments {
    fn transform(&self, of: Contacts, scale: f64) -> Result<Box<dyn Transform + '_>, Error> {
        let used_up = if of == Contacts::First { scale } else { 0.0 };
        Ok(Box::new(Scaled::new(Resolvent::new(&self.chain, used_up)?, scale.ln())))
    }
}

fn fault(index: usize, key: &'static str, message: String) -> InvalidState {
    InvalidState { index, key, target: None, message }
}

fn node(index: usize, state: &State, indices: &HashMap<&str, usize>) -> Result<Node, InvalidState> {
    let name = &state.name;
    let number = |key: &'static str, what: &str, value: f64| {
        if value >= 0.0 && value.is_finite() {
            return Ok(value);
        }
        let message =
            format!("{what} of state {name:?} must be a finite number, 0 or more, got {value}");
        Err(fault(index, key, message))
    };
    let resolve = |target: &str, rate: f64| match indices.get(target) {
        None => {
            let message = format!(
                "state {name:?} moves to {target:?}, but no state has that name; \
                 add it, or use recovery if the infection ends there"
            );
            Err(fault(index, "to", message))
        }
        Some(&to) if to == index => {
            Err(fault(index, "to", format!("state {name:?} moves to itself; leave that move out")))
        }
        Some(&to) => Ok((to, number("to", "the rate of a move out", rate)?)),
    };
    let moves = state.moves.iter().map(|(target, rate)| {
        resolve(target, *rate)
            .map_err(|fault| InvalidState { target: Some(target.clone()), ..fault })
    });
    Ok(Node {
        start: number("start", "start", state.start.unwrap_or(0.0))?,
        rate: number("rate", "rate", state.rate)?,
        exit: number("recovery", "recovery", state.recovery)?,
        moves: moves.collect::<Result<_, _>>()?,
    })
}
