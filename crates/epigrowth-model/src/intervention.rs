//! Measures against an epidemic. Under them a model is an ordinary model, with more groups and a wrapped profile.

mod effect;
mod isolation;
mod vaccination;

use std::fmt::{self, Display};
use std::sync::Arc;

use epigrowth_profile::Rescaled;
use epigrowth_text::{list, suggestion};

pub use self::effect::Effect;
pub use self::isolation::Isolation;
pub use self::vaccination::Vaccination;
use crate::error::Error;
use crate::network::Network;
use crate::population::{Layer, Pattern, Population};
use crate::process::Process;

/// Measures that are in place from the start of an epidemic. The default has none.
///
/// ```
/// use epigrowth_degree::Poisson;
/// use epigrowth_model::{Intervention, Model, Target, Vaccination};
/// use epigrowth_profile::{Gamma, Sir};
///
/// let model = Model::on_network(Poisson::new(8.0)?, Sir::new(1.0, Gamma::exponential_from_mean(4.0)?)?);
/// let vaccines = Intervention::default().vaccination(Vaccination::new(0.5).efficacy(0.8));
/// let solution = model.calibrate([Target::R0(3.0)])?.with_intervention(vaccines)?.solve()?;
///
/// // Two in five are immune.
/// assert!((solution.intervention.unwrap().r0.unwrap() - 1.8).abs() < 1e-9);
/// # Ok::<(), epigrowth_model::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Intervention {
    /// Each with the name of its layer, unless it is for them all.
    strengths: Vec<(Option<String>, f64)>,
    vaccination: Option<Vaccination>,
    isolation: Option<Isolation>,
}

/// Why an [`Intervention`] does not fit a model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InvalidIntervention {
    path: Vec<String>,
    problem: String,
}

type Checked<T> = Result<T, InvalidIntervention>;

/// The name that a lone network has as a layer.
const NETWORK: &str = "network";

impl Intervention {
    /// Multiplies the hazard of every contact.
    pub fn strength(mut self, factor: f64) -> Self {
        self.strengths.push((None, factor));
        self
    }

    /// Multiplies the hazard of every contact on one layer.
    pub fn strength_on(mut self, layer: impl Into<String>, factor: f64) -> Self {
        self.strengths.push((Some(layer.into()), factor));
        self
    }

    /// Vaccinates people before the epidemic begins.
    pub fn vaccination(self, vaccination: Vaccination) -> Self {
        Self { vaccination: Some(vaccination), ..self }
    }

    /// Isolates cases.
    pub fn isolation(self, isolation: Isolation) -> Self {
        Self { isolation: Some(isolation), ..self }
    }

    /// `process` under this intervention. What changes nothing leaves the process unmarked.
    pub(crate) fn applied_to(&self, process: &Process) -> Checked<Process> {
        let mut process = process.clone();
        self.weaken(&mut process)?;
        if let Some(isolation) = &self.isolation {
            isolation.apply(&mut process)?;
        }
        if let Some(vaccination) = &self.vaccination {
            vaccination.apply(&mut process)?;
        }
        Ok(process)
    }

    fn weaken(&self, process: &mut Process) -> Checked<()> {
        let names = layer_names(process);
        let mut factors = vec![1.0; names.len().max(1)];
        for (layer, factor) in &self.strengths {
            let path: Vec<&str> = ["strength"].into_iter().chain(layer.as_deref()).collect();
            if !(0.0..f64::INFINITY).contains(factor) {
                let problem =
                    format!("must be a finite number, 0 or more, such as 0.6; got {factor}");
                return Err(InvalidIntervention::new(&path, problem));
            }
            match layer {
                Some(name) => factors[index_of(name, &names, "layer", &path)?] *= factor,
                None => factors.iter_mut().for_each(|own| *own *= factor),
            }
        }
        if factors.iter().all(|&factor| factor == 1.0) {
            return Ok(());
        }

        let too_large =
            || InvalidIntervention::new(&["strength"], "is too large; take a smaller one");
        if let Some(population) = &process.population {
            let mut layers = population.structure().layers().to_vec();
            layers.iter_mut().zip(factors).for_each(|(layer, factor)| layer.strength *= factor);
            process.population = Some(population.with_layers(layers).map_err(|_| too_large())?);
        } else {
            let profile = Rescaled::new(Arc::clone(process.unrounded()), factors[0], 1.0);
            let set =
                profile.and_then(|own| process.set_profile(Arc::new(own), process.time_step()));
            set.map_err(|_| too_large())?;
        }
        process.is_changed = true;
        Ok(())
    }
}

/// The groups and layers of a process. One network is one layer, without any weights, and homogeneous mixing has none.
fn population_of(process: &Process) -> Checked<Population> {
    if let Some(population) = &process.population {
        return Ok(population.clone());
    }
    let on_edges = |network: &Network| {
        let degrees = match network.graph().filter(|_| network.has_weights()) {
            Some(graph) => graph.degrees().clone().into(),
            None => network.clone(),
        };
        Layer::edges(NETWORK, Pattern::degrees(degrees))
    };
    let layer = process.network.as_ref().map(on_edges);
    Population::new([], layer)
        .map_err(|cause| InvalidIntervention::new(&[], format!("fails: {cause}")))
}

/// Whether `population` has groups or layers that somebody named, and is not only a vaccinated network of the
/// `baseline`.
pub(crate) fn is_named(population: &Population, baseline: &Process) -> bool {
    baseline.population.is_some()
        || !population.groups().is_empty()
        || population.layers().iter().any(|name| name != NETWORK)
}

fn layer_names(process: &Process) -> Vec<String> {
    match &process.population {
        Some(population) => population.layers().to_vec(),
        None => process.network.iter().map(|_| NETWORK.into()).collect(),
    }
}

/// The index of `name` among the `known` names of a `kind` of thing. `path` is that of the key that gives it.
fn index_of(name: &str, known: &[String], kind: &str, path: &[&str]) -> Checked<usize> {
    known.iter().position(|known| known == name).ok_or_else(|| {
        let hint = suggestion(name, known.iter().map(String::as_str));
        let remedy = match known {
            [] => format!("the model has no {kind}s, so leave the name out"),
            _ => format!("name {}", list(known.iter().take(8), "or")),
        };
        InvalidIntervention::new(
            path,
            format!("names {name:?}, which is no {kind}{hint}; {remedy}"),
        )
    })
}

impl InvalidIntervention {
    fn new(path: &[&str], problem: impl Into<String>) -> Self {
        Self { path: path.iter().map(|&key| key.into()).collect(), problem: problem.into() }
    }

    /// The keys that lead to the fault from the `[intervention]` of a model file.
    pub fn path(&self) -> &[String] {
        &self.path
    }
}

impl Display for InvalidIntervention {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("intervention")?;
        self.path.iter().try_for_each(|key| write!(f, ".{key}"))?;
        write!(f, " {}", self.problem)
    }
}

impl std::error::Error for InvalidIntervention {}

impl From<InvalidIntervention> for Error {
    fn from(error: InvalidIntervention) -> Self {
        Self::invalid(error.to_string())
    }
}
