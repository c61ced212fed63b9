//! The Kalman filter of a random walk that is seen through noise.

use nalgebra::{DMatrix, DVector};

/// No count is taken to be more exact than this variance of its logarithm, which floats could not follow.
pub(super) const MIN_VARIANCE: f64 = 1e-10;

/// The variance of a walk's steps.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Steps {
    /// This much, over the cases in a step.
    Transmission(f64),
    /// This share of the variance of a step's count.
    Drift(f64),
}

/// The variances of the counts about their trend, at one point of the grid.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Noise {
    /// 1 / k, in variance = mean + mean² / k.
    pub(super) overdispersion: f64,
    pub(super) steps: Steps,
}

/// What the filter needs to know of one count.
#[derive(Clone, Copy)]
pub(super) struct Observation {
    pub(super) mean: f64,
    /// Its length, in typical steps.
    pub(super) span: f64,
    /// The typical steps since the count before it.
    pub(super) elapsed: f64,
    /// The share of a whole count's information that it holds.
    pub(super) information: f64,
}

/// The variances at one count.
#[derive(Clone, Copy)]
struct Variances {
    /// Of the walk, given the earlier counts.
    predicted: f64,
    /// Of the walk, given this count too.
    filtered: f64,
    /// Of the logarithm of the count, given the earlier ones.
    innovation: f64,
}

pub(super) struct Filter(Vec<Variances>);

impl Filter {
    /// For a walk that starts from 0 at the first of the `observations`.
    pub(super) fn new(observations: &[Observation], noise: Noise) -> Self {
        let overdispersion = noise.overdispersion + MIN_VARIANCE;
        let mut filtered = 0.0;
        let variances = |&Observation { mean, span, elapsed, information }: &Observation| {
            let of_step = match noise.steps {
                Steps::Transmission(size) => size * span / mean,
                Steps::Drift(share) => share * (span / mean + overdispersion),
            };
            let of_count = (mean.recip() + overdispersion) / information;
            let predicted = filtered + elapsed * of_step;
            let innovation = predicted + of_count;
            filtered = predicted * of_count / innovation;
            Variances { predicted, filtered, innovation }
        };
        Self(observations.iter().map(variances).collect())
    }

    /// The logarithm of the determinant of the counts' covariance.
    pub(super) fn ln_determinant(&self) -> f64 {
        // One logarithm serves a few factors, which cannot overflow.
        let ln_product =
            |some: &[Variances]| some.iter().map(|own| own.innovation).product::<f64>().ln();
        self.0.chunks(8).map(ln_product).sum()
    }

    /// The products of the columns of a `table` with each other, through the inverse of that covariance.
    ///
    /// The table is given transposed, and only the lower triangle of the products is filled.
    pub(super) fn products(&self, table: &DMatrix<f64>) -> DMatrix<f64> {
        let size = table.nrows();
        let mut products = vec![0.0; size * size];
        let mut levels = vec![0.0; size];
        let mut innovations = vec![0.0; size];
        for (row, variances) in table.as_slice().chunks_exact(size).zip(&self.0) {
            let precision = variances.innovation.recip();
            for ((innovation, level), value) in innovations.iter_mut().zip(&mut levels).zip(row) {
                *innovation = value - *level;
                *level += variances.predicted * precision * *innovation;
            }
            for (index, column) in products.chunks_exact_mut(size).enumerate() {
                let weighted = precision * innovations[index];
                let below = column[index..].iter_mut().zip(&innovations[index..]);
                below.for_each(|(product, innovation)| *product += weighted * innovation);
            }
        }
        DMatrix::from_vec(size, size, products)
    }

    /// The mean of the walk at each count given all of the `residuals`, by the Rauch-Tung-Striebel smoother.
    pub(super) fn smoothed(&self, mut residuals: DVector<f64>) -> DVector<f64> {
        let mut level = 0.0;
        for (value, variances) in residuals.iter_mut().zip(&self.0) {
            level += variances.predicted / variances.innovation * (*value - level);
            *value = level;
        }
        for (index, [own, next]) in self.0.array_windows().enumerate().rev() {
            let gain = own.filtered / next.predicted.max(f64::MIN_POSITIVE);
            residuals[index] += gain * (residuals[index + 1] - residuals[index]);
        }
        residuals
    }
}

#[test]
fn the_filter_gives_what_the_whole_covariance_does() {
    let observation = |index: u8| {
        let value = f64::from(index);
        let elapsed = value.min(1.0) + f64::from(index == 4);
        Observation { mean: 2.0 + value * value, span: 1.0, elapsed, information: 1.0 }
    };
    let observations: Vec<_> = (0..11).map(observation).collect();
    let filter =
        Filter::new(&observations, Noise { overdispersion: 0.1, steps: Steps::Drift(0.7) });

    let own = |index: usize| observations[index].mean.recip() + 0.1 + MIN_VARIANCE;
    let walk = DMatrix::from_fn(11, 11, |row, column| {
        (0..=row.min(column)).map(|index| 0.7 * own(index) * observations[index].elapsed).sum()
    });
    let covariance: DMatrix<f64> =
        &walk + DMatrix::from_diagonal(&DVector::from_fn(11, |index, _| own(index)));
    let inverse = covariance.clone().try_inverse().unwrap();
    let table = DMatrix::from_fn(3, 11, |row, column| ((1 + row) as f64 * column as f64).cos());
    let residuals = table.row(1).transpose();

    assert!((filter.ln_determinant() - covariance.determinant().ln()).abs() < 1e-12);
    let products = (&table * &inverse * table.transpose()).lower_triangle();
    assert!((filter.products(&table) - products).amax() < 1e-12);
    assert!((filter.smoothed(residuals.clone()) - walk * inverse * residuals).amax() < 1e-12);
}
