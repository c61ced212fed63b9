//! Where a series rises fastest.

use epigrowth_numerics::bisect;

use crate::cumulative_incidence::{CumulativeIncidence, Shape, is_rough};
use crate::polynomial::Polynomial;

/// The time at which a [`CumulativeIncidence`] is steepest, and its slope then.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Peak {
    /// The time.
    pub time: f64,
    /// The slope.
    pub slope: f64,
}

/// Each panel is looked at in this many parts, for a top.
const PARTS: u32 = 16;
/// The slope at the edge of a panel may be out by this share, so it must exceed a smooth top by more.
const AT_AN_EDGE: f64 = 1e-4;
/// Only beside a spike is a panel narrower than this share of its time.
const AT_A_SPIKE: f64 = 1e-5;
/// Of two slopes within this share, the earlier counts.
const TIE: f64 = 1e-7;

impl CumulativeIncidence {
    /// The steepest point of the series, unless it never rises. If it has spikes, this is the highest top apart from
    /// those.
    pub fn peak(&self) -> Option<Peak> {
        let (mut best, mut score) = (None, 0.0);
        let mut see = |peak: Peak, weight: f64| {
            if weight * peak.slope > score * (1.0 + TIE) {
                (best, score) = (Some(peak), weight * peak.slope);
            }
        };
        match &self.0 {
            Shape::Steps { step, values, .. } => {
                for time in (1..values.len()).map(|index| index as f64 * step) {
                    see(Peak { time, slope: self.at(time).slope? }, 1.0);
                }
            }
            Shape::Panels { edges, panels, has_spikes } => {
                let mut lowest = f64::INFINITY;
                for (&[start, end], panel) in edges.array_windows().zip(panels) {
                    if is_rough(panel) || *has_spikes && end - start < AT_A_SPIKE * end {
                        lowest = f64::INFINITY;
                        continue;
                    }
                    let slopes = panel.derivative();
                    let peak = |x: f64| Peak {
                        time: start + (end - start) * (1.0 + x) / 2.0,
                        slope: 2.0 * slopes.at(x) / (end - start),
                    };
                    let [first, last] = [-1.0, 1.0].map(peak);
                    lowest = lowest.min(first.slope).min(peak(0.0).slope);
                    // What follows a spike only falls, however its polynomial may ripple.
                    let is_apart = |top: &Peak| !has_spikes || top.slope > 1.001 * lowest;
                    if !has_spikes {
                        see(first, 1.0 - AT_AN_EDGE);
                    }
                    tops(&slopes).map(peak).filter(is_apart).for_each(|top| see(top, 1.0));
                    if is_apart(&last) {
                        see(last, 1.0 - AT_AN_EDGE);
                    }
                }
            }
        }
        best
    }
}

/// The positions inside the panel at which a polynomial has a local maximum.
fn tops(polynomial: &Polynomial) -> impl Iterator<Item = f64> {
    let bend = polynomial.derivative();
    let position = |part: u32| 2.0 * f64::from(part) / f64::from(PARTS) - 1.0;
    let parts = (0..PARTS).map(move |part| (position(part), position(part + 1)));
    let with_a_top =
        parts.filter(move |&(left, right)| bend.at(left) > 0.0 && bend.at(right) <= 0.0);
    with_a_top.map(move |(left, right)| bisect([left, right], 32, |x| bend.at(x) <= 0.0)[0])
}
