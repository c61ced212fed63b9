//! One sample from those around several modes.

use crate::chains::ln_student;
use crate::transport::Transport;
use crate::weights::Weights;
use crate::{Draw, Rng, Sample};

/// The draws around one mode.
pub(crate) struct Component {
    sample: Sample,
    transport: Transport,
    /// The logarithm of the mass that the draws stand for, but for a constant.
    ln_mass: f64,
}

/// A mode with less than this share of the draws is not counted.
const NOTICEABLE: f64 = 0.02;

impl Component {
    pub(crate) fn new(sample: Sample, widths: &[f64]) -> Self {
        let points: Vec<Vec<f64>> = sample.draws.iter().map(|draw| draw.point.clone()).collect();
        let transport = Transport::of(&points, widths);
        // The mean of a known density over the posterior's is 1 over the mass (Gelfand and Dey 1994). A normal one serves, without its tails.
        let ln_ratio = |draw: &Draw| {
            let distance = transport.squared_distance(&draw.point);
            (distance < draw.point.len() as f64)
                .then(|| -distance / 2.0 - transport.ln_volume() - draw.ln_density)
        };
        let ln_ratios: Vec<f64> = sample.draws.iter().filter_map(ln_ratio).collect();
        let top = ln_ratios.iter().copied().fold(f64::MIN, f64::max);
        let ln_mass = -top - ln_ratios.iter().map(|own| (own - top).exp()).sum::<f64>().ln();
        Self { sample, transport, ln_mass }
    }

    /// Whether most of some `points` lie among the draws.
    pub(crate) fn covers(&self, points: &[Vec<f64>]) -> bool {
        let is_among = |point: &&Vec<f64>| {
            self.transport.squared_distance(point) < 3.0 * point.len() as f64 + 6.0
        };
        2 * points.iter().filter(is_among).count() > points.len()
    }

    /// The logarithm of about the posterior density at a point, if this component were all.
    fn ln_density(&self, point: &[f64]) -> f64 {
        self.ln_mass + ln_student(&self.transport.forward(point)) - self.transport.ln_volume()
    }
}

/// Draws from all the components, in proportion to their masses. Where they overlap, each has its share, so no mass counts twice.
pub(crate) fn merged(mut components: Vec<Component>, rng: &mut Rng) -> Option<Sample> {
    if components.len() < 2 {
        return components.pop().map(|only| only.sample);
    }
    let count = components[0].sample.draws.len();
    let chains =
        components.iter().flat_map(|own| &own.sample.draws).map(|draw| draw.chain + 1).max()?;
    let (mut draws, mut ln_weights) = (Vec::new(), Vec::new());
    for (index, component) in components.iter().enumerate() {
        for draw in &component.sample.draws {
            let densities: Vec<f64> =
                components.iter().map(|own| own.ln_density(&draw.point)).collect();
            ln_weights.push(component.ln_mass + Weights::from_logarithms(&densities).0[index].ln());
            draws.push(Draw { chain: index * chains + draw.chain, ..draw.clone() });
        }
    }
    let chosen = Weights::from_logarithms(&ln_weights).resampled(count, rng);
    let draws: Vec<Draw> = chosen.into_iter().map(|index| draws[index].clone()).collect();
    let is_separate = |(index, component): &(usize, &Component)| {
        let own: Vec<Vec<f64>> = draws
            .iter()
            .filter(|draw| draw.chain / chains == *index)
            .map(|draw| draw.point.clone())
            .collect();
        own.len() as f64 > NOTICEABLE * count as f64
            && !components[..*index].iter().any(|earlier| earlier.covers(&own))
            && component.ln_mass.is_finite()
    };
    let samples = || components.iter().map(|own| &own.sample);
    Some(Sample {
        modes: components.iter().enumerate().filter(is_separate).count(),
        method: samples().map(|own| own.method).max()?,
        pareto_k: samples().filter_map(|own| own.pareto_k).reduce(f64::max),
        draws,
    })
}
