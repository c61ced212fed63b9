//! The value of a key at which R0 is 1, or another result is at its limit.

mod criterion;
mod notes;
mod search;

use epigrowth_model::{Critical, CurveOptions, Error, ErrorKind, Model, Note, Solution, Unit};
use epigrowth_text::{Message, Setting};

pub use self::criterion::Criterion;
use self::search::{Crossing, Range, search};
use crate::description::key::Key;
use crate::description::{Bound, Description, Part, is_a_time, unit_of};

/// A model, with the critical value of one of its keys.
pub(crate) struct Found {
    pub(crate) model: Model,
    pub(crate) critical: Critical,

    pub(crate) notes: Vec<Note>,
}

/// A model whose last bound key is set to value after value.
struct Trials<'a> {
    bound: Bound,
    criterion: &'a Criterion,
    options: CurveOptions,
}

/// Where a search may start, if the model does not say.
const STARTS: [f64; 2] = [0.5, 3.0];
/// How near 1 a sampled R0 is brought, as a share of its standard error.
const SHARE_OF_ERROR: f64 = 0.1;

impl Description {
    /// Solves the model, and finds the value of a key at which R0 is 1 under any intervention, or that meets any [`Criterion`].
    ///
    /// ```
    /// use epigrowth_scenario::description::{Description, Node};
    /// use epigrowth_scenario::sweep::Key;
    ///
    /// let mut description = Description::default();
    /// description.set(&["profile", "timing", "kind"], Node::from("exponential"))?;
    /// description.set(&["profile", "timing", "mean"], Node::from(5.0))?;
    /// description.set(&["calibrate", "r0"], Node::from(4.0))?;
    /// let (_, solution) = description.solve_for(&Key::new(["intervention", "vaccination", "coverage"])?)?;
    /// assert!((solution.critical.unwrap().value.unwrap() - 0.75).abs() < 1e-12);
    /// # Ok::<(), epigrowth_model::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the model cannot be solved, the key is not a number, or calibration would undo a change to it.
    pub fn solve_for(&self, criterion: impl Into<Criterion>) -> Result<(Model, Solution), Error> {
        let Found { model, critical, notes } =
            find(&mut self.bind([]), &criterion.into(), CurveOptions::default())?;
        let mut solution = model.solve()?;
        solution.critical = Some(critical);
        solution.notes.splice(..0, notes);
        Ok((model, solution))
    }

    /// The critical value of [`solve_for`](Self::solve_for) alone.
    ///
    /// # Errors
    ///
    /// As for that.
    pub fn critical(&self, criterion: &Criterion) -> Result<Critical, Error> {
        find(&mut self.bind([]), criterion, CurveOptions::default()).map(|found| found.critical)
    }
}

pub(crate) fn find(
    bound: &mut Bound,
    criterion: &Criterion,
    options: CurveOptions,
) -> Result<Found, Error> {
    let Criterion { key, limit } = criterion;
    let description = bound.description()?;
    if limit.is_none() {
        require_an_effect(description, key)?;
    }
    let clock = description.clock()?;
    let given = description.number_at(&key.path).map_err(|error| not_a_number(key, &error))?;
    let described = bound.model();
    let mut trials = Trials { bound: bound.clone().with_key(key.clone()), criterion, options };

    let start = trials.start(given.filter(|value| value.is_finite()))?;
    let sampling_error = trials.level_at(start, true)?.1.unwrap_or(0.0);
    let is_whole = start.fract() == 0.0
        && [-0.25, 0.25].iter().all(|step| trials.model_at(start + step).is_err());
    let care = criterion.care();
    let is_monotone = criterion.known_trend().is_some();
    let range = Range { start, is_whole, is_monotone, prefers_highest: limit.is_some(), care };
    let tolerance = care.tolerance.max(SHARE_OF_ERROR * sampling_error);
    let crossing = search(|value| Ok(trials.level_at(value, false)?.0), range, tolerance)?;

    let mut critical = Critical::default();
    (critical.key, critical.limit) = (key.to_string(), limit.clone());
    let mut notes = Vec::new();
    let nearest = match crossing {
        Crossing::At { value, level } => {
            critical.value = Some(value);
            let error = trials.level_at(value, true)?.1;
            let slope =
                (limit.is_some() || error != Some(0.0)).then(|| trials.slope_at(value)).flatten();
            if (level - 1.0).abs()
                > (10.0 * care.noise).max(1e-6) + 4.0 * error.unwrap_or(sampling_error)
            {
                notes.push(notes::jumps(criterion, level));
            } else if error != Some(0.0) {
                critical.standard_error = error.zip(slope).map(|(own, slope)| own / slope.abs());
                notes.extend(critical.standard_error.is_none().then(notes::no_error));
            }
            critical.trend = slope.filter(|_| limit.is_some()).map(f64::signum);
            // A date stands for the start of its day, so one on the falling side is the next.
            let later =
                if critical.trend == Some(-1.0) { (1.0 - 1e-6) / clock.unit.days() } else { 0.0 };
            critical.date = clock.date_at(value + later).filter(|_| is_a_time(&key.path));
            value
        }
        Crossing::Never { value, level, trend } => {
            let nearest =
                if limit.is_some() { &mut critical.nearest } else { &mut critical.nearest_r0 };
            *nearest = Some(criterion.at_level(level));
            notes.push(notes::never(criterion, value, level));
            critical.trend = Some(trend);
            value
        }
    };
    let model = match described {
        Err(_) if given.is_none() => {
            notes.push(notes::not_given(criterion));
            trials.model_at(nearest)?
        }
        described => described?,
    };
    Ok(Found { model, critical, notes })
}

impl Trials<'_> {
    fn model_at(&mut self, value: f64) -> Result<Model, Error> {
        self.bound.assign(self.bound.keys() - 1, &value.into());
        self.bound.model()
    }

    fn level_at(&mut self, value: f64, with_error: bool) -> Result<(f64, Option<f64>), Error> {
        self.criterion.level(&self.model_at(value)?, self.options, with_error)
    }

    fn start(&mut self, given: Option<f64>) -> Result<f64, Error> {
        let [first, second] = given.map_or(STARTS, |given| [given; 2]);
        let at_first = self.model_at(first).map(|_| first);
        at_first.or_else(|error| self.model_at(second).map(|_| second).map_err(|_| error))
    }

    /// How fast the level changes where it is 1, over a step that is long beside a sample's noise.
    fn slope_at(&mut self, value: f64) -> Option<f64> {
        let mut over = |step: f64| Some((self.level_at(value + step, false).ok()?.0 - 1.0) / step);
        let step = 0.02 * value.abs();
        let slopes = [over(-step), over(step)];
        let slopes = slopes.iter().flatten();
        Some(slopes.clone().sum::<f64>() / slopes.count() as f64).filter(|own| own.is_normal())
    }
}

fn require_an_effect(description: &Description, key: &Key) -> Result<(), Error> {
    if key.part.is_of_calendar() {
        let cause = format!(
            "{key} does not change R0, which is for time 0; name a result of the curve and its limit, as with "
        );
        let message = Message::from(cause) + Setting::Limit.to("outcomes.infections.total=1e6");
        return Err(Error::new(ErrorKind::Invalid, message).at(&key.origin).structural());
    }
    let is_a_delay = matches!(unit_of(&key.path), Unit::Time)
        && description.has_time_target()
        && !description.is_timing_observed();
    if !(key.part.precedes_calibration() && (description.has_infectivity_target() || is_a_delay)) {
        return Ok(());
    }
    let message = format!(
        "calibration would undo a change to {key}, since the model must still meet its target; ask for \
         {}.{key}, which changes the calibrated model, or sweep over it to see what remains",
        Part::Intervention.key()
    );
    Err(key.fault(message).structural())
}

fn not_a_number(key: &Key, cause: &Error) -> Error {
    let remedy =
        "name one number, such as intervention.vaccination.coverage, or a key inside this one";
    key.fault(format!("to have a critical value, {}; {remedy}", cause.message())).structural()
}
