use std::sync::Arc;

use epigrowth_branching::Part;
use epigrowth_degree::Selection;
use epigrowth_text::list;

use super::{Checked, InvalidIntervention, index_of, population_of};
use crate::population::Population;
use crate::process::{Process, VaccinatedGraph};

/// A vaccine, and who has had it. Unless told otherwise it is perfect, and given at random.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Vaccination {
    coverage: Coverage,
    efficacy: f64,
    is_leaky: bool,
    priority: Priority,
}

#[derive(Clone, Debug, PartialEq)]
enum Coverage {
    Everywhere(f64),
    ByGroup(Vec<(String, f64)>),
}

#[derive(Clone, Debug, PartialEq)]
enum Priority {
    Random,
    /// In the layer with this name, or else in the only one.
    Degree(Option<String>),
}

/// A share of a group below this is only rounding.
const NOBODY: f64 = 1e-14;

impl Vaccination {
    /// Vaccinates the share `coverage` of every group.
    pub fn new(coverage: f64) -> Self {
        Self::of(Coverage::Everywhere(coverage))
    }

    /// A share of each named group, and none of any other.
    pub fn by_group(coverages: impl IntoIterator<Item = (impl Into<String>, f64)>) -> Self {
        let named = coverages.into_iter().map(|(name, coverage)| (name.into(), coverage));
        Self::of(Coverage::ByGroup(named.collect()))
    }

    fn of(coverage: Coverage) -> Self {
        Self { coverage, efficacy: 1.0, is_leaky: false, priority: Priority::Random }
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
    pub(super) fn apply(&self, process: &mut Process) -> Checked<()> {
        if process.vaccinated.is_some() {
            let problem = "cannot be added to another on a graph; give the two as one";
            return Err(InvalidIntervention::new(&["vaccination"], problem));
        }
        let population = population_of(process)?;
        let coverages = self.coverages(&population)?;
        require_share(self.efficacy, &["vaccination", "efficacy"])?;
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

        process.is_changed = true;
        if let Some(network) = process.network.clone().filter(|own| own.graph().is_some()) {
            let vaccinated = match layer {
                Some(layer) => busiest(&population, layer, 0, coverages[0])?,
                None => Selection::at_random(coverages[0]),
            };
            let protected = vaccinated.map(|chance| take * chance);
            process.vaccinated =
                Some(Arc::new(VaccinatedGraph { network, protected, susceptibility }));
        }
        if process.spread().has_weights() {
            return Ok(());
        }
        process.population = Some(population.split(&parts).map_err(|cause| {
            let remedy =
                "make it all-or-nothing, or give the groups fewer different susceptibilities";
            InvalidIntervention::new(
                &["vaccination"],
                format!("cannot be solved: {cause}; {remedy}"),
            )
        })?);
        process.network = None;
        Ok(())
    }

    /// The coverage of each named group, or of everyone.
    fn coverages(&self, population: &Population) -> Checked<Vec<f64>> {
        let mut coverages = vec![0.0; population.groups().len().max(1)];
        match &self.coverage {
            Coverage::Everywhere(coverage) => {
                coverages.fill(require_share(*coverage, &["vaccination", "coverage"])?);
            }
            Coverage::ByGroup(named) => {
                for (name, coverage) in named {
                    let path = ["vaccination", "coverage", name];
                    let index = index_of(name, population.groups(), "group", &path)?;
                    coverages[index] = require_share(*coverage, &path)?;
                }
            }
        }
        Ok(coverages)
    }

    /// The index of the layer whose degrees decide who comes first, if any does.
    fn ranking_layer(&self, population: &Population) -> Checked<Option<usize>> {
        let problem = match (&self.priority, population.layers()) {
            (Priority::Random, _) => return Ok(None),
            (Priority::Degree(Some(name)), names) => {
                return index_of(name, names, "layer", &["vaccination", "layer"]).map(Some);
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
        Err(InvalidIntervention::new(&["vaccination", "priority"], problem))
    }
}

fn busiest(population: &Population, layer: usize, group: usize, share: f64) -> Checked<Selection> {
    population.structure().layers()[layer].busiest(group, share).ok_or_else(|| {
        InvalidIntervention::new(
            &["vaccination", "priority"],
            "is by degree, which needs the whole distribution of degrees up to at most a million, and not only \
             its moments; use \"negative-binomial\" with the same mean and variance, or vaccinate at random",
        )
    })
}

fn require_share(share: f64, path: &[&str]) -> Checked<f64> {
    if (0.0..=1.0).contains(&share) {
        return Ok(share);
    }
    let problem = format!("must lie between 0 and 1, such as 0.6 for 60%; got {share}");
    Err(InvalidIntervention::new(path, problem))
}
