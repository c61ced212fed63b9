//! From the records of runs to their summary and its notes.

use std::f64::consts::FRAC_1_SQRT_2;

use epigrowth_model::{Code, EpidemicCurve, Error, Note, Quantity, Wave};
use epigrowth_simulation::{Growth, Pooled, Theory};
use epigrowth_text::{Message, Setting, counted, percent, significant};
use serde::{Deserialize, Serialize};

use super::mean::mean_share;
use super::outcomes::Sums;
use super::plan::{GrowthMethod, MOVED, SimulationPlan};
use super::renewal::Batches;
use super::threshold::Basis;
use super::worker::Record;
use super::{Ensemble, GroupSummary, Incidence, Measured, Run, Sizes, Summary};
use crate::early::{self, Observed};
use crate::population::Edges;

/// What the summary needs of some runs.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Tally {
    runs: Vec<Run>,
    growth: Vec<Growth>,
    excess_degrees: Vec<f64>,
    batches: Batches,
    /// The infections in each group, of each run that counts in the means.
    by_group: Vec<Vec<u64>>,
    /// The outcomes of the runs that do not count in the means, and of those that do.
    outcomes: [Sums; 2],
    undecided: u64,
    /// Sketches of the first runs that died out.
    died_out: Vec<Incidence>,
    /// Sketches of the first runs that took off.
    took_off: Vec<Incidence>,
}

const MAX_SKETCHES: usize = 200;
/// Growth is not measured on fewer infections than this.
const MIN_INFECTIONS: f64 = 30.0;
/// Nor is it if stopping the runs may have moved it by more than this share.
const MAX_BIAS: f64 = 0.05;
/// The chance of an outbreak is measured only if no more than this share of the runs is undecided.
const MAX_UNDECIDED: f64 = 0.01;
/// Sizes overlap if the runs near the threshold are more than this share of those that took off.
const MAX_OVERLAP: f64 = 0.03;

impl Tally {
    /// Adds the runs that follow.
    pub fn add(&mut self, later: Self) {
        self.runs.extend(later.runs);
        self.growth.extend(later.growth);
        self.excess_degrees.extend(later.excess_degrees);
        self.batches.add(&later.batches);
        self.by_group.extend(later.by_group);
        self.outcomes.iter_mut().zip(&later.outcomes).for_each(|(own, more)| own.add(more));
        self.undecided += later.undecided;
        self.died_out.extend(later.died_out);
        self.died_out.truncate(MAX_SKETCHES);
        self.took_off.extend(later.took_off);
        self.took_off.truncate(MAX_SKETCHES);
    }

    pub(super) fn record(&mut self, record: Record) {
        let sketches = if record.run.took_off { &mut self.took_off } else { &mut self.died_out };
        sketches.extend((sketches.len() < MAX_SKETCHES).then_some(record.sketch));
        self.excess_degrees.extend(record.excess_degree);
        record.counts.iter().for_each(|counts| self.batches.record(record.run.run, counts));
        self.by_group
            .extend(Some(record.by_group).filter(|own| record.is_counted && !own.is_empty()));
        self.outcomes[usize::from(record.is_counted)].add(&record.outcomes);
        self.undecided += u64::from(record.is_undecided);
        self.growth.push(record.growth);
        self.runs.push(record.run);
    }

    pub(super) fn finish(self, plan: &SimulationPlan<'_>) -> Ensemble {
        let model = plan.model();
        let mut notes: Vec<Note> = plan.notes_on_calendar().collect();
        let curve =
            plan.settings.models.is_none().then(|| plan.curve()).flatten().and_then(|curve| {
                let why =
                    |error: Error| format!("No exact final size is given: {}.", error.message());
                curve.map_err(|error| notes.push(Note::new(Code::NoFinalSize, why(error)))).ok()
            });
        let outbreaks = self.runs.iter().filter(|run| run.took_off).count() as u64;
        let summary = Summary {
            outbreaks,
            outbreak_share: outbreaks as f64 / self.runs.len() as f64,
            growth_rate: self.growth_rate(plan, &mut notes),
            final_size: self.final_size(plan, curve.as_ref(), &mut notes),
            outbreak_probability: self.outbreak_probability(plan, outbreaks, &mut notes),
            undecided: self.undecided,
            outbreak_size: plan.settings.outbreak_size.unwrap_or(plan.seeds + plan.threshold.size),
            size: Sizes::of(&self.runs),
        };
        notes.extend(self.overlap(plan, &summary));
        let sums = self.outcome_sums(plan, outbreaks, &mut notes);
        let groups = self.groups(plan, curve.as_ref(), &sums);
        notes.extend(early::note_on_intervention(plan.model()));
        notes.extend(self.moved_excess_degree(plan));
        notes.extend(on_exact_values(plan));
        Ensemble {
            name: model.name().map(str::to_owned),
            nodes: plan.population.nodes.into(),
            initial: (plan.settings.models.is_none() || plan.settings.initial.is_some())
                .then_some(plan.seeds),
            has_own_thresholds: plan.settings.models.is_some()
                && plan.settings.outbreak_size.is_none(),
            seed: plan.settings.seed,
            runs: self.runs,
            summary,
            groups,
            outcomes: sums.summaries(&plan.outcomes, model.system(), None),
            clock: model.system().clock(),
            time_unit: model.time_unit(),
            notes,
            is_on_graph: early::graph(plan.model()).is_some(),
            sketches: if self.took_off.is_empty() { self.died_out } else { self.took_off },
        }
    }

    fn growth_rate(&self, plan: &SimulationPlan<'_>, notes: &mut Vec<Note>) -> Measured {
        let pooled = Pooled::of(&self.growth);
        // A real graph is not used up quite as a random one with its degrees is.
        let error = pooled.error().hypot(0.25 * pooled.made_up);
        let ratio = Observed { value: pooled.ratio(), error };
        let measured = match &plan.growth {
            GrowthMethod::Renewal(window) => {
                window.and_then(|window| window.growth_rate(&self.batches)).ok_or(
                    "with groups, layers or weights it takes two runs or more that each grow from 50 cases, and five \
                     times their seeds, to four times that, within a twentieth of a whole epidemic; take more runs or \
                     more nodes",
                )
            }
            GrowthMethod::Ratio(Err(error)) => Err(error.message()),
            GrowthMethod::Ratio(_) if pooled.observed < MIN_INFECTIONS => Err(
                "too few infections came early, while most people were susceptible; take more runs or more nodes",
            ),
            GrowthMethod::Ratio(Ok(theory)) if is_stopped_too_soon(plan, theory, pooled) => Err(
                "the runs were stopped after so few cases that where each stopped would bias it; \
                 let them go on for longer",
            ),
            GrowthMethod::Ratio(_) => early::growth_at(plan.model(), ratio)
                .ok_or("the infections fit no exponential rate"),
        };
        let why =
            |why| Note::new(Code::GrowthNotMeasured, format!("No growth rate is measured: {why}."));
        notes.extend(measured.err().map(why));
        Measured {
            estimate: measured.ok().map(|rate| rate.value),
            standard_error: measured.ok().map(|rate| rate.error),
            exact: plan.exact(Quantity::GrowthRate).filter(|_| plan.steady_until > 0.0),
        }
    }

    fn final_size(
        &self,
        plan: &SimulationPlan<'_>,
        curve: Option<&EpidemicCurve>,
        notes: &mut Vec<Note>,
    ) -> Measured {
        let nodes = f64::from(plan.population.nodes);
        let counted = self.runs.iter().filter(|run| run.took_off || plan.counts_every_run());
        let sizes: Vec<u64> = counted.map(|run| run.infections).collect();
        // The runs that did end are the smaller or faster ones, so they cannot stand for the rest.
        let is_stopped = self.runs.iter().any(|run| plan.is_cut_short(run));
        let (estimate, error) = mean_share(&sizes, nodes).filter(|_| !is_stopped).unzip();
        // The threshold could as well be drawn on either side of the runs near it.
        let clear = self.runs.iter().filter(|run| run.took_off && !is_near(plan, run));
        let clear = mean_share(&clear.map(|run| run.infections).collect::<Vec<_>>(), nodes);
        let shift = clear
            .zip(estimate)
            .filter(|_| !plan.counts_every_run())
            .map_or(0.0, |((clear, _), all)| clear - all);
        let standard_error = error.flatten().map(|error| error.hypot(shift));
        notes.extend(match sizes.len() {
            _ if is_stopped => Some(Note::new(Code::StoppedEarly,
                "No final size is measured, since runs were stopped while they were still spreading.",
            )),
            0 if plan.threshold.basis == Basis::Subcritical => Some(Note::new(Code::NoOutbreak,
                "No run took off, so no final size is measured. Outbreaks do not keep growing in this model.",
            )),
            0 => Some(Note::new(Code::NoOutbreak,
                "No run took off, so no final size is measured. Even above the threshold, a few seeds \
                 often die out; take more runs or more seeds.",
            )),
            1 if plan.counts_every_run() => Some(Note::new(Code::OneOutbreak, "The final size has no error, since there is only one run.")),
            1 => Some(Note::new(Code::OneOutbreak, "The final size has no error, since only one run took off.")),
            _ => None,
        });
        if plan.dated.is_some() {
            return Measured {
                estimate,
                standard_error,
                exact: curve.map(|curve| size_of(plan, &curve.everyone)),
            };
        }
        let exact = plan.exact(Quantity::FinalSize);
        let seeded = plan.seeds as f64 / plan.susceptible as f64;
        notes.extend((estimate.and(exact).is_some() && seeded >= 0.005).then(|| {
            let message = format!(
                "The seeds are {} of those who can be infected, and add to the final size. The exact one is for very few seeds.",
                percent(seeded)
            );
            Note::new(Code::ManySeeds, message)
        }));
        Measured { estimate, standard_error, exact }
    }

    fn outbreak_probability(
        &self,
        plan: &SimulationPlan<'_>,
        outbreaks: u64,
        notes: &mut Vec<Note>,
    ) -> Measured {
        let runs = self.runs.len() as f64;
        let estimate =
            Some(outbreaks as f64 / runs).filter(|_| self.undecided as f64 <= MAX_UNDECIDED * runs);
        notes.extend(estimate.is_none().then(|| {
            let message = format!(
                "No outbreak probability is measured, since {} of the runs stopped too soon to tell.",
                self.undecided
            );
            Note::new(Code::Undecided, message)
        }));
        // With two more of each outcome (Agresti and Coull), runs that all agree still leave an error.
        let shrunk = (outbreaks as f64 + 2.0) / (runs + 4.0);
        let error = (shrunk * (1.0 - shrunk) / (runs + 4.0)).sqrt();
        // Half of the runs near the threshold could as well count the other way.
        let error = error.hypot(self.near_threshold(plan) / runs / 2.0);
        let from_all_seeds = |chance: f64| -(plan.seeds as f64 * (-chance).ln_1p()).exp_m1();
        Measured {
            estimate,
            standard_error: estimate.and(Some(error)),
            exact: plan
                .exact(Quantity::OutbreakProbability)
                .filter(|_| plan.dated.is_none())
                .map(from_all_seeds),
        }
    }

    fn near_threshold(&self, plan: &SimulationPlan<'_>) -> f64 {
        self.runs.iter().filter(|run| is_near(plan, run)).count() as f64
    }

    /// A note if no size parts the small outbreaks from the large ones.
    fn overlap(&self, plan: &SimulationPlan<'_>, summary: &Summary) -> Option<Note> {
        let near = self.near_threshold(plan);
        let Summary { outbreaks, outbreak_size, size, .. } = *summary;
        let is_blurred = outbreaks > 0 && near > (MAX_OVERLAP * outbreaks as f64).max(1.0);
        (is_blurred || plan.threshold.basis == Basis::NoValley).then(|| {
let depend = if plan.counts_every_run() { "depends" } else { "and the final size depend" };
            let message = format!(
                "The sizes of small and large outbreaks overlap, so the outbreak probability {depend} \
                 on where the line is drawn. Here it is at {outbreak_size} cases, and the errors allow for \
                 the {} of runs that ended near it. The sizes say more: half of the runs had at most {}, and 95% \
                 had {} to {}. Draw another line with ",
                percent(near / self.runs.len() as f64),
                counted(size.median, "case"),
                size.lower,
                size.upper
            );
            Note::new(Code::SizesOverlap, Message::from(message) + Setting::OutbreakSize + ".")
        })
    }

    /// The sums of the outcomes, over the runs that count in the means, or over all if none does.
    fn outcome_sums(
        &self,
        plan: &SimulationPlan<'_>,
        outbreaks: u64,
        notes: &mut Vec<Note>,
    ) -> Sums {
        let is_full =
            |run: &Run| run.stopped && Some(run.infections) == plan.settings.max_infections;
        if !plan.outcomes.is_summarised {
            return Sums::default();
        } else if self.runs.iter().any(is_full) {
            notes.push(Note::new(
                Code::StoppedEarly,
                "No outcomes are given, since runs were stopped at a count, each at another time.",
            ));
            return Sums::default();
        }
        let runs = if plan.counts_every_run() || outbreaks == 0 {
            "every run"
        } else {
            "the runs that took off"
        };
        let step = plan.outcomes.step;
        let unit = plan.model().time_unit();
        let step = if step == 1.0 {
            unit.to_string()
        } else {
            format!("step of {} {unit}s", significant(step, 3))
        };
        let message = format!(
            "Outcomes are means over {runs}. Each run has its own peak, in its busiest {step}, so chance sets \
             small peaks above a curve's."
        );
        notes.push(Note::new(Code::OutcomesOfRuns, message));
        self.outcomes[usize::from(plan.counts_every_run() || outbreaks > 0)].clone()
    }

    fn groups(
        &self,
        plan: &SimulationPlan<'_>,
        curve: Option<&EpidemicCurve>,
        sums: &Sums,
    ) -> Vec<GroupSummary> {
        let names = plan.model().system().population.groups();
        let parts =
            || plan.finite_population.iter().flat_map(|finite_population| &finite_population.parts);
        let is_stopped = self.runs.iter().any(|run| plan.is_cut_short(run));
        let group = |(index, name): (usize, &String)| {
            let people: u32 = parts()
                .filter(|part| usize::from(part.group) == index)
                .map(|part| part.count)
                .sum();
            let sizes: Vec<u64> = self.by_group.iter().map(|run| run[index]).collect();
            let (estimate, error) =
                mean_share(&sizes, people.into()).filter(|_| !is_stopped).unzip();
            let exact = match plan.dated {
                Some(_) => {
                    curve.and_then(|curve| curve.group(name)).map(|wave| size_of(plan, wave))
                }
                None => plan
                    .solution
                    .as_ref()
                    .ok()
                    .and_then(|solution| solution.group(name)?.final_size),
            };
            GroupSummary {
                name: name.clone(),
                final_size: Measured { estimate, standard_error: error.flatten(), exact },
                outcomes: sums.summaries(&plan.outcomes, plan.model().system(), Some(index)),
            }
        };
        names.iter().enumerate().map(group).collect()
    }

    fn moved_excess_degree(&self, plan: &SimulationPlan<'_>) -> Option<Note> {
        let ours = early::stubs(plan.model());
        let runs = self.runs.len() as f64;
        let theirs = self.excess_degrees.iter().sum::<f64>() / runs;
        let removed = self.runs.iter().map(|run| run.self_loops + run.duplicates).sum::<u64>();
        let is_drawn =
            matches!(plan.population.edges, Edges::Random(_)) && plan.finite_population.is_none();
        (is_drawn && (theirs - ours).abs() > MOVED * ours).then(|| {
            let message = format!(
                "The graphs have an excess degree of {}, where the distribution has {}. A finite graph \
                 holds only a sample of the degrees, and lost {} self-loops and repeated edges on \
                 average. More nodes bring the two closer.",
                significant(theirs, 4),
                significant(ours, 4),
                significant(removed as f64 / runs, 2)
            );
            Note::new(Code::ExcessDegreeMoved, message)
        })
    }
}

/// The share whom a wave infects, by the time that results are for.
fn size_of(plan: &SimulationPlan<'_>, wave: &Wave) -> f64 {
    plan.settings
        .until
        .filter(|_| plan.is_endless())
        .map_or(wave.final_size, |until| wave.at(until).cumulative)
}

fn is_near(plan: &SimulationPlan<'_>, run: &Run) -> bool {
    !run.stopped && plan.threshold.is_near(run.infections.saturating_sub(plan.seeds))
}

/// Whether runs stop within their early phase, at a cost in bias that is most of the error and not slight.
fn is_stopped_too_soon(plan: &SimulationPlan<'_>, theory: &Theory, pooled: Pooled) -> bool {
    let early_cases = theory.depletion.early_cases(plan.seeds as usize);
    let bias = Observed { value: pooled.ratio(), error: pooled.cut_bias() };
    let is_slight = |rate: Observed| rate.error <= MAX_BIAS * rate.value.abs();
    plan.settings.max_infections.is_some_and(|max| max <= early_cases as u64)
        && pooled.cut_bias() > FRAC_1_SQRT_2 * pooled.error()
        && !early::growth_at(plan.model(), bias).is_some_and(is_slight)
}

/// The notes, but for those that send the reader to a simulation.
fn without_caveat(mut notes: Vec<Note>) -> Vec<Note> {
    notes.retain(|note| !matches!(note.kind(), Code::RandomGraph | Code::BeforeSchedule));
    notes
}

fn on_exact_values(plan: &SimulationPlan<'_>) -> Vec<Note> {
    let model = plan.model();
    let input_notes = || [model.system().population.notes(), model.system().notes.clone()].concat();
    let solution = match &plan.solution {
        Ok(solution) => solution,
        Err(error) => {
            let message = format!("The exact values are left out: {}.", error.message());
            return without_caveat(
                [vec![Note::new(Code::OutOfReach, message)], input_notes()].concat(),
            );
        }
    };
    let mut notes = without_caveat(
        match plan.exact(Quantity::GrowthRate).and(plan.exact(Quantity::FinalSize)) {
            Some(_) => input_notes(),
            None => solution.notes.clone(),
        },
    );
    notes.extend(solution.sampled.map(|_| {
        Note::new(
            Code::Sampled,
            "The exact values are from a sample of curves; `solve` gives their errors.",
        )
    }));
    if early::graph(model).is_some() && !model.system().population.has_weights() {
        let rate = solution.graph.as_ref().and_then(|graph| graph.growth_rate);
        let by_eigenvalue =
            rate.map(|rate| format!(" By its eigenvalue, r is {}.", significant(rate, 4)));
        let message = format!(
            "The theory's values are for a large random network with this graph's degrees, so they need \
             not match. On a real graph, growth also depends on where it starts, and so on the number of seeds.{}",
            by_eigenvalue.unwrap_or_default()
        );
        notes.push(Note::new(Code::ExactByDegrees, message));
    }
    notes
}
