//! Which runs are judged, and how much of each.

use epigrowth_simulation::Case;

use crate::validation::history::{History, Known, Mark};

/// One rule for the log's runs and for the model's.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extent {
    pub(super) seeds: usize,
    /// Only runs with more cases than this are judged, and on no more than this many.
    pub(super) count: usize,
    /// A run that has had this many cases is all but sure to have enough. Those before were lucky.
    lucky: usize,
    /// If the log's runs may have been stopped at some time, that time. A slower run would not have counted.
    horizon: Option<f64>,
    /// If the seeds are missing from a log of times, how long their offspring still matter.
    pub(super) settling_time: Option<f64>,
}

/// The early phase of one run.
#[derive(Clone, Copy)]
pub(super) struct Window<'a> {
    pub(super) cases: &'a [Case],
    pub(super) marks: &'a [Mark],
    /// Only what comes after this time is judged.
    pub(super) start: f64,
    pub(super) end: f64,
}

/// The phase ends at this share of the people, at this share of a whole epidemic, or at this many cases.
const SHARE_OF_PEOPLE: f64 = 0.1;
const SHARE_OF_EPIDEMIC: f64 = 0.3;
const MAX_CASES: f64 = 20_000.0;
const MIN_CASES: usize = 20;
const ALL_BUT_SURE: f64 = 0.9;
/// The least number of pilot runs that must be long enough, and the least share of those that must be in time.
const MIN_RUNS: usize = 20;
const MIN_IN_TIME: f64 = 0.1;
/// Times that differ by less than this share are the same, but for rounding.
const TIE: f64 = 1e-9;

impl Extent {
    /// The one that keeps most of a log.
    pub(super) fn of(log: &[History], known: Known, nodes: u32, final_size: Option<f64>) -> Self {
        let whole = final_size.filter(|&share| share > 0.0).unwrap_or(1.0);
        let share = SHARE_OF_PEOPLE.min(SHARE_OF_EPIDEMIC * whole);
        let max_new = (share * f64::from(nodes)).min(MAX_CASES) as usize;
        let mut seeds: Vec<usize> = log.iter().map(|run| run.seeds(known, max_new)).collect();
        seeds.sort_unstable();
        let seeds = seeds.get(seeds.len() / 2).map_or(1, |&seeds| seeds.max(1));

        let new_cases = |run: &History| run.cases.len().saturating_sub(seeds + 1).min(max_new);
        let mut sizes: Vec<usize> = log.iter().map(new_cases).collect();
        sizes.sort_unstable_by(|a, b| b.cmp(a));
        let best = sizes.iter().zip(1..).max_by_key(|&(&size, runs)| size * runs);
        let count = seeds + best.map_or(0, |(&size, _)| size);

        let length = |run: &History| Some(run.cases.last()?.time - run.cases.first()?.time);
        let longest = log.iter().filter_map(length).fold(0.0, f64::max);
        let horizon = log.iter().any(|run| run.cases.len() <= count).then_some(longest);
        Self { seeds, count, lucky: 0, horizon, settling_time: None }
    }

    /// This extent, shortened until the second half of a run owes nothing to luck, as the `pilot` runs show.
    pub(super) fn within_reach_of(self, pilot: &[History], known: Known) -> Option<Self> {
        let mut sizes: Vec<usize> = pilot.iter().map(|run| run.cases.len()).collect();
        sizes.sort_unstable_by(|a, b| b.cmp(a));
        let with_luck = |new_cases: usize| {
            let count = self.seeds + new_cases;
            let long = sizes.partition_point(|&size| size > count);
            let lucky = sizes.get((long as f64 / ALL_BUT_SURE) as usize).copied().unwrap_or(0);
            let is_sound = long >= MIN_RUNS && lucky <= self.seeds + new_cases / 2;
            is_sound.then_some(Self { count, lucky, ..self })
        };
        let shorter = std::iter::successors(Some(self.count - self.seeds), |new| Some(new * 4 / 5));
        let extent = shorter.take_while(|&new| new >= MIN_CASES).find_map(with_luck)?;

        let runs = |in_time| pilot.iter().filter_map(|run| extent.window(run, in_time)).count();
        let is_in_reach = runs(true) as f64 >= MIN_IN_TIME * runs(false) as f64;
        Some(Self {
            horizon: extent.horizon.filter(|_| is_in_reach),
            settling_time: known.lacks_seeds.then(|| settling_time(pilot)),
            ..extent
        })
    }

    /// The window of a run, if the run is long enough, and if it must be `in_time`, also fast enough. It parts no tie.
    pub(super) fn window(self, run: &History, in_time: bool) -> Option<Window<'_>> {
        let cut = run.cases.get(self.count)?.time;
        let first = run.cases[0].time;
        let is_late = self.horizon.is_some_and(|horizon| cut - first > horizon * (1.0 + TIE));
        let kept = run.cases.partition_point(|case| case.time < cut - TIE * (cut - first));
        let end = run.cases[..kept].last().filter(|_| !(in_time && is_late))?.time;
        let start = run.cases[self.lucky].time.max(first + self.settling_time.unwrap_or(0.0));
        Some(Window {
            cases: &run.cases[..kept],
            marks: &run.marks[..kept],
            start: start + TIE * (cut - first),
            end,
        })
    }
}

impl Window<'_> {
    /// Whether a case's own offspring are judged. A seed's are not, since it may be handpicked.
    pub(super) fn is_judged(&self, index: usize) -> bool {
        self.cases[index].time > self.start && self.cases[index].infector.is_some()
    }

    /// The index of each judged infector, with the index of whom they infected.
    pub(super) fn transmissions(&self) -> impl Iterator<Item = [usize; 2]> {
        let link = |(child, case): (usize, &Case)| Some([case.infector? as usize, child]);
        let links = self.cases.iter().enumerate().filter_map(link);
        links.filter(|&[parent, _]| self.is_judged(parent))
    }

    /// The index and the age of each judged case.
    pub(super) fn parents(&self) -> impl Iterator<Item = (usize, f64)> {
        let judged = (0..self.cases.len()).filter(|&index| self.is_judged(index));
        judged.map(|index| (index, self.end - self.cases[index].time))
    }

    /// How many offspring each case has.
    pub(super) fn offspring(&self) -> Vec<u32> {
        let mut counts = vec![0; self.cases.len()];
        self.transmissions().for_each(|[parent, _]| counts[parent] += 1);
        counts
    }

    pub(super) fn interval(&self, [parent, child]: [usize; 2]) -> f64 {
        self.cases[child].time - self.cases[parent].time
    }
}

/// The interval that all but a trace of them lie within. Growth has already weighed them.
fn settling_time(pilot: &[History]) -> f64 {
    const TRACE: f64 = 0.003;
    let mut intervals: Vec<f64> = pilot.iter().flat_map(History::intervals).collect();
    intervals.sort_by(|a, b| b.total_cmp(a));
    intervals.get((TRACE * intervals.len() as f64) as usize).copied().unwrap_or(0.0)
}
