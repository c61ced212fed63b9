//! Degrees, triangles, degree correlation and components.

use fixedbitset::FixedBitSet;

use crate::Graph;

impl Graph {
    /// Each degree that occurs, rising, with how many nodes have it.
    pub fn degree_counts(&self) -> Vec<(u64, u64)> {
        let mut counts = vec![
            0;
            self.neighbourhoods()
                .map(<[u32]>::len)
                .max()
                .map_or(0, |max_degree| max_degree + 1)
        ];
        self.neighbourhoods().for_each(|neighbours| counts[neighbours.len()] += 1);
        (0..).zip(counts).filter(|&(_, count)| count > 0).collect()
    }

    /// Transitivity: the share of paths of two edges that a third closes, if there are such paths.
    pub fn clustering(&self) -> Option<f64> {
        let paths: u128 = self
            .degree_counts()
            .into_iter()
            .map(|(degree, count)| {
                u128::from(degree * degree.saturating_sub(1) / 2) * u128::from(count)
            })
            .sum();
        (paths > 0).then(|| 3.0 * self.triangles() as f64 / paths as f64)
    }

    /// Each is found once, as two arcs from its lowest node that a third joins.
    fn triangles(&self) -> u64 {
        let oriented = self.oriented_by_degree();
        let mut marked = FixedBitSet::with_capacity(self.nodes());
        let mut count = 0;
        let mut nodes = oriented.neighbourhoods().filter(|own| own.len() > 1);
        loop {
            // Finding many lists and touching each first lets their reads from memory overlap.
            let batch: Vec<&[u32]> = nodes.by_ref().take(128).collect();
            let lists: Vec<&[u32]> = batch
                .iter()
                .copied()
                .flatten()
                .map(|&second| oriented.neighbours(second))
                .collect();
            prefetch(&lists);
            let mut lists = lists.into_iter();
            for own in &batch {
                own.iter().for_each(|&second| marked.toggle(second as usize));
                count += lists
                    .by_ref()
                    .take(own.len())
                    .flatten()
                    .map(|&third| u64::from(marked.contains(third as usize)))
                    .sum::<u64>();
                own.iter().for_each(|&second| marked.toggle(second as usize));
            }
            if batch.is_empty() {
                return count;
            }
        }
    }

    /// The correlation between the degrees at the two ends of an edge, unless they never vary.
    pub fn assortativity(&self) -> Option<f64> {
        let degrees = self.degrees();
        let squares: u128 = degrees.iter().map(|&degree| u128::from(degree).pow(2)).sum();
        let mean = squares as f64 / (2 * self.edges()) as f64;
        let mut variance = 0.0;
        let mut covariance = 0.0;
        self.gather(&degrees, |_, _, others| {
            let degree = others.len() as f64;
            let around = others.iter().copied().map(u64::from).sum::<u64>();
            variance += degree * (degree - mean).powi(2);
            covariance += (degree - mean) * (around as f64 - degree * mean);
        });
        (variance > 0.0).then(|| (covariance / variance).clamp(-1.0, 1.0))
    }

    /// The number of connected components. A node with no edge is one.
    pub fn components(&self) -> usize {
        let mut seen = FixedBitSet::with_capacity(self.nodes());
        let mut count = 0;
        let mut waiting = Vec::new();
        let mut lists = Vec::new();
        for root in 0..self.nodes() as u32 {
            let is_new = !seen.put(root as usize);
            count += usize::from(is_new);
            waiting.extend(is_new.then_some(root));
            while !waiting.is_empty() {
                lists.clear();
                lists.extend(
                    waiting
                        .drain(waiting.len().saturating_sub(512)..)
                        .map(|node| self.neighbours(node)),
                );
                prefetch(&lists);
                let others = lists.iter().copied().flatten();
                waiting.extend(others.filter(|&&other| !seen.put(other as usize)));
            }
        }
        count
    }
}

/// Brings the ends of each list into the cache, in a loop that waits for none of them.
fn prefetch(lists: &[&[u32]]) {
    let ends = lists
        .iter()
        .map(|list| list.first().zip(list.last()).map_or(0, |(first, last)| first ^ last));
    std::hint::black_box(ends.fold(0, |all, ends| all ^ ends));
}
