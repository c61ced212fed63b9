//! The axis of time that the panels of an epidemic share.

use epigrowth::{EpidemicCurve, Period};

use super::lines::Line;
use crate::panel::Span;
use crate::series::point;
use crate::{Panel, Scale};

pub(super) struct Timeline {
    scale: Scale,
    /// The ends of the axis, in its own values.
    ends: [f64; 2],
    spans: Vec<Span>,
}

const STEPS: u32 = 600;
/// Unless it is told where to stop, an axis ends once everything stays below this share of its own peak.
pub(super) const FADED: f64 = 0.02;
/// Lines are drawn exactly up to each change of so many measures.
const SHARP_MEASURES: usize = 100;

impl Timeline {
    pub(super) fn new(own: &EpidemicCurve, lines: &[Line<'_>], until: Option<f64>) -> Self {
        let has_dates = lines.iter().all(|line| line.curve.start.is_some());
        let label = if has_dates { String::new() } else { format!("time ({}s)", own.time_unit) };
        let mut timeline = Self {
            scale: Scale { has_dates, ..Scale::new(label) },
            ends: [0.0; 2],
            spans: Vec::new(),
        };
        let start =
            lines.iter().map(|line| timeline.x(line.curve, 0.0)).fold(f64::INFINITY, f64::min);
        let faded = || {
            lines
                .iter()
                .map(|line| timeline.x(line.curve, fading(line.curve)))
                .fold(start, f64::max)
        };
        let end = until.map_or_else(faded, |until| timeline.x(own, until));
        timeline.ends = [start, if end > start { end } else { start + 1.0 }];
        let span = |(name, Period { from, until }): &(String, Period)| Span {
            name: name.clone(),
            from: timeline.x(own, *from).max(start),
            to: timeline.x(own, *until).min(end),
        };
        timeline.spans =
            own.measures.iter().map(span).filter(|span| span.from <= span.to).collect();
        timeline
    }

    /// Where a time of a curve lies on the axis.
    pub(super) fn x(&self, curve: &EpidemicCurve, time: f64) -> f64 {
        curve.clock().days_at(time).filter(|_| self.scale.has_dates).unwrap_or(time)
    }

    /// An empty panel with this axis and the measures.
    pub(super) fn panel(&self, y: Scale) -> Panel {
        let [start, end] = self.ends;
        Panel { spans: self.spans.clone(), ..Panel::new(self.scale.clone().from(start).to(end), y) }
    }

    /// The points of a `height` over time. They are even in time, crowd where the infections do, and meet any `peak`.
    pub(super) fn points(
        &self,
        curve: &EpidemicCurve,
        peak: Option<f64>,
        height: impl Fn(f64) -> Option<f64>,
    ) -> Vec<[f64; 2]> {
        let [at_0, at_1] = [0.0, 1.0].map(|time| self.x(curve, time));
        let end = ((self.ends[1] - at_0) / (at_1 - at_0)).clamp(0.0, curve.end.unwrap_or(f64::MAX));
        let crowded = shares().step_by(6).map(|share| curve.everyone.time_of(share));
        let changes =
            curve.measures.iter().take(SHARP_MEASURES).flat_map(|(_, own)| [own.from, own.until]);
        let sharp = changes.chain(peak).flat_map(|time| [time * (1.0 - 1e-9), time]);
        let mut times: Vec<f64> =
            shares().map(|share| share * end).chain(crowded).chain(sharp).collect();
        times.retain(|time| (0.0..=end).contains(time));
        times.sort_by(f64::total_cmp);
        times.into_iter().map(|time| point(self.x(curve, time), height(time))).collect()
    }
}

fn shares() -> impl DoubleEndedIterator<Item = f64> {
    (0..=STEPS).map(|step| f64::from(step) / f64::from(STEPS))
}

/// A little after the last time at which the infections or any outcome have not yet faded.
fn fading(curve: &EpidemicCurve) -> f64 {
    let is_high = |height: Option<f64>, peak: Option<f64>| {
        height.zip(peak).is_some_and(|(own, peak)| own > FADED * peak)
    };
    let shows = |&time: &f64| {
        is_high(curve.everyone.at(time).incidence, curve.everyone.peak.map(|peak| peak.incidence))
            || curve.outcomes.iter().map(|own| &own.everyone).any(|own| {
                is_high(own.at(time).incidence, own.peak.map(|peak| peak.incidence))
                    || is_high(own.at(time).occupancy, own.peak_occupancy.map(|peak| peak.people))
            })
    };
    let duration = curve.duration();
    let last = shares().rev().map(|share| share * duration).find(shows);
    let peak = curve.everyone.peak.map_or(0.0, |peak| peak.time);
    last.map_or(duration, |last| (1.05 * last.max(peak)).min(duration))
}
