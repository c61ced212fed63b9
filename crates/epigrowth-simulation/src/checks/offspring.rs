//! How unevenly cases infect: the pairs among each one's offspring, over the square of their mean.

use super::cohort::Cohort;
use super::departure::Departure;
use crate::phase::Parent;

/// Counts are capped where about this many cases reach the cap, so that no few of them decide.
const AT_THE_CAP: f64 = 30.0;

/// `doubt` is the relative error in the expected offspring that more cases would not shrink.
pub(super) fn pairs(parents: &[Parent], cohort: &Cohort, doubt: f64) -> Option<Departure> {
    let mut counts: Vec<u32> = cohort.parents.iter().map(|parent| parent.children).collect();
    let index = counts.len().checked_sub((AT_THE_CAP / cohort.share).ceil() as usize)?;
    let cap = Some(*counts.select_nth_unstable(index).1).filter(|&cap| cap >= 2)?;
    let seen = Unevenness::of(parents, cap)?;
    let drawn = Unevenness::of(&cohort.parents, cap)?;

    let ratio = seen.value / drawn.value;
    let variance = drawn.variance.max(seen.variance) / parents.len() as f64
        + drawn.variance / cohort.parents.len() as f64;
    (drawn.value > 0.0)
        .then(|| Departure::new(ratio, (variance.sqrt() / drawn.value).hypot(2.0 * doubt)))
}

/// One case's weighted offspring, and the ordered pairs among them, once their count is capped.
struct Capped {
    children: f64,
    pairs: f64,
}

struct Unevenness {
    value: f64,
    /// Of one case's influence on the value.
    variance: f64,
}

impl Unevenness {
    fn of(parents: &[Parent], cap: u32) -> Option<Self> {
        let capped = |parent: &Parent| {
            let count = f64::from(parent.children);
            let kept = f64::from(parent.children.min(cap));
            let pairs = (parent.weight * parent.weight - parent.squares) * kept * (kept - 1.0);
            Capped {
                children: parent.weight * kept / count.max(1.0),
                pairs: pairs / (count * (count - 1.0)).max(1.0),
            }
        };
        let mean = |term: &dyn Fn(Capped) -> f64| {
            parents.iter().map(capped).map(term).sum::<f64>() / parents.len() as f64
        };
        let children = mean(&|own| own.children);
        let pairs = mean(&|own| own.pairs);
        let influence = |own: Capped| {
            (own.pairs - pairs - 2.0 * pairs * (own.children / children - 1.0)) / children.powi(2)
        };
        (children > 0.0).then(|| Self {
            value: pairs / children.powi(2),
            variance: mean(&|own| influence(own).powi(2)),
        })
    }
}
