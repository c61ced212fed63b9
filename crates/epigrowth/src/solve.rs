//! Derives each [`Quantity`] from a model's two transforms, doing only the work that it needs.

mod shortcuts;

use std::f64::consts::LN_2;

use epigrowth_degree::final_size;
use epigrowth_lotka_euler::{self as lotka_euler, Argument, NoRoot, Outcome, Point};

use crate::{
    ContactGraph, Contacts, DegreeDistribution, Error, GraphSolution, HomogeneousSolution, Method,
    Model, Network, NetworkSolution, Note, Poisson, Quantity, Solution,
};

/// The rounding error to expect in the logarithm of a transform.
const NOISE: f64 = 5e-15;

pub(crate) fn solve(model: &Model) -> Result<Solution, Error> {
    if !model.is_sampled() {
        return exactly(model);
    }
    let estimate = model.estimate()?;
    let mut solution = exactly(&estimate.stand_in(model))?;
    // Standard errors say how many digits are sure.
    solution.notes.retain(|note| !matches!(note.code(), "near-threshold" | "fewer-digits"));
    Ok(Solution {
        method: if model.sampling.method == Method::Thinning { "thinning" } else { "monte-carlo" },
        sampled: Some(estimate.summary()),
        standard_errors: Quantity::all()
            .map(|quantity| estimate.standard_error(quantity))
            .collect(),
        ..solution
    })
}

fn exactly(model: &Model) -> Result<Solution, Error> {
    let mut solver = Solver::new(model);
    solver.origin(Contacts::All)?;
    let network = model.network().map(|network| solver.network(network.degrees())).transpose()?;
    let homogeneous = solver.homogeneous()?;
    let graph =
        model.network().and_then(Network::graph).map(|graph| solver.on_graph(graph)).transpose()?;
    let transform = model.transform(model.contacts());
    Ok(Solution {
        name: model.name.clone(),
        network,
        homogeneous,
        graph,
        calibration: model.calibration,
        time_unit: model.time_unit,
        method: transform.map_err(|cause| Error::out_of_reach("R0", &cause))?.method().name(),
        sampled: None,
        standard_errors: Vec::new(),
        notes: solver.into_notes().collect(),
    })
}

/// A model, with what has been found of it so far for all contacts and for first ones.
pub(crate) struct Solver<'a> {
    model: &'a Model,
    origins: [Option<Point>; 2],
    roots: [Option<Option<Outcome>>; 2],
    notes: Vec<Note>,
}

impl<'a> Solver<'a> {
    pub(crate) fn new(model: &'a Model) -> Self {
        Self { model, origins: [None; 2], roots: [None; 2], notes: Vec::new() }
    }

    /// The notes on the values that were asked for, and then on the model.
    pub(crate) fn into_notes(self) -> impl Iterator<Item = Note> + use<'a> {
        let on_network = self.model.network().into_iter().flat_map(Network::notes);
        self.notes.into_iter().chain(on_network).chain(self.model.notes.iter().cloned())
    }

    pub(crate) fn value(&mut self, quantity: Quantity) -> Result<Option<f64>, Error> {
        use Contacts::{All, First};
        let (degrees, calibration) =
            (self.model.network().map(|n| n.degrees()), self.model.calibration);
        Ok(match quantity {
            Quantity::R0 => Some(self.model.edges() * self.transmissibility()?),
            Quantity::GrowthRate => self.growth_rate(First)?,
            Quantity::DoublingTime => self.doubling_time(First)?,
            Quantity::GenerationTime => self.generation_time(First)?,
            Quantity::FinalSize => degrees.map_or(Ok(None), |d| self.network_final_size(d))?,
            Quantity::Transmissibility => Some(self.transmissibility()?),
            Quantity::ApparentR0 => self.apparent_r0()?,
            Quantity::ApproximateGrowthRate => self.approximate_growth_rate()?,
            Quantity::MeanDegree => degrees.map(|degrees| degrees.mean()),
            Quantity::ExcessDegree => degrees.map(|degrees| degrees.excess_degree()),
            Quantity::HomogeneousR0 => self.homogeneous_r0()?,
            Quantity::HomogeneousGrowthRate => self.growth_rate(All)?,
            Quantity::HomogeneousDoublingTime => self.doubling_time(All)?,
            Quantity::HomogeneousGenerationTime => self.generation_time(All)?,
            Quantity::HomogeneousFinalSize => self.homogeneous_final_size()?,
            Quantity::InfectivityScale => calibration.map(|scales| scales.infectivity_scale),
            Quantity::TimeScale => calibration.map(|scales| scales.time_scale),
        })
    }

    fn network(&mut self, degrees: &dyn DegreeDistribution) -> Result<NetworkSolution, Error> {
        let transmissibility = self.transmissibility()?;
        Ok(NetworkSolution {
            mean_degree: degrees.mean(),
            excess_degree: degrees.excess_degree(),
            transmissibility,
            r0: degrees.excess_degree() * transmissibility,
            generation_time: self.generation_time(Contacts::First)?,
            growth_rate: self.growth_rate(Contacts::First)?,
            doubling_time: self.doubling_time(Contacts::First)?,
            approximate_growth_rate: self.approximate_growth_rate()?,
            apparent_r0: self.apparent_r0()?,
            final_size: self.network_final_size(degrees)?,
        })
    }

    fn homogeneous(&mut self) -> Result<HomogeneousSolution, Error> {
        Ok(HomogeneousSolution {
            r0: self.homogeneous_r0()?,
            generation_time: self.generation_time(Contacts::All)?,
            growth_rate: self.growth_rate(Contacts::All)?,
            doubling_time: self.doubling_time(Contacts::All)?,
            final_size: self.homogeneous_final_size()?,
        })
    }

    fn on_graph(&mut self, graph: &ContactGraph) -> Result<GraphSolution, Error> {
        let (summary, transmissibility) = (graph.summary().clone(), self.transmissibility()?);
        let root = |eigenvalue| {
            lotka_euler::solve(&mut *self.model.transform(Contacts::First)?, eigenvalue)
        };
        let root = summary
            .non_backtracking_eigenvalue
            .filter(|&eigenvalue| eigenvalue > 0.0 && transmissibility > 0.0)
            .map(root);
        match &root {
            Some(Ok(Outcome::NoRoot(why))) => {
                self.note(Note::no_root("By the eigenvalue there is no growth rate", *why));
            }
            Some(Err(cause)) => {
                self.note(Note::out_of_reach("The growth rate by the eigenvalue", cause));
            }
            _ => {}
        }
        let r0 =
            summary.non_backtracking_eigenvalue.map(|eigenvalue| eigenvalue * transmissibility);
        Ok(GraphSolution { summary, r0, growth_rate: root.and_then(|root| root.ok()?.rate()) })
    }

    fn note(&mut self, note: Note) {
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// The transform at 0.
    fn origin(&mut self, of: Contacts) -> Result<Point, Error> {
        if let Some(origin) = self.origins[of as usize] {
            return Ok(origin);
        }
        let in_range = |point: &Point| !point.ln_value().is_nan() && point.mean().is_finite();
        let origin = (self
            .model
            .transform(of)
            .and_then(|mut transform| transform.at(Argument::ZERO)))
        .and_then(|point| Some(point).filter(in_range).ok_or(lotka_euler::Error::OutOfRange))
        .map_err(|cause| Error::out_of_reach("the generation time", &cause))?;
        if origin.is_zero() {
            self.note(Note::no_transmission());
        } else if origin.is_infinite() {
            self.note(Note::infinite_contacts(self.model.network.is_some()));
        }
        Ok(*self.origins[of as usize].insert(origin))
    }

    fn ln_r0(&mut self, of: Contacts) -> Result<f64, Error> {
        Ok(self.origin(of)?.scaled(self.model.edges().ln()).ln_value())
    }

    /// The root for these contacts, or a note on why there is none.
    fn root(&mut self, of: Contacts) -> Result<Option<Outcome>, Error> {
        if let Some(root) = self.roots[of as usize] {
            return Ok(root);
        }
        let root = match self.model.root(of) {
            Ok(Outcome::NoRoot(NoRoot::NoMass)) if self.origin(of)?.is_zero() => None,
            Ok(Outcome::NoRoot(reason)) => {
                self.note(Note::no_growth_rate(of, reason));
                None
            }
            Ok(root) => {
                self.note_threshold(of, root);
                Some(root)
            }
            Err(cause) if of == self.model.contacts() => {
                return Err(Error::out_of_reach("the growth rate", &cause));
            }
            Err(cause) => {
                self.note(Note::out_of_reach("The homogeneous growth rate", cause));
                None
            }
        };
        Ok(*self.roots[of as usize].insert(root))
    }

    fn note_threshold(&mut self, of: Contacts, root: Outcome) {
        if root.rate() == Some(0.0) {
            self.note(Note::at_threshold(of));
        } else if let Some(origin) = self.origins[of as usize] {
            let digits =
                sure_digits(NOISE / origin.scaled(self.model.edges().ln()).ln_value().abs());
            if digits < 10.0 {
                self.note(Note::near_threshold(of, digits));
            }
        }
    }

    fn transmissibility(&mut self) -> Result<f64, Error> {
        Ok(self.origin(Contacts::First)?.value().min(1.0))
    }

    fn homogeneous_r0(&mut self) -> Result<Option<f64>, Error> {
        let r0 = self.ln_r0(Contacts::All)?.exp();
        if r0.is_infinite() && !self.origin(Contacts::All)?.is_infinite() {
            self.note(Note::out_of_reach("The homogeneous R0", lotka_euler::Error::OutOfRange));
        }
        Ok(Some(r0).filter(|r0| r0.is_finite()))
    }

    fn generation_time(&mut self, of: Contacts) -> Result<Option<f64>, Error> {
        let origin = self.origin(of)?;
        Ok(origin.ln_value().is_finite().then(|| origin.mean()))
    }

    fn growth_rate(&mut self, of: Contacts) -> Result<Option<f64>, Error> {
        Ok(self.root(of)?.and_then(Outcome::rate))
    }

    fn doubling_time(&mut self, of: Contacts) -> Result<Option<f64>, Error> {
        let time = self.growth_rate(of)?.filter(|&rate| rate != 0.0).map(|rate| LN_2 / rate);
        if time.is_some_and(f64::is_infinite) {
            self.note(Note::out_of_reach("A doubling time", lotka_euler::Error::OutOfRange));
        }
        Ok(time.filter(|time| time.is_finite()))
    }

    fn network_final_size(
        &mut self,
        degrees: &dyn DegreeDistribution,
    ) -> Result<Option<f64>, Error> {
        let transmissibility = self.transmissibility()?;
        self.final_size(Contacts::First, degrees, transmissibility)
    }

    fn homogeneous_final_size(&mut self) -> Result<Option<f64>, Error> {
        // Contacts that never repeat form a Poisson network on which every edge transmits.
        let r0 = self.ln_r0(Contacts::All)?.exp();
        match Poisson::new(r0) {
            Ok(contacts) => self.final_size(Contacts::All, &contacts, 1.0),
            Err(_) => Ok(Some(r0.min(1.0))),
        }
    }

    fn final_size(
        &mut self,
        of: Contacts,
        degrees: &dyn DegreeDistribution,
        transmissibility: f64,
    ) -> Result<Option<f64>, Error> {
        // At the threshold, rounding must not leave a trace of an outbreak.
        let at_threshold = self.ln_r0(of)?.abs() < 1e-9 && self.growth_rate(of)? == Some(0.0);
        let size = final_size(degrees, if at_threshold { 0.0 } else { transmissibility });
        Ok(size.map_err(|why| self.note(Note::no_final_size(why))).ok())
    }
}

fn sure_digits(relative_error: f64) -> f64 {
    (-relative_error.log10()).floor().max(0.0)
}
