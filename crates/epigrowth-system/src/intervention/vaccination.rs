use std::sync::Arc;

use epigrowth_branching::Part;
use epigrowth_degree::Selection;
use epigrowth_text::list;

use super::{fault, index_of};
use crate::error::Error;
use crate::per_group::{PerGroup, require_share};
use crate::population::Population;
use crate::system::{NodeVaccine, System};

/// A vaccine, and who has had it. Unless told otherwise it is perfect, and given at random.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
#[non_exhaustive]
pub struct Vaccination {
    /// The share who are vaccinated.
    pub coverage: PerGroup,
    /// The share of the vaccinated who are immune, or if the vaccine is leaky, by which their susceptibility falls.
    pub efficacy: f64,
    /// Whether the vaccine protects everyone in part, and not some people wholly.
    pub is_leaky: bool,
    /// Who is vaccinated first.
    pub priority: Priority,
}

/// Who is vaccinated first within a group.
#[derive(Clone, Debug, PartialEq)]
pub enum Priority {
    /// People are picked at random.
    Random,
    /// Those with most contacts come first, in the layer with this name, or else in the only one.
    Degree(Option<String>),
}

/// A share of a group below this is only rounding.
const NOBODY: f64 = 1e-14;

impl Vaccination {
    /// Vaccinates this share of every group, or of each.
    pub fn new(coverage: impl Into<PerGroup>) -> Self {
        Self {
            coverage: coverage.into(),
            efficacy: 1.0,
            is_leaky: false,
            priority: Priority::Random,
        }
    }

    /// A share of each named group, and none of any other.
    pub fn by_group(coverages: impl IntoIterator<Item = (impl Into<String>, f64)>) -> Self {
        let named = coverages.into_iter().map(|(name, coverage)| (name.into(), coverage));
        Self::new(PerGroup::Named(named.collect()))
    }

    /// Makes only this share of the vaccinated immune, and leaves the others as they were.
    pub fn efficacy(self, efficacy: f64) -> Self {
        Self { efficacy, ..self }
    }

    /// Makes nobody immune, but multiplies the susceptibility of all the vaccinated by 1 - efficacy.
    pub fn leaky(self) -> Self {
        Self { is_leaky: true, ..self }
    }

    /// Within each group, vaccinates those with most contacts first. With several layers, name the one that counts.
    pub fn by_degree(self, layer: Option<&str>) -> Self {
        Self { priority: Priority::Degree(layer.map(String::from)), ..self }
    }

    /// Divides each group into those whom the vaccine protects and the rest.
    pub(super) fn apply(&self, system: &mut System) -> Result<(), Error> {
        if system.node_vaccine.is_some() {
            let problem = "cannot be added to another on a graph; give the two as one";
            return Err(fault(&["intervention", "vaccination"], problem));
        }
        let population = system.population.clone();
        let coverages =
            self.coverage.among(&population, &["intervention", "vaccination", "coverage"])?;
        require_share(self.efficacy, &["intervention", "vaccination", "efficacy"])?;
        let layer = self.ranking_layer(&population)?;
        // Those in whom a vaccine fails are like those who never had it.
        let (take, susceptibility) =
            if self.is_leaky { (1.0, 1.0 - self.efficacy) } else { (self.efficacy, 0.0) };

        let mut parts = Vec::new();
        for group in 0..population.structure().groups().len() {
            let coverage = coverages[population.owner(group)];
            let ranked =
                layer.map(|layer| busiest(&population, layer, group, coverage)).transpose()?;
            let part = |susceptibility: f64, chance: &dyn Fn(f64) -> f64| {
                let by_degree = layer.zip(ranked.map(|ranked| ranked.map(chance)));
                Part { group, share: chance(coverage), susceptibility, by_degree }
            };
            parts.push(part(1.0, &|vaccinated| 1.0 - take * vaccinated));
            parts.push(part(susceptibility, &|vaccinated| take * vaccinated));
        }
        parts.retain(|part| part.share > NOBODY);
        if parts.iter().all(|part| part.susceptibility == 1.0) {
            return Ok(());
        }

        system.is_changed = true;
        system.vaccination = Some(Arc::new(self.clone()));
        if population.network().is_some_and(|network| network.graph().is_some()) {
            let vaccinated = match layer {
                Some(layer) => busiest(&population, layer, 0, coverages[0])?,
                None => Selection::at_random(coverages[0]),
            };
            let protected = vaccinated.map(|chance| take * chance);
            system.node_vaccine =
                Some(Arc::new(NodeVaccine { protected, susceptibility, immune: 0.0 }));
        }
        if population.has_weights() {
            return Ok(());
        }
        system.population = population.split(&parts).map_err(|cause| {
            let remedy =
                "make it all-or-nothing, or give the groups fewer different susceptibilities";
            fault(&["intervention", "vaccination"], format!("cannot be solved: {cause}; {remedy}"))
        })?;
        Ok(())
    }

    /// The index of the layer whose degrees decide who comes first, if any does.
    fn ranking_layer(&self, population: &Population) -> Result<Option<usize>, Error> {
        let problem = match (&self.priority, population.layers()) {
            (Priority::Random, _) => return Ok(None),
            (Priority::Degree(Some(name)), names) => {
                return index_of(name, names, "layer", &["intervention", "vaccination", "layer"]).map(Some);
            }
            (Priority::Degree(None), [_]) => return Ok(Some(0)),
            (Priority::Degree(None), []) => {
                "is by degree, but with no network everyone has the same contacts; add one, or leave it out"
                    .into()
            }
            (Priority::Degree(None), names) => format!(
                "is by degree, and there are several layers; set intervention.vaccination.layer to {}",
                list(names, "or")
            ),
        };
        Err(fault(&["intervention", "vaccination", "priority"], problem))
    }
}

fn busiest(
    population: &Population,
    layer: usize,
    group: usize,
    share: f64,
) -> Result<Selection, Error> {
    population.structure().layers()[layer].busiest(group, share).ok_or_else(|| {
        fault(
            &["intervention", "vaccination", "priority"],
            "is by degree, which needs the whole distribution of degrees up to at most a million, and not only \
             its moments; use \"negative-binomial\" with the same mean and variance, or vaccinate at random",
        )
    })
}
