//! Groups of people and the layers on which they meet, by name.

mod attack_rate;
mod census;
mod drawn_totals;
mod fault;
mod group;
mod layer;
mod living_together;
mod makeup;
mod matrix;
mod parts;
mod pattern;
mod reciprocity;
mod sizes;

use std::borrow::Cow;
use std::sync::{Arc, LazyLock, OnceLock};

use epigrowth_branching::{
    self as branching, Infection, Kernel, Repeats, Structure, Stubs, WeightedGraph,
};
use epigrowth_profile::Contacts;

pub use self::census::in_bands;
pub use self::group::Group;
pub use self::layer::Layer;
pub use self::makeup::Makeup;
pub use self::matrix::Matrix;
pub use self::pattern::Pattern;
pub use self::reciprocity::{MatrixValues, Participants};
use crate::error::Error;
use crate::network::Network;
use crate::note::Note;

/// Groups, such as ages or sexes, and layers, each of which is one way of meeting people.
///
/// ```
/// use epigrowth_system::{Group, Layer, Pattern, Population};
///
/// // Each sex meets only the other, and men are four times as infectious.
/// let groups = [Group::new("women"), Group::new("men").infectivity(4.0)];
/// let partners = Layer::casual("partners", Pattern::matrix(vec![vec![0.0, 3.0], vec![3.0, 0.0]]));
/// assert_eq!(Population::new(groups, [partners])?.groups(), ["women", "men"]);
/// # Ok::<(), epigrowth_system::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Population(Arc<Compiled>);

#[derive(Clone, Debug)]
struct Compiled {
    /// The names of the groups and layers. With none, everyone is in one group, or on one casual layer.
    group_names: Vec<String>,
    /// The groups as they were given, but for any regrouping of their ages.
    given_groups: Vec<Group>,
    layer_names: Cow<'static, [String]>,
    is_named: bool,
    /// For each layer, the secondary attack rate that pins its strength, if one does.
    attack_rates: Vec<Option<f64>>,
    /// The indices of the layers of households.
    households: Vec<usize>,
    notes: Vec<Note>,
    network: Option<Network>,
    /// If the groups of the structure are only parts of those that are named, the index of each one's own.
    owners: Vec<usize>,
    /// The population before it was divided into the immune and the rest, if it was.
    naive: Option<Population>,
    form: Form,
    has: LayerKinds,
    /// That of one network is made only when it is needed, since a growth rate takes less time than that.
    structure: OnceLock<Arc<Structure>>,
}

/// The quickest way to fill the next-generation matrix.
#[derive(Clone, Debug)]
enum Form {
    /// One entry: so many stubs, times a transform of these contacts.
    Scalar(f64, Contacts),
    /// A row for each direction of each edge of a graph.
    Weighted(Arc<WeightedGraph>),
    /// A row for each type of case in the structure.
    Types,
}

/// The kinds of layer that a population has.
#[derive(Clone, Copy, Debug)]
struct LayerKinds {
    edges: bool,
    casual: bool,
    cliques: bool,
    turnover: bool,
}

/// The names of the layers where there is only a network.
static NETWORK: LazyLock<[String; 1]> = LazyLock::new(|| [Population::NETWORK.into()]);

const MAX_GROUPS: usize = 500;
const MAX_LAYERS: usize = 20;
/// The work grows with the cube of groups times layers.
const MAX_TYPES: usize = 2000;

impl Population {
    /// The name that a model's network has as a layer.
    pub const NETWORK: &str = "network";

    /// With no groups, everyone is alike. With no layers, every contact is with a new person.
    ///
    /// Groups that are named as ages are summed into the bands of a contact matrix that has fewer.
    ///
    /// # Errors
    ///
    /// If a name is repeated, a number is out of range, a layer does not fit the groups, or there are
    /// over 500 groups, 20 layers, or 2,000 of the two multiplied.
    pub fn new(
        groups: impl IntoIterator<Item = Group>,
        layers: impl IntoIterator<Item = Layer>,
    ) -> Result<Self, Error> {
        let mut layers: Vec<Layer> = layers.into_iter().collect();
        let mut groups = in_bands(groups.into_iter().collect(), None, &layers)?;
        let given_groups = groups.clone();
        let group_names: Vec<String> = groups.iter().map(|group| group.name.clone()).collect();
        let layer_names: Vec<String> = layers.iter().map(|layer| layer.name.clone()).collect();
        check_size(groups.len(), layers.len())?;
        check_names(&group_names, "group")?;
        check_names(&layer_names, "layer")?;
        if groups.is_empty() {
            groups.push(Group::new("everyone"));
        }
        if layers.is_empty() {
            layers.push(Layer::casual("all", Pattern::contacts(1.0)));
        }

        group::checked(&groups)?;
        let mut notes = Vec::from_iter(census::note(&groups));
        notes.extend(sizes::from_compositions(&mut groups, &layers)?);
        let plain_groups = group::checked(&groups)?;
        let layer = |layer: &Layer| {
            layer
                .among(&groups, &plain_groups, &mut notes)
                .map_err(|fault| fault.in_layer(&layer.name))
        };
        let plain_layers: Vec<_> = layers.iter().map(layer).collect::<Result<_, _>>()?;
        let any = |test: fn(&branching::Layer) -> bool| plain_layers.iter().any(test);
        let has = LayerKinds {
            edges: any(|layer| layer.contacts == Contacts::First),
            casual: any(|layer| layer.contacts == Contacts::All),
            cliques: any(|layer| layer.cliques.is_some()),
            turnover: any(|layer| layer.turnover > 0.0),
        };
        let structure = Structure::new(plain_groups, plain_layers).map_err(|cause| {
            of_all(format!("the groups and layers have numbers that are too extreme: {cause}"))
        })?;
        Ok(Self(Arc::new(Compiled {
            group_names,
            given_groups,
            layer_names: layer_names.into(),
            is_named: true,
            attack_rates: layers.iter().map(|layer| layer.attack_rate).collect(),
            households: (0..layers.len()).filter(|&index| layers[index].is_households()).collect(),
            notes,
            network: None,
            owners: Vec::new(),
            naive: None,
            form: Form::Types,
            has,
            structure: Arc::new(structure).into(),
        })))
    }

    /// People who are all alike, on one layer: this network, or with none, homogeneous mixing.
    #[inline]
    pub fn of_network(network: Option<Network>) -> Self {
        let form = network.as_ref().map_or(Form::Scalar(1.0, Contacts::All), |network| {
            let scalar = || Form::Scalar(network.degrees().excess_degree(), Contacts::First);
            network.with_weights().cloned().map_or_else(scalar, Form::Weighted)
        });
        let edges = network.is_some();
        Self(Arc::new(Compiled {
            group_names: Vec::new(),
            given_groups: Vec::new(),
            layer_names: Cow::Borrowed(&NETWORK[..usize::from(edges)]),
            is_named: false,
            attack_rates: Vec::new(),
            households: Vec::new(),
            notes: Vec::new(),
            network,
            owners: Vec::new(),
            naive: None,
            form,
            has: LayerKinds { edges, casual: !edges, cliques: false, turnover: false },
            structure: OnceLock::new(),
        }))
    }

    /// The next-generation matrix of an infection among these people.
    #[inline]
    pub fn kernel<'a>(&'a self, infection: Infection<'a>, repeats: Repeats) -> Kernel<'a> {
        let scalar = |stubs, contacts| Kernel::of_one_type(infection.profile, stubs, contacts);
        match (&self.0.form, repeats) {
            (&Form::Scalar(stubs, contacts), Repeats::Wasted) => scalar(stubs, contacts),
            (&Form::Scalar(stubs, _), Repeats::Ignored) => scalar(stubs, Contacts::All),
            (Form::Weighted(graph), Repeats::Wasted) => Kernel::on_graph(infection, graph),
            (Form::Weighted(graph), Repeats::Ignored) => {
                scalar(graph.stubs(), Contacts::All).with_infectivity(graph.mean_weight())
            }
            (Form::Types, _) => self.structure().kernel(infection, repeats),
        }
    }

    /// The numbers of the groups and layers. A graph is there by its degrees alone.
    pub fn structure(&self) -> &Structure {
        self.0.structure.get_or_init(|| {
            let (contacts, stubs) = match &self.0.network {
                Some(network) => (Contacts::First, Stubs::Varied(network.shared_degrees())),
                None => (Contacts::All, Stubs::Even(1.0)),
            };
            Arc::new(Structure::of_one_layer(contacts, stubs))
        })
    }

    /// The network, if it is the only layer and there are no groups. Under a vaccine, only a given graph is still one.
    pub fn network(&self) -> Option<&Network> {
        self.0.network.as_ref()
    }

    /// The names of the groups, if any were given.
    pub fn groups(&self) -> &[String] {
        &self.0.group_names
    }

    /// The groups as they were given, but for any regrouping of their ages.
    pub fn given_groups(&self) -> &[Group] {
        &self.0.given_groups
    }

    /// The names of the layers. Homogeneous mixing has none.
    pub fn layers(&self) -> &[String] {
        &self.0.layer_names
    }

    /// This population, if it was made of groups and layers, whose names results and logs then give.
    pub fn named(&self) -> Option<&Self> {
        self.0.is_named.then_some(self)
    }

    /// What the profile is multiplied by on this layer. In a model, that is what any attack rate came to.
    pub fn strength(&self, layer: &str) -> Option<f64> {
        let index = self.layers().iter().position(|name| name == layer)?;
        Some(self.structure().layers()[index].strength)
    }

    /// Whether the next-generation matrix was known from the start to have one entry, since everyone is alike and
    /// so is every edge.
    pub fn is_scalar(&self) -> bool {
        matches!(self.0.form, Form::Scalar(..))
    }

    /// Whether the one layer is a graph whose edges have weights.
    pub fn has_weights(&self) -> bool {
        matches!(self.0.form, Form::Weighted(_))
    }

    /// Whether any layer has contacts that last.
    pub fn has_edges(&self) -> bool {
        self.0.has.edges
    }

    /// Whether on any layer every contact is with a new person.
    pub fn has_casual_contacts(&self) -> bool {
        self.0.has.casual
    }

    /// Whether any layer is of households or cliques.
    pub fn has_cliques(&self) -> bool {
        self.0.has.cliques
    }

    /// Whether partners change on any layer.
    pub fn has_turnover(&self) -> bool {
        self.0.has.turnover
    }

    /// What these people have, if anything, that leaves no equation for an epidemic beyond its early phase.
    pub fn only_early(&self) -> Option<&'static str> {
        let causes =
            [(self.has_turnover(), "partners change"), (self.has_weights(), "edges have weights")];
        causes.into_iter().find_map(|(holds, cause)| holds.then_some(cause))
    }

    /// Whether an attack rate pins some layer, whose hazards then stay as they are when the profile is scaled.
    pub fn has_pins(&self) -> bool {
        self.0.attack_rates.iter().any(Option::is_some)
    }

    /// Whether attack rates set the strength of every layer, so that the profile's own scale is idle.
    pub fn is_all_pinned(&self) -> bool {
        self.has_pins() && self.0.attack_rates.iter().all(Option::is_some)
    }

    /// Whether the layer at this index is of households.
    pub fn is_households(&self, layer: usize) -> bool {
        self.0.households.contains(&layer)
    }

    /// What a reader of the theory's results should know about the groups and layers.
    pub fn notes(&self) -> Vec<Note> {
        self.network().map_or_else(|| self.0.notes.clone(), Network::notes)
    }

    /// This population, once the profile is multiplied by `factor`. Pinned layers keep their hazards.
    pub(crate) fn under_scale(&self, factor: f64) -> Result<Self, Error> {
        if !self.has_pins() || factor == 1.0 {
            return Ok(self.clone());
        }
        self.with_layers(|_, layer| layer.strength /= if layer.is_pinned { factor } else { 1.0 })
    }

    /// This population, in a time whose unit is `time` long.
    ///
    /// # Errors
    ///
    /// If a rate of turnover is then out of range.
    pub fn in_units_of(&self, time: f64) -> Result<Self, Error> {
        self.with_layers(|_, layer| layer.turnover *= time)
    }

    /// This population, with a `change` to the numbers of each layer, which is also given the layer's index.
    pub(crate) fn with_layers(
        &self,
        change: impl Fn(usize, &mut branching::Layer) + Copy,
    ) -> Result<Self, Error> {
        let mut layers = self.structure().layers().to_vec();
        layers.iter_mut().enumerate().for_each(|(index, layer)| change(index, layer));
        let structure = Structure::new(self.structure().groups().to_vec(), layers)
            .map_err(|cause| Error::out_of_reach("the strength of a layer", &cause))?;
        let naive = self.0.naive.as_ref().map(|naive| naive.with_layers(change)).transpose()?;
        Ok(Self(Arc::new(Compiled { naive, ..self.with_structure(structure) })))
    }

    fn with_structure(&self, structure: Structure) -> Compiled {
        Compiled { form: Form::Types, structure: Arc::new(structure).into(), ..(*self.0).clone() }
    }
}

/// An error that no single group or layer is to blame for.
fn of_all(message: String) -> Error {
    Error::invalid(message).about(["groups"])
}

fn check_size(groups: usize, layers: usize) -> Result<(), Error> {
    if groups <= MAX_GROUPS && layers <= MAX_LAYERS && groups * layers <= MAX_TYPES {
        return Ok(());
    }
    Err(of_all(format!(
        "a model may have {MAX_GROUPS} groups and {MAX_LAYERS} layers, if the two multiplied are at most \
         {MAX_TYPES}; this one has {groups} and {layers}, so merge some"
    )))
}

fn check_names(names: &[String], what: &str) -> Result<(), Error> {
    for (index, name) in names.iter().enumerate() {
        let problem = if name.trim().is_empty() {
            format!("{what} {} has an empty name; give it one", index + 1)
        } else if names[..index].contains(name) {
            format!("two {what}s are named {name:?}; rename or delete one")
        } else {
            continue;
        };
        return Err(Error::invalid(problem).about([&format!("{what}s"), name, "name"]));
    }
    Ok(())
}
