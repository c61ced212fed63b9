//! The value of a key at which R0 is 1.

mod search;

use epigrowth_model::{Code, Critical, Error, LazySolution, Model, Note, Quantity, Solution, Unit};
use epigrowth_text::{DIGITS, significant};

use self::search::{Crossing, EXACTLY, Range, search};
use crate::description::key::Key;
use crate::description::{Bound, Description, Part, unit_of};

/// A model, with the critical value of one of its keys.
pub(crate) struct Found {
    pub(crate) model: Model,
    pub(crate) critical: Critical,

    pub(crate) notes: Vec<Note>,
}

/// A model whose last bound key is set to value after value.
struct Trials(Bound);

/// Where a search may start, if the model does not say.
const STARTS: [f64; 2] = [0.5, 3.0];
/// How near 1 a sampled R0 is brought, as a share of its standard error.
const SHARE_OF_ERROR: f64 = 0.1;

impl Description {
    /// Solves the model, and finds the value of `key` at which R0 is 1 under any intervention.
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
    pub fn solve_for(&self, key: &Key) -> Result<(Model, Solution), Error> {
        let Found { model, critical, notes } = find(&mut self.bind([]), key)?;
        let mut solution = model.solve()?;
        solution.critical = Some(critical);
        solution.notes.splice(..0, notes);
        Ok((model, solution))
    }
}

pub(crate) fn find(bound: &mut Bound, key: &Key) -> Result<Found, Error> {
    let description = bound.description()?;
    require_an_effect(description, key)?;
    let given = description.number_at(&key.path).map_err(|error| not_a_number(key, &error))?;
    let described = bound.model();
    let mut trials = Trials(bound.clone().with_key(key.clone()));
    let start = trials.start(given.filter(|value| value.is_finite()))?;

    let noise = r0_of(&trials.model_at(start)?, true)?.1.unwrap_or(0.0);
    let is_whole = start.fract() == 0.0
        && [-0.25, 0.25].iter().all(|step| trials.model_at(start + step).is_err());
    let tolerance = EXACTLY.max(SHARE_OF_ERROR * noise);
    let range = Range { start, is_whole, is_monotone: known_trend(key).is_some() };
    let crossing = search(|value| trials.r0_at(value), range, tolerance)?;

    let mut critical = Critical::default();
    critical.key = key.to_string();
    let mut notes = Vec::new();
    let nearest = match crossing {
        Crossing::At { value, r0 } => {
            critical.value = Some(value);
            let error = r0_of(&trials.model_at(value)?, true)?.1;
            if (r0 - 1.0).abs() > 1e-6 + 4.0 * error.unwrap_or(noise) {
                notes.push(jumps(key, r0));
            } else if error != Some(0.0) {
                critical.standard_error =
                    error.zip(trials.slope_at(value)).map(|(own, slope)| own / slope);
                notes.extend(critical.standard_error.is_none().then(no_error));
            }
            value
        }
        Crossing::Never { value, r0, trend } => {
            critical.nearest_r0 = Some(r0);
            notes.push(never(key, value, r0));
            critical.r0_trend = Some(trend);
            value
        }
    };

    let model = match described {
        Err(_) if given.is_none() => {
            notes.push(not_given(key));
            trials.model_at(nearest)?
        }
        described => described?,
    };
    Ok(Found { model, critical, notes })
}

impl Trials {
    fn model_at(&mut self, value: f64) -> Result<Model, Error> {
        self.0.assign(self.0.keys() - 1, &value.into());
        self.0.model()
    }

    fn r0_at(&mut self, value: f64) -> Result<f64, Error> {
        Ok(r0_of(&self.model_at(value)?, false)?.0)
    }

    fn start(&mut self, given: Option<f64>) -> Result<f64, Error> {
        let [first, second] = given.map_or(STARTS, |given| [given; 2]);
        let at_first = self.model_at(first).map(|_| first);
        at_first.or_else(|error| self.model_at(second).map(|_| second).map_err(|_| error))
    }

    /// How fast R0 changes, over a step that is long beside a sample's noise.
    fn slope_at(&mut self, value: f64) -> Option<f64> {
        let mut over = |step: f64| Some((self.r0_at(value + step).ok()? - 1.0) / step);
        let step = 0.02 * value.abs();
        let slopes = [over(-step), over(step)];
        let slopes = slopes.iter().flatten();
        Some((slopes.clone().sum::<f64>() / slopes.count() as f64).abs())
            .filter(|own| own.is_normal())
    }
}

/// 1 if R0 can only rise with this key, and -1 if it can only fall.
pub(crate) fn known_trend(key: &Key) -> Option<f64> {
    match key.path.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["intervention", "strength", ..] => Some(1.0),
        ["intervention", "vaccination" | "isolation", "coverage" | "efficacy", ..] => Some(-1.0),
        _ => None,
    }
}

/// R0 under any intervention, and if it is wanted its standard error, which is 0 if it is exact.
fn r0_of(model: &Model, with_error: bool) -> Result<(f64, Option<f64>), Error> {
    let intervened = model.intervened()?;
    let mut solution = LazySolution::try_from(intervened.unwrap_or(model))?;
    let r0 = solution.value(solution.own(Quantity::REffective))?.unwrap_or(f64::INFINITY);
    let error =
        with_error.then(|| LazySolution::try_from(model).map(|mut own| own.error_of_final_r0()));
    Ok((r0, error.transpose()?.flatten()))
}

fn require_an_effect(description: &Description, key: &Key) -> Result<(), Error> {
    let is_a_time = matches!(unit_of(&key.path), Unit::Time)
        && description.has_time_target()
        && !description.is_timing_observed();
    if !(key.part.precedes_calibration() && (description.has_infectivity_target() || is_a_time)) {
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

fn never(key: &Key, value: f64, r0: f64) -> Note {
    let reached = format!("{}, at {}", significant(r0, DIGITS), significant(value, DIGITS));
    if r0 > 1.0 {
        Note::new(
            Code::NoneIsEnough,
            format!("No value of {key} is enough. The least R0 that it reaches is {reached}."),
        )
    } else {
        let message = format!(
            "R0 is below 1 at every value of {key}. The most that it reaches is {reached}."
        );
        Note::new(Code::AlwaysBelowOne, message)
    }
}

fn jumps(key: &Key, r0: f64) -> Note {
    let message = format!(
        "R0 jumps across 1 as {key} changes. The critical value is the last before that, where R0 is {}.",
        significant(r0, DIGITS)
    );
    Note::new(Code::CriticalJump, message)
}

fn no_error() -> Note {
    let message =
        "The critical value rests on a sample that cannot vouch for its error, and may be far off.";
    Note::new(Code::CriticalUnvouched, message)
}

fn not_given(key: &Key) -> Note {
    let message = format!(
        "The model gives no {key}, so its other results are at the critical value, or where R0 comes nearest to 1."
    );
    Note::new(Code::AtCriticalValue, message)
}
