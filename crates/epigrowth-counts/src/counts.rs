use std::ops::Add;
use std::str::FromStr;

use epigrowth_model::{Error, ErrorKind, choice};
use epigrowth_text::{Message, Setting};
use foldhash::HashMap;

use crate::Clock;
use crate::clock::civil;

/// Rows of counts, in any order. It holds one sum for each time, however many rows there are.
#[derive(Clone, Debug)]
pub struct Counts {
    pub(crate) clock: Clock,
    pub(crate) counted: Option<Counted>,
    /// What their name suggests that they count.
    pub(crate) suggested: Option<Counted>,
    /// By the bits of their times.
    sums: HashMap<u64, Sum>,
    /// Rows that have no time.
    pub(crate) undated: u64,
    /// Whether the times of a line list were cut to whole numbers.
    pub(crate) were_cut: bool,
    /// Whether each time stands for the whole of its month.
    pub(crate) names_months: bool,
    /// Whether each time is the last day of its step or the first, if their name says.
    pub(crate) names_ends: Option<bool>,
    /// What tells apart the rows that share a time.
    pub(crate) differing: Option<String>,
    /// Whether any row has a count of 0, so that a hidden one is not.
    pub(crate) shows_zeros: bool,
    negatives: Negatives,
}

/// The negative counts that have been seen.
#[derive(Clone, Copy, Debug)]
enum Negatives {
    None,
    Alike { value: f64, rows: u64 },
    Various,
}

/// What the rows of some counts stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Counted {
    /// The new cases at a time.
    New,
    /// All cases up to a time.
    Cumulative,
    /// One case each: a line list.
    Rows,
    /// The new cases since the last count. A zero or a blank is no report.
    SinceLast,
}

impl FromStr for Counted {
    type Err = Error;

    fn from_str(word: &str) -> Result<Self, Error> {
        let words = [
            ("new", Self::New),
            ("cumulative", Self::Cumulative),
            ("rows", Self::Rows),
            ("since-last", Self::SinceLast),
        ];
        choice("counted", word, &words)
    }
}

/// What a time with no row stands for, among counts of new cases.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gaps {
    /// It had no case.
    Zero,
    /// Its cases are not known.
    Missing,
}

impl FromStr for Gaps {
    type Err = Error;

    fn from_str(word: &str) -> Result<Self, Error> {
        choice("gaps", word, &[("zero", Self::Zero), ("missing", Self::Missing)])
    }
}

/// The rows at one time.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sum {
    pub(crate) cases: f64,
    pub(crate) rows: u64,
    /// The rows that have no count.
    pub(crate) blanks: u64,
    /// The blank rows that have a code, such as -99, in place of their count.
    pub(crate) coded: u64,
    pub(crate) negatives: u64,
    /// The sum of the negative counts, which is part of `cases`.
    pub(crate) corrections: f64,
    /// The rows that only have a bound, such as `<5`.
    pub(crate) hidden: u64,
    /// The most cases that those could add.
    pub(crate) max_hidden: u64,
    /// The part of `cases` that was infected elsewhere.
    pub(crate) imported: f64,
}

impl Add for Sum {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            cases: self.cases + other.cases,
            rows: self.rows + other.rows,
            blanks: self.blanks + other.blanks,
            coded: self.coded + other.coded,
            negatives: self.negatives + other.negatives,
            corrections: self.corrections + other.corrections,
            hidden: self.hidden + other.hidden,
            max_hidden: self.max_hidden + other.max_hidden,
            imported: self.imported + other.imported,
        }
    }
}

impl Sum {
    /// With its negative counts read as codes, and not as corrections.
    fn with_codes(self) -> Self {
        Self {
            cases: self.cases - self.corrections,
            blanks: self.blanks + self.negatives,
            coded: self.coded + self.negatives,
            negatives: 0,
            corrections: 0.0,
            ..self
        }
    }
}

pub(crate) const MAX_TIMES: usize = 100_000;
/// These are never corrections.
const CODES: [f64; 5] = [-99.0, -999.0, -9999.0, -99_999.0, -999_999.0];
/// Nor is a negative count that comes this often, if there is no other.
const OFTEN: u64 = 3;
const MAX_HIDDEN: u64 = 1000;

impl Counts {
    /// No rows yet. If it is not said what they count, they are taken as new, and refused if they may be cumulative.
    pub fn new(clock: Clock, counted: Option<Counted>) -> Self {
        Self {
            clock,
            counted,
            suggested: None,
            sums: HashMap::default(),
            undated: 0,
            were_cut: false,
            names_months: false,
            names_ends: None,
            differing: None,
            shows_zeros: false,
            negatives: Negatives::None,
        }
    }

    /// Gives them a name, which may suggest that they are new or cumulative.
    #[must_use]
    pub fn named(self, name: &str) -> Self {
        let name = name.to_lowercase();
        let has_any = |words: &[&str]| words.iter().any(|word| name.contains(word));
        let is_total = has_any(&["cum", "kum", "tot", "gesamt", "to date", "to_date", "so far"]);
        let may_be_new = has_any(&["new", "daily", "nuov", "nuev", "nouv", "neu"]);
        // A place may be called New too.
        let is_new = has_any(&["daily"]) || may_be_new && has_any(&["case", "casi", "caso"]);
        let suggested = match (is_total, is_new) {
            (true, _) => (!may_be_new).then_some(Counted::Cumulative),
            (false, is_new) => is_new.then_some(Counted::New),
        };
        Self { suggested, ..self }
    }

    /// Says whether each time stands for the whole of its month, as `2020-03` does.
    #[must_use]
    pub fn by_months(self, names_months: bool) -> Self {
        Self { names_months, ..self }
    }

    /// Gives their times a name, which may say that each is the last day of its step, as `week_ending` does.
    #[must_use]
    pub fn timed_by(self, name: &str) -> Self {
        let name = name.to_lowercase();
        let has = |words: &[&str]| {
            name.split(|own: char| !own.is_alphabetic()).any(|word| words.contains(&word))
        };
        let ends = name.contains("ending") || has(&["end", "ended", "weekend", "enddate"]);
        let starts = ["start", "begin", "commenc"].iter().any(|stem| name.contains(stem));
        Self { names_ends: (ends || starts).then_some(ends), ..self }
    }

    /// Names what tells apart the rows that share a time, for a note.
    #[must_use]
    pub fn differing_in(self, differing: Option<String>) -> Self {
        Self { differing, ..self }
    }

    /// What their times are.
    pub fn clock(&self) -> Clock {
        self.clock
    }

    /// Adds a row, whose count may be missing. In a line list, that only shows the time to be covered.
    ///
    /// A negative count is a correction, unless it is a code such as -99, which is taken as missing.
    ///
    /// # Errors
    ///
    /// If a number is out of range, or there are over 100,000 different times.
    pub fn add(&mut self, time: f64, cases: Option<f64>) -> Result<(), Error> {
        let row = Sum { rows: 1, ..Sum::default() };
        let row = match cases {
            None => Sum { blanks: 1, ..row },
            Some(cases) if cases.is_nan() || cases.abs() > 1e15 => {
                let message = format!("a count must be finite and at most 1e15, got {cases:?}");
                return Err(Error::invalid(message));
            }
            Some(code) if CODES.contains(&code) => Sum { blanks: 1, coded: 1, ..row },
            Some(cases @ ..0.0) => {
                self.negatives = match self.negatives {
                    Negatives::None => Negatives::Alike { value: cases, rows: 1 },
                    Negatives::Alike { value, rows } if value == cases => {
                        Negatives::Alike { value, rows: rows + 1 }
                    }
                    _ => Negatives::Various,
                };
                Sum { cases, negatives: 1, corrections: cases, ..row }
            }
            Some(cases) => Sum { cases, ..row },
        };
        self.shows_zeros |= cases == Some(0.0);
        self.add_row(time, row)
    }

    /// Adds a row whose count is hidden for being small: `most` is 4 for `<5`.
    ///
    /// # Errors
    ///
    /// If `most` is over 1,000, or [`add`](Self::add) would fail.
    pub fn add_hidden(&mut self, time: f64, most: u64) -> Result<(), Error> {
        if most > MAX_HIDDEN {
            return Err(Error::invalid(format!(
                "a hidden count must be at most {MAX_HIDDEN}; write NA if it is not known"
            )));
        }
        match self.counted {
            _ if most == 0 => self.add(time, Some(0.0)),
            Some(Counted::Cumulative) => self.add(time, None),
            _ => self.add_row(time, Sum { rows: 1, hidden: 1, max_hidden: most, ..Sum::default() }),
        }
    }

    /// Says that so many of the cases that were added at a time were infected elsewhere.
    ///
    /// # Errors
    ///
    /// If they are negative, or the time is out of range.
    pub fn add_imported(&mut self, time: f64, cases: f64) -> Result<(), Error> {
        if !(0.0..=1e15).contains(&cases) {
            return Err(Error::invalid(format!(
                "imported cases must lie between 0 and 1e15, got {cases:?}"
            )));
        }
        self.add_row(time, Sum { imported: cases, ..Sum::default() })
    }

    fn add_row(&mut self, time: f64, row: Sum) -> Result<(), Error> {
        let is_valid = time.abs() <= 1e15 && (self.clock != Clock::Dates || civil(time).is_some());
        if !is_valid {
            return Err(Error::invalid(format!(
                "the time {time:?} is out of range; mend it, or delete the row"
            )));
        }
        let kept = match (self.counted, self.clock) {
            (Some(Counted::Rows), Clock::Dates) => (24.0 * time + 1e-6).floor() / 24.0,
            (Some(Counted::Rows), _) => time.floor(),
            _ => time,
        };
        self.were_cut |= kept != time && self.clock != Clock::Dates;
        let sum = self.sums.entry((kept + 0.0).to_bits()).or_default();
        *sum = *sum + row;
        if self.sums.len() > MAX_TIMES { Err(too_many_times()) } else { Ok(()) }
    }

    /// Counts a row that has no time, for a note.
    pub fn skip_row(&mut self) {
        self.undated += 1;
    }

    /// Each time with its sum, in order.
    pub(crate) fn sorted(&self) -> Vec<(f64, Sum)> {
        let are_codes = matches!(self.negatives, Negatives::Alike { rows: OFTEN.., .. });
        let read = |sum: Sum| if are_codes { sum.with_codes() } else { sum };
        let mut sums: Vec<_> =
            self.sums.iter().map(|(&bits, &sum)| (f64::from_bits(bits), read(sum))).collect();
        sums.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        sums
    }
}

pub(crate) fn too_many_times() -> Error {
    let text = format!(
        "the counts span over {MAX_TIMES} different times; check for a mistyped one, count in longer steps, \
         or if each row is a case, say so with "
    );
    Error::new(ErrorKind::Invalid, Message::from(text) + Setting::Counted.to("rows"))
}
