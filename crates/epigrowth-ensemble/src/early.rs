//! What `simulate` and `validate` both take from a model: its curves, and its early phase.

use epigrowth_branching::{Kernel, Repeats};
use epigrowth_model::{
    Calendar, Code, ContactGraph, Error, Model, Note, Quantity, Sampling, Solution,
};
use epigrowth_profile::{Contacts, Discrete, Fineness, Profile, Sampler, TimeVarying};
use epigrowth_schedule::Timeline;
use epigrowth_simulation::{Depletion, Theory};

/// A value that was measured, with its standard error.
#[derive(Clone, Copy)]
pub(crate) struct Observed {
    pub(crate) value: f64,
    pub(crate) error: f64,
}

/// The model as a simulator takes it: under its intervention if it has one that fits, and sampled only if it must be.
pub(crate) fn simulated(model: &Model) -> Model {
    let own = model.intervened().ok().flatten().unwrap_or(model).clone();
    if own.system().is_exact() { own.with_sampling(Sampling::default()) } else { own }
}

/// The model as it is at time 0, with no calendar.
pub(crate) fn undated(model: &Model) -> Result<Model, Error> {
    match model.system().calendar {
        Some(_) => model.clone().with_calendar(Calendar::default()),
        None => Ok(model.clone()),
    }
}

/// When a timeline's measures first act, which is infinite if it has none. Until then the theory of time 0 holds.
pub(crate) fn first_measure(timeline: &Timeline) -> f64 {
    let steps = timeline
        .strengths
        .iter()
        .filter_map(|own| own.steps_from(0.0).find(|&(_, factor)| factor != 1.0));
    let isolations = timeline.isolations.iter().flat_map(|own| own.periods.iter().copied());
    let periods = steps.chain(isolations).map(|(period, _)| period);
    let periods = periods.chain(timeline.rollouts.iter().map(|own| own.period));
    periods.map(|period| period.from.max(0.0)).fold(f64::INFINITY, f64::min)
}

/// The given graph on which the epidemic spreads, if there is one.
pub(crate) fn graph(model: &Model) -> Option<&ContactGraph> {
    model.network()?.graph()
}

/// The stubs of the model's next-generation matrix, which need no sample.
pub(crate) fn stubs(model: &Model) -> f64 {
    let system = model.system();
    system.population.kernel(system.infection(), Repeats::Wasted).stubs()
}

/// The note that says so, if the model is that under an intervention.
pub(crate) fn note_on_intervention(model: &Model) -> Option<Note> {
    let note = || Note::new(Code::UnderIntervention, "The model is that with the intervention.");
    model.system().is_under_intervention.then(note)
}

/// Draws curves to about 10⁻⁹, or 10⁻⁷ where each is fitted afresh.
pub(crate) fn fine_sampler(profile: &dyn Profile) -> Result<Box<dyn Sampler + '_>, Error> {
    let levels = std::iter::successors(Some(Fineness::default()), |level| level.finer());
    let fineness = levels.take(if profile.is_exact() { 3 } else { 2 }).last();
    profile.sampler(fineness.unwrap_or_default()).map_err(Error::of_sampling)
}

pub(crate) fn sampler(model: &Model) -> Result<Box<dyn Sampler + '_>, Error> {
    model.system().profile.sampler(Fineness::default()).map_err(Error::of_sampling)
}

/// The infections in one stub: the transmissibility, or R0 with no network.
pub(crate) fn transmitted(model: &Model) -> Result<f64, Error> {
    let origin = model.kernel()?.origin();
    Ok(origin.map_err(|cause| Error::out_of_reach("R0", &cause))?.value())
}

pub(crate) fn theory(model: &Model, depletion: Depletion) -> Result<Theory, Error> {
    let generation = model.intervals()?.generation().clone();
    // Under a vaccine the kernel's stubs are not the graph's edges.
    let stubs_per_edge =
        model.system().node_vaccine.as_ref().map(|_| stubs(model) / depletion.excess_degree());
    let transmissibility = transmitted(model)? * stubs_per_edge.unwrap_or(1.0);
    Ok(Theory { depletion, transmissibility, generation })
}

/// The root of the Lotka-Euler equation, if a case makes so many `infections` at each of these `ages`.
pub(crate) fn growth_by_age(ages: &[f64], infections: &[f64]) -> Option<f64> {
    let timing = Discrete::new(ages, infections).ok()?;
    let profile = TimeVarying::new(infections.iter().sum(), timing).ok()?;
    Kernel::of_one_type(&profile, 1.0, Contacts::All).root().ok()?.rate()
}

/// The growth rate at which cases make `ratio` times the infections expected.
///
/// That is 1 over the kernel's radius at r in any exponential phase, so r comes out right even if the
/// model is wrong.
pub(crate) fn growth_at(model: &Model, ratio: Observed) -> Option<Observed> {
    growth_of(&model.kernel().ok()?, ratio)
}

/// The growth rate at which cases make `ratio` times the infections that `kernel` expects.
pub(crate) fn growth_of(kernel: &Kernel<'_>, ratio: Observed) -> Option<Observed> {
    let kernel = Some(kernel).filter(|_| ratio.value > 0.0)?;
    let rate = |ratio: f64| kernel.with_stubs(ratio * kernel.stubs()).root().ok()?.rate();
    let spread = (ratio.error / ratio.value).min(1.0).exp();
    let error = (rate(ratio.value * spread)? - rate(ratio.value / spread)?) / 2.0;
    Some(Observed { value: rate(ratio.value)?, error })
}

/// A result on the network, or with no network, under homogeneous mixing.
pub(crate) fn own(solution: &Solution, quantity: Quantity) -> Option<f64> {
    solution.value(solution.own(quantity))
}
