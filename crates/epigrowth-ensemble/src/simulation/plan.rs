//! A simulation whose settings are checked, with all that its runs share.

use std::borrow::Cow;

use epigrowth_degree::Probabilities;
use epigrowth_graph::Graph;
use epigrowth_model::{Error, ErrorKind, Model, Quantity, Solution};
use epigrowth_profile::{Contacts, Cumulative};
use epigrowth_simulation::{CliqueKind, Depletion, FinitePopulation, Stub, Theory};

use super::calendar::{self, Dated};
use super::outcomes::Outcomes;
use super::pilot::Pilot;
use super::renewal::Window;
use super::threshold::{Outlook, Threshold};
use super::{Simulation, check, memory};
use crate::population::{self, Edges, Population};
use crate::{early, finite_population};

pub(crate) struct SimulationPlan<'a> {
    pub(super) settings: &'a Simulation,
    pub(crate) population: Population<'a>,
    /// The people, if they are revealed as a run reaches them.
    pub(crate) finite_population: Option<FinitePopulation>,
    /// How many people are infected at time 0.
    pub(super) seeds: u64,
    /// The schedule and the imports, if there are any.
    pub(super) dated: Option<Dated>,
    /// The time before which growth is that of time 0.
    pub(super) steady_until: f64,
    /// When the timeline last changes anything, or 0.
    pub(super) last_change: f64,
    /// Whether the runs follow a timeline from so many first cases that their mean is the curve.
    pub(super) is_near_curve: bool,
    pub(super) outcomes: Outcomes,
    pub(super) threads: usize,
    /// A model can be simulated even where these are out of reach.
    pub(super) solution: Result<Solution, Error>,
    pub(super) growth: GrowthMethod,
    /// Growth is measured on no more of a run's cases than this, beyond its seeds.
    pub(super) max_measured: usize,
    /// How many people can be infected.
    pub(super) susceptible: u64,
    pub(super) threshold: Threshold,
    /// The work of one infection, which is 1 in most models.
    pub(super) cost: f64,
    /// The first step of the counts that a plot shows.
    pub(super) sketch_step: f64,
}

/// How the growth rate is measured.
pub(super) enum GrowthMethod {
    /// On one network, by each early case's infections over those that are expected of it.
    Ratio(Result<Theory, Error>),
    /// Otherwise by the infections at each age, if the runs have room to grow.
    Renewal(Option<Window>),
}

/// Growth is measured on no more of a run's cases than this, beyond its seeds.
const MAX_MEASURED: u64 = 200_000;
/// On a given graph it is measured on at most this share of a large outbreak, if that is at least so many cases.
const EARLY_SHARE: f64 = 0.25;
const MIN_EARLY_CASES: usize = 50;
/// Growth is measured until this share of contacts find nobody susceptible.
const USED_UP: f64 = 0.1;
/// By this share, a graph's excess degree is no longer the model's.
pub(super) const MOVED: f64 = 0.01;

impl<'a> SimulationPlan<'a> {
    pub(super) fn of(settings: &'a Simulation) -> Result<Self, Error> {
        check::settings(settings, population::count(&settings.model, settings.nodes)?)?;
        Self::with_solution(settings, settings.model.solve()).map(Self::for_any_draws)
    }

    /// Prepares a simulation whose settings are sound, for a model that has been solved already.
    pub(crate) fn with_solution(
        settings: &'a Simulation,
        solution: Result<Solution, Error>,
    ) -> Result<Self, Error> {
        let model = &settings.model;
        let nodes = population::count(model, settings.nodes)?;
        if let Err(error) = &solution
            && error.kind() == ErrorKind::Invalid
        {
            return Err(error.clone());
        }
        let transmitted = early::transmitted(model).unwrap_or(1.0);
        if transmitted.is_infinite() {
            return Err(Error::invalid(
                "some cases never stop making contacts; let every case recover, or add a network",
            ));
        }
        let is_short = is_short(settings, nodes);
        let seeds = calendar::seeds(settings, nodes);
        let dated = Dated::of(settings)?;
        let imports = dated.as_ref().map_or(0.0, |dated| dated.imports);
        let most_transmitted = transmitted * dated.as_ref().map_or(1.0, Dated::max_strength);
        let most_transmitted = if model.network().is_some() {
            most_transmitted.min(transmitted.max(1.0))
        } else {
            most_transmitted
        };
        let threads =
            memory::threads(settings, nodes, most_transmitted, seeds as f64 + imports, is_short)?;
        let population = Population::of(model, settings.nodes)?;
        let people = &model.system().population;
        // Only one network is drawn as a whole graph, and only homogeneous mixing needs none.
        let is_revealed =
            is_short || matches!(population.edges, Edges::None) && !people.is_scalar();
        let finite_population =
            is_revealed.then(|| finite_population::of(people, nodes)).transpose()?;
        let susceptible = susceptible(&population, finite_population.as_ref());
        let unprotected = dated.as_ref().map_or(susceptible, |dated| {
            dated.unprotected(susceptible, finite_population.as_ref())
        });
        check::seeds(seeds, unprotected, finite_population.is_some() && !is_short)?;

        let known = |quantity| early::own(solution.as_ref().ok()?, quantity);
        let pace = [known(Quantity::GenerationTime).map(f64::recip), known(Quantity::GrowthRate)];
        let pace = pace.into_iter().flatten().reduce(f64::max);
        let until = settings.until.unwrap_or(f64::INFINITY);
        let changes = dated.iter().flat_map(|dated| dated.timeline.changes());
        let last_change = changes.filter(|&time| time < until).fold(0.0, f64::max);
        let longer =
            dated.as_ref().and_then(Dated::imports_until).map_or(0.0, |end| end.min(until));
        let check_turnover = |finite_population| {
            check::turnover(settings, finite_population, pace.unwrap_or(0.0), longer)
        };
        finite_population.iter().try_for_each(check_turnover)?;

        let graph = early::graph(model);
        let trusted = |quantity| known(quantity).filter(|_| graph.is_none());

        let reproduction =
            if model.system().immunity.is_some() { Quantity::REffective } else { Quantity::R0 };
        let imported = (imports.round() as u64).min(susceptible.saturating_sub(seeds) / 2);

        let outlook = Outlook {
            seeds: (seeds + imported).max(1),
            susceptible: susceptible as f64,
            min_size: match graph {
                Some(_) => (susceptible as f64).sqrt() / 2.0,
                None => finite_population.as_ref().map_or(0, largest_clique) as f64,
            },
            r0: trusted(reproduction),
            probability: trusted(Quantity::OutbreakProbability),
            final_size: trusted(Quantity::FinalSize).map(|share| share * f64::from(nodes)),
            seed_offspring: people.structure().mean_contacts() * transmitted,
        };
        let cost = cost_of_an_infection(model, transmitted);
        let pilot = |cap| Pilot::run(model, &population, finite_population.as_ref(), cap, cost);
        let own = Threshold::of(&outlook, pilot)?.with_imports(imported);
        let threshold = settings.outbreak_size.map_or(own, |size| own.chosen(size, seeds));

        let theory = (people.is_scalar() || graph.is_some() && !people.has_weights())
            .then(|| early::theory(model, population.depletion(USED_UP)));
        // Infections on a lattice would leave most shorter steps empty.
        let lattice = model.time_step().or_else(|| match &theory {
            Some(theory) => first_atom(&theory.as_ref().ok()?.generation),
            None => first_atom(&model.system().profile.intervals(Contacts::First, 1.0).ok()?),
        });
        let pace = pace.or(threshold.pace);
        let sketch_step = [lattice, pace.map(|pace| 0.25 / pace)]
            .into_iter()
            .flatten()
            .find(|step| step.is_normal())
            .unwrap_or(1.0);
        let window = || {
            let share = known(reproduction).map_or(1.0, |r0| (1.0 - 1.0 / r0).max(0.0)) / 2.0;
            let whole = outlook.final_size.or(threshold.large_size);
            let whole = whole.unwrap_or(share * susceptible as f64);
            let kept = settings.max_infections.unwrap_or(u64::MAX).min(MAX_MEASURED);
            let rate = known(Quantity::GrowthRate).or(pace)?;
            Window::new(seeds, whole, kept, rate, lattice.filter(|step| step.is_normal()))
        };
        // An outbreak on a real graph may be over before a random one would have run short of people.
        let large_size = threshold.large_size.filter(|_| graph.is_some() && own.can_grow());
        let max_measured =
            large_size.map_or(MAX_MEASURED as f64, |size| EARLY_SHARE * size) as usize;
        let rate = known(Quantity::GrowthRate);
        let steady_until = dated.as_ref().map_or(f64::INFINITY, |dated| {
            dated.steady_until(rate.filter(|_| graph.is_none()), susceptible)
        });
        let growth = match theory {
            _ if steady_until == 0.0 => {
                let why = "the schedule or the imports change it from time 0";
                GrowthMethod::Ratio(Err(Error::new(ErrorKind::OutOfReach, why)))
            }
            Some(Ok(theory))
                if max_measured < MIN_EARLY_CASES.min(theory.depletion.early_cases(0)) =>
            {
                let why = "outbreaks on this graph are too small to have an exponential phase";
                GrowthMethod::Ratio(Err(Error::new(ErrorKind::OutOfReach, why)))
            }
            Some(theory) => GrowthMethod::Ratio(theory),
            None => GrowthMethod::Renewal(window()),
        };
        Ok(Self {
            settings,
            population,
            finite_population,
            seeds,
            is_near_curve: dated
                .as_ref()
                .is_some_and(|dated| dated.has_many_first_cases(seeds, rate)),
            dated,
            steady_until,
            last_change,
            outcomes: Outcomes::of(model.system(), sketch_step, lattice == Some(sketch_step))?,
            threads,
            solution,
            growth,
            max_measured,
            cost,
            susceptible,
            threshold,
            sketch_step,
        })
    }

    pub(crate) fn model(&self) -> &Model {
        &self.settings.model
    }

    /// What `solve` gives for the model's own epidemic.
    pub(super) fn exact(&self, quantity: Quantity) -> Option<f64> {
        early::own(self.solution.as_ref().ok()?, quantity)
    }

    /// What to measure growth against, on a graph that was drawn with this excess degree, if any.
    ///
    /// A graph that lacks the model's rare hubs is used up otherwise, and must show its own growth.
    pub(super) fn theory_on(&self, drawn: Option<(&Graph, f64)>) -> Option<Cow<'_, Theory>> {
        let GrowthMethod::Ratio(Ok(theory)) = &self.growth else { return None };
        let wanted = early::stubs(&self.settings.model);
        Some(match drawn.filter(|&(_, own)| own > 0.0 && (own - wanted).abs() > MOVED * wanted) {
            None => Cow::Borrowed(theory),
            Some((graph, own)) => Cow::Owned(Theory {
                depletion: Depletion::of_graph(graph, USED_UP),
                transmissibility: theory.transmissibility * wanted / own,
                generation: theory.generation.clone(),
            }),
        })
    }
}

/// Roughly how many times the usual work an infection takes, for its contacts, its edges and its curve.
fn cost_of_an_infection(model: &Model, transmitted: f64) -> f64 {
    let curve = if model.system().profile.is_exact() { 1.0 } else { 5.0 };
    (early::stubs(model) * (transmitted / 4.0 + 1.0 / 40.0)).max(curve)
}

/// The earliest of some intervals, if many are exactly that long.
fn first_atom(intervals: &Cumulative) -> Option<f64> {
    Some(intervals.quantile(0.02))
        .filter(|&time| intervals.at(time) - intervals.before(time) > 0.01)
}

/// How many people can be infected.
fn susceptible(population: &Population<'_>, finite_population: Option<&FinitePopulation>) -> u64 {
    match (&population.edges, finite_population) {
        (Edges::Vaccinated(_, vaccine), _) => vaccine.susceptible(),
        (_, Some(FinitePopulation { parts, .. })) => {
            let parts = parts.iter().filter(|part| part.susceptibility > 0.0);
            parts.map(|part| u64::from(part.count)).sum()
        }
        _ => population.nodes.into(),
    }
}

/// The most people who can be infected in one clique, on average over its members.
fn largest_clique(finite_population: &FinitePopulation) -> usize {
    let can_be_infected =
        |&&(part, _): &&(usize, f64)| finite_population.parts[part].susceptibility > 0.0;
    let size = |room: &CliqueKind| {
        let pools = room.pools.iter().map(|(count, parts)| {
            *count as f64 * parts.iter().filter(can_be_infected).map(|own| own.1).sum::<f64>()
        });
        pools.sum::<f64>().round() as usize
    };
    let rooms = finite_population.layers.iter().flat_map(|layer| match &layer.stub {
        Stub::Membership(rooms) => &rooms[..],
        _ => &[],
    });
    rooms.map(size).max().unwrap_or(0)
}

/// Whether runs on one random network stop so soon that its graph is better revealed than built.
///
/// Rare hubs make each graph differ from the model, and growth must then be measured against the whole of it.
fn is_short(settings: &Simulation, nodes: u32) -> bool {
    const MAX_DEGREE: u64 = 1000;
    let network = settings.model.network().filter(|network| network.graph().is_none());
    let degrees = network.and_then(|network| network.degrees().probabilities());
    let is_tame = |mut degrees: Probabilities<'_>| {
        degrees.all(|(degree, _)| degree * degree <= nodes.into() && degree <= MAX_DEGREE)
    };
    settings.max_infections.is_some_and(|max| max <= u64::from(nodes / 50))
        && degrees.is_some_and(is_tame)
}
