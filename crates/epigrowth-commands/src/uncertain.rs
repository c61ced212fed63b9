//! A command's answer, with its median and its bounds over draws of the model.

mod question;
mod shape;

use std::fmt::{self, Display, Formatter};

use epigrowth_counts::Interval;
use epigrowth_model::{Clock, Code, Error, ErrorKind, Note, write_notes};
use epigrowth_numerics::median_and_bounds;
use epigrowth_scenario::description::Description;
use epigrowth_text::{
    Message, Setting, counted, interval_header, printable, write_paragraph, write_table,
};
use serde::Serialize;
use serde_json::Value as Json;

pub(crate) use self::question::Question;
use self::question::{Failure, Reply};
use self::shape::Shape;
use crate::drawing::Drawn;
use crate::front_end::{FrontEnd, spell};
use crate::value::invalid;
use crate::{Comparable, Compared, Headline};

/// The answers at the model's own values, with their quantiles if it has priors or draws.
#[derive(Clone, Debug, Serialize)]
pub struct Uncertain<T> {
    /// The answer of the model and of each scenario.
    #[serde(flatten)]
    pub answers: Compared<T>,
    /// The quantiles over the draws, if there are any.
    #[serde(flatten)]
    pub quantiles: Option<Quantiles>,
}

/// The median and the bounds of each number of an answer, each in the shape of that answer's JSON.
#[derive(Clone, Debug, Serialize)]
pub struct Quantiles {
    median: Json,
    lower: Json,
    upper: Json,
    /// How they were drawn.
    pub draws: DrawSummary,
    /// The value in each draw of each headline, by its path.
    #[serde(skip)]
    headlines: Vec<(Vec<String>, Vec<f64>)>,
    /// Whether the model's own values are medians of priors that the draws have superseded.
    #[serde(skip)]
    is_own_outdated: bool,
}

/// The draws behind some [`Quantiles`].
#[derive(Clone, Debug, Serialize)]
pub struct DrawSummary {
    /// How many have an answer.
    pub count: usize,
    /// The chance that each interval covers the truth.
    pub level: f64,
    /// `priors` or `table`.
    pub source: &'static str,
    /// The keys that they set.
    pub keys: Vec<String>,
    /// What a reader should know about the quantiles.
    pub notes: Vec<Note>,
}

/// The most numbers that are held, over all the draws, and the fewest draws that may be left by that limit.
const MAX_NUMBERS: usize = 40_000_000;
const MIN_DRAWS: usize = 100;
/// A result that more than this share of the draws lack, for no known reason, has no quantiles.
const MAX_MISSING: f64 = 0.005;
/// Intervals are given to so many digits.
const DIGITS: usize = 3;

impl<T: Comparable + Serialize> Uncertain<T> {
    /// Asks a `question` of any draws of a `description`, whose own `answers` are known.
    pub(crate) fn new(
        answers: Compared<T>,
        question: &Question,
        description: &Description,
        drawn: Option<(Drawn, f64)>,
        front_end: &impl FrontEnd,
    ) -> Result<Self, Error> {
        let Some((Drawn { draws: all, are_from_priors, note }, level)) = drawn else {
            return Ok(Self { answers, quantiles: None });
        };
        let shape = Shape::of(serde_json::to_value(&answers).map_err(invalid)?);
        let draws = all.thinned(most_draws(&shape, all.count())?);
        let (rows, failures) =
            sorted(question.ask(description, &draws, &shape, front_end)?, level)?;
        let column = |index: usize| {
            rows.iter().map(|row| row[index]).filter(|own| !own.is_nan()).collect::<Vec<f64>>()
        };
        let of_place = |index: usize| {
            let known = Some(column(index))
                .filter(|known| known.len() as f64 >= (1.0 - MAX_MISSING) * rows.len() as f64);
            known.map_or([None; 3], |known| median_and_bounds(known, level))
        };
        let places: Vec<usize> = (0..shape.size()).collect();
        let quantiles =
            epigrowth_parallel::map(front_end.effort().threads, places.chunks(256), |own| {
                own.iter().copied().map(of_place).collect::<Vec<_>>()
            })
            .concat();

        let clocks = Compared::of(description.clone())?.try_map(|own| own.clock())?;
        let clock = |name: Option<&str>| -> Clock {
            clocks
                .scenarios
                .iter()
                .find(|(own, _)| Some(&**own) == name)
                .map_or(clocks.own, |(_, own)| *own)
        };
        let [median, lower, upper] = [0, 1, 2].map(|side| shape.filled(&quantiles, side, &clock));
        let paths = answers.all().enumerate().flat_map(|(index, (_, own))| {
            own.headlines().into_iter().map(move |own| (index, own.path))
        });
        let paths = paths.map(|(index, path)| answers.path_in(index, &path));
        let headlines: Vec<_> = paths
            .filter_map(|path| shape.index_of(&path).map(|index| (path, column(index))))
            .collect();

        let thinned = (draws.count() < all.count()).then(|| thinned(draws.count(), all.count()));
        let has_gaps = headlines.iter().any(|(_, known)| {
            known.len() < rows.len() || known.iter().any(|own| own.is_infinite())
        });
        let mut notes: Vec<Note> =
            [note, thinned, failures, has_gaps.then(gaps)].into_iter().flatten().collect();
        spell(&mut notes, front_end);
        let first = draws.row(0, description);
        let keys = first.iter().map(|(key, _)| key.to_string()).collect();
        let is_own_outdated =
            !are_from_priors && first.iter().any(|(key, _)| description.is_at_median(key));
        let draws = DrawSummary {
            count: rows.len(),
            level,
            source: if are_from_priors { "priors" } else { "table" },
            keys,
            notes,
        };
        Ok(Self {
            answers,
            quantiles: Some(Quantiles { median, lower, upper, draws, headlines, is_own_outdated }),
        })
    }
}

impl<T: Comparable> Uncertain<T> {
    /// The notes on the answers, and then those on the draws.
    pub fn notes(&self) -> Vec<Note> {
        self.answers
            .notes()
            .into_iter()
            .chain(self.quantiles.iter().flat_map(|own| own.draws.notes.clone()))
            .collect()
    }

    /// For each answer, a table of the median and the interval of each of its headlines.
    fn table(&self, quantiles: &Quantiles) -> Vec<Vec<String>> {
        let mut rows =
            vec![vec![String::new(), "median".into(), interval_header(quantiles.draws.level)]];
        let is_compared = !self.answers.scenarios.is_empty();
        for (index, (name, answer)) in self.answers.all().enumerate() {
            rows.extend(is_compared.then(|| vec![printable(name)]));
            let row = |Headline { label, path, style, .. }: Headline| {
                let Interval { estimate, lower, upper, .. } =
                    quantiles.interval(&self.answers.path_in(index, &path));
                let [median, lower, upper] =
                    [estimate, lower, upper].map(|own| style.written(own, DIGITS));
                vec![
                    format!("{}{}", if is_compared { "  " } else { "" }, printable(&label)),
                    median,
                    format!("{lower} to {upper}"),
                ]
            };
            rows.extend(answer.headlines().into_iter().map(row));
        }
        rows
    }
}

impl Quantiles {
    /// The median and the bounds of the number at a `path`, in which an item of a list goes by its index.
    pub fn interval(&self, path: &[impl AsRef<str>]) -> Interval {
        fn child<'a>(json: &'a Json, name: &str) -> Option<&'a Json> {
            if json.is_array() { json.get(name.parse::<usize>().ok()?) } else { json.get(name) }
        }
        let find = |json: &Json| {
            path.iter().try_fold(json, |json, name| child(json, name.as_ref()))?.as_f64()
        };
        Interval::of([&self.median, &self.lower, &self.upper].map(find)).unwrap_or_default()
    }

    /// The names of the median and the bounds, each with its JSON.
    pub fn sides(&self) -> [(&'static str, &Json); 3] {
        [("median", &self.median), ("lower", &self.lower), ("upper", &self.upper)]
    }

    /// The value in each draw of the headline at a `path`.
    pub(crate) fn values(&self, path: &[String]) -> &[f64] {
        self.headlines.iter().find(|(own, _)| own == path).map_or(&[], |(_, values)| values)
    }
}

impl<T: Comparable + Display> Display for Uncertain<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some(quantiles) = &self.quantiles {
            let DrawSummary { count, source, notes, .. } = &quantiles.draws;
            writeln!(f, "Over {} from the {source}:\n", counted(*count as u64, "draw"))?;
            write_table(f, &self.table(quantiles))?;
            if quantiles.is_own_outdated {
                write_paragraph(
                    f,
                    "JSON and CSV have the rest, and the answer at the medians of the model's priors.",
                )?;
                return write_notes(f, &self.notes());
            }
            write_notes(f, notes)?;
            writeln!(
                f,
                "\nAt the model's own values, where a key that has none takes its prior's median:\n"
            )?;
        }
        self.answers.fmt(f)
    }
}

/// How many of so many draws there is room for.
fn most_draws(shape: &Shape, count: usize) -> Result<usize, Error> {
    let most = MAX_NUMBERS / shape.size().max(1);
    if most >= count.min(MIN_DRAWS) {
        return Ok(most);
    }
    let cause = format!(
        "the answer has {} numbers, which is too many to hold for each draw; take a longer ",
        shape.size()
    );
    Err(Error::new(
        ErrorKind::Invalid,
        Message::from(cause) + Setting::Step + ", or stop sooner with " + Setting::Until,
    ))
}

/// The numbers of the draws that have an answer, with a note on any that have none. Too many of those could move a bound.
fn sorted(replies: Vec<Reply>, level: f64) -> Result<(Vec<Vec<f64>>, Option<Note>), Error> {
    let count = replies.len();
    let first = replies
        .iter()
        .zip(1..)
        .find_map(|(reply, row): (_, usize)| Some((row, reply.as_ref().err()?)));
    let first = first.map(|(row, Failure { message, is_invalid })| {
        (format!("in draw {row}, {message}"), *is_invalid)
    });
    let rows: Vec<Vec<f64>> = replies.into_iter().flatten().collect();
    let Some((why, is_invalid)) = first else { return Ok((rows, None)) };
    let failed = count - rows.len();
    if failed as f64 <= (1.0 - level) / 10.0 * count as f64 {
        return Ok((
            rows,
            Some(Note::new(
                Code::DrawsLeftOut,
                format!(
                    "Left out for having no answer: {}. For one, {why}.",
                    counted(failed as u64, "draw")
                ),
            )),
        ));
    }
    let kind = if is_invalid { ErrorKind::Invalid } else { ErrorKind::OutOfReach };
    Err(Error::new(
        kind,
        format!(
            "{failed} of the {count} draws have no answer, which is too many for an interval: {why}"
        ),
    ))
}

fn thinned(kept: usize, all: usize) -> Note {
    let text = format!(
        "The answer is so large that only {kept} of the {all} draws are used. To use more, take a longer "
    );
    Note::new(Code::DrawsThinned, Message::from(text) + Setting::Step + ".")
}

fn gaps() -> Note {
    Note::new(
        Code::MissingLeftOut,
        "Some draws lack a result. One with no critical value or no growth rate ranks beyond every value, so a quantile that \
         falls among those is missing, as are those of any other result that many draws lack.",
    )
}
