/// One compartment, as it is described. Whatever is not set is 0.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct State {
    pub(crate) name: String,
    pub(crate) start: Option<f64>,
    pub(crate) rate: f64,
    pub(crate) recovery: f64,
    pub(crate) moves: Vec<(String, f64)>,
}

impl State {
    /// A state that neither transmits nor ends.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), start: None, rate: 0.0, recovery: 0.0, moves: Vec::new() }
    }

    /// Sets the probability that a case starts here. If no state has one, the first one starts.
    pub fn start(self, probability: f64) -> Self {
        Self { start: Some(probability), ..self }
    }

    /// Sets the rate of contacts along each edge while in this state.
    pub fn rate(self, rate: f64) -> Self {
        Self { rate, ..self }
    }

    /// Sets the rate at which the infection ends from this state.
    pub fn recovery(self, recovery: f64) -> Self {
        Self { recovery, ..self }
    }

    /// Adds a move to another state, at this rate.
    pub fn to(mut self, state: impl Into<String>, rate: f64) -> Self {
        self.moves.push((state.into(), rate));
        self
    }
}
