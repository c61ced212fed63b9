//! The curve of a system with a schedule, with imports or with cliques.

use epigrowth_branching::{ByLayer, ScheduledEquations};
use epigrowth_lotka_euler as lotka_euler;
use epigrowth_renewal::scheduled::{self, Problem, Route, Solution, strengths_in_steps};
use epigrowth_renewal::{CumulativeIncidence, SolveError};
use epigrowth_schedule::Timeline;
use epigrowth_system::{Error, ErrorKind, System};
use epigrowth_text::{Message, Setting};

use super::sampled::{self, SampledRoutes};
use super::{
    FOR_A_FIT, FOR_A_SAMPLE, Found, TOLERANCES, accuracy, equations_error, to_error, wave,
};
use crate::{Care, CliqueSampling, Epidemic, Wave, notes};

/// What every solution of one curve has in common.
pub(super) struct Setup<'a> {
    pub(super) system: &'a System,
    pub(super) timeline: Timeline,
    pub(super) care: Care,
    /// Where the curve ends, if its imports never do.
    pub(super) until: Option<f64>,
    pub(super) initial_share: f64,
    /// The named group of each group of the structure.
    owners: &'a [usize],
}

/// One solution of the equations.
pub(super) struct Solved {
    pub(super) solution: Solution,
    pub(super) by_layer: Vec<ByLayer>,
}

/// The cells of age in any table of weights, and the tolerance for a curve that has one, which is not as smooth.
pub(super) const CELLS: usize = 768;
const WITH_A_TABLE: f64 = 3e-6;
/// The second grid's tolerance is this many times the first's.
const LOOSER: f64 = 3.0;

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

impl<'a> Setup<'a> {
    pub(super) fn new(
        system: &'a System,
        mut timeline: Timeline,
        initial_share: f64,
        until: Option<f64>,
        owners: &'a [usize],
        care: Care,
    ) -> Result<Self, Error> {
        let until = if care == Care::Partial { until } else { end_of(&timeline, until)? };
        if let Some(step) = system.time_step() {
            timeline.strengths = strengths_in_steps(&timeline.strengths, step);
        }
        Ok(Self { system, timeline, care, until, initial_share, owners })
    }

    pub(super) fn find(&self, epidemic: Epidemic<'_>) -> Result<Found, Error> {
        let cliques = sampled::cliques(self, epidemic)?;
        let mut found = match epidemic.sample {
            None if cliques.is_empty() => self.exact()?,
            _ => sampled::find(self, epidemic, &cliques)?,
        };
        // The rows of a sweep keep the usual draws, so that they differ by nothing else.
        let may_draw_more =
            self.care == Care::Checked && epidemic.cliques.effort.is_none() && !cliques.is_empty();
        if let Some(effort) =
            accuracy::effort_for_three_digits(&found.waves[0]).filter(|_| may_draw_more)
        {
            let epidemic = Epidemic {
                cliques: CliqueSampling { effort: Some(effort), ..epidemic.cliques },
                ..epidemic
            };
            found = sampled::find(self, epidemic, &sampled::cliques(self, epidemic)?)?;
        }
        found.notes.extend(self.until.map(|_| notes::up_to_the_end()));
        Ok(found)
    }

    /// The infections on each layer of a curve that has no cliques, if they are wanted and can be found.
    pub(super) fn by_layer(&self, epidemic: Epidemic<'_>) -> Vec<ByLayer> {
        let solve = || {
            let equations = self.equations()?;
            let routes = match epidemic.sample {
                Some(sample) => SampledRoutes::new(&equations, sample)?.of_batch(None)?,
                None => self.exact_routes(&equations, CELLS)?,
            };
            self.solve(equations, routes, TOLERANCES[FOR_A_SAMPLE])
        };
        self.counts_layers()
            .then(solve)
            .and_then(Result::ok)
            .map_or(Vec::new(), |solved| solved.by_layer)
    }

    /// The time at which the equations stop, if they do. The incidence at a time is that just after it.
    pub(super) fn end(&self) -> f64 {
        self.until.map_or(f64::INFINITY, |until| (1.0 + 1e-8) * until)
    }

    fn counts_layers(&self) -> bool {
        self.care.is_whole() && self.system.population.layers().len() > 1
    }

    /// The equations, apart from any cliques of three or more.
    pub(super) fn equations(&self) -> Result<ScheduledEquations<'_>, Error> {
        let people = self.system.calendar().require_people()?.unwrap_or(1.0);
        let structure = self.system.population.structure();
        let mut equations = structure
            .scheduled_equations(&self.timeline, self.initial_share, people, self.owners)
            .map_err(equations_error)?;
        if self.counts_layers() {
            equations.count_layers();
        }
        Ok(equations)
    }

    /// The routes of the system's own profiles. Any table of weights has so many `cells`.
    pub(super) fn exact_routes(
        &self,
        equations: &ScheduledEquations<'_>,
        cells: usize,
    ) -> Result<Vec<Route>, Error> {
        let profiles: Vec<_> = self.system.unrounded_profiles().collect();
        let routes = equations.routes().map(|(spec, exposure)| {
            Route::new(*profiles.get(spec.profile).unwrap_or(&profiles[0]), &exposure, cells)
        });
        routes.collect::<Result<_, _>>().map_err(route_error)
    }

    fn exact(&self) -> Result<Found, Error> {
        let equations = self.equations()?;
        let first = self.exact_routes(&equations, CELLS)?;
        let is_tabulated = first.iter().any(Route::is_tabulated);
        let tolerance = if is_tabulated { WITH_A_TABLE } else { TOLERANCES[0] };
        let mut found = self.found(self.solve(equations, first, tolerance)?);
        // No control of the error watches a table, so it is always checked.
        if !self.care.has_errors() || self.care == Care::Quick && !is_tabulated {
            return Ok(found);
        }
        let again = |cells: usize, tolerance: f64| {
            let equations = self.equations()?;
            let routes = self.exact_routes(&equations, cells)?;
            Ok::<_, Error>(self.found(self.solve(equations, routes, tolerance)?))
        };
        let mut doubt =
            accuracy::note_on_gap(&found.waves, &again(CELLS * 2 / 3, LOOSER * tolerance)?.waves);
        for cells in [2 * CELLS, 4 * CELLS] {
            if doubt.is_none() || !is_tabulated {
                break;
            }
            // If a finer table is too much work, the note says what the last one is worth.
            let Ok(finer) = again(cells, tolerance) else { break };
            doubt = accuracy::note_on_gap(&finer.waves, &found.waves);
            found = finer;
        }
        found.notes.extend(doubt);
        Ok(found)
    }

    pub(super) fn solve(
        &self,
        mut equations: ScheduledEquations<'_>,
        routes: Vec<Route>,
        tolerance: f64,
    ) -> Result<Solved, Error> {
        let problem = Problem {
            timeline: &self.timeline,
            time_step: self.system.time_step(),
            until: self.end(),
            tolerance: if self.care == Care::Partial { FOR_A_FIT } else { tolerance },
        };
        let sets = equations.sets();
        let mut solution = scheduled::solve(&mut equations, routes, problem).map_err(|cause| {
            let remedy = match cause {
                SolveError::TooLong => "take a smoother profile, or fewer changes of strength on edges and cliques, or use simulate",
                SolveError::TooSudden => "take a smoother profile",
            };
            to_error(format!("{cause}; {remedy}"))
        })?;
        // Only the sets and the imports are results.
        solution
            .series
            .drain(sets..solution.series.len() - usize::from(self.timeline.imports.is_some()));
        Ok(Solved { solution, by_layer: equations.into_layers().into_iter().collect() })
    }

    pub(super) fn found(&self, Solved { solution, by_layer }: Solved) -> Found {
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
            waves: series.into_iter().map(up_to_the_end).collect(),
            imported,
            by_layer,
            notes: has_deep_trough
                .then(notes::deep_trough)
                .into_iter()
                .chain(was_stamped_out.then(notes::stamped_out))
                .collect(),
        }
    }
}

pub(super) fn route_error(cause: lotka_euler::Error) -> Error {
    match cause {
        lotka_euler::Error::Invalid(problem) => Error::invalid(problem),
        cause => to_error(cause),
    }
}
