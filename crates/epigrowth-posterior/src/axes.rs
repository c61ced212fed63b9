use epigrowth_linalg::{add_multiple, dot};
use nalgebra::DMatrix;

/// The principal axes of a cloud of points, from the longest. Along them the cloud has a mean of 0 and a variance of 1.
pub(crate) struct Axes {
    centre: Vec<f64>,
    /// For each axis, what gives a point's coordinate along it, and one step along it.
    axes: Vec<[Vec<f64>; 2]>,
    /// The standard deviation along each axis, in the units that were given.
    pub(crate) spreads: Vec<f64>,
}

/// No axis is shorter than this share of the longest, which rounding would blur.
const SHORTEST: f64 = 1e-7;

impl Axes {
    /// The axes of the first coordinates of some `points`. Each of those has its unit, by which the axes are compared.
    pub(crate) fn of(points: &[Vec<f64>], units: &[f64]) -> Self {
        let (size, share) = (units.len(), (points.len() as f64).recip());
        let mut centre = vec![0.0; size];
        points.iter().for_each(|point| add_multiple(&mut centre, share, point));
        let mut covariance = vec![0.0; size * size];
        for point in points {
            let offset: Vec<f64> = point
                .iter()
                .zip(&centre)
                .zip(units)
                .map(|((own, mean), unit)| (own - mean) / unit)
                .collect();
            for (column, own) in covariance.chunks_exact_mut(size).zip(&offset) {
                add_multiple(column, share * own, &offset);
            }
        }
        let eigen = DMatrix::from_vec(size, size, covariance).symmetric_eigen();
        let mut order: Vec<usize> = (0..size).collect();
        order.sort_by(|&one, &other| eigen.eigenvalues[other].total_cmp(&eigen.eigenvalues[one]));
        let least = (SHORTEST * eigen.eigenvalues.max().sqrt()).max(1e-12);
        let spreads: Vec<f64> =
            order.iter().map(|&axis| eigen.eigenvalues[axis].sqrt().max(least)).collect();
        let axis = |(&axis, spread): (&usize, &f64)| {
            let scaled = |power: i32| {
                let column = eigen.eigenvectors.column(axis);
                column
                    .iter()
                    .zip(units)
                    .map(|(own, unit)| own * (unit * spread).powi(power))
                    .collect()
            };
            [scaled(-1), scaled(1)]
        };
        Self { centre, axes: order.iter().zip(&spreads).map(axis).collect(), spreads }
    }

    /// The coordinates of a point along the axes.
    pub(crate) fn whitened(&self, point: &[f64]) -> Vec<f64> {
        let offset: Vec<f64> =
            point.iter().zip(&self.centre).map(|(own, mean)| own - mean).collect();
        self.axes.iter().map(|[across, _]| dot(across, &offset)).collect()
    }

    /// The point that has these coordinates along the axes.
    pub(crate) fn point(&self, whitened: &[f64]) -> Vec<f64> {
        let mut point = self.centre.clone();
        self.axes
            .iter()
            .zip(whitened)
            .for_each(|([_, step], &own)| add_multiple(&mut point, own, step));
        point
    }

    /// The logarithm of the volume of one step along each axis, in the units that were given.
    pub(crate) fn ln_volume(&self) -> f64 {
        self.spreads.iter().map(|spread| spread.ln()).sum()
    }
}
