use epigrowth_model::{Error, ErrorKind};
use epigrowth_text::{Message, Progression, Setting};
use serde::{Deserialize, Serialize};

/// One run's infections in equal steps of time from 0, up to the step of its last one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Incidence {
    step: f64,
    counts: Vec<u32>,
    /// Where the last step ends.
    end: f64,
    is_closed: bool,
}

const MAX_STEPS: f64 = 1e7;
const MAX_SKETCHED: usize = 400;

impl Incidence {
    pub(super) fn new(step: f64) -> Self {
        Self { step, counts: Vec::new(), end: 0.0, is_closed: false }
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

    /// Counts an infection that is no earlier than the last.
    #[inline]
    pub(super) fn add(&mut self, time: f64) -> Result<(), Error> {
        if time >= self.end && time / self.step > MAX_STEPS {
            let cause =
                format!("a step of {:?} makes over {MAX_STEPS} counts in one run", self.step);
            let remedy =
                Message::from("; take a longer step, or stop sooner with ") + Setting::Until;
            return Err(Error::new(ErrorKind::Invalid, Message::from(cause) + remedy));
        }
        self.count(time);
        Ok(())
    }

    /// Counts an infection for a plot, and doubles the step whenever there would be too many steps to draw.
    ///
    /// A thin tail is left out instead, since it would shrink the epidemic itself to nothing.
    #[inline]
    pub(super) fn sketch(&mut self, time: f64) {
        while !self.is_closed && time >= self.end && time / self.step > MAX_SKETCHED as f64 {
            let total = |from: usize| {
                self.counts.iter().skip(from).map(|&count| u64::from(count)).sum::<u64>()
            };
            if total(1) > 100 + 100 * total(MAX_SKETCHED / 2) {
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
            // A time that only rounding sets before an edge belongs after it.
            let steps = (time / self.step * (1.0 + 2e-13)).floor() + 1.0;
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
