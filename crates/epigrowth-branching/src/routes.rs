//! The shape of a kernel: which types lead to which, and by which transform of the profile.

use std::sync::Arc;

use epigrowth_clique::Clique;
use epigrowth_lotka_euler::Error;
use epigrowth_profile::{Contacts, Turnover};
use foldhash::HashMap;

use crate::block::{self, Block, Term};

/// One way in which a case of one type makes cases of another: `stubs` × K(z; `spec.scale`).
///
/// Routes between the same two types add up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Route {
    /// The type of the case, counted from 0.
    pub from: usize,
    /// The type of the people whom the case infects.
    pub to: usize,
    /// The mean number of edges, or of units of casual activity, on which its profile acts.
    pub stubs: f64,
    /// What the profile yields in each.
    pub spec: TransformSpec,
}

/// Specifies one transform of a profile: of which contacts, and at what scale.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TransformSpec {
    /// Which contacts in a stub infect.
    pub contacts: Contacts,
    /// What the profile is multiplied by.
    pub scale: f64,
    /// Whether the scale stays as it is when a kernel's infectivity changes.
    pub is_pinned: bool,
    /// The index of the profile, among those of the infection.
    pub profile: usize,
    /// The stub's turnover, if its partner changes. The first contact with each then infects.
    pub turnover: Option<Turnover>,
    /// The two people that it is about, if others in their clique can carry the infection between them.
    pub(crate) pair: Option<Pair>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Pair {
    pub(crate) shape: usize,
    /// Among the pairs of that shape's clique.
    pub(crate) index: usize,
}

/// The cliques of one layer that have the same outbreaks.
#[derive(Clone, Debug)]
pub struct Shape {
    /// The members of each such clique.
    pub clique: Arc<Clique>,
    /// What the profile is multiplied by in these cliques.
    pub scale: f64,
    /// Whether the cliques' scale stays as it is when a kernel's infectivity changes.
    pub is_pinned: bool,
    /// The index of the cliques' profile, among those of the infection.
    pub profile: usize,
    /// The index of the layer.
    pub layer: usize,
    /// How many of these cliques a person is in, on average.
    pub memberships: f64,
}

impl TransformSpec {
    /// The spec for `contacts` at this `scale`, between two people who have no others in common.
    pub fn new(contacts: Contacts, scale: f64) -> Self {
        Self { contacts, scale, is_pinned: false, profile: 0, turnover: None, pair: None }
    }

    pub(crate) fn scale_at(self, infectivity: f64) -> f64 {
        if self.is_pinned { self.scale } else { self.scale * infectivity }
    }
}

/// Routes that have been sorted out once, for any number of kernels.
#[derive(Debug)]
pub struct Routes {
    /// The radius if every stub infected one person.
    pub(crate) stubs: f64,
    /// The specs that the blocks use, each once.
    pub(crate) specs: Vec<TransformSpec>,
    /// The parts of the matrix that bear on its radius, over `stubs`.
    pub(crate) blocks: Vec<Block>,
    /// The shapes of clique that the specs may be in.
    pub(crate) shapes: Vec<Shape>,
}

impl Routes {
    /// The routes of one type of case, which has this many stubs.
    pub(crate) fn of_one_type(stubs: f64, contacts: Contacts) -> Self {
        let specs = vec![TransformSpec::new(contacts, 1.0)];
        Self { stubs, specs, blocks: vec![Block::unit()], shapes: Vec::new() }
    }

    /// Finds the sets of types that all lead to each other.
    ///
    /// # Errors
    ///
    /// Unless every number of stubs and every scale is finite, and 0 or more.
    pub fn new(routes: &[Route]) -> Result<Self, Error> {
        let is_valid = |number: f64| (0.0..f64::INFINITY).contains(&number);
        if !routes.iter().all(|route| is_valid(route.stubs) && is_valid(route.spec.scale)) {
            let rule = "the stubs and the scale of a route must be finite, and 0 or more";
            return Err(Error::Invalid(rule.into()));
        }
        let count = |route: &Route| Term {
            row: route.from,
            column: route.to,
            spec: 0,
            weight: route.stubs,
        };
        let counts = block::split(routes.iter().map(count).collect())?;
        let stubs = counts.iter().map(|block| block.radius_of_weights).fold(0.0, f64::max);

        let mut distinct = Distinct::default();
        let term = |route: &Route| {
            let (spec, factor) = distinct.index_of(route.spec);
            Term { spec, weight: factor * route.stubs / stubs, ..count(route) }
        };
        let mut blocks = block::split(routes.iter().filter(|_| stubs > 0.0).map(term).collect())?;
        // A spec on no cycle may diverge where the radius does not, so it is left out.
        let mut used = Distinct::default();
        for term in blocks.iter_mut().flat_map(|block| &mut block.terms) {
            (term.spec, _) = used.index_of(distinct.specs[term.spec]);
        }
        Ok(Self { stubs, specs: used.specs, blocks, shapes: Vec::new() })
    }
}

/// Gives each different spec an index.
#[derive(Default)]
pub(crate) struct Distinct {
    pub(crate) specs: Vec<TransformSpec>,
    indices: HashMap<Key, usize>,
}

/// All that tells two specs apart.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    is_casual: bool,
    scale: u64,
    is_pinned: bool,
    profile: usize,
    turnover: Option<(u64, bool)>,
    pair: Option<Pair>,
}

impl Distinct {
    /// The index of a spec, and what that must be multiplied by to give this one.
    ///
    /// All contacts are in proportion to their scale, so one transform serves them all.
    pub(crate) fn index_of(&mut self, spec: TransformSpec) -> (usize, f64) {
        let is_linear = spec.contacts == Contacts::All || spec.scale == 0.0;
        let (spec, factor) = if is_linear {
            (TransformSpec { scale: 1.0, turnover: None, pair: None, ..spec }, spec.scale)
        } else {
            (spec, 1.0)
        };
        let key = Key {
            is_casual: spec.contacts == Contacts::All,
            scale: spec.scale.to_bits(),
            is_pinned: spec.is_pinned,
            profile: spec.profile,
            turnover: spec.turnover.map(|own| (own.rate.to_bits(), own.is_open)),
            pair: spec.pair,
        };
        let index = self.indices.entry(key).or_insert_with(|| {
            self.specs.push(spec);
            self.specs.len() - 1
        });
        (*index, factor)
    }
}
