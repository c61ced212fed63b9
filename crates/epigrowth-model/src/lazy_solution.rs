mod effects;

use epigrowth_system::{Calibration, Error, Network, Note, TimeUnit};

use self::effects::{LazyEffects, ScaleErrors};
use crate::detail::{Detail, GroupSolution, LayerSolution};
use crate::effect::Effect;
use crate::mixing::Mixing;
use crate::model::Model;
use crate::quantity::{BlockValues, HomogeneousSolution, NetworkSolution, Quantity};
use crate::sampling::{CheckedSample, Item, OutbreakErrors, Sampled};
use crate::solution::Solution;
use crate::solver::Solver;

/// A model's results, each of which is found only when it is asked for.
///
/// A reference to a [`Model`] converts into one, which draws the sample if it needs one.
#[derive(Debug)]
pub struct LazySolution<'a> {
    solver: Solver<'a>,
    model: &'a Model,
    checked_sample: Option<&'a CheckedSample>,
    outbreak_errors: OutbreakErrors,
    /// The results at a slightly different generation time, once the error of a sampled one has been needed.
    neighbour: Option<Box<Solver<'a>>>,
    /// The results under the model's intervention, once one has been asked for.
    effects: Option<Box<LazyEffects<'a>>>,
}

impl Model {
    /// Every quantity, on the network and under homogeneous mixing.
    ///
    /// # Errors
    ///
    /// If the model's own R0, generation time or growth rate cannot be found to ten digits. A value
    /// that only serves as a comparison is left out instead, with a note.
    pub fn solve(&self) -> Result<Solution, Error> {
        LazySolution::try_from(self)?.complete(self.name().map(str::to_owned), self.time_unit())
    }
}

impl<'a> TryFrom<&'a Model> for LazySolution<'a> {
    type Error = Error;

    fn try_from(model: &'a Model) -> Result<Self, Error> {
        model.problem().require_kernel()?;
        let checked_sample =
            model.problem().is_sampled().then(|| model.checked_sample()).transpose()?;
        Ok(Self::new(model, checked_sample))
    }
}

impl<'a> LazySolution<'a> {
    #[inline]
    pub(crate) fn new(model: &'a Model, checked_sample: Option<&'a CheckedSample>) -> Self {
        let mut view = checked_sample.map_or_else(|| model.problem().view(), CheckedSample::view);
        view.observed_generation_time = model.problem().observed_generation_time;
        let outbreak_errors = OutbreakErrors::default();
        Self {
            solver: Solver::new(view),
            model,
            checked_sample,
            outbreak_errors,
            neighbour: None,
            effects: None,
        }
    }

    /// The model's own version of a quantity of the network: with no network, the homogeneous one.
    pub fn own(&self, quantity: Quantity) -> Quantity {
        quantity.under(self.solver.view.own())
    }

    pub(crate) fn solver(&mut self) -> &mut Solver<'a> {
        &mut self.solver
    }

    /// One result, unless it is infinite or does not exist.
    ///
    /// # Errors
    ///
    /// As for [`Model::solve`].
    pub fn value(&mut self, quantity: Quantity) -> Result<Option<f64>, Error> {
        quantity.find(&mut self.solver)
    }

    /// A result's standard error, if it is from a sample that can vouch for one.
    ///
    /// With cliques, whose route may change from one model to the next, an exact value has an error of 0.
    pub fn standard_error(&mut self, quantity: Quantity) -> Option<f64> {
        let from_curves =
            self.checked_sample.map(|checked_sample| checked_sample.standard_error(quantity));
        self.with_outbreaks(&Item::Quantity(quantity), from_curves)
    }

    /// One result of a group or a layer, unless it does not exist.
    ///
    /// # Errors
    ///
    /// As for [`value`](Self::value), or if the model has no such group or layer.
    pub fn detail(&mut self, detail: &Detail) -> Result<Option<f64>, Error> {
        detail.find(&mut self.solver)
    }

    /// The standard error of a result of a group or a layer, if it is from a sample that can vouch for one.
    pub fn standard_error_of(&mut self, detail: &Detail) -> Option<f64> {
        let from_curves =
            self.checked_sample.map(|checked_sample| checked_sample.further().of_detail(detail));
        self.with_outbreaks(&Item::Detail(detail.clone()), from_curves)
    }

    /// One result under the intervention, unless it does not exist. With no intervention, none does.
    ///
    /// # Errors
    ///
    /// As for [`detail`](Self::detail).
    pub fn effect(&mut self, effect: &Effect) -> Result<Option<f64>, Error> {
        self.effects()?.map_or(Ok(None), |effects| effects.value(effect))
    }

    /// The standard error of a result under the intervention, which is 0 if it is exact, unless a sample cannot vouch
    /// for one.
    pub fn standard_error_of_effect(&mut self, effect: &Effect) -> Option<f64> {
        let scales = self.scale_errors();
        self.effects().ok()??.standard_error(effect, scales)
    }

    /// The standard error of R0 under the intervention, or if there is none, of the model's own R0.
    pub fn error_of_final_r0(&mut self) -> Option<f64> {
        if self.model.applied().is_some() {
            return self.standard_error_of_effect(&Effect::R0);
        }
        self.error_of(&Item::Quantity(self.own(Quantity::R0)))
    }

    fn effects(&mut self) -> Result<Option<&mut LazyEffects<'a>>, Error> {
        if let (None, Some(applied)) = (&self.effects, self.model.applied()) {
            self.effects = Some(Box::new(LazyEffects::new(self.model, applied)?));
        }
        Ok(self.effects.as_deref_mut())
    }

    fn scale_errors(&mut self) -> ScaleErrors {
        let problem = self.model.problem();
        let is_exact = !problem.has_aims()
            && !problem.is_set_by_draws
            && self.model.interval_sample().is_none();
        [Quantity::InfectivityScale, Quantity::TimeScale].map(|scale| {
            match self.value(scale).ok()?.filter(|_| !is_exact) {
                Some(value) => Some(self.standard_error(scale)? / value),
                None => Some(0.0),
            }
        })
    }

    /// The standard error of any result, which is 0 if the result is exact.
    pub(crate) fn error_of(&mut self, item: &Item) -> Option<f64> {
        match item {
            _ if self.checked_sample.is_none() && !self.solver.view.population.has_cliques() => {
                Some(0.0)
            }
            Item::Quantity(quantity) => self.standard_error(*quantity),
            Item::Detail(detail) => self.standard_error_of(detail),
        }
    }

    /// Adds the error from any outbreaks that were drawn to that from any sample of curves.
    fn with_outbreaks(&mut self, item: &Item, from_curves: Option<Option<f64>>) -> Option<f64> {
        let view = self.solver.view;
        if !view.population.has_cliques() {
            return from_curves?;
        }
        let value = item.find(&mut self.solver).ok()??;
        if *item == Item::Quantity(Quantity::GenerationTime) {
            return Some(0.0);
        }
        let from_curves = from_curves.unwrap_or(Some(0.0))?;
        let from_outbreaks = if view.is_drawn() {
            self.outbreak_errors.of(item, self.model.problem(), &mut self.solver)?
        } else {
            0.0
        };
        Some(from_curves.hypot(from_outbreaks).hypot(self.error_from_intervals(item, value)?))
    }

    /// The error that a sampled generation time carries into a result with this `value`.
    fn error_from_intervals(&mut self, item: &Item, value: f64) -> Option<f64> {
        let Some(sample) = self.model.interval_sample() else { return Some(0.0) };
        if self.neighbour.is_none() {
            self.neighbour = Some(Box::new(Self::try_from(&sample.neighbour).ok()?.solver));
        }
        let moved = item.find(self.neighbour.as_mut()?).ok()??;
        Some(sample.share * (moved - value).abs())
    }

    /// The sample behind the results, with the name of its method, unless they are exact.
    pub(crate) fn sampled(&self) -> Result<Option<(Sampled, &'static str)>, Error> {
        let view = self.solver.view;
        let curves = match (self.checked_sample, view.infection.timings.filter(|_| view.is_drawn()))
        {
            (Some(checked_sample), _) => {
                return Ok(Some((checked_sample.summary(), checked_sample.method())));
            }
            (None, Some(timings)) => Some(timings.drawn().map_err(Error::of_sampling)?.curves),
            (None, None) => self.model.interval_sample().map(|sample| sample.curves),
        };
        Ok(curves.map(|curves| {
            (Sampled::of_outbreaks(curves, &self.model.problem().sampling), "monte-carlo")
        }))
    }

    /// The notes on the results that were asked for, and then on the model.
    pub fn into_notes(self) -> impl Iterator<Item = Note> + use<'a> {
        let on_people = self.solver.view.population.notes();
        self.notes_beside(on_people)
    }

    #[inline(always)]
    fn notes_beside(mut self, on_people: Vec<Note>) -> std::vec::IntoIter<Note> {
        let on_sample = self.checked_sample.map_or(&[][..], |checked_sample| &checked_sample.notes);
        let on_outbreaks = self.outbreak_errors.note(&mut self.solver);
        let mut on_results = self.solver.into_notes();
        on_results.extend(on_outbreaks);
        if self.checked_sample.is_some() {
            // Standard errors say how many digits are sure.
            on_results.retain(|note| !matches!(note.code(), "near-threshold" | "fewer-digits"));
        }
        let on_model = self.model.system().notes.iter().chain(on_sample);
        on_results.extend(on_people.into_iter().chain(on_model.cloned()));
        if let Some(effects) = self.effects {
            on_results.extend(effects.into_notes(&on_results));
        }
        on_results.into_iter()
    }

    /// Every result.
    fn complete(mut self, name: Option<String>, time_unit: TimeUnit) -> Result<Solution, Error> {
        let solver = &mut self.solver;
        let view = solver.view;
        solver.origin(Mixing::Homogeneous)?;
        let network =
            (view.own() == Mixing::Network).then(|| NetworkSolution::find(solver)).transpose()?;
        let homogeneous = HomogeneousSolution::find(solver)?;
        let calibration = view.calibration.map(|_| Calibration::find(solver)).transpose()?;
        let graph =
            self.model.network().and_then(Network::graph).filter(|_| !view.population.is_divided());
        let graph = graph.map(|graph| solver.on_graph(graph)).transpose()?;
        let groups = GroupSolution::all(solver)?;
        let layers = LayerSolution::all(solver)?;
        let sampled = self.sampled()?;
        let method = match sampled {
            Some((_, method)) => method,
            None => {
                let transform = view.own_kernel().per_stub();
                transform.map_err(|cause| Error::out_of_reach("R0", &cause))?.method().name()
            }
        };
        let details = sampled.and(view.population.named()).map(Detail::all).unwrap_or_default();
        let with_error = |detail| self.standard_error_of(&detail).map(|error| (detail, error));
        let detail_errors = details.into_iter().filter_map(with_error).collect();
        let quantities = Quantity::all().filter(|_| sampled.is_some());
        let standard_errors = quantities.map(|each| self.standard_error(each)).collect();
        let scales = self.model.applied().map(|_| self.scale_errors()).unwrap_or_default();
        let unsolved =
            self.model.intervened()?.and_then(|own| own.problem().require_kernel().err());
        let effects = if unsolved.is_some() { None } else { self.effects()? };
        let intervention = effects.map(|effects| effects.complete(scales)).transpose()?;
        let mut notes: Vec<Note> = match &graph {
            Some(graph) => self.notes_beside(graph.summary.notes.clone()).collect(),
            None => self.into_notes().collect(),
        };
        notes.extend(unsolved.map(|why| {
            let message =
                format!("The theory is left out with the intervention: {}.", why.message());
            Note::new("out-of-reach", message)
        }));
        Ok(Solution {
            name,
            simulated: None,
            network,
            homogeneous,
            graph,
            groups,
            layers,
            calibration,
            intervention,
            critical: None,
            time_unit,
            method,
            sampled: sampled.map(|(sampled, _)| sampled),
            standard_errors,
            detail_errors,
            notes,
        })
    }
}
