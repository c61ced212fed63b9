//! The one key for a result, and its name.

use std::fmt::{self, Display};
use std::str::FromStr;
use std::sync::Arc;

use epigrowth_curve::{Burden, EpidemicCurve};
use epigrowth_system::{Error, Population, System};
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
const OUTCOMES: &str = ".outcomes.";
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

    /// The results of a whole curve, and then of each outcome by its name and whether it has a stay.
    pub fn of_curve(outcomes: &[(String, bool)]) -> impl Iterator<Item = Self> {
        let of = |block| {
            Quantity::BY_COLUMN.into_iter().filter(move |own| own.block() == block).map(Self::from)
        };
        let of_outcomes = outcomes.iter().flat_map(move |(name, has_stay)| {
            of(Block::Outcomes)
                .filter(|own| *has_stay || !own.needs_a_stay())
                .map(|own| own.of(name))
        });
        of(Block::Curve).chain(of_outcomes)
    }

    /// The names of the outcome and of any group that the result is about, if it is about an outcome.
    pub fn outcome(&self) -> Option<(&str, Option<&str>)> {
        let owner = self.owner().filter(|_| self.quantity.block() == Block::Outcomes)?;
        // A group's name may have a dot in it, and an outcome's may not.
        Some(owner.split_once('.').map_or((owner, None), |(outcome, group)| (outcome, Some(group))))
    }

    fn needs_a_stay(&self) -> bool {
        matches!(self.quantity, Quantity::PeakOccupancy | Quantity::PeakOccupancyTime)
    }

    /// The part of a curve that this result of an outcome is read from.
    pub(crate) fn burden_in<'a>(
        &self,
        curve: &'a mut EpidemicCurve,
        system: &System,
    ) -> Result<&'a Burden, Error> {
        let (name, group) = self.outcome().unwrap_or_default();
        curve.add_outcome(system, name, group.is_some())?;
        let lacks = |cause: String| {
            Error::invalid(format!("there is no result {self}, since {cause}")).structural()
        };
        let burden = curve
            .outcome(name)
            .and_then(|own| group.map_or(Some(&own.everyone), |group| own.group(group)));
        match (burden, group.unwrap_or_default()) {
            (Some(burden), _) if burden.has_stay() || !self.needs_a_stay() => Ok(burden),
            (Some(_), _) => {
                Err(lacks(format!("{name:?} has no stay; give it one, or ask for its peak")))
            }
            (None, group) => {
                let hint = suggestion(group, curve.groups.iter().map(|(name, _)| name.as_str()));
                Err(lacks(format!("none of the model's groups is {group:?}{hint}")))
            }
        }
    }

    /// This result, for the group, the layer or the outcome with this name. An outcome in one group is `OUTCOME.GROUP`.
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
        let side = match (block.is_of_curve(), self.is_intervened) {
            (false, true) => INTERVENTION,
            (true, false) => BASELINE,
            _ => "",
        };
        let table = match (block, self.owner()) {
            (Block::Curve, _) => side.into(),
            _ if let Some((outcome, Some(group))) = self.outcome() => {
                format!("{side}groups.{group}{OUTCOMES}{outcome}.")
            }
            (_, Some(owner)) => format!("{side}{}.{owner}.", block.name()),
            (Block::Network, None) if self.is_intervened => side.into(),
            _ => format!("{}.", block.name()),
        };
        (table, self.quantity.key())
    }

    /// Every result that has a name, with this `owner` for those of a group or a layer.
    fn named(owner: &str) -> impl Iterator<Item = Self> + use<> {
        let is_of_part = |own: &Quantity| matches!(own.finder(), Find::OfPart(_));
        let quantities = Quantity::BY_COLUMN.into_iter();
        let of_parts: Vec<_> =
            quantities.clone().filter(is_of_part).map(|own| Self::from(own).of(owner)).collect();
        let others = quantities
            .filter(move |own| !is_of_part(own) && !own.block().is_of_curve())
            .map(Self::from);
        let of_curve: Vec<_> = Self::of_curve(&[(owner.into(), true)]).collect();
        let baselines: Vec<_> = of_curve.iter().map(Self::baseline).collect();
        others
            .chain(of_curve)
            .chain(baselines)
            .chain(of_parts.clone())
            .chain(Self::all_intervened(of_parts))
    }
}

/// A critical value and the results of a curve are under any intervention, and the other quantities are without it.
impl From<Quantity> for Output {
    #[inline]
    fn from(quantity: Quantity) -> Self {
        let is_intervened =
            matches!(quantity.block(), Block::Critical | Block::Curve | Block::Outcomes);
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
        let inner = name.trim_start_matches(INTERVENTION).trim_start_matches(BASELINE);
        // Both an owner and a key may have dots in them.
        let rest = inner.split_once('.').map_or("", |(_, rest)| rest);
        let owners = rest.rmatch_indices('.').take(2).map(|(end, _)| rest[..end].to_owned());
        let in_group = rest
            .rsplit_once(OUTCOMES)
            .and_then(|(group, key)| Some(format!("{}.{group}", key.split_once('.')?.0)));
        let owners = in_group.into_iter().chain(owners).chain(["NAME".into()]);
        owners
            .flat_map(|owner| Self::named(&owner))
            .find(|output| output.to_string() == name)
            .ok_or_else(|| unknown(name))
    }
}

/// The error for a `name` that no result has. It lists those of the kind that the name seems to ask for.
fn unknown(name: &str) -> Error {
    let inner = name.strip_prefix(INTERVENTION).unwrap_or(name);
    let (opening, is_alike): (_, fn(&Output) -> bool) = match inner.split('.').next() {
        Some("groups" | "layers") if !name.contains(OUTCOMES) => {
            ("those of groups and layers are", |own| own.owner.is_some() && !own.is_intervened)
        }
        _ if inner != name => {
            ("an intervention has", |own| own.is_intervened && own.quantity.block().is_overall())
        }
        _ if name.contains("outcomes") => {
            ("those of an outcome, which may also follow groups.GROUP, are", |own| {
                own.is_intervened && own.quantity.block() == Block::Outcomes
            })
        }
        Some("peak" | "baseline") => ("a curve has", |own| own.quantity.block() == Block::Curve),
        _ => ("there are", |own| !own.is_intervened && own.quantity.block().is_overall()),
    };
    let known: Vec<String> =
        Output::named("NAME").filter(is_alike).map(|own| own.to_string()).collect();
    let hint = suggestion(name, known.iter().map(String::as_str));
    Error::invalid(format!("no result is named {name:?}{hint}; {opening} {}", list(&known, "and")))
}
