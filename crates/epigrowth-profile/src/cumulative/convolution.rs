//! One delay after another.

use std::num::NonZeroUsize;
use std::sync::LazyLock;

use epigrowth_lotka_euler::Error;
use gauss_quad::GaussLegendre;

use super::{Cumulative, Piece};

/// The error allowed in a fit to values that are themselves from fits.
pub(super) const TOLERANCE: f64 = 1e-9;
/// With more corners than this, it is cheaper to let the fit find those that matter.
const MOST_CORNERS: usize = 20_000;
const NODES: usize = 10;

/// Gauss's nodes and weights on [-1, 1].
static GAUSS: LazyLock<[[f64; NODES]; 2]> = LazyLock::new(|| {
    let rule = GaussLegendre::new(const { NonZeroUsize::new(NODES).unwrap() });
    let pairs = rule.as_node_weight_pairs();
    [std::array::from_fn(|i| pairs[i].0), std::array::from_fn(|i| pairs[i].1)]
});

impl Cumulative {
    /// The convolution: ∫ `later`(t - x) d`self`(x).
    pub(crate) fn followed_by(&self, later: &Self) -> Result<Self, Error> {
        let mut before = 0.0;
        let steps: Vec<(f64, Piece)> = (self.pieces.iter())
            .map(|piece| {
                (
                    piece.at_start() - std::mem::replace(&mut before, piece.at_end()),
                    piece.derivative(),
                )
            })
            .collect();
        let at = |time: f64| {
            let begun = steps.iter().take_while(|(_, slope)| slope.start <= time);
            begun
                .map(|(jump, slope)| {
                    jump * later.at(time - slope.start) + later.against(slope, time)
                })
                .sum()
        };
        let sums = self.corners.iter().flat_map(|a| later.corners.iter().map(move |b| a + b));
        let few = self.corners.len() * later.corners.len() <= MOST_CORNERS;
        let corners = if few { sums.collect() } else { Vec::new() };
        Self::fit(self.total() * later.total(), self.end() + later.end(), corners, TOLERANCE, at)
    }

    /// ∫ `self`(`time` - x) `slope`(x) dx, over the local coordinate of `slope`.
    ///
    /// Between the ends of pieces both are polynomials. Working in the local coordinate keeps the
    /// whole mass of a piece that is only a few roundings wide.
    fn against(&self, slope: &Piece, time: f64) -> f64 {
        if slope.end.is_infinite() {
            return 0.0;
        }
        let [nodes, weights] = &*GAUSS;
        let (latest, half_width) = (time - slope.start, (slope.end - slope.start) / 2.0);
        let overlapping =
            &self.pieces[..self.pieces.partition_point(|piece| piece.start <= latest)];
        let (mut sum, mut from) = (0.0, -1.0);
        for piece in overlapping.iter().rev() {
            let to = ((latest - piece.start) / half_width - 1.0).min(1.0);
            if to > from {
                let radius = (to - from) / 2.0;
                let places = nodes.map(|node| from + radius * (1.0 + node));
                let heights =
                    piece.at_locals(places.map(|x| piece.local(latest - half_width * (x + 1.0))));
                let slopes = slope.at_locals(places);
                sum +=
                    radius * (0..NODES).map(|i| weights[i] * heights[i] * slopes[i]).sum::<f64>();
                from = to;
            }
            if to == 1.0 {
                break;
            }
        }
        sum
    }
}
