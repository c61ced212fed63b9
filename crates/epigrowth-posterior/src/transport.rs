use epigrowth_linalg::dot;

use crate::axes::Axes;
use crate::polynomial::{Example, Polynomials};

/// A map that takes a cloud of points to about a standard normal one, and scales every volume alike.
///
/// The parameters are turned to their principal axes. Each coordinate then loses what a polynomial in those of the
/// longer axes explains of it, which straightens a curved ridge. Last, they are whitened with the nuisance parameters.
pub(crate) struct Transport {
    axes: Axes,
    bends: Vec<Polynomials>,
    whole: Axes,
}

const DEGREE: usize = 3;
/// The points that each term of a bend needs.
const POINTS_PER_TERM: usize = 16;
/// A bend goes on level beyond so many standard deviations, where no point tells of it.
const REACH: f64 = 3.5;

impl Transport {
    /// The map of some `points`, whose parameters have priors of these `widths`.
    pub(crate) fn of(points: &[Vec<f64>], widths: &[f64]) -> Self {
        let axes = Axes::of(points, widths);
        let whitened: Vec<Vec<f64>> = points.iter().map(|point| axes.whitened(point)).collect();
        let bend = |axis: usize| {
            let example = |own: &Vec<f64>| Example {
                point: within_reach(&own[..axis]),
                values: vec![own[axis]],
            };
            let examples: Vec<Example> = whitened.iter().map(example).collect();
            let size = axis + points.len() / POINTS_PER_TERM;
            Polynomials::fitted(&examples, &axes.spreads[..axis], DEGREE, size)
        };
        let bends: Vec<Polynomials> = (0..widths.len()).map(bend).collect();
        let straight: Vec<Vec<f64>> = whitened
            .iter()
            .zip(points)
            .map(|(own, point)| straightened(&bends, own, point))
            .collect();
        let whole = Axes::of(&straight, &vec![1.0; straight[0].len()]);
        Self { axes, bends, whole }
    }

    /// Where a point lies in the standard normal cloud.
    pub(crate) fn forward(&self, point: &[f64]) -> Vec<f64> {
        self.whole.whitened(&straightened(&self.bends, &self.axes.whitened(point), point))
    }

    /// The point that lies there.
    pub(crate) fn back(&self, standard: &[f64]) -> Vec<f64> {
        let mut straight = self.whole.point(standard);
        let mut longer = Vec::with_capacity(self.bends.len());
        for (own, bend) in straight.iter_mut().zip(&self.bends) {
            *own += bend.at(&longer).sum::<f64>();
            longer.push(own.clamp(-REACH, REACH));
        }
        let mut point = self.axes.point(&straight);
        point.extend(&straight[self.bends.len()..]);
        point
    }

    /// The squared distance of a point from the middle of the cloud, in standard deviations.
    pub(crate) fn squared_distance(&self, point: &[f64]) -> f64 {
        let standard = self.forward(point);
        dot(&standard, &standard)
    }

    /// The logarithm of the volume that becomes 1, but for a constant that depends only on the widths.
    pub(crate) fn ln_volume(&self) -> f64 {
        self.axes.ln_volume() + self.whole.ln_volume()
    }
}

fn within_reach(whitened: &[f64]) -> Vec<f64> {
    whitened.iter().map(|own| own.clamp(-REACH, REACH)).collect()
}

/// The `whitened` parameters less their bends, and then the nuisance parameters of their `point`.
fn straightened(bends: &[Polynomials], whitened: &[f64], point: &[f64]) -> Vec<f64> {
    let longer = within_reach(whitened);
    let parameters =
        whitened.iter().zip(bends).map(|(own, bend)| own - bend.at(&longer).sum::<f64>());
    parameters.chain(point[bends.len()..].iter().copied()).collect()
}

#[test]
fn a_curved_ridge_is_straightened_and_comes_back() {
    use rand::SeedableRng;

    let mut rng = crate::Rng::seed_from_u64(1);
    let on_ridge = |own: Vec<f64>| vec![own[0], 0.1 * own[0] * own[0] + 0.01 * own[1], own[2]];
    let points: Vec<_> = (0..2000).map(|_| on_ridge(crate::normals(3, &mut rng))).collect();
    let transport = Transport::of(&points, &[1.0; 2]);
    // The ridge has a hundredth of a standard normal's volume, where an ellipse around it has a seventh.
    assert!((transport.ln_volume() - 0.01_f64.ln()).abs() < 0.2);
    let back = transport.back(&transport.forward(&points[7]));
    assert!(back.iter().zip(&points[7]).all(|(back, own)| (back - own).abs() < 1e-12));
}
