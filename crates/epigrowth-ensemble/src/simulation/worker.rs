//! One run, from drawing its graph to what is kept of it.

use epigrowth_graph::{Dropped, Graph};
use epigrowth_lotka_euler as lotka_euler;
use epigrowth_model::Error;
use epigrowth_parallel::Give;
use epigrowth_profile::Sampler;
use epigrowth_simulation::{Case, End, Epidemic, Growth, Phase, Random, RevealedEpidemic, Theory};
use foldhash::HashMap;

use super::memory::BATCH;
use super::plan::{GrowthMethod, SimulationPlan};
use super::renewal::Counts;
use super::threshold::Fate;
use super::{Incidence, Infection, Run};
use crate::early;
use crate::population::Edges;

pub(super) struct Worker<'a> {
    plan: &'a SimulationPlan<'a>,
    /// One for each profile.
    samplers: Result<Vec<Box<dyn Sampler + 'a>>, Error>,
}

pub(super) enum Part {
    Infected { run: u64, count: u64, infections: Vec<Infection> },
    Ended(Box<Record>, Option<Incidence>),
}

/// What the summary needs of a run.
pub(super) struct Record {
    pub(super) run: Run,
    pub(super) growth: Growth,
    /// The excess degree of the run's own graph, if it drew one.
    pub(super) excess_degree: Option<f64>,
    pub(super) sketch: Incidence,
    /// The run's infections by age, among groups and layers.
    pub(super) counts: Option<Counts>,
    pub(super) by_group: Vec<u64>,
    pub(super) is_undecided: bool,
}

impl<'a> Worker<'a> {
    pub(super) fn new(plan: &'a SimulationPlan<'a>) -> Self {
        Self { plan, samplers: plan.model().system().profiles().map(early::fine_sampler).collect() }
    }

    pub(super) fn run(&mut self, run: u64, give: &mut Give<'_, Result<Part, Error>>) {
        if let Some(last) = self.spread(run, give).transpose() {
            give(last);
        }
    }

    /// Gives back the last part, unless no more are wanted.
    fn spread(
        &mut self,
        run: u64,
        give: &mut Give<'_, Result<Part, Error>>,
    ) -> Result<Option<Part>, Error> {
        let SimulationPlan { settings, population, finite_population, .. } = self.plan;
        let samplers = self.samplers.as_deref_mut().map_err(|error| error.clone())?;
        let seeds = settings.initial as u32;
        let step = settings.model.time_step();
        // The streams with low numbers belong to the sample that solves the model.
        let mut random = Random::new(settings.seed, !run);
        if let Some(finite_population) = finite_population {
            let epidemic = RevealedEpidemic::new(finite_population, seeds, samplers, step, random);
            return Self::follow(self.plan, run, epidemic, None, give);
        }
        let drawn = match &population.edges {
            Edges::Random(graphs) => Some(graphs.draw(random.bits())),
            _ => None,
        };
        let mixing = population.mixing(drawn.as_ref().map(|(graph, _)| graph));
        let epidemic = Epidemic::new(mixing, seeds, &mut *samplers[0], random).in_steps(step);
        Self::follow(self.plan, run, epidemic, drawn.as_ref(), give)
    }

    /// Runs an epidemic until it ends or must stop. It may be on a graph that was `drawn` for it.
    fn follow(
        plan: &SimulationPlan<'_>,
        run: u64,
        epidemic: impl Iterator<Item = Result<Infection, lotka_euler::Error>>,
        drawn: Option<&(Graph, Dropped)>,
        give: &mut Give<'_, Result<Part, Error>>,
    ) -> Result<Option<Part>, Error> {
        let SimulationPlan { settings, threshold, sketch_step, .. } = plan;
        let (drawn, dropped) = drawn.map(|(graph, dropped)| (graph, *dropped)).unzip();
        let excess_degree = drawn.map(Graph::excess_degree);
        let theory = plan.theory_on(drawn.zip(excess_degree));

        let seeds = settings.initial as usize;
        let window = if let GrowthMethod::Renewal(window) = plan.growth { window } else { None };
        let measured = match &theory {
            Some(theory) => theory.depletion.early_cases(seeds) + 1,
            None => window.map_or(0, |window| window.cases),
        };
        let measured = measured.min(seeds + plan.max_measured);
        let until = settings.until.unwrap_or(f64::INFINITY);
        let limit = settings.max_infections;
        let mut sketch = Incidence::new(*sketch_step);
        let mut incidence = settings.step.map(Incidence::new);
        let mut early = Vec::new();
        let mut infections = Vec::new();
        let mut count = 0;
        let mut end_time = 0.0;
        let mut stopped = false;
        let mut by_group = vec![0; settings.model.system().population.groups().len()];
        for infection in epidemic {
            let infection = infection.map_err(Error::of_sampling)?;
            if infection.time > until || Some(count) == limit {
                stopped = true;
                break;
            }
            by_group.get_mut(usize::from(infection.group)).into_iter().for_each(|own| *own += 1);
            count += 1;
            end_time = infection.time;
            sketch.sketch(infection.time);
            incidence.as_mut().map_or(Ok(()), |incidence| incidence.add(infection.time))?;
            if early.len() < measured {
                early.push(infection);
            }
            if settings.is_logged {
                infections.push(infection);
            }
            if count.is_multiple_of(BATCH as u64)
                && !give(Ok(Part::Infected {
                    run,
                    count,
                    infections: std::mem::take(&mut infections),
                }))
            {
                return Ok(None);
            }
        }
        if !infections.is_empty() && !give(Ok(Part::Infected { run, count, infections })) {
            return Ok(None);
        }

        let is_full = stopped && Some(count) == limit;
        let end = if is_full || count > early.len() as u64 { End::Count } else { End::At(until) };
        // Triangles change the intervals, and take a few generations to show.
        let planned = limit.map_or(measured, |limit| measured.min(limit as usize));
        let settled = early::graph(&settings.model).map(|_| (20 * seeds + 30).min(planned / 3));
        let cases = linked(&early);
        let growth = theory.as_ref().map(|theory| growth(theory, &cases, end, settled));
        let known_until = match end {
            End::At(_) if !stopped => f64::INFINITY,
            End::At(until) => until,
            _ => cases.last().map_or(0.0, |last| last.time),
        };
        let Fate { took_off, is_undecided } =
            threshold.fate(count.saturating_sub(settings.initial), stopped, is_full);
        let Dropped { self_loops, duplicates } = dropped.unwrap_or_default();
        let record = Record {
            run: Run {
                run,
                infections: count,
                end_time,
                took_off,
                stopped,
                self_loops,
                duplicates,
            },
            growth: growth.unwrap_or_default(),
            excess_degree,
            counts: window.and_then(|window| window.counts(&cases, known_until)),
            by_group,
            is_undecided,
            sketch: if stopped { sketch.without_last() } else { sketch },
        };
        Ok(Some(Part::Ended(Box::new(record), incidence)))
    }
}

/// Each infection, with the index of its infector.
fn linked(early: &[Infection]) -> Vec<Case> {
    let indices: HashMap<u32, u32> =
        early.iter().map(|infection| infection.infectee).zip(0..).collect();
    let case = |infection: &Infection| Case {
        time: infection.time,
        infector: infection.infector.and_then(|infector| indices.get(&infector).copied()),
    };
    early.iter().map(case).collect()
}

/// With `settled`, only the infections after that many count.
fn growth(theory: &Theory, cases: &[Case], end: End, settled: Option<usize>) -> Growth {
    match settled {
        Some(settled) => Phase::new(theory, cases, end, settled).growth_from_times(),
        None => Phase::new(theory, cases, end, 0).growth(),
    }
}
