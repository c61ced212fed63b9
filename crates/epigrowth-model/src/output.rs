//! The one key for a result, and its name.

use std::fmt::{self, Display};
use std::str::FromStr;
use std::sync::Arc;

use epigrowth_system::{Error, Population};
use epigrowth_text::{list, suggestion};

use crate::quantity::{Block, Find, Quantity};
use crate::solver::Solver;

/// One result of a model. It parses from its name, which is its path in JSON and its header in a sweep.
///
/// ```
/// use epigrowth_model::{Output, Quantity};
///
/// let output: Output = "intervention.groups.child.final_size".parse()?;
/// assert_eq!((output.quantity(), output.owner()), (Quantity::GroupFinalSize, Some("child")));
/// assert_eq!(Output::intervened(Quantity::R0).to_string(), "intervention.r0");
/// # Ok::<(), epigrowth_model::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Output {
    quantity: Quantity,
    owner: Option<Arc<str>>,
    is_intervened: bool,
}

const INTERVENTION: &str = "intervention.";
const BASELINE: &str = "baseline.";

impl Output {
    /// A quantity of the whole population, under the model's intervention.
    pub fn intervened(quantity: Quantity) -> Self {
        Self { quantity, owner: None, is_intervened: true }
    }

    /// Every result of each group in turn, and then of each layer.
    pub fn of_parts(population: &Population) -> Vec<Self> {
        let mut outputs = Vec::new();
        for block in [Block::Groups, Block::Layers] {
            for (index, name) in block.owners(population).iter().enumerate() {
                let quantities = Quantity::DECLARED.into_iter().filter(|own| own.block() == block);
                let all = quantities.map(|quantity| Self::from(quantity).of(name));
                outputs.extend(all.filter(|output| output.exists_in(population, index)));
            }
        }
        outputs
    }

    /// Every result under an intervention: those of everyone, and then each of these results of groups and layers.
    pub fn all_intervened(of_parts: Vec<Self>) -> impl Iterator<Item = Self> {
        let overall = Quantity::overall().filter(|quantity| quantity.about().is_intervened);
        overall.map(Self::from).chain(of_parts).map(|own| Self { is_intervened: true, ..own })
    }

    /// This result, for the group or the layer with this name.
    #[must_use]
    pub fn of(self, owner: &str) -> Self {
        Self { owner: Some(owner.into()), ..self }
    }

    /// Another quantity of the same epidemic.
    #[must_use]
    pub fn with_quantity(&self, quantity: Quantity) -> Self {
        Self { quantity, ..self.clone() }
    }

    /// This result with no intervention.
    #[must_use]
    pub fn baseline(&self) -> Self {
        Self { is_intervened: false, ..self.clone() }
    }

    /// What the result measures.
    pub fn quantity(&self) -> Quantity {
        self.quantity
    }

    /// The name of the group or the layer that the result is about, if it is about one.
    pub fn owner(&self) -> Option<&str> {
        self.owner.as_deref()
    }

    /// Whether the result is found with the model's intervention in place, if there is one.
    pub fn is_intervened(&self) -> bool {
        self.is_intervened
    }

    /// For a doubling time, the growth rate that it comes from.
    pub fn rate(&self) -> Option<Self> {
        self.quantity.rate().map(|rate| self.with_quantity(rate))
    }

    /// The name of the result's standard error, such as `network.standard_error.r0`, if it can have one.
    pub fn error_name(&self) -> Option<String> {
        let (table, key) = self.path();
        self.quantity.about().has_error.then(|| format!("{table}standard_error.{key}"))
    }

    /// The value that a solver finds for this result, whether or not its model is under an intervention.
    #[inline]
    pub(crate) fn find(&self, solver: &mut Solver<'_>) -> Result<Option<f64>, Error> {
        let Find::OfPart(find) = self.quantity.finder() else { return self.quantity.find(solver) };
        let index = self.index_in(solver.view.population)?;
        if self.exists_in(solver.view.population, index) { find(solver, index) } else { Ok(None) }
    }

    fn exists_in(&self, population: &Population, index: usize) -> bool {
        self.quantity.about().exists_where.is_none_or(|exists| exists(population, index))
    }

    fn index_in(&self, population: &Population) -> Result<usize, Error> {
        let block = self.quantity.block();
        let names = block.owners(population);
        let owner = self.owner().unwrap_or_default();
        names.iter().position(|name| name == owner).ok_or_else(|| {
            let hint = suggestion(owner, names.iter().map(String::as_str));
            let (output, block) = (self.baseline(), block.name());
            let message = format!(
                "there is no result {output}, since none of the model's {block} is {owner:?}{hint}"
            );
            Error::invalid(message).structural()
        })
    }

    /// The path of the JSON object that holds the result and its `standard_error`, and the result's key there.
    fn path(&self) -> (String, &'static str) {
        let block = self.quantity.block();
        let side = if self.is_intervened { INTERVENTION } else { "" };
        let table = match (block, self.owner()) {
            (Block::Peak, _) if self.is_intervened => return (String::new(), self.quantity.name()),
            (Block::Peak, _) => return (BASELINE.into(), self.quantity.name()),
            (_, Some(owner)) => format!("{side}{}.{owner}.", block.name()),
            (Block::Network, None) if self.is_intervened => side.into(),
            _ => format!("{}.", block.name()),
        };
        (table, self.quantity.key())
    }

    /// Every result that has a name, with this `owner` for those of a group or a layer.
    fn named(owner: &str) -> impl Iterator<Item = Self> {
        let is_of_part = |own: &Quantity| matches!(own.finder(), Find::OfPart(_));
        let quantities = Quantity::BY_COLUMN.into_iter();
        let of_parts: Vec<_> =
            quantities.clone().filter(is_of_part).map(|own| Self::from(own).of(owner)).collect();
        let others = quantities.filter(move |own| !is_of_part(own)).map(Self::from);
        let peaks = others.clone().filter(|own| own.quantity.block() == Block::Peak);
        let baselines = peaks.map(|own| own.baseline());
        others.chain(baselines).chain(of_parts.clone()).chain(Self::all_intervened(of_parts))
    }
}

/// A critical value and a peak are under any intervention, and the other quantities are without it.
impl From<Quantity> for Output {
    #[inline]
    fn from(quantity: Quantity) -> Self {
        let is_intervened = matches!(quantity.block(), Block::Critical | Block::Peak);
        Self { quantity, owner: None, is_intervened }
    }
}

impl From<&Self> for Output {
    #[inline]
    fn from(output: &Self) -> Self {
        output.clone()
    }
}

impl Display for Output {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (table, key) = self.path();
        write!(f, "{table}{key}")
    }
}

impl FromStr for Output {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let inner = name.strip_prefix(INTERVENTION).unwrap_or(name);
        let owner = inner.split_once('.').and_then(|(_, rest)| rest.rsplit_once('.'));
        let mut all = Self::named(owner.map_or("NAME", |(owner, _)| owner));
        all.find(|output| output.to_string() == name).ok_or_else(|| unknown(name))
    }
}

/// The error for a `name` that no result has. It lists those of the kind that the name seems to ask for.
fn unknown(name: &str) -> Error {
    let inner = name.strip_prefix(INTERVENTION).unwrap_or(name);
    let (opening, is_alike): (_, fn(&Output) -> bool) = match inner.split('.').next() {
        Some("groups" | "layers") => {
            ("those of groups and layers are", |own| own.owner.is_some() && !own.is_intervened)
        }
        _ if inner != name => {
            ("an intervention has", |own| own.is_intervened && own.quantity.block().is_overall())
        }
        Some("peak" | "baseline") => ("a curve has", |own| own.quantity.block() == Block::Peak),
        _ => ("there are", |own| !own.is_intervened && own.quantity.block().is_overall()),
    };
    let known: Vec<String> =
        Output::named("NAME").filter(is_alike).map(|own| own.to_string()).collect();
    let hint = suggestion(name, known.iter().map(String::as_str));
    Error::invalid(format!("no result is named {name:?}{hint}; {opening} {}", list(&known, "and")))
}
