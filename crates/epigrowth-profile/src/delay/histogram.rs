use epigrowth_lotka_euler::{Abscissa, Error, ExponentialSum, FromFn, Method, Point, Transform};

use super::kind::Dimension::{Plain, Time};
use super::kind::{DelayKind, Form};
use super::weights::{Split, all_non_negative, probabilities, splits};
use super::{Delay, closed_form};
use crate::curve::Piece;
use crate::error::non_negative;
use crate::family::Family;
use crate::quadrature::{NodeCache, on_unit_interval};
use crate::timing::Timing;
use crate::total::Total;
use crate::{Fineness, InvalidProfile, survival};

/// A delay that is uniform within each of some bins.
#[derive(Clone, Debug, PartialEq)]
pub struct Histogram {
    bins: Vec<Bin>,
    /// One before each bin, and one after the last.
    splits: Vec<Split>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Bin {
    start: f64,
    width: f64,
    probability: f64,
}

impl Histogram {
    /// Bins between successive `edges`, with probabilities in proportion to `weights`.
    ///
    /// # Errors
    ///
    /// Unless the edges rise, there is one weight for each bin, and not all weights are 0; or if an
    /// entry is negative or not finite.
    pub fn new(edges: &[f64], weights: &[f64]) -> Result<Self, InvalidProfile> {
        all_non_negative("edges", edges)?;
        if edges.len() < 2 {
            let problem = format!("must have at least two entries, got {}", edges.len());
            return Err(InvalidProfile::new("edges", problem));
        }
        if let Some([before, after]) = edges.array_windows().find(|[a, b]| a >= b) {
            let problem = format!("must rise from each to the next, got {after} after {before}");
            return Err(InvalidProfile::new("edges", problem));
        }
        let probabilities = probabilities(weights, edges.len() - 1, "bins between the edges")?;
        let bins: Vec<Bin> = (edges.array_windows().zip(probabilities))
            .map(|(&[start, end], probability)| Bin { start, width: end - start, probability })
            .filter(|bin| bin.probability > 0.0)
            .collect();
        Ok(Self { splits: splits(bins.iter().map(|bin| bin.probability)), bins })
    }

    /// A delay that is uniform from `min` to `max`.
    ///
    /// # Errors
    ///
    /// Unless both are finite, and 0 ≤ `min` < `max`.
    pub fn uniform(min: f64, max: f64) -> Result<Self, InvalidProfile> {
        if non_negative("min", min)? >= non_negative("max", max)? {
            let problem =
                format!("must exceed min ({min}), got {max}; for a fixed time use \"constant\"");
            return Err(InvalidProfile::new("max", problem));
        }
        Self::new(&[min, max], &[1.0])
    }

    fn split_at(&self, t: f64) -> Split {
        let index = self.bins.partition_point(|bin| bin.start <= t).saturating_sub(1);
        let bin = self.bins[index];
        let share = bin.share_by(t);
        Split {
            before: self.splits[index].before + bin.probability * share,
            after: self.splits[index + 1].after + bin.probability * (1.0 - share),
        }
    }

    /// The sum of `part` over the bins, earliest first.
    fn sum(&self, part: impl FnMut(&Bin) -> Point) -> Point {
        self.bins.iter().map(part).fold(Point::ZERO, Point::plus)
    }
}

impl Bin {
    fn share_by(&self, t: f64) -> f64 {
        ((t - self.start) / self.width).clamp(0.0, 1.0)
    }

    /// Moves the transform of a measure on [0, 1] onto this bin.
    fn shift(&self, unit: Point, z: f64) -> Point {
        unit.stretched(self.width).times(Point::atom(self.start, z))
    }
}

pub(super) const UNIFORM: DelayKind = DelayKind {
    name: "uniform",
    parameters: &[("min", Time), ("max", Time)],
    forms: &[Form::Two(["min", "max"], |min, max| Ok(Histogram::uniform(min, max)?.into()))],
};

pub(super) const HISTOGRAM: DelayKind = DelayKind {
    name: "histogram",
    parameters: &[("edges", Time), ("weights", Plain)],
    forms: &[Form::Lists(["edges", "weights"], |edges, weights| {
        Ok(Histogram::new(edges, weights)?.into())
    })],
};

impl From<Histogram> for Delay {
    fn from(delay: Histogram) -> Self {
        Self::new(delay)
    }
}

impl Family for Histogram {
    fn mean(&self) -> f64 {
        self.bins.iter().map(|bin| bin.probability * (bin.start + bin.width / 2.0)).sum()
    }

    fn cdf(&self, t: f64) -> f64 {
        self.split_at(t).before
    }

    fn ccdf(&self, t: f64) -> f64 {
        self.split_at(t).after
    }

    fn corners(&self) -> Vec<f64> {
        self.bins.iter().flat_map(|bin| [bin.start, bin.start + bin.width]).collect()
    }

    fn quantile(&self, share: f64) -> f64 {
        let index = self.splits[1..self.bins.len()].partition_point(|split| split.before <= share);
        let bin = self.bins[index];
        bin.start
            + (bin.width * (share - self.splits[index].before) / bin.probability).min(bin.width)
    }

    fn pieces(&self, _: Fineness) -> Result<Vec<Piece>, Error> {
        Ok(self
            .bins
            .iter()
            .map(|bin| Piece::constant(bin.start, bin.width, bin.probability / bin.width))
            .collect())
    }

    fn density(&self) -> Box<dyn Transform + '_> {
        closed_form(Abscissa::None, |z| {
            let z = z.value();
            self.sum(|bin| {
                bin.shift(survival::box_shape(z * bin.width), z).scaled(bin.probability.ln())
            })
        })
    }

    fn survival(&self) -> Box<dyn Transform + '_> {
        closed_form(Abscissa::None, |z| {
            let z = z.value();
            self.sum(|bin| {
                let within =
                    bin.shift(survival::ramp_shape(z * bin.width), z).scaled(bin.width.ln());
                survival::of_constant(bin.start, z).plus(within).scaled(bin.probability.ln())
            })
        })
    }
}

impl Timing for Histogram {
    fn first_contacts<'a>(&'a self, total: Total, _: &'a NodeCache) -> Box<dyn Transform + 'a> {
        let method = total.dispersion.map_or(Method::ClosedForm, |_| Method::Quadrature);
        let mut terms = ExponentialSum::default();
        Box::new(FromFn::new(Abscissa::None, method, move |z| {
            let z = z.value();
            let mut spent = 0.0;
            Ok(self.sum(|bin| {
                let left = total.given_escape(spent);
                let here = left.with_mean(left.mean * bin.probability);
                let unit = match here.dispersion {
                    None => survival::box_shape(z * bin.width + here.mean),
                    Some(k) => {
                        let steepness = here.mean * (1.0 + 1.0 / k);
                        on_unit_interval(&mut terms, z * bin.width, steepness, |x| {
                            here.ln_thinning(x)
                        })
                    }
                };
                let ln_first_rate = total.ln_escape(spent) + here.mean.ln();
                spent += bin.probability;
                bin.shift(unit, z).scaled(ln_first_rate)
            }))
        }))
    }
}
