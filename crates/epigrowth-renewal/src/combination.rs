//! Sums and means of series.

use std::sync::Arc;

use crate::cumulative_incidence::{CumulativeIncidence, Shape, is_rough};
use crate::polynomial::{NODES, Polynomial};

/// Two edges within this share of each other are one.
const SLIVER: f64 = 1e-9;

impl CumulativeIncidence {
    /// The sum of some series of one solution, each times its weight. There must be at least one.
    pub fn weighted_sum(parts: &[(f64, &Self)]) -> Self {
        let mut sum = parts[0].1.clone();
        for (index, &(weight, part)) in parts.iter().enumerate() {
            let add = |(sum, own): (&mut f64, &f64)| {
                *sum = weight * own + if index == 0 { 0.0 } else { *sum };
            };
            match (&mut sum.0, &part.0) {
                (Shape::Panels { panels, .. }, Shape::Panels { panels: own, .. }) => {
                    let terms = panels.iter_mut().flat_map(|panel| &mut panel.0);
                    terms.zip(own.iter().flat_map(|panel| &panel.0)).for_each(add);
                }
                (Shape::Steps { values, .. }, Shape::Steps { values: own, .. }) => {
                    values.iter_mut().zip(own).for_each(add);
                }
                _ => unreachable!("the series of one solution have one shape"),
            }
        }
        sum
    }

    /// The mean of each series over several solutions of one problem, whose panels may differ. There must be at least one.
    pub fn means(solutions: &[Vec<Self>]) -> Vec<Self> {
        let mut edges: Vec<f64> = solutions.iter().flat_map(|series| series[0].edges()).collect();
        edges.sort_by(f64::total_cmp);
        edges.dedup_by(|later, earlier| *later - *earlier <= SLIVER * *later);
        // The parts of a panel that holds a spike would pass for smooth ones.
        edges.retain(|&edge| !solutions.iter().any(|series| series[0].is_inside_a_spike(edge)));
        let edges: Arc<[f64]> = edges.into();
        let mean = |index: usize| {
            let parts: Vec<Self> =
                solutions.iter().map(|series| series[index].on(&edges)).collect();
            let share = (parts.len() as f64).recip();
            Self::weighted_sum(&parts.iter().map(|part| (share, part)).collect::<Vec<_>>())
        };
        (0..solutions[0].len()).map(mean).collect()
    }

    fn is_inside_a_spike(&self, time: f64) -> bool {
        let Shape::Panels { edges, panels, has_spikes: true } = &self.0 else { return false };
        let index = edges.partition_point(|&edge| edge <= time) - 1;
        time > edges[index] * (1.0 + SLIVER) && panels.get(index).is_some_and(is_rough)
    }

    /// This series on `finer` edges.
    fn on(&self, finer: &Arc<[f64]>) -> Self {
        let Shape::Panels { edges, panels, has_spikes } = &self.0 else {
            let mut longer = self.clone();
            if let Shape::Steps { values, .. } = &mut longer.0 {
                values.resize(finer.len(), values[values.len() - 1]);
            }
            return longer;
        };
        let part = |&[start, end]: &[f64; 2]| {
            let index = edges.partition_point(|&edge| edge <= start.midpoint(end)) - 1;
            let is_within = |_: &&Polynomial| {
                edges[index] <= start * (1.0 + SLIVER) && end <= edges[index + 1] * (1.0 + SLIVER)
            };
            let time = |x: f64| start + (end - start) * (1.0 + x) / 2.0;
            let Some(&(mut panel)) = panels.get(index).filter(is_within) else {
                return Polynomial::through(&NODES.map(|x| self.at(time(x)).value));
            };
            // Without its level, a tiny rise keeps its digits.
            let level = std::mem::take(&mut panel.0[0]);
            let position =
                |x: f64| 2.0 * (time(x) - edges[index]) / (edges[index + 1] - edges[index]) - 1.0;
            let mut part = Polynomial::through(&NODES.map(|x| panel.at(position(x))));
            part.0[0] += level;
            part
        };
        let panels = finer.array_windows().map(part).collect();
        Self(Shape::Panels { edges: Arc::clone(finer), panels, has_spikes: *has_spikes })
    }
}
