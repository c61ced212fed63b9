//! Counts with the stretch of time that each stands for, to be held against a curve.

use epigrowth_fit::Count;
use epigrowth_model::{Code, Error, ErrorKind, Note, TimeUnit};
use epigrowth_text::{Message, Setting, exact};

use crate::series::{Observed, Reading, Series, Step, Timeline};
use crate::{Clock, Counted, Counts, Gaps, RtEstimation, Time};

/// How rows become [`Reported`] counts.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reporting {
    /// The unit of the model that they are for.
    pub unit: TimeUnit,
    /// What a time with no row stands for.
    pub gaps: Option<Gaps>,
    /// Whether every count is taken as it stands.
    pub is_plain: bool,
    /// The first and the last time to use, on the counts' own clock.
    pub ends: [Option<f64>; 2],
    /// How many steps to add after the last.
    pub ahead: usize,
    /// Whether the time of a row is the last day of its step, and not the first.
    pub is_ending: bool,
    /// Whether each row is the number of people at one moment.
    pub is_occupancy: bool,
}

/// A series as it was reported. Its times are on the counts' own clock.
#[derive(Clone, Debug)]
pub struct Reported {
    /// What the times are.
    pub clock: Clock,
    /// The counts to fit. Each covers the `span` up to its `time`, which for an occupancy is none.
    pub counts: Vec<Report>,
    /// Each step of the window, whether or not it has a count to fit, and then each step ahead.
    pub steps: Vec<Report>,
    /// How many of the steps are ahead.
    pub ahead: usize,
    /// How the rows were read.
    pub notes: Vec<Note>,
}

/// One count, or one step that may have none.
#[derive(Clone, Debug)]
pub struct Report {
    /// The time of its row.
    pub time: Time,
    /// That time as a number.
    pub position: f64,
    /// The cases and the time that they cover. A step with no count has no cases here.
    pub count: Count,
    /// Whether the cases are known.
    pub is_known: bool,
    /// What the day of the week multiplies the count by.
    pub level: f64,
}

impl Counts {
    /// The counts by the rules of a fit, each with the time that it covers.
    ///
    /// # Errors
    ///
    /// If the rows could be read in two ways, or fewer than two are in the window.
    pub fn reported(&self, reporting: Reporting) -> Result<Reported, Error> {
        let Reporting { unit, ends, ahead, is_occupancy, .. } = reporting;
        // Beds are neither summed nor reported in batches, and a group may well have no cases at all.
        let is_as_given = is_occupancy
            || self.counted.is_none() && self.sorted().iter().all(|(_, sum)| sum.cases == 0.0);
        let mut counts = self.clone();
        counts.counted = is_as_given.then_some(Counted::New).or(self.counted);
        let gaps = if is_as_given { Some(Gaps::Missing) } else { reporting.gaps };
        let reading = Reading {
            unit,
            gaps,
            ends,
            is_plain: reporting.is_plain || is_as_given,
            ..Reading::default()
        };
        let series = Series::of(&counts, reading)?;
        let timeline = series.timeline(ahead, RtEstimation::MAX_STEPS)?;
        if timeline.steps.is_empty() {
            return Err(Error::invalid(
                "there are fewer than two counts; check the column, the window and any condition",
            ));
        } else if !is_occupancy && gaps.is_none() {
            require_whole_steps(&timeline)?;
        }
        let points = &series.points;
        let rhythm = series
            .week()
            .filter(|_| !reading.is_plain)
            .and_then(|flat| flat.shown_by(points, series.chosen().ok()?));
        let (to_end, on_steps) = counts.to_end(&timeline, reporting);
        let report = |position: f64, count: Count, is_known: bool| Report {
            time: self.clock.time(position),
            position,
            level: rhythm.map_or(1.0, |rhythm| rhythm.level(series.point(count))),
            count: if is_occupancy {
                Count { time: position, span: 0.0, ..count }
            } else {
                Count { time: count.time + to_end, ..count }
            },
            is_known,
        };
        let of_step = |step: &Step| {
            let count =
                Count { span: step.covered, ..Count::new(step.end, step.cases.unwrap_or(0.0)) };
            report(step.position, count, step.cases.is_some())
        };
        let on_rhythm = rhythm.map(|_| {
            Note::new(
                Code::WeeklyRhythm,
                "The counts depend on the day of the week, so each day has its own level.",
            )
        });
        Ok(Reported {
            clock: self.clock,
            counts: timeline
                .observed
                .iter()
                .map(|own| report(own.position, own.count, true))
                .collect(),
            steps: timeline.steps.iter().map(of_step).collect(),
            ahead,
            notes: timeline
                .notes
                .into_iter()
                .map(as_they_stand)
                .chain(on_steps)
                .chain(on_rhythm)
                .collect(),
        })
    }

    /// From the time of a row to the end of what it covers, with a note if that could be taken another way.
    fn to_end(&self, timeline: &Timeline, reporting: Reporting) -> (f64, Option<Note>) {
        let step = timeline.step;
        let is_ending = reporting.is_ending.then_some(true).or(self.names_ends);
        // A total is that at the end of its day, unless its header says otherwise.
        let is_total = matches!(self.counted, Some(Counted::Cumulative | Counted::SinceLast))
            && is_ending.is_none();
        if let Clock::Numbers(unit) = self.clock
            && unit.unwrap_or(reporting.unit) != TimeUnit::Day
        {
            let covered = if is_total { step.min(1.0) } else { step };
            return (if is_ending == Some(true) { 0.0 } else { covered }, None);
        }
        // A month's row has been moved to its last day.
        let is_month = self.clock == Clock::Dates && step == TimeUnit::Month.days();
        if step <= 1.0 || is_month || is_total || is_ending == Some(true) {
            return (step.min(1.0), None);
        } else if reporting.is_occupancy || is_ending.is_some() {
            return (step, None);
        }
        let text = format!(
            "Each count is taken to be for the {} days from its date on. If they end on that date, give ",
            exact(step)
        );
        (step, Some(Note::new(Code::StartOfStep, Message::from(text) + Setting::Ending + ".")))
    }
}

/// Refuses counts that all stand alone among blank steps, since each may be the sum since the last.
fn require_whole_steps(timeline: &Timeline) -> Result<(), Error> {
    let is_alone = |[before, own]: &[Observed; 2]| {
        own.count.time - own.count.span > before.count.time + timeline.step / 2.0
    };
    if timeline.observed.len() < 3 || !timeline.observed.array_windows().all(is_alone) {
        return Ok(());
    }
    let cause = Message::from(
        "no count comes straight after another, so each may be for one step or for all since the last; give ",
    );
    let remedy = Setting::Gaps.to("missing")
        + " for the first, and for the second, put them in a file without the blank rows";
    Err(Error::new(ErrorKind::Invalid, cause + remedy))
}

/// A note on how the counts were read, for a fit that makes no allowance for last counts that are only a little low.
fn as_they_stand(note: Note) -> Note {
    if note.kind() != Code::LastCountsLow {
        return note;
    }
    let text = "The last counts are a little low, and are fitted as they stand. If their cases are still being reported, leave them out with ";
    Note::new(note.kind(), Message::from(text) + Setting::To + ".")
}
