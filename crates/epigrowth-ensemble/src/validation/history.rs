//! One run, with the group and the layer of each of its cases.

use epigrowth_simulation::{Case, Infection};
use foldhash::HashMap;

/// The cases of one run, in order of time.
#[derive(Clone, Debug)]
pub(super) struct History {
    pub(super) cases: Vec<Case>,
    pub(super) marks: Vec<Mark>,
}

/// The indices of a case's group, and of the layer that reached it, among the model's. Each is 0 if unknown.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Mark {
    pub(super) group: u16,
    pub(super) layer: u16,
}

/// What a log tells of its cases.
#[derive(Clone, Copy, Debug)]
pub(super) struct Known {
    pub(super) are_linked: bool,
    pub(super) lacks_seeds: bool,
    /// How many groups and layers the log tells apart. Each is 0 unless that is two or more.
    pub(super) groups: usize,
    pub(super) layers: usize,
    /// Whether the model has some that it does not tell apart.
    pub(super) parts_left_out: bool,
}

impl History {
    /// The history of a simulated run.
    pub(super) fn of(infections: &[Infection]) -> Self {
        let indices: HashMap<u32, u32> =
            infections.iter().map(|own| own.infectee).zip(0..).collect();
        let case = |infection: &Infection| Case {
            time: infection.time,
            infector: infection.infector.and_then(|infector| indices.get(&infector).copied()),
        };
        let mark = |own: &Infection| Mark { group: own.group, layer: own.layer.into() };
        Self {
            cases: infections.iter().map(case).collect(),
            marks: infections.iter().map(mark).collect(),
        }
    }

    /// How many cases there are by time 0.
    pub(super) fn at_the_start(&self) -> usize {
        self.cases.partition_point(|case| case.time <= 0.0)
    }

    /// The cases before a time, if there are any.
    pub(super) fn before(&self, time: f64) -> Option<Self> {
        let count = self.cases.partition_point(|case| case.time < time);
        (count > 0).then(|| Self {
            cases: self.cases[..count].to_vec(),
            marks: self.marks[..count].to_vec(),
        })
    }

    /// How many cases come from outside, before there are this many others.
    pub(super) fn seeds(&self, known: Known, others: usize) -> usize {
        let mut left = others;
        let is_seed = |case: &Case| self.is_seed(case, known.are_linked);
        let early = self.cases.iter().take_while(|case| {
            left = left.saturating_sub(usize::from(!is_seed(case)));
            left > 0
        });
        early.filter(|case| is_seed(case)).count()
    }

    pub(super) fn is_seed(&self, case: &Case, are_linked: bool) -> bool {
        if are_linked { case.infector.is_none() } else { case.time == self.cases[0].time }
    }

    pub(super) fn intervals(&self) -> impl Iterator<Item = f64> {
        let interval = |case: &Case| Some(case.time - self.cases[case.infector? as usize].time);
        self.cases.iter().filter_map(interval)
    }
}
