use std::sync::Arc;

use epigrowth_numerics::bisect;

use crate::polynomial::Polynomial;

/// One series of a solution. It stays level after its end.
#[derive(Clone, Debug, PartialEq)]
pub struct CumulativeIncidence(pub(crate) Shape);

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Shape {
    Panels {
        /// One more than there are panels.
        edges: Arc<[f64]>,
        panels: Vec<Polynomial>,
        has_spikes: bool,
    },
    Steps {
        step: f64,
        /// The steps that a slope is taken over.
        window: usize,
        values: Vec<f64>,
        is_rounded: bool,
    },
}

/// What sort of function a [`CumulativeIncidence`] is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    /// A continuous one, with a bounded slope.
    Smooth,
    /// A continuous one, whose slope is infinite at some early times.
    Spiked,
    /// One that only jumps. Its slope is the mean over this time, which is the least between two of the delays.
    Steps(f64),
    /// One that only jumps, since its delays had no common step and were rounded to a fine one. Its slope is the mean
    /// over this time.
    RoundedSteps(f64),
}

/// A [`CumulativeIncidence`] at one time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Height {
    /// The value of the series.
    pub value: f64,
    /// The slope just after the time, unless it is infinite. For steps, it is the mean just before.
    pub slope: Option<f64>,
}

/// Times that differ by less than this share are the same.
pub(crate) const RESOLUTION: f64 = 1e-12;
/// A panel whose last terms exceed this share of its rise has no slope to speak of.
const ROUGH: f64 = 1e-4;

impl CumulativeIncidence {
    /// What sort of function the series is.
    pub fn form(&self) -> Form {
        match self.0 {
            Shape::Panels { has_spikes: false, .. } => Form::Smooth,
            Shape::Panels { has_spikes: true, .. } => Form::Spiked,
            Shape::Steps { step, window, is_rounded: false, .. } => {
                Form::Steps(step * window as f64)
            }
            Shape::Steps { step, window, is_rounded: true, .. } => {
                Form::RoundedSteps(step * window as f64)
            }
        }
    }

    /// The last time that the series was followed to.
    pub fn end(&self) -> f64 {
        match &self.0 {
            Shape::Panels { edges, .. } => edges[edges.len() - 1],
            Shape::Steps { step, values, .. } => step * (values.len() - 1) as f64,
        }
    }

    /// The value and the slope at a time that is 0 or more.
    pub fn at(&self, time: f64) -> Height {
        let nudged = time * (1.0 + RESOLUTION);
        match &self.0 {
            Shape::Panels { edges, panels, has_spikes } => {
                let index = edges.partition_point(|&edge| edge <= nudged) - 1;
                let Some(panel) = panels.get(index) else {
                    return Height { value: panels[index - 1].at(1.0), slope: Some(0.0) };
                };
                let radius = (edges[index + 1] - edges[index]) / 2.0;
                let x = ((time - edges[index]) / radius - 1.0).max(-1.0);
                let slopes = panel.derivative();
                let is_spike =
                    *has_spikes && is_rough(panel) && slopes.at(-1.0) > 1.1 * slopes.at(0.0);
                let slope = (slopes.at(x) / radius).max(0.0);
                Height { value: panel.at(x), slope: Some(slope).filter(|_| !is_spike) }
            }
            Shape::Steps { step, window, values, .. } => {
                let index = (nudged / step) as usize;
                let [before, value] = [index.saturating_sub(*window), index]
                    .map(|index| values[index.min(values.len() - 1)]);
                Height { value, slope: Some((value - before).max(0.0) / (step * *window as f64)) }
            }
        }
    }

    /// The earliest time at which the series has reached `value`, or else its end.
    pub fn time_of(&self, value: f64) -> f64 {
        bisect([0.0, self.end()], 40, |time| self.at(time).value >= value)[1]
    }
}

pub(crate) fn is_rough(panel: &Polynomial) -> bool {
    panel.tail() > ROUGH * panel.half_rise()
}
