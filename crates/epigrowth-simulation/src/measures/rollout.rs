//! Whom the rollouts protect, and when. Nothing is stored for a person.

use epigrowth_profile::Chance;
use epigrowth_schedule::Timeline;

use crate::Random;
use crate::shuffle::Shuffle;

/// The order in which the people of each part are protected in one run.
pub(super) struct Doses<'a> {
    timeline: &'a Timeline,
    /// One for each part, unless there is no rollout.
    lines: Vec<Line>,
}

/// The people of one part, in a random order.
struct Line {
    first_person: u32,
    count: u32,
    order: Shuffle,
    /// A uniform number, with which each count is as near to its share as whole numbers come, and right on average.
    offset: f64,
}

impl<'a> Doses<'a> {
    pub(super) fn draw(
        timeline: &'a Timeline,
        parts: impl IntoIterator<Item = u32>,
        random: &mut Random,
    ) -> Self {
        let line = |next: &mut u32, count: u32| {
            let first_person = std::mem::replace(next, *next + count);
            Some(Line {
                first_person,
                count,
                order: Shuffle::new(count.into(), random),
                offset: random.uniform(),
            })
        };
        let parts = parts.into_iter().filter(|_| !timeline.rollouts.is_empty());
        Self { timeline, lines: parts.scan(0, line).collect() }
    }

    /// Whether a person is protected by this time.
    pub(super) fn protect(&self, person: u32, time: f64) -> bool {
        let part = self.lines.partition_point(|line| line.first_person + line.count <= person);
        self.lines.get(part).is_some_and(|line| {
            let rank = line.order.index_of((person - line.first_person).into()) as f64;
            rank + line.offset >= f64::from(line.count) * self.timeline.unprotected(part, time)
        })
    }

    /// Whether anyone is protected at time 0.
    pub(super) fn have_begun(&self) -> bool {
        (0..self.lines.len()).any(|part| self.timeline.unprotected(part, 0.0) < 1.0)
    }
}
