//! What a simulation takes from a model's calendar: its seeds, its timeline, and the curve to set beside it.

use epigrowth_model::{
    Calendar, Code, CurveOptions, EpidemicCurve, Error, ErrorKind, Initial, Note, Quantity, Wave,
};
use epigrowth_schedule::Timeline;
use epigrowth_simulation::FinitePopulation;
use epigrowth_text::{Message, Setting, counted, exact, significant};

use super::plan::SimulationPlan;
use super::{Run, Simulation};
use crate::early;

/// A schedule and imports, as the runs follow them.
pub(super) struct Dated {
    pub(super) timeline: Timeline,
    /// The mean number of imports before a run is stopped.
    pub(super) imports: f64,
}

/// A run draws all of its imports before it starts.
const MAX_IMPORTS: f64 = 2e7;
/// From this many first cases, chance moves an epidemic little against the dates.
const MANY_FIRST_CASES: f64 = 50.0;
/// With fewer cases than this in a generation, an epidemic may die out by chance.
const FEW_CASES: f64 = 20.0;
/// Growth is measured beside imports only if those of one e-fold of it are under this share of the people.
const FEW_IMPORTS: f64 = 2e-4;

/// The number of people who are infected at time 0.
pub(super) fn seeds(settings: &Simulation, nodes: u32) -> u64 {
    let whole = |people: f64| (people.round() as u64).max(u64::from(people > 0.0));
    let has_imports = settings.model.system().calendar().imports.is_some();
    settings.initial.or(first_cases(settings, nodes).map(whole)).unwrap_or(u64::from(!has_imports))
}

/// The model's own first cases, in people.
fn first_cases(settings: &Simulation, nodes: u32) -> Option<f64> {
    settings.model.system().calendar().initial.map(|initial| match initial {
        Initial::Share(share) => share * f64::from(nodes),
        Initial::People(people) => people,
    })
}

impl Dated {
    /// The timeline of a simulation, if its model has one.
    pub(super) fn of(settings: &Simulation) -> Result<Option<Self>, Error> {
        let timeline = settings.model.system().timeline()?;
        let until = settings.until.unwrap_or(f64::INFINITY);
        let imports = timeline.imports.map_or(0.0, |own| own.rate * own.period.elapsed(until));
        let problem = match imports {
            f64::INFINITY => "the imports never end, so neither would a run; give imports.until, or stop the runs with ".into(),
            ..=MAX_IMPORTS => return Ok((!timeline.is_empty()).then_some(Self { timeline, imports })),
            _ => format!(
                "a run would have some {imports:.1e} imports, and may have {MAX_IMPORTS:.0e}; lower imports.rate, or stop sooner with "
            ),
        };
        Err(Error::new(ErrorKind::Invalid, Message::from(problem) + Setting::Until))
    }

    /// When the imports end, if there are any.
    pub(super) fn imports_until(&self) -> Option<f64> {
        self.timeline.imports.map(|own| own.period.until)
    }

    /// The greatest factor by which any hazard is ever multiplied, which is 1 or more.
    pub(super) fn max_strength(&self) -> f64 {
        let steps = self.timeline.strengths.iter().flat_map(|own| own.steps_from(0.0));
        steps.map(|(_, factor)| factor).fold(1.0, f64::max)
    }

    /// How many of the `susceptible` people are left by the doses of time 0, in the run that has fewest.
    pub(super) fn unprotected(
        &self,
        susceptible: u64,
        population: Option<&FinitePopulation>,
    ) -> u64 {
        let left =
            |part: usize, count: f64| (count * self.timeline.unprotected(part, 0.0) + 1e-9) as u64;
        let Some(FinitePopulation { parts, .. }) = population else {
            return left(0, susceptible as f64);
        };
        let parts = parts.iter().enumerate().filter(|(_, part)| part.susceptibility > 0.0);
        parts.map(|(index, part)| left(index, part.count.into())).sum()
    }

    /// The time before which growth is that of time 0. `rate` is that growth, where imports can be told apart from it.
    pub(super) fn steady_until(&self, rate: Option<f64>, susceptible: u64) -> f64 {
        let few = FEW_IMPORTS * rate.unwrap_or(0.0) * susceptible as f64;
        let many_imports = self.timeline.imports.filter(|own| own.rate > few);
        early::first_measure(&self.timeline)
            .min(many_imports.map_or(f64::INFINITY, |own| own.period.from))
    }

    /// Whether the first cases are so many that the mean of the runs is the curve. An import counts for the less,
    /// the more the epidemic has grown before it.
    pub(super) fn has_many_first_cases(&self, seeds: u64, growth_rate: Option<f64>) -> bool {
        let imports = match (self.timeline.imports, growth_rate) {
            (Some(imports), Some(rate)) if rate > 0.0 => {
                let head_start = if seeds > 0 { imports.period.from } else { 0.0 };
                self.imports.min(imports.rate / rate) * (-rate * head_start).exp()
            }
            _ => self.imports,
        };
        seeds as f64 + imports >= MANY_FIRST_CASES
    }
}

impl SimulationPlan<'_> {
    /// Whether imports never end, so that results are those up to the time at which the runs are stopped.
    pub(super) fn is_endless(&self) -> bool {
        self.dated.as_ref().and_then(Dated::imports_until) == Some(f64::INFINITY)
    }

    /// Whether a run was stopped before the end that results are for.
    pub(super) fn is_cut_short(&self, run: &Run) -> bool {
        run.stopped && (!self.is_endless() || Some(run.infections) == self.settings.max_infections)
    }

    /// Whether means are over every run, as a curve is, and not only over those that took off.
    pub(super) fn counts_every_run(&self) -> bool {
        self.is_near_curve || self.dated.as_ref().and_then(Dated::imports_until).is_some()
    }

    /// The curve for just these people and seeds, if the runs follow a timeline and their mean should be near it.
    pub(super) fn curve(&self) -> Option<Result<EpidemicCurve, Error>> {
        self.is_near_curve.then(|| {
            let calendar = Calendar {
                people: Some(self.population.nodes.into()),
                initial: Some(Initial::People(self.seeds as f64)),
                outcomes: Vec::new(),
                ..self.model().system().calendar().clone()
            };
            let until = self.settings.until.filter(|_| self.is_endless());
            let model = self.model().clone().with_calendar(calendar)?;
let curve = model.curve_with(CurveOptions { initial_share: None, until })?;
if self.returns_from_few_cases(&curve.everyone) {
let why = "the curve returns from so few cases that a run among these people may die out instead";
return Err(Error::new(ErrorKind::OutOfReach, why));
}
Ok(curve)
})
    }

    /// Whether a wave falls to a few cases in a generation, and then rises to many.
    fn returns_from_few_cases(&self, wave: &Wave) -> bool {
        const MAX_GENERATIONS: f64 = 10_000.0;
        let end = wave.time_of(0.999);
        let generation = self
            .exact(Quantity::GenerationTime)
            .unwrap_or(4.0 * self.sketch_step)
            .max(end / MAX_GENERATIONS);
        let cases_by = |generations: f64| {
            f64::from(self.population.nodes) * wave.at(generations * generation).cumulative
        };
        let mut most = self.seeds as f64;
        let mut has_fallen = false;
        (0..=(end / generation) as u32).map(f64::from).any(|index| {
            let cases = cases_by(index + 1.0) - cases_by(index);
            most = most.max(cases);
            has_fallen |= cases < FEW_CASES.min(most / 4.0);
            has_fallen && cases > 10.0 * FEW_CASES
        })
    }

    /// What a reader should know of how the calendar was followed.
    pub(super) fn notes_on_calendar(&self) -> impl Iterator<Item = Note> {
        [
            self.on_timeline(),
            self.on_few_first_cases(),
            self.on_end(),
            self.on_people(),
            self.on_rounding(),
        ]
        .into_iter()
        .flatten()
    }

    fn on_timeline(&self) -> Option<Note> {
        let followed = match (
            self.model().system().calendar().schedule.is_empty(),
            self.dated.as_ref()?.imports_until(),
        ) {
            (true, _) => "the imports",
            (false, None) => "the schedule",
            (false, Some(_)) => "the schedule and the imports",
        };
        let mut message = format!("The runs follow {followed}.");
        if self.steady_until > 0.0 && self.steady_until.is_finite() {
            message += &format!(
                " The growth rate is that before {}.",
                self.model().system().clock().name(self.steady_until)
            );
        }
        if self.counts_every_run() {
            message += " Means are over every run, whether or not it took off.";
        }
        if self.is_near_curve {
            message += " Any exact final size is that of the curve with these people and seeds.";
        }
        Some(Note::new(Code::UnderSchedule, message))
    }

    fn on_few_first_cases(&self) -> Option<Note> {
        let message = "No exact final size is given. With so few first cases, chance moves each epidemic against the dates, and their mean is not the curve.";
        (self.dated.is_some() && !self.is_near_curve)
            .then(|| Note::new(Code::FewFirstCases, message))
    }

    fn on_end(&self) -> Option<Note> {
        let until = self.model().system().clock().name(self.settings.until?);
        let what = match (self.is_endless(), self.outcomes.is_summarised) {
            (true, _) => "The imports never end, so sizes, totals and peaks",
            (false, true) => "The totals and peaks of the outcomes",
            (false, false) => return None,
        };
        Some(Note::new(Code::UpToTheEnd, format!("{what} are those up to {until}.")))
    }

    fn on_people(&self) -> Option<Note> {
        let calendar = self.model().system().calendar();
        let nodes = self.population.nodes;
        let people = calendar.people.filter(|people| people.round() != f64::from(nodes))?;
        let has_people =
            matches!(calendar.initial, Some(Initial::People(_))) && self.settings.initial.is_none();
        let unscaled = match (has_people, calendar.imports.is_some()) {
            (true, true) => "initial.people, imports.rate and the outcomes",
            (true, false) => "initial.people and the outcomes",
            (false, true) => "imports.rate and the outcomes",
            (false, false) => "the outcomes",
        };
        let message = format!(
            "The runs have {nodes} people, and the model's population is {}. Nothing is scaled: {unscaled} count people \
             among those {nodes}, so the dates of a peak may differ from the whole population's.",
            exact(people)
        );
        Some(Note::new(Code::OtherPopulation, message))
    }

    fn on_rounding(&self) -> Option<Note> {
        let people = first_cases(self.settings, self.population.nodes)
            .filter(|_| self.settings.initial.is_none() && self.settings.models.is_none())?;
        ((self.seeds as f64 - people).abs() > 0.01 * people).then(|| {
            let message = format!(
                "The model's first cases are {} people, and each run has {}.",
                significant(people, 3),
                counted(self.seeds, "seed")
            );
            Note::new(Code::NotWhole, message)
        })
    }
}
