use epigrowth_model::{Error, ErrorKind};
use epigrowth_text::{Message, Progression, Setting};
use serde::{Deserialize, Serialize};

/// One run's infections in equal steps of time from 0, up to the step of its last one or of its last outcome.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Incidence {
    step: f64,
    counts: Vec<u32>,
    further: Vec<Vec<u32>>,
    /// Where the last step ends.
    end: f64,
    is_closed: bool,
}

const MAX_STEPS: f64 = 1e7;
const MAX_CELLS: f64 = 1e8;
const MAX_SKETCHED: usize = 400;

/// The index of the step that a time lies in. A time that only rounding sets before an edge belongs after it.
#[inline]
pub(super) fn step_of(time: f64, step: f64) -> f64 {
    (time / step * (1.0 + 2e-13)).floor()
}

impl Incidence {
    pub(super) fn new(step: f64) -> Self {
        Self { step, counts: Vec::new(), further: Vec::new(), end: 0.0, is_closed: false }
    }

    /// Counts with so many further columns.
    pub(super) fn with_columns(step: f64, columns: usize) -> Self {
        Self { further: vec![Vec::new(); columns], ..Self::new(step) }
    }

    /// The length of a step.
    pub fn step(&self) -> f64 {
        self.step
    }

    /// The time at which each step starts, and its infections.
    pub fn counts(&self) -> impl Iterator<Item = (f64, u64)> {
        let edges = Progression::new(0.0, self.step, 1);
        (0..).zip(&self.counts).map(move |(index, &count)| (edges.at(index), count.into()))
    }

    /// The columns that [`Simulation::further_columns`](super::Simulation::further_columns) names, each with a number for
    /// every step. An occupancy is that at the start of its step.
    pub fn further(&self) -> &[Vec<u32>] {
        &self.further
    }

    /// Counts an infection that is no earlier than the last.
    #[inline]
    pub(super) fn add(&mut self, time: f64) -> Result<(), Error> {
        if time >= self.end {
            self.check(time / self.step)?;
        }
        self.count(time);
        Ok(())
    }

    /// Counts one more person in a further column.
    pub(super) fn count_in(&mut self, column: usize, time: f64) -> Result<(), Error> {
        self.change(column, step_of(time, self.step), 1)
    }

    /// Changes the occupancy in a further column, from this time on.
    pub(super) fn stay_in(&mut self, column: usize, time: f64, change: i32) -> Result<(), Error> {
        self.change(column, (time / self.step * (1.0 - 2e-13)).ceil(), change)
    }

    fn change(&mut self, column: usize, step: f64, change: i32) -> Result<(), Error> {
        self.check(step)?;
        let cells = &mut self.further[column];
        cells.resize(cells.len().max(step as usize + 1), 0);
        cells[step as usize] = cells[step as usize].wrapping_add_signed(change);
        Ok(())
    }

    fn check(&self, steps: f64) -> Result<(), Error> {
        let max = MAX_STEPS.min(MAX_CELLS / self.further.len() as f64).floor();
        if steps <= max {
            return Ok(());
        }
        let cause = format!("a step of {:?} makes over {max} counts in one run", self.step);
        let remedy = Message::from("; take a longer step, or stop sooner with ") + Setting::Until;
        Err(Error::new(ErrorKind::Invalid, Message::from(cause) + remedy))
    }

    /// Gives every column the same steps, of which none starts after the `end`, and sums the changes in those that are `occupancies`.
    pub(super) fn finished(mut self, end: f64, occupancies: &[bool]) -> Self {
        let longest = self.further.iter().map(Vec::len).max().unwrap_or(0);
        let steps =
            longest.min((step_of(end, self.step) + 1.0) as usize).max(self.counts.len()).max(1);
        self.counts.resize(steps, 0);
        for (cells, &is_occupancy) in self.further.iter_mut().zip(occupancies) {
            cells.resize(steps, 0);
            for step in (1..steps).filter(|_| is_occupancy) {
                cells[step] = cells[step].wrapping_add(cells[step - 1]);
            }
        }
        self
    }

    /// Counts an infection for a plot, and doubles the step whenever there would be too many steps to draw.
    ///
    /// A thin tail is left out instead, since it would shrink the epidemic itself to nothing. No lull counts as one
    /// before twice the time of the `last_change` in a schedule.
    #[inline]
    pub(super) fn sketch(&mut self, time: f64, last_change: f64) {
        while !self.is_closed && time >= self.end && time / self.step > MAX_SKETCHED as f64 {
            let total = |from: usize| {
                self.counts.iter().skip(from).map(|&count| u64::from(count)).sum::<u64>()
            };
            if time > 2.0 * last_change && total(1) > 100 + 100 * total(MAX_SKETCHED / 2) {
                self.is_closed = true;
                break;
            }
            self.counts = self.counts.chunks(2).map(|pair| pair.iter().sum()).collect();
            self.step *= 2.0;
            self.end = 0.0;
        }
        if !self.is_closed {
            self.count(time);
        }
    }

    /// Without a last step that was cut short.
    pub(super) fn without_last(mut self) -> Self {
        self.counts.truncate(self.counts.len().saturating_sub(1).max(1));
        self
    }

    #[inline]
    fn count(&mut self, time: f64) {
        if time >= self.end {
            let steps = step_of(time, self.step) + 1.0;
            self.counts.resize(self.counts.len().max(steps as usize), 0);
            self.end = self.counts.len() as f64 * self.step * (1.0 - 1e-13);
        }
        self.counts.last_mut().into_iter().for_each(|count| *count += 1);
    }
}

#[test]
fn a_time_on_an_edge_starts_a_step() {
    let mut incidence = Incidence::new(0.1);
    [0.0, 0.0, 0.099, 0.3, 0.7 + 0.1].into_iter().try_for_each(|time| incidence.add(time)).unwrap();
    let filled: Vec<_> = incidence.counts().filter(|&(_, count)| count > 0).collect();
    assert_eq!((filled, incidence.counts().count()), (vec![(0.0, 3), (0.3, 1), (0.8, 1)], 9));
}
