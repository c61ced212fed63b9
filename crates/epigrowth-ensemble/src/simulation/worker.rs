//! One run, from drawing its graph to what is kept of it.

use epigrowth_graph::{Dropped, Graph};
use epigrowth_lotka_euler as lotka_euler;
use epigrowth_model::Error;
use epigrowth_parallel::Give;
use epigrowth_profile::Sampler;
use epigrowth_simulation::{
    Case, End, Epidemic, Growth, Phase, Random, RevealedEpidemic, Schedule, Theory,
};
use foldhash::HashMap;

use super::calendar::Dated;
use super::memory::BATCH;
use super::outcomes::{Ledger, Sums};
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
    pub(super) outcomes: Sums,
    /// Whether the run counts in the means.
    pub(super) is_counted: bool,
    pub(super) is_undecided: bool,
}

/// A run's measures and its outcomes have the streams of random numbers that a run with so much higher a number would.
const MEASURES: u64 = 1 << 54;
const OUTCOMES: u64 = 1 << 55;

impl<'a> Worker<'a> {
    pub(super) fn new(plan: &'a SimulationPlan<'a>) -> Self {
        let system = plan.model().system();
        // A case is isolated in continuous time, and only then are its contacts rounded to any steps.
        let samplers = match &plan.dated {
            Some(dated) if !dated.timeline.isolations.is_empty() => {
                system.unrounded_profiles().map(early::fine_sampler).collect()
            }
            _ => system.profiles().map(early::fine_sampler).collect(),
        };
        Self { plan, samplers }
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
        let SimulationPlan { settings, population, finite_population, dated, .. } = self.plan;
        let samplers = self.samplers.as_deref_mut().map_err(|error| error.clone())?;
        let seeds = self.plan.seeds as u32;
        let step = settings.model.time_step();
        // The streams with low numbers belong to the sample that solves the model.
        let mut random = Random::new(settings.seed, !run);
        let schedule = dated.as_ref().map(|Dated { timeline, .. }| Schedule {
            timeline,
            until: settings.until.unwrap_or(f64::INFINITY),
            step,
            random: Random::new(settings.seed, !(run + MEASURES)),
        });
        if let Some(finite_population) = finite_population {
            let epidemic = match schedule {
                Some(schedule) => RevealedEpidemic::following(
                    schedule,
                    finite_population,
                    seeds,
                    samplers,
                    random,
                ),
                None => RevealedEpidemic::new(finite_population, seeds, samplers, step, random),
            };
            return Self::follow(self.plan, run, epidemic, None, give);
        }
        let drawn = match &population.edges {
            Edges::Random(graphs) => Some(graphs.draw(random.bits())),
            _ => None,
        };
        let mixing = population.mixing(drawn.as_ref().map(|(graph, _)| graph));
        let epidemic = match schedule {
            Some(schedule) => {
                Epidemic::following(schedule, mixing, seeds, &mut *samplers[0], random)
            }
            None => Epidemic::new(mixing, seeds, &mut *samplers[0], random).in_steps(step),
        };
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
        let SimulationPlan { settings, threshold, sketch_step, outcomes, .. } = plan;
        let (drawn, dropped) = drawn.map(|(graph, dropped)| (graph, *dropped)).unzip();
        let excess_degree = drawn.map(Graph::excess_degree);
        let theory = plan.theory_on(drawn.zip(excess_degree));

        let seeds = plan.seeds as usize;
        let window = if let GrowthMethod::Renewal(window) = plan.growth { window } else { None };
        let measured = match &theory {
            Some(theory) => theory.depletion.early_cases(seeds) + 1,
            None => window.map_or(0, |window| window.cases),
        };
        let measured = measured.min(seeds + plan.max_measured);
        let until = settings.until.unwrap_or(f64::INFINITY);
        let limit = settings.max_infections;
        let mut sketch = Incidence::new(*sketch_step);
        let occupancies = settings.step.map(|_| outcomes.occupancies()).unwrap_or_default();
        let mut incidence =
            settings.step.map(|step| Incidence::with_columns(step, occupancies.len()));
        let mut ledger = (outcomes.is_summarised || !occupancies.is_empty())
            .then(|| Ledger::new(outcomes, Random::new(settings.seed, !(run + OUTCOMES))));
        // What comes just as a measure begins, but for rounding, is under it.
        let steady_until = plan.steady_until * (1.0 - 1e-8);
        let mut steady_count = 0;
        let mut early = Vec::new();
        let mut infections = Vec::new();
        let mut count = 0;
        let mut end_time = 0.0;
        let mut stopped =
            plan.dated.as_ref().and_then(Dated::imports_until).is_some_and(|end| end > until);
        let mut is_full = false;
        let mut by_group = vec![0; settings.model.system().population.groups().len()];
        for infection in epidemic {
            let infection = infection.map_err(Error::of_sampling)?;
            if infection.time > until || Some(count) == limit {
                stopped = true;
                is_full = Some(count) == limit;
                break;
            }
            by_group.get_mut(usize::from(infection.group)).into_iter().for_each(|own| *own += 1);
            count += 1;
            end_time = infection.time;
            sketch.sketch(infection.time, plan.last_change);
            incidence.as_mut().map_or(Ok(()), |incidence| incidence.add(infection.time))?;
            if let Some(ledger) = &mut ledger {
                ledger.add(
                    infection,
                    count <= plan.seeds && infection.time == 0.0,
                    incidence.as_mut(),
                )?;
            }
            if infection.time < steady_until {
                steady_count = count;
                if early.len() < measured {
                    early.push(infection);
                }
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

        let last_time = if is_full { end_time } else { until };
        let gauges =
            ledger.map(|ledger| ledger.finish(last_time, incidence.as_mut())).transpose()?;
        let incidence = incidence.map(|incidence| incidence.finished(last_time, &occupancies));

        let is_cut = is_full && steady_count == count || steady_count > early.len() as u64;
        let end = if is_cut { End::Count } else { End::At(until.min(steady_until)) };
        // Triangles change the intervals, and take a few generations to show.
        let planned = limit.map_or(measured, |limit| measured.min(limit as usize));
        let settled = early::graph(&settings.model).map(|_| (20 * seeds + 30).min(planned / 3));
        let cases = linked(&early);
        let growth = theory.as_ref().map(|theory| growth(theory, &cases, end, settled));
        let known_until = match end {
            End::At(_) if !stopped => steady_until,
            End::At(until) => until,
            _ => cases.last().map_or(0.0, |last| last.time),
        };
        let Fate { took_off, is_undecided } = threshold.fate(
            count.saturating_sub(plan.seeds),
            is_full || stopped && !plan.is_endless(),
            is_full,
        );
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
            outcomes: gauges
                .filter(|_| outcomes.is_summarised)
                .map(|gauges| Sums::of(&gauges, outcomes))
                .unwrap_or_default(),
            is_counted: took_off || plan.counts_every_run(),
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
