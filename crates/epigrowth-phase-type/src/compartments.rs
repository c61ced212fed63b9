use epigrowth_lotka_euler::{Error, Scaled, Transform};
use epigrowth_profile::{
    Contacts, Course, Cumulative, Fineness, InvalidState, Phase, Profile, Sampler, Split,
    StateNames, Totals, WithTurnover, sampler_from_fn,
};

use crate::chain::Chain;
use crate::resolvent::Resolvent;
use crate::{State, absorption, partners, split, totals, walk};

/// A profile in which a case moves between states at constant rates.
///
/// Any structure will do: loops, several starts, a recovered state written out, or no recovery.
///
/// ```
/// use epigrowth_lotka_euler::Argument;
/// use epigrowth_phase_type::{Compartments, State};
/// use epigrowth_profile::{Contacts, Profile};
///
/// // Transmission at rate 0.75 races recovery at rate 0.25, and wins three times in four.
/// let seir = Compartments::new([
///     State::new("E").to("I", 0.5),
///     State::new("I").rate(0.75).recovery(0.25),
/// ])?;
/// let first = seir.transform(Contacts::First, 1.0)?.at(Argument::ZERO)?;
/// assert!((first.value() - 0.75).abs() < 1e-12);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Compartments {
    pub(crate) chain: Chain,
    /// The names of all the states, as they were listed.
    names: Vec<String>,
}

impl Compartments {
    /// The profile with these states.
    ///
    /// # Errors
    ///
    /// If there is no state, two share a name, a move leads to no other state, a number is negative
    /// or not finite, or the starting probabilities do not sum to 1.
    pub fn new(states: impl IntoIterator<Item = State>) -> Result<Self, InvalidState> {
        let states: Vec<State> = states.into_iter().collect();
        let names = StateNames::new("state", states.iter().map(|state| &*state.name).collect())?;
        let starts = names.starts(&states.iter().map(|state| state.start).collect::<Vec<_>>())?;
        let node = |(index, (state, start)): (usize, (&State, f64))| {
            Ok(Phase {
                start,
                rate: names.number(index, "rate", state.rate)?,
                exit: names.number(index, "recovery", state.recovery)?,
                moves: names.moves(index, "to", &state.moves, 0)?,
            })
        };
        let nodes: Result<Vec<Phase>, _> =
            states.iter().zip(starts).enumerate().map(node).collect();
        Ok(Self {
            chain: Chain::pruned(&nodes?),
            names: states.into_iter().map(|state| state.name).collect(),
        })
    }

    /// The profile with these states, whose numbers are taken to be valid.
    #[doc(hidden)]
    pub fn of_phases(phases: &[Phase]) -> Self {
        Self { chain: Chain::pruned(phases), names: Vec::new() }
    }

    /// The name of the state at this index of the chain, if states have names.
    fn name(&self, state: usize) -> Option<&str> {
        self.names.get(self.chain.written_indices[state]).map(String::as_str)
    }

    fn resolvent(&self, of: Contacts, scale: f64) -> Result<Resolvent<'_>, Error> {
        Resolvent::new(&self.chain, if of == Contacts::First { scale } else { 0.0 })
    }
}

impl Profile for Compartments {
    fn transform(&self, of: Contacts, scale: f64) -> Result<Box<dyn Transform + '_>, Error> {
        Ok(Box::new(Scaled::new(self.resolvent(of, scale)?, scale.ln())))
    }

    fn is_exact(&self) -> bool {
        true
    }

    fn with_turnover(&self) -> Option<WithTurnover<'_>> {
        Some(Box::new(|scale, turnover| {
            Ok(Box::new(partners::transform(&self.chain.nodes, scale, turnover)?))
        }))
    }

    fn sampler(&self, _: Fineness) -> Result<Box<dyn Sampler + '_>, Error> {
        Ok(sampler_from_fn((Vec::new(), Vec::new()), |(pieces, entries), chance| {
            walk::draw(&self.chain, &self.names, pieces, entries, chance)
        }))
    }

    fn stage_names(&self) -> &[String] {
        &self.names
    }

    fn split_at(&self, stage: &str) -> Option<Split> {
        let nodes = &self.chain.nodes;
        Some(split::at(nodes, (0..nodes.len()).find(|&state| self.name(state) == Some(stage))))
    }

    fn course(&self) -> Option<Course> {
        Some(Course::of_phases(&self.chain.nodes, |state| self.name(state)))
    }

    fn totals(&self) -> Option<Totals> {
        (self.chain.nodes.len() <= totals::MAX_STATES).then(|| totals::from_transform(self))?
    }

    fn phases(&self) -> Option<Vec<Phase>> {
        Some(self.chain.nodes.clone())
    }

    fn intervals(&self, of: Contacts, scale: f64) -> Result<Cumulative, Error> {
        absorption::distribution(&self.resolvent(of, scale)?.given_a_contact()?)
    }
}
