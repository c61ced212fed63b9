//! About how many infections to expect of a case, by its age, its group and the layer that reached it.
//!
//! It only takes the noise out of a comparison. A fault in it moves the log and the reference runs alike.

use super::ages::Ages;
use super::extent::{Extent, Window};
use crate::early;
use crate::validation::history::{History, Known, Mark};

/// The infections to expect of a case, which are subtracted from those seen to reduce the variance of a comparison.
pub(super) struct ControlVariate {
    pub(super) extent: Extent,
    pub(super) known: Known,
    /// How far a logged interval may be from the true one, through rounding.
    pub(super) slack: f64,
    pub(super) ages: Ages,
    pub(super) ages_by_layer: Vec<Ages>,
    /// The infections that each class of case makes.
    pub(super) levels: Vec<Levels>,
    pub(super) typical: Typical,
}

/// The infections that a case makes in all, on each layer and in each group.
#[derive(Clone)]
pub(super) struct Levels {
    pub(super) all: f64,
    pub(super) layers: Vec<f64>,
    pub(super) groups: Vec<f64>,
}

/// What the pilot runs show within their windows.
#[derive(Clone, Copy, Default)]
pub(super) struct Typical {
    /// E\[X\] and E\[X (X - 1)\] for the offspring X of a mature case.
    pub(super) offspring: f64,
    pub(super) pairs: f64,
    /// Few cases have more offspring than this.
    pub(super) cap: u32,
    pub(super) interval: f64,
}

/// A case is mature once it should have made this share of its infections.
const MATURE: f64 = 0.75;
const ABOVE_THE_CAP: usize = 100;

impl ControlVariate {
    /// Estimates the control variate from some runs of the model, unless they show no infection.
    pub(super) fn new(extent: Extent, known: Known, slack: f64, pilot: &[History]) -> Option<Self> {
        let windows: Vec<_> = pilot.iter().filter_map(|run| extent.window(run, false)).collect();
        let parents = windows.iter().flat_map(Window::parents);
        let mut watched: Vec<f64> = parents.map(|(_, age)| age).collect();
        watched.sort_by(f64::total_cmp);
        let intervals = |layer: Option<usize>| -> Vec<f64> {
            let mut all = Vec::new();
            for window in &windows {
                let is_on_it = |&[_, child]: &[usize; 2]| {
                    layer.is_none_or(|layer| layer == window.marks[child].layer.into())
                };
                all.extend(
                    window.transmissions().filter(is_on_it).map(|link| window.interval(link)),
                );
            }
            all
        };
        let all = Some(intervals(None)).filter(|all| !all.is_empty())?;
        let on_layer = |layer| Ages::of(intervals(Some(layer)), &watched, slack);
        let mut this = Self {
            extent,
            known,
            slack,
            typical: Typical {
                interval: all.iter().sum::<f64>() / all.len() as f64,
                ..Typical::default()
            },
            ages: Ages::of(all, &watched, slack),
            ages_by_layer: (0..known.layers).map(on_layer).collect(),
            levels: Vec::new(),
        };
        this.levels = this.find_levels(&windows);
        this.typical = this.with_offspring(&windows);
        Some(this)
    }

    /// The growth rate of the pilot runs within their windows, if all of their cases are of one class.
    pub(super) fn growth_rate(&self) -> Option<f64> {
        let [Levels { all, .. }] = self.levels[..] else { return None };
        let (ages, shares) = self.ages.points();
        early::growth_by_age(ages, &shares.iter().map(|share| all * share).collect::<Vec<_>>())
    }

    /// Cases are of one class if the log cannot tell them apart.
    pub(super) fn class(&self, mark: Mark) -> usize {
        let group = if self.known.groups > 0 { mark.group.into() } else { 0 };
        let layer = if self.known.layers > 0 { mark.layer.into() } else { 0 };
        group * self.known.layers.max(1) + layer
    }

    /// The share of its infections that a case of this age should have made.
    pub(super) fn shown(&self, age: f64) -> f64 {
        self.ages.by(age + self.slack)
    }

    pub(super) fn is_mature(&self, age: f64) -> bool {
        self.shown(age) >= MATURE
    }

    fn find_levels(&self, windows: &[Window<'_>]) -> Vec<Levels> {
        let Known { groups, layers, .. } = self.known;
        let nothing = Levels { all: 0.0, layers: vec![0.0; layers], groups: vec![0.0; groups] };
        let mut made = vec![nothing; groups.max(1) * layers.max(1)];
        let mut shown = made.clone();
        for window in windows {
            for (index, age) in window.parents() {
                let own = &mut shown[self.class(window.marks[index])];
                own.all += self.shown(age);
                for (own, ages) in own.layers.iter_mut().zip(&self.ages_by_layer) {
                    *own += ages.by(age + self.slack);
                }
            }
            for [parent, child] in window.transmissions() {
                let own = &mut made[self.class(window.marks[parent])];
                let Mark { group, layer } = window.marks[child];
                own.all += 1.0;
                let counts = [
                    own.layers.get_mut(usize::from(layer)),
                    own.groups.get_mut(usize::from(group)),
                ];
                counts.into_iter().flatten().for_each(|count| *count += 1.0);
            }
        }
        let level = |made: &f64, shown: &f64| made / shown.max(1.0);
        let levels = |(made, shown): (&Levels, &Levels)| Levels {
            all: level(&made.all, &shown.all),
            layers: made.layers.iter().zip(&shown.layers).map(|(a, b)| level(a, b)).collect(),
            groups: made.groups.iter().map(|made| level(made, &shown.all)).collect(),
        };
        made.iter().zip(&shown).map(levels).collect()
    }

    fn with_offspring(&self, windows: &[Window<'_>]) -> Typical {
        let mut counts = Vec::new();
        for window in windows {
            let offspring = window.offspring();
            let mature = window.parents().filter(|&(_, age)| self.is_mature(age));
            counts.extend(mature.map(|(index, _)| offspring[index]));
        }
        counts.sort_unstable_by(|a, b| b.cmp(a));
        let mean = |term: fn(f64) -> f64| {
            counts.iter().map(|&count| term(count.into())).sum::<f64>() / counts.len().max(1) as f64
        };
        Typical {
            offspring: mean(|count| count),
            pairs: mean(|count| count * (count - 1.0)),
            cap: counts.get(counts.len() / ABOVE_THE_CAP).map_or(2, |&cap| cap.max(2)),
            ..self.typical
        }
    }
}
