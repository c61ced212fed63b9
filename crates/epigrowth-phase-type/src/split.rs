//! Compartments, taken apart at the first entry into one of their states.

use std::sync::Arc;

use epigrowth_lotka_euler::{Error, Transform};
use epigrowth_profile::{Arrivals, Contacts, Cumulative, Phase, Split};

use crate::chain::Chain;
use crate::resolvent::Resolvent;
use crate::{Compartments, absorption};

/// The states that lead to one, before it is first entered.
#[derive(Debug)]
struct Approach {
    /// The chain whose "contacts" are the entries.
    chain: Chain,
    /// The true rate of contacts in each state of that chain.
    rates: Vec<f64>,
}

/// The chain on either side of the state with this index. With none, all of it comes before.
pub(crate) fn at(nodes: &[Phase], entered: Option<usize>) -> Split {
    let changed = |change: &dyn Fn(bool, &Phase) -> Phase| -> Vec<Phase> {
        nodes.iter().enumerate().map(|(index, node)| change(Some(index) == entered, node)).collect()
    };
    let ended = |node: &Phase| Phase { rate: 0.0, moves: Vec::new(), ..*node };
    let entering = |node: &Phase| {
        node.moves
            .iter()
            .filter(|&&(to, _)| Some(to) == entered)
            .fold(0.0, |sum, (_, rate)| sum + rate)
    };
    let before = changed(&|is_it, node| if is_it { ended(node) } else { node.clone() });
    let rest = changed(&|is_it, node| Phase { start: f64::from(is_it), ..node.clone() });
    let approach: Vec<Phase> =
        before.iter().map(|node| Phase { rate: entering(node), ..node.clone() }).collect();
    let chain = Chain::pruned(&approach);
    let rates = chain.written_indices.iter().map(|&index| nodes[index].rate).collect();
    Split {
        before: Arc::new(Compartments::of_phases(&before)),
        start: entered.map_or(0.0, |index| nodes[index].start),
        arrivals: Arc::new(Approach { chain, rates }),
        rest: Arc::new(Compartments::of_phases(&rest)),
        infectivity: 1.0,
        time: 1.0,
    }
}

impl Approach {
    fn resolvent(&self, of: Contacts, scale: f64) -> Result<Resolvent<'_>, Error> {
        let used_up = if of == Contacts::First { scale } else { 0.0 };
        Resolvent::with_losses(&self.chain, |state| used_up * self.rates[state])
    }
}

impl Arrivals for Approach {
    fn transform(&self, of: Contacts, scale: f64) -> Result<Box<dyn Transform + '_>, Error> {
        Ok(Box::new(self.resolvent(of, scale)?))
    }

    fn times(&self, of: Contacts, scale: f64) -> Result<Cumulative, Error> {
        absorption::distribution(&self.resolvent(of, scale)?.given_a_contact()?)
    }
}
