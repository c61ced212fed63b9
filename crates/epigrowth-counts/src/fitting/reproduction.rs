//! Carries a growth rate and its interval through a model, into R0.

use std::f64::consts::SQRT_2;
use std::num::NonZeroUsize;

use epigrowth_fit::GrowthFit;
use epigrowth_model::{Code, Error, Note, Quantity, Solution};
use epigrowth_scenario::description::{Description, Part};
use epigrowth_scenario::sweep::{Axis, Criterion, Draws, Key, Output, StoredDraws, Sweep};
use epigrowth_text::{Message, Setting, counted, significant};

use super::critical::Search;
use super::mixture;
use crate::settings::{self, TARGET};
use crate::{Clock, CriticalFit, HomogeneousFit, Interval, InterventionFit, NetworkFit};

pub(super) struct Conversion {
    model: Description,
    draws: Option<StoredDraws>,
    /// What a critical value is wanted for, with the whole model, which may lack that key.
    critical: Option<(Criterion, Description)>,
    threads: Option<NonZeroUsize>,
    /// From a rate of the counts to one of the model.
    scale: f64,
}

/// R0, in the blocks that suit the model.
#[derive(Default)]
pub(super) struct Reproduction {
    pub(super) network: Option<NetworkFit>,
    pub(super) homogeneous: Option<HomogeneousFit>,
    pub(super) intervention: Option<InterventionFit>,
    pub(super) critical: Option<CriticalFit>,
}

/// An estimate of R0 is not given if the upper bound of its 95% interval is this many times the lower.
const MAX_SPREAD: f64 = 4.0;
const USUAL_SCORE: f64 = 1.96;
/// The codes of a solution's notes that do not bear on R0.
const ON_OTHER_RESULTS: [Code; 6] = [
    Code::NoFinalSize,
    Code::NoOutbreakProbability,
    Code::NoShares,
    Code::NoGenerationTime,
    Code::Threshold,
    Code::NearThreshold,
];

impl Conversion {
    /// `clock` is that of the counts.
    pub(super) fn new(
        model: Option<Description>,
        draws: Option<Draws>,
        critical: Option<Criterion>,
        threads: Option<NonZeroUsize>,
        clock: Clock,
    ) -> Result<Option<Self>, Error> {
        let scale = model.as_ref().map(|model| settings::rate_scale(model, clock)).transpose()?;
        let draws = settings::stored(draws, model.is_some())?;
        let Some((mut model, scale)) = model.zip(scale) else {
            return critical.map_or(Ok(None), |_| {
                Err(Error::invalid("a critical value is of a model's key; give the model too"))
            });
        };
        let critical = critical.map(|criterion| (criterion, model.clone()));
        // An intervention may be incomplete without the key that is to be found, and R0 needs none.
        if critical.is_some()
            && model.with_draw(&[(Key::new(TARGET)?, 0.0.into())])?.check().is_err()
        {
            model = model.without(Part::Intervention);
        }
        Ok(Some(Self { model, draws, critical, threads, scale }))
    }

    /// Whether the intervals leave out any uncertainty of the model.
    pub(super) fn is_model_exact(&self) -> bool {
        self.draws.is_none()
    }

    /// The generation time in the unit of the counts, unless the model needs its draws for one.
    ///
    /// It is taken at r = 0. On a network faster growth shortens it, and would so excuse itself.
    pub(super) fn generation_time(&self) -> Result<Option<f64>, Error> {
        match self.solve(0.0) {
            Ok(level) => Ok(generation_time(&level).map(|time| time * self.scale)),
            Err(error) if error.place().is_some() && self.draws.is_none() => Err(error),
            Err(_) => Ok(None),
        }
    }

    /// The blocks that [`run`](Self::run) gives, with no values.
    pub(super) fn withheld(&self, notes: &mut Vec<Note>) -> Reproduction {
        // The model's generation time was a reason, so how it was read still matters.
        let on_model = self.solve(0.0).into_iter().flat_map(|level| level.notes);
        notes.extend(on_model.filter(Note::is_on_reading));
        self.in_blocks(&vec![Interval::default(); self.outputs().len()])
    }

    fn has(&self, is_wanted: fn(Part) -> bool) -> bool {
        self.model.parts().any(is_wanted)
            || self.draws.as_ref().is_some_and(|stored| stored.draws().parts().any(is_wanted))
    }

    /// The results that get an interval.
    fn outputs(&self) -> Vec<Output> {
        let quantities: &[Quantity] = if self.has(Part::has_contacts) {
            &[Quantity::R0, Quantity::ApparentR0, Quantity::NaiveR0]
        } else {
            &[Quantity::HomogeneousR0]
        };
        let effect =
            self.has(|part| part == Part::Intervention).then_some(Output::intervened(Quantity::R0));
        quantities.iter().copied().map(Output::from).chain(effect).collect()
    }

    /// `intervals` has one for each of the outputs.
    fn in_blocks(&self, intervals: &[Interval]) -> Reproduction {
        let outputs = self.outputs();
        let of = |wanted: Output| Some(intervals[outputs.iter().position(|own| *own == wanted)?]);
        let on_network = || {
            let [r0, apparent_r0, naive_r0] =
                [Quantity::R0, Quantity::ApparentR0, Quantity::NaiveR0].map(|own| of(own.into()));
            Some(NetworkFit { r0: r0?, apparent_r0: apparent_r0?, naive_r0: naive_r0? })
        };
        Reproduction {
            network: on_network(),
            homogeneous: of(Quantity::HomogeneousR0.into()).map(|r0| HomogeneousFit { r0 }),
            intervention: of(Output::intervened(Quantity::R0)).map(|r0| InterventionFit { r0 }),
            critical: self.critical.as_ref().map(|(criterion, _)| CriticalFit {
                key: criterion.key.to_string(),
                value: Interval::default(),
            }),
        }
    }

    /// The intervals reach to the normal `score` on each side. `length` is that of the window.
    ///
    /// If the window was found automatically, an estimate that its interval makes worthless is withheld.
    pub(super) fn run(
        &self,
        fit: &dyn GrowthFit,
        score: f64,
        length: f64,
        is_automatic: bool,
        notes: &mut Vec<Note>,
    ) -> Result<Reproduction, Error> {
        notes.extend(self.model.has_infectivity_target().then(|| {
            Note::new(
                Code::TargetReplaced,
                "The fitted growth rate replaces the model's own target for its infectivity.",
            )
        }));
        let rate = |score: f64| {
            if score == 0.0 { Some(fit.rate()) } else { fit.bound(score) }
        };
        let best = self.solve(fit.rate());
        notes.extend(best.iter().flat_map(|best| self.short_window(best, length)));
        let mut intervals = match self.draws.as_ref().map(StoredDraws::draws) {
            Some(draws) => {
                let on_model = best.into_iter().flat_map(|best| best.notes);
                notes.extend(on_model.filter(Note::is_on_reading));
                self.over_draws(draws, score, rate, notes)?
            }
            None => self.at_bounds(best, [0.0, -score, score].map(rate), notes)?,
        };
        // The width is judged at one level, so that another level never takes an estimate away.
        let spread = intervals[0].upper.zip(intervals[0].lower).map(|(upper, lower)| upper / lower);
        let is_wide = spread.is_some_and(|spread| spread.powf(USUAL_SCORE / score) > MAX_SPREAD);
        let in_own_unit = |score: f64| rate(score).map(|rate| self.scale * rate);
        let search = |(criterion, model): &(Criterion, Description)| {
            let search = Search { model, criterion, rate: &in_own_unit };
            match &self.draws {
                Some(draws) => {
                    search.over_draws(draws, libm::erf(score / SQRT_2), self.threads, notes)
                }
                None => search.at_bounds(score, notes),
            }
        };
        let mut critical = self.critical.as_ref().map(search).transpose()?;
        if is_automatic && (is_wide || fit.bound(-USUAL_SCORE).is_none_or(|lower| lower <= 0.0)) {
            intervals
                .iter_mut()
                .chain(critical.as_mut().map(|own| &mut own.value))
                .for_each(|interval| interval.estimate = None);
            notes.push(Note::new(
                Code::TooUnsure,
                "The counts leave the reproduction number so open that only its bounds are given.",
            ));
        }
        Ok(Reproduction { critical, ..self.in_blocks(&intervals) })
    }

    fn short_window(&self, best: &Solution, length: f64) -> Option<Note> {
        let generations = generation_time(best).map(|time| length / self.scale / time);
        generations.filter(|&generations| generations < 2.0).map(|generations| {
            let message = format!(
                "The window is only {} generation times long, so its growth may be one cluster of cases \
                 or a rise in testing, and its reproduction number far too high. Take a longer one with ",
                significant(generations, 2)
            );
            let ends = Message::from(Setting::From) + " and " + Setting::To;
            Note::new(Code::ShortWindow, Message::from(message) + ends + ".")
        })
    }

    fn solve(&self, rate: f64) -> Result<Solution, Error> {
        self.model.bind([Key::new(TARGET)?]).set(&[self.scale * rate])?.solve()
    }

    fn at_bounds(
        &self,
        best: Result<Solution, Error>,
        rates: [Option<f64>; 3],
        notes: &mut Vec<Note>,
    ) -> Result<Vec<Interval>, Error> {
        let [estimate, lower, upper] = rates.map(|rate| rate.unwrap_or(f64::NAN));
        let best = best.map_err(|error| cannot_follow(error, estimate))?;
        let is_relevant = |note: &&Note| !ON_OTHER_RESULTS.contains(&note.kind());
        notes.extend(best.notes.iter().filter(is_relevant).cloned());
        let outputs = self.outputs();
        let mut at_bound = |which: &str, rate: f64| {
            let solution = self.solve(rate);
            let why = match &solution {
                Err(error) => Some(cause(error.message())),
                Ok(solution) if outputs.iter().any(|output| solution.value(output).is_none()) => {
                    Some("homogeneous mixing cannot decline as fast as the network does")
                }
                Ok(_) => None,
            };
            notes.extend(why.map(|why| {
                let message = format!(
                    "At the {which} bound of r, {why}. So on that side, the \
                     counts rule out nothing that the model can do."
                );
                Note::new(Code::BoundOutOfReach, message)
            }));
            solution.ok()
        };
        let lower = at_bound("lower", lower);
        let upper = at_bound("upper", upper);
        let text = "The intervals carry the error in r alone. To add that of the model, give it priors, or ";
        notes.push(Note::new(Code::ModelTakenAsExact, Message::from(text) + Setting::Draws + "."));
        let interval = |output: &Output| {
            let at = |bound: &Option<Solution>| bound.as_ref()?.value(output);
            Interval { estimate: best.value(output), lower: at(&lower), upper: at(&upper) }
        };
        Ok(outputs.iter().map(interval).collect())
    }

    /// Solves each draw along a grid of r's confidence bounds, and mixes the draws' distributions.
    fn over_draws(
        &self,
        draws: Draws,
        score: f64,
        rate: impl Fn(f64) -> Option<f64>,
        notes: &mut Vec<Note>,
    ) -> Result<Vec<Interval>, Error> {
        let (scores, rates): (Vec<f64>, Vec<f64>) = mixture::scores(score)
            .filter_map(|score| Some((score, self.scale * rate(score)?)))
            .unzip();
        let outputs = self.outputs();
        let sweep = Sweep::new(self.model.clone())
            .draws(draws)
            .vary(Axis::list(Key::new(TARGET)?, rates.clone())?)?;
        let values = sweep.only(outputs.clone()).threads(self.threads).collect();
        let values = values.map_err(|error| cannot_follow(error, rate(0.0).unwrap_or(f64::NAN)))?;

        let columns: Vec<Vec<Option<f64>>> =
            outputs.iter().map(|output| values.of(output).collect()).collect();
        let all = columns[0].len() / rates.len();
        let used =
            columns[0].chunks(rates.len()).filter(|draw| draw.iter().any(Option::is_some)).count();
        let mut message = format!(
            "The intervals carry the error in r and {} of the model, taken as independent.",
            counted(used as u64, "draw")
        );
        if used < all {
            message += &format!(
                " Left out, as invalid or fitting no r in the interval: {}. A sweep over the draws says why.",
                counted((all - used) as u64, "draw")
            );
        }
        notes.push(Note::new(Code::Draws, message));
        notes.extend(values.notes().iter().filter(|note| note.kind() == Code::PassedThrough).map(
            |_| {
                Note::new(
                    Code::UnusedColumns,
                    "Some columns of the draws are not keys of the model, and are not used.",
                )
            },
        ));
        let interval = |column: &Vec<Option<f64>>| mixture::interval(&scores, column, score);
        let intervals: Vec<Interval> = columns.iter().map(interval).collect();
        let is_partial = intervals
            .iter()
            .any(|interval| interval.estimate.and(interval.lower).and(interval.upper).is_none());
        notes.extend(is_partial.then(|| {
            Note::new(
                Code::BoundOutOfReach,
                "Some values are left out: too many of the draws \
             cannot grow or decline as fast as the counts may.",
            )
        }));
        Ok(intervals)
    }
}

/// The generation time of the model, or with cliques, which have none, the mean time of all contacts.
fn generation_time(solution: &Solution) -> Option<f64> {
    let own = solution.value(solution.own(Quantity::GenerationTime));
    own.or(solution.homogeneous.generation_time)
}

/// An error in meeting the fitted `rate`, in words about the counts. Any other stays as it is.
fn cannot_follow(error: Error, rate: f64) -> Error {
    if error.place().is_some() || !error.message().contains("growth_rate") {
        return error;
    }
    let message = format!(
        "the model cannot follow the counts, whose r is {}: {}; change the model, or the window",
        significant(rate, 4),
        cause(error.message())
    );
    Error::new(error.kind(), message)
}

/// A message without its opening and its remedy, which speak of a target that the user did not set.
fn cause(message: &str) -> &str {
    let message = message.split_once(" cannot be met: ").map_or(message, |(_, rest)| rest);
    message.rsplit_once("; ").map_or(message, |(cause, _)| cause)
}
