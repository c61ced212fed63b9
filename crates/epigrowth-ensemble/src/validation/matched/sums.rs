//! What one run adds to each statistic.

use super::control_variate::ControlVariate;
use super::extent::Window;
use crate::validation::history::History;

/// Something that was seen, and what it is measured by. A statistic is the ratio of their totals.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Pair {
    pub(super) seen: f64,
    pub(super) basis: f64,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Sums {
    pub(super) cases: usize,
    /// Infections: all, those on each layer, those in each group, and those made by each group.
    pub(super) growth: Pair,
    pub(super) layers: Vec<Pair>,
    pub(super) groups: Vec<Pair>,
    pub(super) by_groups: Vec<Pair>,
    /// The offspring of mature cases, and the pairs among those.
    pub(super) offspring: Pair,
    pub(super) pairs: Pair,
    /// Generation intervals: their lengths, their ranks, and the squares of those about the middle.
    pub(super) length: Pair,
    pub(super) lateness: Pair,
    pub(super) spread: Pair,
}

impl Pair {
    fn add(&mut self, seen: f64, basis: f64) {
        self.seen += seen;
        self.basis += basis;
    }
}

impl ControlVariate {
    /// The sums of a run, if it is one to judge.
    pub(super) fn sums(&self, run: &History, in_time: bool) -> Option<Sums> {
        let window = self.extent.window(run, in_time)?;
        let mut sums = Sums {
            cases: window.cases.len(),
            layers: vec![Pair::default(); self.known.layers],
            groups: vec![Pair::default(); self.known.groups],
            by_groups: vec![
                Pair::default();
                self.known.groups * usize::from(self.known.are_linked)
            ],
            ..Sums::default()
        };
        self.add_expected(&window, &mut sums);
        self.add_infections(&window, &mut sums);
        if self.known.are_linked {
            self.add_offspring(&window, &mut sums);
            self.add_intervals(&window, &mut sums);
        }
        Some(sums)
    }

    /// With no infectors, every case adds what it should make after the start.
    fn add_expected(&self, window: &Window<'_>, sums: &mut Sums) {
        let mut shown_by_class = vec![0.0; self.levels.len()];
        for (index, (case, &mark)) in window.cases.iter().zip(window.marks).enumerate() {
            if self.known.are_linked && !window.is_judged(index) {
                continue;
            }
            let then = window.start - case.time + self.slack;
            let now = (window.end - case.time + self.slack).max(then);
            let then = if case.time > window.start { f64::MIN } else { then };
            let shown = self.ages.by(now) - self.ages.by(then);
            let levels = &self.levels[self.class(mark)];
            shown_by_class[self.class(mark)] += shown;
            sums.growth.basis += levels.all * shown;
            if let Some(own) = sums.by_groups.get_mut(usize::from(mark.group)) {
                own.basis += levels.all * shown;
            }
            for (layer, ages) in self.ages_by_layer.iter().enumerate() {
                sums.layers[layer].basis += levels.layers[layer] * (ages.by(now) - ages.by(then));
            }
        }
        for (levels, shown) in self.levels.iter().zip(shown_by_class) {
            for (own, level) in sums.groups.iter_mut().zip(&levels.groups) {
                own.basis += level * shown;
            }
        }
    }

    fn add_infections(&self, window: &Window<'_>, sums: &mut Sums) {
        for (case, mark) in window.cases.iter().zip(window.marks) {
            let infector = case.infector.map(|index| index as usize);
            let counts = match self.known.are_linked {
                true => infector.is_some_and(|index| window.is_judged(index)),
                false => case.time > window.start,
            };
            let from = infector.map(|index| usize::from(window.marks[index].group));
            let pairs = [
                Some(&mut sums.growth),
                sums.layers.get_mut(usize::from(mark.layer)),
                sums.groups.get_mut(usize::from(mark.group)),
                from.and_then(|group| sums.by_groups.get_mut(group)),
            ];
            pairs.into_iter().flatten().for_each(|pair| pair.seen += f64::from(counts));
        }
    }

    /// Pairs are measured by the run's own mean, so that a wrong level of transmission leaves them much as they are.
    fn add_offspring(&self, window: &Window<'_>, sums: &mut Sums) {
        let offspring = window.offspring();
        let mut capped = Pair::default();
        for (index, age) in window.parents().filter(|&(_, age)| self.is_mature(age)) {
            let shown = self.shown(age);
            let level = self.levels[self.class(window.marks[index])].all;
            let kept = f64::from(offspring[index].min(self.typical.cap));
            sums.offspring.add(offspring[index].into(), level * shown);
            sums.pairs.add(kept * (kept - 1.0), shown * shown);
            capped.add(kept, shown);
        }
        sums.pairs.basis *= (capped.seen / capped.basis.max(f64::MIN_POSITIVE)).powi(2);
    }

    /// Each is ranked among those that a case of its infector's age can have shown.
    fn add_intervals(&self, window: &Window<'_>, sums: &mut Sums) {
        for link @ [parent, _] in window.transmissions() {
            let interval = window.interval(link);
            let age = window.end - window.cases[parent].time;
            let shown = self.shown(age);
            let rank = self.ages.by(interval - self.slack).midpoint(self.shown(interval));
            let centred = rank - shown / 2.0;
            sums.length.add(interval, self.ages.mean_by(age + self.slack));
            sums.lateness.add(centred, 1.0);
            sums.spread.add(centred * centred - shown * shown / 12.0, 1.0);
        }
    }
}
