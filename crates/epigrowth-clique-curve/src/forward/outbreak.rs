//! One outbreak in a clique, by Sellke's construction: a member is infected once the hazard of all the cases so far
//! has reached their threshold.

use epigrowth_lotka_euler::vector;

use super::cells::{Cells, TIE};
use super::people::People;
use super::setting::Setting;

/// Someone in a clique, other than the person whose pressure is wanted.
#[derive(Clone, Copy, Debug)]
pub(super) struct Member {
    pub(super) group: usize,
    /// The index of their curve among the [`People`].
    pub(super) person: usize,
    /// What the member's hazard is multiplied by.
    pub(super) infectivity: f64,
    /// The hazard that infects them.
    pub(super) threshold: f64,
    /// They can be infected while the share of their group whom no rollout has protected is above this.
    pub(super) luck: f64,
}

/// What an outbreak runs in.
pub(super) struct Stage<'a> {
    pub(super) setting: &'a Setting<'a>,
    pub(super) people: &'a People,
    pub(super) cells: &'a mut Cells,
    /// By rising threshold.
    pub(super) members: &'a [Member],
    /// A hazard that is as good as sure to reach the target.
    pub(super) certain: f64,
}

/// A time, with the cell that it counts in.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Moment {
    pub(super) cell: usize,
    pub(super) time: f64,
}

#[derive(Debug, Default)]
pub(super) struct Outbreak {
    now: Moment,
    /// The hazard in the cells before that of `now`.
    hazard: f64,
    /// The hazard in each cell, of the cases so far. Those before that of `now` have been emptied.
    rises: Vec<f64>,
    /// The first cell from which there is none.
    end: usize,
    /// The first member whose threshold has not been reached.
    next: usize,
    is_infected: Vec<bool>,
    cases: Vec<Case>,
    /// The cells that have been filled, in all outbreaks.
    pub(super) work: u64,
}

#[derive(Clone, Copy, Debug)]
struct Case {
    member: usize,
    time: f64,
    /// The age at which the case is isolated, or one that it never reaches.
    isolated_at: f64,
    /// The first cell from which the case has no contact.
    end: usize,
}

/// A case's contacts after this many cells are left out.
const MAX_AGE: usize = 1 << 14;

impl Outbreak {
    /// Starts again, among so many members.
    pub(super) fn reset(&mut self, members: usize) {
        self.rises[self.now.cell.min(self.end)..self.end].fill(0.0);
        (self.now, self.hazard, self.end, self.next) = (Moment::default(), 0.0, 0, 0);
        self.is_infected.clear();
        self.is_infected.resize(members, false);
        self.cases.clear();
    }

    /// Becomes the same as another outbreak.
    pub(super) fn copy(&mut self, other: &Self) {
        self.reset(0);
        let ahead = other.now.cell.min(other.end)..other.end;
        self.rises.resize(self.rises.len().max(other.end), 0.0);
        self.rises[ahead.clone()].copy_from_slice(&other.rises[ahead]);
        (self.now, self.hazard, self.end, self.next) =
            (other.now, other.hazard, other.end, other.next);
        self.is_infected.extend(&other.is_infected);
        self.cases.extend(&other.cases);
    }

    pub(super) fn is_infected(&self, member: usize) -> bool {
        self.is_infected[member]
    }

    /// Infects a member now, unless they have been, or are protected.
    pub(super) fn infect(&mut self, member: usize, stage: &mut Stage<'_>) {
        let Member { group, person, infectivity, luck, .. } = &stage.members[member];
        let Moment { cell, time } = self.now;
        if self.is_infected[member]
            || *luck > 0.0
                && *luck >= stage.setting.timeline.unprotected(*group, time * (1.0 + TIE))
        {
            return;
        }
        self.is_infected[member] = true;
        let (person, cells) = (stage.people.at(*person), &mut *stage.cells);
        let tie = 1e-9 * cells.width;
        let delays = stage.setting.programmes.iter().zip(stage.people.delays(person));
        let isolating = delays.filter(|(programme, [age, uniform])| {
            *uniform < programme.coverage_at((time + age) * (1.0 + TIE))
        });
        let isolated_at = isolating.map(|(_, [age, _])| age - tie).fold(f64::MAX, f64::min);
        let last_age = person.ages[1].min(isolated_at);
        if *infectivity == 0.0 || last_age < person.ages[0] {
            return;
        }
        let mut reader = stage.people.reader(person);
        let (mut end, mut before, mut exerted) = (cell, 0.0, 0.0);
        loop {
            if end >= self.rises.len() {
                self.rises.resize(end + 1, 0.0);
                (cells.ends.len()..=end).for_each(|_| cells.extend());
            }
            let age = cells.ends[end] - time + tie;
            let hazard = reader.hazard_by(age.min(isolated_at));
            let rise = infectivity
                * cells.strengths[end]
                * (hazard - std::mem::replace(&mut before, hazard));
            self.rises[end] += rise;
            exerted += rise;
            end += 1;
            if age > last_age || exerted > stage.certain || end - cell > MAX_AGE {
                break;
            }
        }
        self.work += (end - cell) as u64 + 10;
        self.end = self.end.max(end);
        self.cases.push(Case { member, time, isolated_at, end });
    }

    /// Lets the members infect each other until a moment.
    pub(super) fn run_until(&mut self, until: Moment, stage: &mut Stage<'_>) {
        self.spread(until, stage);
        let passed = self.now.cell.min(self.end)..until.cell.min(self.end);
        self.hazard += self.rises[passed].iter_mut().map(std::mem::take).sum::<f64>();
        self.now = until;
    }

    /// Runs to the end. For each cell from that of now, adds `weight` times the chance that the first contact with a
    /// person of this `susceptibility` comes in it.
    pub(super) fn finish(
        &mut self,
        stage: &mut Stage<'_>,
        susceptibility: f64,
        weight: f64,
        sums: &mut Vec<f64>,
        spare: &mut Vec<f64>,
    ) {
        let (first, hazard) = (self.now.cell, self.hazard);
        if first >= self.end {
            return;
        }
        spare.clear();
        while self.infect_next(Moment { cell: usize::MAX, time: f64::INFINITY }, stage, |rise| {
            spare.push(rise);
        }) {}
        spare.extend(&self.rises[self.now.cell.min(self.end)..self.end]);
        let mut exponent = 0.0;
        for rise in &mut *spare {
            exponent -= susceptibility * *rise;
            *rise = exponent;
        }
        vector::exp_m1(spare);
        let weight = if hazard > 0.0 { weight * (-susceptibility * hazard).exp() } else { weight };
        sums.resize(sums.len().max(spare.len()), 0.0);
        let mut before = 0.0;
        for (sum, &escaped) in sums.iter_mut().zip(&*spare) {
            *sum += weight * (std::mem::replace(&mut before, escaped) - escaped);
        }
    }

    fn spread(&mut self, until: Moment, stage: &mut Stage<'_>) {
        while self.infect_next(until, stage, |_| {}) {}
    }

    /// Moves on to the next threshold, unless it is not reached by a moment. `pass` gets the hazard of each cell that is left.
    fn infect_next(
        &mut self,
        until: Moment,
        stage: &mut Stage<'_>,
        mut pass: impl FnMut(f64),
    ) -> bool {
        while self.is_infected.get(self.next) == Some(&true) {
            self.next += 1;
        }
        let Some(&Member { threshold, .. }) = stage.members.get(self.next) else { return false };
        loop {
            let Some(rise) = self.rises[..self.end].get_mut(self.now.cell) else { return false };
            if self.hazard + *rise >= threshold {
                break;
            } else if self.now.cell >= until.cell {
                return false;
            }
            self.hazard += *rise;
            pass(std::mem::take(rise));
            self.now.cell += 1;
        }
        let time = self.crossing(threshold, stage);
        if self.now.cell == until.cell && time > until.time {
            return false;
        }
        self.now.time = time;
        self.next += 1;
        self.infect(self.next - 1, stage);
        true
    }

    /// The time within the present cell at which the hazard reaches a threshold, by the rule of false position.
    fn crossing(&mut self, threshold: f64, stage: &Stage<'_>) -> f64 {
        let cell = self.now.cell;
        let [start, end] = stage.cells.bounds(cell);
        if stage.cells.is_in_steps {
            return end;
        }
        self.cases.retain(|case| case.end > cell);
        self.work += 10 * self.cases.len() as u64;
        let exerted = |time: f64| -> f64 {
            let of_case = |case: &Case| {
                let Member { person, infectivity, .. } = &stage.members[case.member];
                infectivity
                    * stage
                        .people
                        .reader(stage.people.at(*person))
                        .hazard_by((time - case.time).min(case.isolated_at))
            };
            stage.cells.strengths[cell] * self.cases.iter().map(of_case).sum::<f64>()
        };
        let mut late = (end, self.hazard + self.rises[cell] - threshold);
        let level = late.1 - exerted(end);
        let mut early = (start, self.hazard - threshold);
        // The hazard of many cases is nearly straight within a cell.
        let are_few = self.cases.len() <= 3;
        if are_few && self.now.time > start {
            early = (self.now.time, level + exerted(self.now.time));
        }
        let between = |(early, below): (f64, f64), (late, above): (f64, f64)| {
            if below < 0.0 { early + (late - early) * below / (below - above) } else { early }
        };
        for _ in 0..=u8::from(are_few) {
            let time = between(early, late);
            let excess = level + exerted(time);
            *(if excess < 0.0 { &mut early } else { &mut late }) = (time, excess);
        }
        between(early, late).max(self.now.time)
    }
}
