//! Degrees, triangles, degree correlation and components.

use crate::Graph;

impl Graph {
    /// Each degree that occurs, rising, with how many nodes have it.
    pub fn degree_counts(&self) -> Vec<(u64, u64)> {
        let mut counts =
            vec![0; self.neighbourhoods().map(<[u32]>::len).max().map_or(0, |most| most + 1)];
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

    /// Points each edge towards its end of higher degree, so that no node has many ahead of it.
    fn triangles(&self) -> u64 {
        let degrees = self.degrees();
        let (mut starts, mut ahead) =
            (Vec::with_capacity(self.nodes() + 1), Vec::with_capacity(self.edges()));
        starts.push(0);
        for (node, neighbours) in (0..).zip(self.neighbourhoods()) {
            let rank = |node: u32| (degrees[node as usize], node);
            ahead.extend(neighbours.iter().filter(|&&other| rank(other) > rank(node)));
            starts.push(ahead.len());
        }
        let ahead_of = |node: usize| -> &[u32] { &ahead[starts[node]..starts[node + 1]] };

        let (mut is_marked, mut count) = (vec![false; self.nodes()], 0);
        let mut lists = Vec::new();
        for own in (0..self.nodes()).map(ahead_of).filter(|own| own.len() > 1) {
            // Finding all the lists first lets their reads from memory overlap.
            lists.clear();
            lists.extend(own.iter().map(|&second| ahead_of(second as usize)));
            own.iter().for_each(|&second| is_marked[second as usize] = true);
            count += lists
                .iter()
                .copied()
                .flatten()
                .map(|&third| u64::from(is_marked[third as usize]))
                .sum::<u64>();
            own.iter().for_each(|&second| is_marked[second as usize] = false);
        }
        count
    }

    /// The correlation between the degrees at the two ends of an edge, unless they never vary.
    pub fn assortativity(&self) -> Option<f64> {
        let degrees = self.degrees();
        let squares: u128 = degrees.iter().map(|&degree| u128::from(degree).pow(2)).sum();
        let mean = squares as f64 / (2 * self.edges()) as f64;
        let (mut variance, mut covariance) = (0.0, 0.0);
        for neighbours in self.neighbourhoods().filter(|neighbours| !neighbours.is_empty()) {
            let degree = neighbours.len() as f64;
            let around: u64 =
                neighbours.iter().map(|&other| u64::from(degrees[other as usize])).sum();
            variance += degree * (degree - mean).powi(2);
            covariance += (degree - mean) * (around as f64 - degree * mean);
        }
        (variance > 0.0).then(|| (covariance / variance).clamp(-1.0, 1.0))
    }

    /// How many connected parts it has. A node with no edge is one.
    pub fn components(&self) -> usize {
        let (mut is_seen, mut queue, mut count) =
            (vec![false; self.nodes()], std::collections::VecDeque::new(), 0);
        for root in 0..self.nodes() {
            if !std::mem::replace(&mut is_seen[root], true) {
                count += 1;
                queue.push_back(root as u32);
            }
            while let Some(node) = queue.pop_front() {
                queue.extend(
                    self.neighbours(node)
                        .iter()
                        .filter(|&&other| !std::mem::replace(&mut is_seen[other as usize], true)),
                );
            }
        }
        count
    }
}
