//! Groups of people, and the layers on which they meet.

mod attack_rate;
mod clique_links;
mod cliques;
mod exposure;
mod in_cliques;
mod reach;
mod renewal_equations;
mod scheduled_equations;
mod shares;
mod split;

use std::sync::Arc;

use epigrowth_degree::DegreeDistribution;
use epigrowth_lotka_euler::Error;
use epigrowth_profile::{Contacts, Turnover};

pub use self::clique_links::{CliqueLink, CliqueLinks};
pub use self::cliques::{CliqueSizeError, Cliques, Makeup, PoolMakeup};
pub use self::exposure::FinalSizeError;
pub use self::reach::ByGroup;
pub use self::renewal_equations::RenewalEquations;
pub use self::scheduled_equations::{ByLayer, CliquePressure, ScheduledEquations};
pub use self::shares::Shares;
pub use self::split::{Part, SplitError};
use crate::routes::Pair;
use crate::{Infection, Kernel, Route, Routes, Shape, TransformSpec};

/// People who are alike.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Group {
    /// The size of the group, on any scale.
    pub size: f64,
    /// What the hazard of every contact with one of them is multiplied by.
    pub susceptibility: f64,
    /// What the hazard of every contact that a member makes is multiplied by.
    pub infectivity: f64,
}

/// One way of meeting people.
#[derive(Clone, Debug)]
pub struct Layer {
    /// Which contacts in a stub infect: the first along an edge, or all casual ones.
    pub contacts: Contacts,
    /// The stubs of a person in each group.
    pub stubs: Vec<Stubs>,
    /// For each group, the shares of its stubs that lead to each group. With cliques, it is theirs.
    pub mixing: Arc<[Vec<f64>]>,
    /// The kinds of clique, if each stub is a membership of one.
    pub cliques: Option<Arc<Cliques>>,
    /// The rate at which an edge ends, and each end takes a new partner. It is 0 if edges last.
    pub turnover: f64,
    /// What the profile is multiplied by.
    pub strength: f64,
    /// Whether the layer's strength stays as it is when a kernel's infectivity changes.
    pub is_pinned: bool,
    /// The index of the layer's profile, among those of an [`Infection`].
    pub profile: usize,
}

/// How many edges, units of casual activity or cliques a person has in one layer.
#[derive(Clone, Debug)]
pub enum Stubs {
    /// A Poisson number of edges, or a fixed activity. Being reached by one then says nothing of the rest.
    Even(f64),
    /// A number with this distribution.
    Varied(Arc<dyn DegreeDistribution>),
}

/// What becomes of repeated contacts along an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repeats {
    /// Repeated contacts find the same person, and are wasted.
    Wasted,
    /// Each finds a new person, as under homogeneous mixing.
    Ignored,
}

/// Groups and layers, with the kernels that they make.
#[derive(Debug)]
pub struct Structure {
    groups: Vec<Group>,
    layers: Vec<Layer>,
    types: Vec<Type>,
    /// For each layer, the type of a case in each group who was reached on it, if there can be one.
    types_by_layer: Vec<Vec<Option<usize>>>,
    routes: Routes,
    routes_with_no_repeats: Routes,
}

/// A kind of case.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Type {
    group: usize,
    /// The layer that reached the case, if that bears on its other stubs.
    layer: Option<usize>,
}

impl Stubs {
    /// The mean number that a person has.
    pub fn mean(&self) -> f64 {
        match self {
            Self::Even(mean) => *mean,
            Self::Varied(degrees) => degrees.mean(),
        }
    }
}

impl Layer {
    /// A layer of pairs that last or are casual, on which the first profile acts as it is.
    pub fn pairs(contacts: Contacts, stubs: Vec<Stubs>, mixing: Vec<Vec<f64>>) -> Self {
        Self {
            contacts,
            stubs,
            mixing: mixing.into(),
            cliques: None,
            turnover: 0.0,
            strength: 1.0,
            is_pinned: false,
            profile: 0,
        }
    }

    /// The layer's cliques, if it has any and they keep their people apart from all others.
    fn closed(&self, repeats: Repeats) -> Option<&Cliques> {
        self.cliques.as_deref().filter(|_| repeats == Repeats::Wasted)
    }

    fn kinds(&self) -> &[cliques::Kind] {
        self.cliques.as_ref().map_or(&[], |cliques| &cliques.kinds)
    }

    /// The mean number of others in one stub of a person in `group`.
    fn others(&self, group: usize) -> f64 {
        self.cliques.as_ref().map_or(1.0, |cliques| cliques.others(group))
    }

    /// The mean stubs of a person in `group`, given whether one of them brought the infection.
    fn onward(&self, group: usize, is_reached_here: bool, repeats: Repeats) -> f64 {
        match &self.stubs[group] {
            // With no repeats, nobody is ever used up in a clique, and it is no place that a case came from.
            stubs if self.cliques.is_some() && repeats == Repeats::Ignored => stubs.mean(),
            // Casual activity is not used up by the contact that infected.
            Stubs::Varied(degrees) if is_reached_here => {
                degrees.excess_degree() + f64::from(self.contacts == Contacts::All)
            }
            stubs => stubs.mean(),
        }
    }
}

impl Structure {
    /// Each layer has stubs and a row of mixing for each group, with shares only for groups that have stubs.
    ///
    /// # Errors
    ///
    /// If a number is negative, or a product of them is not finite.
    pub fn new(groups: Vec<Group>, layers: Vec<Layer>) -> Result<Self, Error> {
        let mut types = Vec::new();
        let mut index_of = |wanted: Type| {
            types.iter().position(|&known| known == wanted).unwrap_or_else(|| {
                types.push(wanted);
                types.len() - 1
            })
        };
        let mut types_by_layer = Vec::new();
        for (index, layer) in layers.iter().enumerate() {
            let type_of = |(group, stubs): (usize, &Stubs)| {
                let is_telling = matches!(stubs, Stubs::Varied(_)) || layer.turnover > 0.0;
                let layer = is_telling.then_some(index);
                (stubs.mean() > 0.0).then(|| index_of(Type { group, layer }))
            };
            types_by_layer.push(layer.stubs.iter().enumerate().map(type_of).collect());
        }
        let mut structure = Self {
            groups,
            layers,
            types,
            types_by_layer,
            routes: Routes::new(&[])?,
            routes_with_no_repeats: Routes::new(&[])?,
        };
        structure.routes = structure.find_routes(Repeats::Wasted)?;
        structure.routes.shapes = structure.find_shapes();
        structure.routes_with_no_repeats = structure.find_routes(Repeats::Ignored)?;
        Ok(structure)
    }

    /// One plain group on one layer, which has these `stubs`.
    pub fn of_one_layer(contacts: Contacts, stubs: Stubs) -> Self {
        let reached_on = matches!(stubs, Stubs::Varied(_)).then_some(0);
        let layer = Layer::pairs(contacts, vec![stubs], vec![vec![1.0]]);
        let onward = layer.onward(0, true, Repeats::Wasted);
        Self {
            groups: vec![Group::PLAIN],
            layers: vec![layer],
            types: vec![Type { group: 0, layer: reached_on }],
            types_by_layer: vec![vec![Some(0)]],
            routes: Routes::of_one_type(onward, contacts),
            routes_with_no_repeats: Routes::of_one_type(onward, Contacts::All),
        }
    }

    /// The stubs of a case, if all cases are alike and infect through each independently, as in bond percolation.
    pub fn one_type(&self) -> Option<&Stubs> {
        let [Layer { contacts, stubs, cliques: None, .. }] = &self.layers[..] else { return None };
        let [stubs] = &stubs[..] else { return None };
        (*contacts == Contacts::First || matches!(stubs, Stubs::Even(_))).then_some(stubs)
    }

    /// The structure's groups.
    pub fn groups(&self) -> &[Group] {
        &self.groups
    }

    /// The structure's layers.
    pub fn layers(&self) -> &[Layer] {
        &self.layers
    }

    /// The cliques of every layer that have two people or more.
    pub fn shapes(&self) -> &[Shape] {
        &self.routes.shapes
    }

    /// The kernel of an infection.
    pub fn kernel<'a>(&'a self, infection: Infection<'a>, repeats: Repeats) -> Kernel<'a> {
        let routes = match repeats {
            Repeats::Wasted => &self.routes,
            Repeats::Ignored => &self.routes_with_no_repeats,
        };
        Kernel::of(infection, routes)
    }

    /// The mean number of people whom a person meets, in all layers.
    pub fn mean_contacts(&self) -> f64 {
        let contacts = |group: usize| {
            let on_layer = |layer: &Layer| layer.stubs[group].mean() * layer.others(group);
            self.layers.iter().map(on_layer).sum()
        };
        self.mean_over(|group| group.size, contacts)
    }

    fn find_shapes(&self) -> Vec<Shape> {
        let mut shapes = Vec::new();
        for (index, layer) in self.layers.iter().enumerate() {
            let stubs = self.mean_over(|group| group.size, |group| layer.stubs[group].mean());
            shapes.extend(layer.kinds().iter().map(|kind| Shape {
                clique: Arc::clone(&kind.clique),
                scale: layer.strength * kind.dilution,
                is_pinned: layer.is_pinned,
                profile: layer.profile,
                layer: index,
                memberships: stubs * kind.share,
            }));
        }
        shapes
    }

    fn find_routes(&self, repeats: Repeats) -> Result<Routes, Error> {
        Routes::new(&self.routes_by_layer(repeats).map(|(_, route)| route).collect::<Vec<_>>())
    }

    /// Every route, with the index of its layer.
    fn routes_by_layer(&self, repeats: Repeats) -> impl Iterator<Item = (usize, Route)> {
        let pairs = (0..self.types.len())
            .flat_map(|from| (0..self.layers.len()).map(move |layer| (from, layer)));
        pairs.flat_map(move |(from, layer)| {
            let case = self.types[from];
            let onward = self.layers[layer].onward(case.group, case.layer == Some(layer), repeats);
            // The stub that brought the infection yields too, once it has a new partner.
            let is_renewed = case.layer == Some(layer) && self.layers[layer].turnover > 0.0;
            let routes = move |(partner, spec): (Partner, TransformSpec)| {
                let others =
                    Route { from, to: partner.of_type, stubs: onward * partner.share, spec };
                let turnover = spec.turnover.map(|own| Turnover { is_open: false, ..own });
                let own = Route {
                    stubs: partner.share,
                    spec: TransformSpec { turnover, ..spec },
                    ..others
                };
                [Some(others), is_renewed.then_some(own)].into_iter().flatten()
            };
            self.yields(layer, case.group, repeats)
                .into_iter()
                .flat_map(routes)
                .map(move |route| (layer, route))
        })
    }

    /// Whom one stub of a case in `group` may infect, and by which spec.
    fn yields(
        &self,
        layer: usize,
        group: usize,
        repeats: Repeats,
    ) -> Vec<(Partner, TransformSpec)> {
        let spec = |other: usize| self.spec(layer, group, other, repeats);
        let Some(cliques) = self.layers[layer].closed(repeats) else {
            return self
                .partners(layer, group)
                .map(|partner| (partner, spec(partner.group)))
                .collect();
        };
        let fellows = cliques.fellows[group].iter().filter_map(|fellows| {
            let of_type = self.types_by_layer[layer][fellows.group]?;
            let spec = self.in_clique(layer, spec(fellows.group), fellows.kind, fellows.pair);
            Some((Partner { group: fellows.group, of_type, share: fellows.count }, spec))
        });
        fellows.collect()
    }

    /// The spec between one `pair` in a `kind` of clique on a layer, from that along a `direct` edge.
    fn in_clique(
        &self,
        layer: usize,
        direct: TransformSpec,
        kind: usize,
        pair: usize,
    ) -> TransformSpec {
        let first_shape: usize = self.layers[..layer].iter().map(|layer| layer.kinds().len()).sum();
        let cliques::Kind { clique, dilution, .. } = &self.layers[layer].kinds()[kind];
        let pair = (clique.size() > 2).then_some(Pair { shape: first_shape + kind, index: pair });
        TransformSpec { scale: direct.scale * dilution, pair, ..direct }
    }

    /// Whom a stub of a person in `group` may lead to.
    fn partners(&self, layer: usize, group: usize) -> impl Iterator<Item = Partner> {
        let shares =
            self.layers[layer].mixing[group].iter().zip(&self.types_by_layer[layer]).enumerate();
        let partners = shares.filter_map(|(group, (&share, &of_type))| {
            Some(Partner { group, of_type: of_type?, share })
        });
        partners.filter(|partner| partner.share > 0.0)
    }

    /// What the profile yields in one stub, from a case in one group to a person in another.
    fn spec(&self, layer: usize, from: usize, to: usize, repeats: Repeats) -> TransformSpec {
        let Layer { contacts, turnover, strength, is_pinned, profile, .. } = self.layers[layer];
        let changes = turnover > 0.0 && repeats == Repeats::Wasted;
        TransformSpec {
            contacts: if repeats == Repeats::Wasted { contacts } else { Contacts::All },
            scale: strength * (self.groups[from].infectivity * self.groups[to].susceptibility),
            is_pinned,
            profile,
            turnover: changes.then_some(Turnover { rate: turnover, is_open: true }),
            pair: None,
        }
    }

    /// The mean of a value of each group, with these weights. It is 0 if they all are.
    fn mean_over(&self, weight: impl Fn(&Group) -> f64, value: impl Fn(usize) -> f64) -> f64 {
        let total: f64 = self.groups.iter().map(&weight).sum();
        let weighted =
            self.groups.iter().enumerate().map(|(index, group)| weight(group) * value(index));
        if total > 0.0 { weighted.sum::<f64>() / total } else { 0.0 }
    }
}

impl Group {
    /// A group of size 1, which changes no hazard.
    pub const PLAIN: Self = Self { size: 1.0, susceptibility: 1.0, infectivity: 1.0 };

    /// A weight in proportion to the chance that an outbreak's first case is in this group.
    pub fn seeding(&self) -> f64 {
        self.size * self.susceptibility
    }
}

#[derive(Clone, Copy)]
struct Partner {
    group: usize,
    /// The type that the partner would be as a case.
    of_type: usize,
    /// How many such partners one stub leads to, on average.
    share: f64,
}
