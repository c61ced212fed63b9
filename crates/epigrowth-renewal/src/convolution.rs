//! What follows a series after a random delay, as admissions follow infections.

use std::sync::Arc;

use epigrowth_profile::{Masses, Measure};

use crate::SolveError;
use crate::cumulative_incidence::{CumulativeIncidence, RESOLUTION, Shape};
use crate::polynomial::{NODES, POINTS, Polynomial, Row, dot, moments};

/// The error of a delay's own cdf, which no narrower panel mends.
const NOISE: f64 = 1e-11;
/// A panel with no known corner in it is not halved below this share of the mean width of the series' own.
const NARROWEST: f64 = 1e-7;
/// The ends of a panel are approached to within this share, which is more than their rounding.
const MARGIN: f64 = 1e-14;
/// With more known corners than this, only the delay's own are used.
const MAX_CORNERS: usize = 50_000;
const MAX_PANELS: usize = 2_000_000;

impl CumulativeIncidence {
    /// Each of some series of one solution, convolved with a delay: ∫ y(t - s) dF(s).
    ///
    /// The results run until they are level, or `until` a time that comes before that. A panel may leave out the share
    /// `tolerance` of the value at its start.
    ///
    /// # Errors
    ///
    /// If they have too many sharp corners to follow.
    pub fn delayed(
        series: &[&Self],
        delay: &Measure,
        until: f64,
        tolerance: f64,
    ) -> Result<Vec<Self>, SolveError> {
        let Some(first) = series.first() else { return Ok(Vec::new()) };
        let mut convolution = Convolution::new(series, delay);
        let corners = convolution.corners();
        // A last stretch that is level holds any jump at the very end.
        let end = (1.001 * (first.end() + delay.end())).min(until).max(f64::MIN_POSITIVE.sqrt());
        let narrowest = match first.0 {
            Shape::Steps { step, .. } if corners.len() < convolution.edges.len() => 8.0 * step,
            _ => NARROWEST * end / convolution.edges.len() as f64,
        };

        let (mut edges, mut ends) = (vec![0.0], vec![end]);
        let mut fitted = vec![Vec::new(); series.len()];
        while let (Some(&start), Some(&end)) = (edges.last(), ends.last()) {
            if edges.len() * series.len() > MAX_PANELS {
                return Err(SolveError::TooLong);
            }
            let panels = convolution.fit(start, end);
            let is_close = |(panel, own): (&Polynomial, &&Self)| {
                panel.tail() <= tolerance * panel.at(-1.0) + NOISE * own.at(end).value
            };
            let middle = start.midpoint(end);
            let split = corner_near(&corners, start, end)
                .or((end - start > narrowest).then_some(middle))
                .filter(|_| !panels.iter().zip(series).all(is_close));
            if let Some(split) = split {
                ends.push(split);
            } else {
                fitted.iter_mut().zip(panels).for_each(|(own, panel)| own.push(panel));
                edges.extend(ends.pop());
            }
        }
        let (edges, has_spikes): (Arc<[f64]>, _) = (edges.into(), delay.has_spike());
        let whole = |panels| Self(Shape::Panels { edges: Arc::clone(&edges), panels, has_spikes });
        Ok(fitted.into_iter().map(whole).collect())
    }

    /// The series convolved with a delay, at each of some `times` that it was followed to.
    pub fn delayed_at(&self, delay: &Measure, times: &[f64]) -> Vec<f64> {
        let mut convolution = Convolution::new(&[self], delay);
        let at = |&time: &f64| {
            let mut sum = 0.0;
            convolution.add_at(time * (1.0 + RESOLUTION), |_, part| sum += part);
            sum
        };
        times.iter().map(at).collect()
    }

    /// The times between which the series is smooth, from 0 to its end.
    pub fn edges(&self) -> Vec<f64> {
        match &self.0 {
            Shape::Panels { edges, .. } => edges.to_vec(),
            Shape::Steps { step, values, .. } => {
                (0..values.len()).map(|index| step * index as f64).collect()
            }
        }
    }

    /// The polynomial that starts at each edge. The last is level, and never ends.
    fn panels(&self) -> Vec<Polynomial> {
        let level = |value: f64| Polynomial::through(&[value; POINTS]);
        match &self.0 {
            Shape::Panels { panels, .. } => {
                panels.iter().copied().chain([level(self.at(f64::MAX).value)]).collect()
            }
            Shape::Steps { values, .. } => values.iter().copied().map(level).collect(),
        }
    }
}

struct Convolution<'a> {
    edges: Vec<f64>,
    /// For each series, the polynomial that starts at each edge.
    series: Vec<Vec<Polynomial>>,
    delay: &'a Measure,
    masses: Masses,
}

impl<'a> Convolution<'a> {
    fn new(series: &[&CumulativeIncidence], delay: &'a Measure) -> Self {
        Self {
            edges: series[0].edges(),
            series: series.iter().map(|own| own.panels()).collect(),
            delay,
            masses: Masses::default(),
        }
    }

    /// Gives `add` each part of each result at a time, with the index of its series.
    #[inline]
    fn add_at(&mut self, time: f64, mut add: impl FnMut(usize, f64)) {
        let forgotten = time - self.delay.end();
        let first = self.edges.partition_point(|&edge| edge < forgotten).saturating_sub(1);
        for panel in first..self.edges.partition_point(|&edge| edge < time) {
            let moments = self.moments(panel, time);
            self.series
                .iter()
                .enumerate()
                .for_each(|(index, series)| add(index, dot(&moments, &series[panel].0)));
        }
    }

    /// The times at which the results may jump or bend sharply, in order.
    fn corners(&self) -> Vec<f64> {
        let own = self.delay.corners();
        let edges =
            if own.len() * self.edges.len() > MAX_CORNERS { &[0.0][..] } else { &self.edges };
        let mut corners: Vec<f64> =
            own.iter().flat_map(|corner| edges.iter().map(move |edge| edge + corner)).collect();
        corners.sort_by(f64::total_cmp);
        corners.dedup_by(|later, earlier| *later - *earlier <= RESOLUTION * *later);
        corners
    }

    /// The polynomial through each result on a panel, whose ends are approached from inside.
    fn fit(&mut self, start: f64, end: f64) -> Vec<Polynomial> {
        let margin = (MARGIN * end).min((end - start) / 1e3);
        let mut values: Vec<Row> = vec![[0.0; POINTS]; self.series.len()];
        for (point, x) in NODES.iter().enumerate() {
            let time =
                (start + (end - start) * (1.0 + x) / 2.0).clamp(start + margin, end - margin);
            self.add_at(time, |series, part| values[series][point] += part);
        }
        values.iter().map(Polynomial::through).collect()
    }

    /// The integral at `time` of each Chebyshev polynomial on one of the series' panels.
    fn moments(&mut self, panel: usize, time: f64) -> Row {
        let start = self.edges[panel];
        let end = self.edges.get(panel + 1).copied().unwrap_or(2.0 * time);
        self.delay.between(time - end, time - start, &mut self.masses);
        let Masses { times: delays, masses } = &mut self.masses;
        for delay in &mut *delays {
            *delay = (2.0 * (time - start - *delay) / (end - start) - 1.0).clamp(-1.0, 1.0);
        }
        moments(delays, masses)
    }
}

/// The corner that is nearest to the middle of a panel, if any lies inside it.
fn corner_near(corners: &[f64], start: f64, end: f64) -> Option<f64> {
    let middle = start.midpoint(end);
    let above = corners.partition_point(|&corner| corner < middle);
    let near = corners[above.saturating_sub(1)..corners.len().min(above + 1)].iter().copied();
    near.filter(|&corner| (corner - start).min(end - corner) > 100.0 * RESOLUTION * corner)
        .min_by(|one, other| (one - middle).abs().total_cmp(&(other - middle).abs()))
}
