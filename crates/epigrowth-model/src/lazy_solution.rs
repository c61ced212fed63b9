mod effects;

use epigrowth_curve::{Care, CurveOptions, EpidemicCurve};
use epigrowth_system::{Code, Error, Network, Note};

use self::effects::{LazyEffects, ScaleErrors};
use crate::mixing::Mixing;
use crate::model::Model;
use crate::output::Output;
use crate::quantity::{Block, Find, HomogeneousSolution, NetworkSolution, Quantity};
use crate::sampling::{CheckedSample, OutbreakErrors, Sampled};
use crate::solution::{Critical, Solution, Table};
use crate::solver::Solver;
use crate::view::SystemView;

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
    critical: Option<&'a Critical>,
    curve_options: CurveOptions,
    /// Whether a result of time 0 has been asked for, and not only those of curves.
    has_early_results: bool,
    /// The curves that a result has been asked of, each with whether it is under the intervention.
    curves: Vec<(bool, EpidemicCurve)>,
}

impl Model {
    /// Every quantity, on the network and under homogeneous mixing.
    ///
    /// # Errors
    ///
    /// If the model's own R0, generation time or growth rate cannot be found to ten digits. A value
    /// that only serves as a comparison is left out instead, with a note.
    pub fn solve(&self) -> Result<Solution, Error> {
        LazySolution::try_from(self)?.complete()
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
        let view = checked_sample.map_or_else(|| model.problem().view(), CheckedSample::view);
        let view = SystemView {
            observed_generation_time: model.problem().observed_generation_time,
            ..view
        };
        let outbreak_errors = OutbreakErrors::default();
        Self {
            solver: Solver::new(view),
            model,
            checked_sample,
            outbreak_errors,
            neighbour: None,
            effects: None,
            critical: None,
            curve_options: CurveOptions::default(),
            has_early_results: false,
            curves: Vec::new(),
        }
    }

    /// Gives the solution a critical value that has been found for its model.
    pub fn set_critical(&mut self, critical: Option<&'a Critical>) {
        self.critical = critical;
    }

    /// Says how the curves behind any results start and end.
    pub fn set_curve_options(&mut self, options: CurveOptions) {
        self.curve_options = options;
    }

    /// The model's own version of a quantity of the network: with no network, the homogeneous one.
    pub fn own(&self, quantity: Quantity) -> Quantity {
        quantity.under(self.solver.view.own())
    }

    /// One result, unless it is infinite or does not exist. With no intervention, none of its results does.
    ///
    /// # Errors
    ///
    /// As for [`Model::solve`] or [`Model::curve`], or if the model has no such group or layer.
    #[inline]
    pub fn value(&mut self, output: impl Into<Output>) -> Result<Option<f64>, Error> {
        let output = output.into();
        self.has_early_results |= !output.quantity().block().is_of_curve();
        match output.quantity().finder() {
            Find::OfCritical(find) => Ok(self.critical.and_then(|own| find(own).value)),
            Find::OfCurve(find) => Ok(find(self.curve(output.is_intervened())?).value),
            Find::OfOutcome(find) => {
                let system = self.model.system();
                Ok(find(output.burden_in(self.curve(output.is_intervened())?, system)?).value)
            }
            _ if output.is_intervened() => {
                self.effects()?.map_or(Ok(None), |own| own.value(&output))
            }
            _ => output.find(&mut self.solver),
        }
    }

    /// A result's standard error, if it is from a sample that can vouch for one.
    ///
    /// An exact value has an error of 0 under an intervention, and with cliques, whose route may change from one
    /// model to the next.
    pub fn standard_error(&mut self, output: impl Into<Output>) -> Option<f64> {
        let output = output.into();
        match output.quantity().finder() {
            Find::OfCritical(find) => find(self.critical?).standard_error,
            Find::OfCurve(find) => find(self.curve(output.is_intervened()).ok()?).standard_error,
            Find::OfOutcome(find) => {
                let system = self.model.system();
                find(output.burden_in(self.curve(output.is_intervened()).ok()?, system).ok()?)
                    .standard_error
            }
            _ if output.is_intervened() => {
                let scales = self.scale_errors();
                self.effects().ok()??.standard_error(&output, scales)
            }
            _ => {
                let from_curves = self.checked_sample.map(|sample| sample.standard_error(&output));
                self.with_outbreaks(&output, from_curves)
            }
        }
    }

    /// The standard error of R0 under the intervention, or if there is none, of the model's own R0 with its immunity.
    pub fn error_of_final_r0(&mut self) -> Option<f64> {
        if self.model.applied().is_some() {
            return self.standard_error(Output::intervened(Quantity::R0));
        }
        self.error_of(&self.own(Quantity::REffective).into())
    }

    fn curve(&mut self, is_intervened: bool) -> Result<&mut EpidemicCurve, Error> {
        let index = self.curves.iter().position(|&(own, _)| own == is_intervened);
        let index = index.unwrap_or(self.curves.len());
        if index == self.curves.len() {
            self.curves.push((
                is_intervened,
                self.model.one_curve(is_intervened, self.curve_options, Care::Quick)?,
            ));
        }
        Ok(&mut self.curves[index].1)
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
    pub(crate) fn error_of(&mut self, output: &Output) -> Option<f64> {
        if self.is_exact() { Some(0.0) } else { self.standard_error(output) }
    }

    /// Whether no result can rest on a sample or on draws.
    pub fn is_exact(&self) -> bool {
        self.checked_sample.is_none() && !self.solver.view.population.has_cliques()
    }

    /// Adds the error from any outbreaks that were drawn to that from any sample of curves.
    fn with_outbreaks(&mut self, output: &Output, from_curves: Option<Option<f64>>) -> Option<f64> {
        let view = self.solver.view;
        if !view.population.has_cliques() {
            return from_curves?;
        }
        let value = output.find(&mut self.solver).ok()??;
        if output.quantity() == Quantity::GenerationTime {
            return Some(0.0);
        }
        let from_curves = from_curves.unwrap_or(Some(0.0))?;
        let from_outbreaks = if view.is_drawn() {
            self.outbreak_errors.of(output, self.model.problem(), &mut self.solver)?
        } else {
            0.0
        };
        Some(from_curves.hypot(from_outbreaks).hypot(self.error_from_intervals(output, value)?))
    }

    /// The error that a sampled generation time carries into a result with this `value`.
    fn error_from_intervals(&mut self, output: &Output, value: f64) -> Option<f64> {
        let Some(sample) = self.model.interval_sample() else { return Some(0.0) };
        if self.neighbour.is_none() {
            self.neighbour = Some(Box::new(Self::try_from(&sample.neighbour).ok()?.solver));
        }
        let moved = output.find(self.neighbour.as_mut()?).ok()??;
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
            on_results
                .retain(|note| !matches!(note.kind(), Code::NearThreshold | Code::FewerDigits));
        }
        for (_, curve) in self.curves.into_iter().rev() {
            on_results.splice(..0, curve.notes);
        }
        on_results.extend(self.model.note_on_schedule().filter(|_| self.has_early_results));
        let on_model = self.model.system().notes.iter().chain(on_sample);
        on_results.extend(on_people.into_iter().chain(on_model.cloned()));
        if let Some(effects) = self.effects {
            on_results.extend(effects.into_notes(&on_results));
        }
        on_results.into_iter()
    }

    /// Every result.
    fn complete(mut self) -> Result<Solution, Error> {
        let (model, view) = (self.model, self.solver.view);
        self.solver.origin(Mixing::Homogeneous)?;
        let has = |own: &Quantity| own.block().is_overall() && own.block().is_in(&view);
        let overall = Quantity::DECLARED.into_iter().filter(has).map(Output::from);
        let mut table =
            Table::of(overall.chain(Output::of_parts(view.population)), |own| self.value(own))?;
        let graph =
            model.network().and_then(Network::graph).filter(|_| !view.population.is_divided());
        let graph = graph.map(|graph| self.solver.on_graph(graph)).transpose()?;
        let sampled = self.sampled()?;
        let method = match sampled {
            Some((_, method)) => method,
            None => {
                let transform = view.own_kernel().per_stub();
                transform.map_err(|cause| Error::out_of_reach("R0", &cause))?.method().name()
            }
        };
        if sampled.is_some() {
            table.add_errors(|output| self.standard_error(output));
        }
        let scales = self.model.applied().map(|_| self.scale_errors()).unwrap_or_default();
        let unsolved =
            self.model.intervened()?.and_then(|own| own.problem().require_kernel().err());
        let effects = if unsolved.is_some() { None } else { self.effects()? };
        let intervention =
            effects.map(|effects| effects.complete(scales, &mut table)).transpose()?;
        let mut notes: Vec<Note> = match &graph {
            Some(graph) => self.notes_beside(graph.summary.notes.clone()).collect(),
            None => self.into_notes().collect(),
        };
        notes.extend(unsolved.map(|why| {
            let message =
                format!("The theory is left out with the intervention: {}.", why.message());
            Note::new(Code::OutOfReach, message)
        }));
        Ok(Solution {
            name: model.system().name.clone(),
            simulated: None,
            network: table
                .section(false, Block::Network)
                .map(|own| NetworkSolution::read(own.values())),
            homogeneous: HomogeneousSolution::read(|quantity| table.get(&quantity.into()).value),
            graph,
            groups: table.groups(false, view.population),
            layers: table.layers(false),
            calibration: view.calibration,
            intervention,
            critical: None,
            time_unit: model.time_unit(),
            method,
            sampled: sampled.map(|(sampled, _)| sampled),
            notes,
            table,
            has_immunity: view.population.has_immunity(),
        })
    }
}
