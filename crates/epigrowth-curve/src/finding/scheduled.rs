//! The curve of a system with a schedule or with imports.

use epigrowth_branching::ScheduledEquations;
use epigrowth_lotka_euler as lotka_euler;
use epigrowth_renewal::scheduled::{
    self, DrawnHazards, Problem, Route, Solution, strengths_in_steps,
};
use epigrowth_renewal::{CumulativeIncidence, SolveError};
use epigrowth_schedule::Timeline;
use epigrowth_system::{Error, ErrorKind, System};
use epigrowth_text::{Message, Setting};

use super::{FOR_A_SAMPLE, Found, TOLERANCES, accuracy, equations_error, to_error, wave};
use crate::{BATCHES, Care, Epidemic, SampledContacts, Wave, notes};

/// The equations of one curve, with all that they need but their routes.
struct Setup<'a> {
    system: &'a System,
    equations: ScheduledEquations<'a>,
    timeline: &'a Timeline,
    /// Where the curve ends, if its imports never do.
    until: Option<f64>,
}

/// The cells of age in any table of weights, and the tolerance for a curve that has one, which is not as smooth.
const CELLS: usize = 768;
const WITH_A_TABLE: f64 = 3e-6;
/// The second grid's tolerance is this many times the first's.
const LOOSER: f64 = 3.0;
/// The curves of a sample that show which edges are open, times the changes of strength that one case may see.
const HAZARDS: usize = 8192;
const MIN_CURVES: usize = 256;

pub(super) fn find(
    epidemic: Epidemic<'_>,
    mut timeline: Timeline,
    initial_share: f64,
    until: Option<f64>,
    owners: &[usize],
    care: Care,
) -> Result<Found, Error> {
    let system = epidemic.system;
    let until = end_of(&timeline, until)?;
    if let Some(step) = system.time_step() {
        timeline.strengths = strengths_in_steps(&timeline.strengths, step);
    }
    let people = system.calendar().require_people()?.unwrap_or(1.0);
    let structure = system.population.structure();
    let equations = structure
        .scheduled_equations(&timeline, initial_share, people, owners)
        .map_err(equations_error)?;
    let setup = Setup { system, equations, timeline: &timeline, until };
    let mut found = match epidemic.sample {
        Some(sample) => setup.sampled(sample)?,
        None => setup.exact(care)?,
    };
    found.notes.extend(until.map(|_| notes::up_to_the_end()));
    Ok(found)
}

/// The time at which a curve must end, if its imports never do.
fn end_of(timeline: &Timeline, until: Option<f64>) -> Result<Option<f64>, Error> {
    if timeline.imports.is_none_or(|imports| imports.period.until.is_finite()) {
        return Ok(None);
    }
    let message = match until {
        Some(until) if (1e-100..1e100).contains(&until) => return Ok(Some(until)),
        Some(until) => {
            Message::from(Setting::Until)
                + format!(" must be a positive time below 1e100, got {until:?}")
        }
        None => {
            Message::from(
                "the imports never end, so neither does the epidemic; give imports.until, or stop the curve with ",
            ) + Setting::Until
        }
    };
    Err(Error::new(ErrorKind::Invalid, message))
}

impl Setup<'_> {
    fn exact(&self, care: Care) -> Result<Found, Error> {
        let profiles: Vec<_> = self.system.unrounded_profiles().collect();
        let routes = |cells: usize| {
            let routes = self.equations.routes().map(|(spec, exposure)| {
                Route::new(*profiles.get(spec.profile).unwrap_or(&profiles[0]), &exposure, cells)
            });
            routes.collect::<Result<Vec<_>, _>>().map_err(route_error)
        };
        let first = routes(CELLS)?;
        let is_tabulated = first.iter().any(Route::is_tabulated);
        let tolerance = if is_tabulated { WITH_A_TABLE } else { TOLERANCES[0] };
        let mut found = self.found(self.solve(first, tolerance)?);
        // No control of the error watches a table, so it is always checked.
        if care == Care::Quick && !is_tabulated {
            return Ok(found);
        }
        let coarser = self.found(self.solve(routes(CELLS * 2 / 3)?, LOOSER * tolerance)?);
        let mut doubt = accuracy::note_on_gap(&found.waves, &coarser.waves);
        for cells in [2 * CELLS, 4 * CELLS] {
            if doubt.is_none() || !is_tabulated {
                break;
            }
            // If a finer table is too much work, the note says what the last one is worth.
            let Ok(finer) = self.solve(routes(cells)?, tolerance) else { break };
            let finer = self.found(finer);
            doubt = accuracy::note_on_gap(&finer.waves, &found.waves);
            found = finer;
        }
        found.notes.extend(doubt);
        Ok(found)
    }

    /// The waves of a whole sample, with the errors that the spread of its batches shows.
    fn sampled(&self, sample: &dyn SampledContacts) -> Result<Found, Error> {
        let (mut specs, exposures): (Vec<_>, Vec<_>) = self.equations.routes().unzip();
        for (spec, exposure) in specs.iter_mut().zip(&exposures) {
            (spec.contacts, spec.scale) = exposure.reference();
        }
        let kernels = sample.unrounded_kernels(&specs)?;

        // The routes of the whole sample come first, and then those of each batch.
        let mut routes: Vec<Vec<Route>> = kernels.iter().map(|_| Vec::new()).collect();
        for (index, (spec, exposure)) in specs.iter().zip(&exposures).enumerate() {
            let mut hazards = Vec::new();
            if exposure.spares_edges() {
                let ages = DrawnHazards::ages_for(&kernels[0][index]);
                let seen = most_within(
                    exposure.strength.changes(),
                    kernels[0][index].cdf().quantile(0.99),
                );
                let curves =
                    sample.hazards(spec.profile, &ages, (HAZARDS / seen.max(2)).max(MIN_CURVES))?;
                hazards.push(DrawnHazards::new(&ages, &curves));
                let batches = curves.chunks(curves.len() / BATCHES);
                hazards.extend(batches.map(|batch| DrawnHazards::new(&ages, batch).coarser()));
            }
            let mut hazards = hazards.into_iter();
            for (routes, kernels) in routes.iter_mut().zip(&kernels) {
                routes.push(
                    Route::of_sample(kernels[index].clone(), hazards.next(), exposure)
                        .map_err(route_error)?,
                );
            }
        }

        let solutions =
            routes.into_iter().map(|routes| self.solve(routes, TOLERANCES[FOR_A_SAMPLE]));
        let mut solutions = solutions.collect::<Result<Vec<_>, _>>()?;
        let mut found = self.found(solutions.remove(0));
        let batches: Vec<_> = solutions.into_iter().map(|batch| batch.series).collect();
        accuracy::add_standard_errors(&mut found.waves, &batches);
        Ok(found)
    }

    fn solve(&self, routes: Vec<Route>, tolerance: f64) -> Result<Solution, Error> {
        // The incidence at a time is that just after it.
        const JUST_AFTER: f64 = 1.0 + 1e-8;
        let until = self.until.map_or(f64::INFINITY, |until| JUST_AFTER * until);
        let problem = Problem {
            timeline: self.timeline,
            time_step: self.system.time_step(),
            until,
            tolerance,
        };
        scheduled::solve(&mut self.equations.clone(), routes, problem).map_err(|cause| {
            let remedy = match cause {
                SolveError::TooLong => "take a smoother profile, or fewer changes of strength on edges, or use simulate",
                SolveError::TooSudden => "take a smoother profile",
            };
            to_error(format!("{cause}; {remedy}"))
        })
    }

    fn found(&self, solution: Solution) -> Found {
        let Solution { mut series, has_deep_trough, was_stamped_out } = solution;
        let imported = series.pop_if(|_| self.timeline.imports.is_some());
        let up_to_the_end = |series: CumulativeIncidence| -> Wave {
            let end = self.until.unwrap_or(f64::MAX);
            let final_size = series.at(end).value.clamp(0.0, 1.0);
            let mut wave = wave(series, final_size);
            wave.peak.iter_mut().for_each(|peak| peak.time = peak.time.min(end));
            wave
        };
        Found {
            waves: series.into_iter().take(self.equations.sets()).map(up_to_the_end).collect(),
            imported,
            notes: has_deep_trough
                .then(notes::deep_trough)
                .into_iter()
                .chain(was_stamped_out.then(notes::stamped_out))
                .collect(),
        }
    }
}

fn route_error(cause: lotka_euler::Error) -> Error {
    match cause {
        lotka_euler::Error::Invalid(problem) => Error::invalid(problem),
        cause => to_error(cause),
    }
}

/// The most of some rising `times` that lie within one `length` of time.
fn most_within(times: &[f64], length: f64) -> usize {
    let count =
        |first: usize| times[first..].partition_point(|&time| time <= times[first] + length);
    (0..times.len()).map(count).max().unwrap_or(0)
}
