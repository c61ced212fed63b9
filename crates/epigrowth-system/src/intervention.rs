//! Measures against an epidemic. Under them a model is an ordinary model, with more groups and a wrapped profile.

mod isolation;
mod vaccination;

use std::fmt::{Debug, Display};
use std::sync::Arc;

use epigrowth_profile::Rescaled;
use epigrowth_text::{list, suggestion};

pub use self::isolation::Isolation;
pub use self::vaccination::{Priority, Vaccination};
use crate::error::Error;
use crate::system::System;

/// Measures that are in place from the start of an epidemic. The default has none.
#[derive(Clone, Debug, Default)]
#[must_use]
#[non_exhaustive]
pub struct Intervention {
    /// Changes to the model's own keys, which are made first.
    pub overrides: Option<Arc<dyn Overrides>>,
    /// What hazards are multiplied by, each with the name of its layer unless it is for them all.
    pub strengths: Vec<(Option<String>, f64)>,
    /// The vaccine, if there is one.
    pub vaccination: Option<Vaccination>,
    /// The isolation of cases, if there is any.
    pub isolation: Option<Isolation>,
}

/// New values for some keys of a calibrated model. The crate that knows those keys holds and reads them.
pub trait Overrides: Debug + Send + Sync {
    /// Builds anew each part of the calibrated `system` that has a new value.
    ///
    /// # Errors
    ///
    /// If a part is then invalid.
    fn apply(&self, system: &mut System) -> Result<(), Error>;
}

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

    /// What a calibrated system becomes under this intervention.
    ///
    /// # Errors
    ///
    /// If a number is out of range, or the intervention names what the system lacks.
    pub fn applied_to(&self, baseline: &System) -> Result<System, Error> {
        // Vaccines go to immune and susceptible people alike, so the two are told apart last.
        let mut system = System { is_under_intervention: true, ..baseline.without_immunity() };
        if let Some(overrides) = &self.overrides {
            let in_it = |error: Error| error.after("in the intervention, ".into());
            overrides.apply(&mut system).map_err(in_it)?;
            system.is_changed = true;
        }
        self.weaken(&mut system)?;
        self.isolation.iter().try_for_each(|isolation| isolation.apply(&mut system))?;
        self.vaccination.iter().try_for_each(|vaccination| vaccination.apply(&mut system))?;
        match &baseline.immunity {
            Some(_) if !system.is_changed => {
                Ok(System { is_under_intervention: true, ..baseline.clone() })
            }
            Some(immune) => system.with_immunity(Arc::clone(immune)),
            None => Ok(system),
        }
    }

    fn weaken(&self, system: &mut System) -> Result<(), Error> {
        let names = system.population.layers();
        let mut factors = vec![1.0; names.len().max(1)];
        for (layer, factor) in &self.strengths {
            let path: Vec<&str> =
                ["intervention", "strength"].into_iter().chain(layer.as_deref()).collect();
            require_factor(*factor, &path)?;
            match layer {
                Some(name) => factors[index_of(name, names, "layer", &path)?] *= factor,
                None => factors.iter_mut().for_each(|own| *own *= factor),
            }
        }
        if factors.iter().all(|&factor| factor == 1.0) {
            return Ok(());
        }
        system.is_changed = true;
        let weakened = match factors[..] {
            // The population then stays as it is, with whatever is quick about it.
            [factor] => Rescaled::new(Arc::clone(system.unrounded()), factor, 1.0)
                .and_then(|own| system.set_profile(Arc::new(own), system.time_step()))
                .map_err(Error::from),
            _ => (system.population.with_layers(|index, layer| layer.strength *= factors[index]))
                .map(|population| system.population = population),
        };
        weakened
            .map_err(|_| fault(&["intervention", "strength"], "is too large; take a smaller one"))
    }
}

pub(crate) fn require_factor(factor: f64, path: &[&str]) -> Result<f64, Error> {
    match factor {
        0.0..f64::INFINITY => Ok(factor),
        _ => Err(fault(
            path,
            format!("must be a finite number, 0 or more, such as 0.6; got {factor}"),
        )),
    }
}

/// The index of `name` among the `known` names of a `kind` of thing. `path` is that of the key that gives it.
pub(crate) fn index_of(
    name: &str,
    known: &[String],
    kind: &str,
    path: &[&str],
) -> Result<usize, Error> {
    known.iter().position(|known| known == name).ok_or_else(|| {
        let hint = suggestion(name, known.iter().map(String::as_str));
        let remedy = match known {
            [] => format!("the model has no {kind}s, so leave the name out"),
            _ => format!("name {}", list(known.iter().take(8), "or")),
        };
        fault(path, format!("names {name:?}, which is no {kind}{hint}; {remedy}"))
    })
}

/// The error for the key at this `path`. The `problem` reads on from the key's name.
pub(crate) fn fault(path: &[&str], problem: impl Display) -> Error {
    Error::invalid(format!("{} {problem}", path.join("."))).about(path.iter().copied())
}
