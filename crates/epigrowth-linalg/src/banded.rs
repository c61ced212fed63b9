use crate::{add_multiple, dot};

/// A symmetric matrix with no entry far from its diagonal.
///
/// ```
/// use epigrowth_linalg::Banded;
///
/// // The precision of a random walk with steps of variance 1.
/// let mut precision = Banded::zeros(50, 2);
/// precision.add_square(0, 1.0, &[1.0]);
/// (0..49).for_each(|step| precision.add_square(step, 1.0, &[-1.0, 1.0]));
/// let covariance = precision.cholesky().unwrap().inverse_within_band();
/// assert!((covariance.quadratic_form(29, &[1.0]) - 30.0).abs() < 1e-9);
/// ```
#[derive(Clone, Debug)]
pub struct Banded {
    /// How many entries of each column are held, from the diagonal down.
    width: usize,
    values: Vec<f64>,
}

/// The factors L D Lᵀ of a [`Banded`] matrix.
#[derive(Clone, Debug)]
pub struct BandedCholesky {
    /// L, with D on its diagonal.
    factor: Banded,
}

impl Banded {
    /// A matrix with so many rows, to which squares of vectors of at most this `length` can be added.
    pub fn zeros(size: usize, length: usize) -> Self {
        Self { width: length.max(1), values: vec![0.0; size * length.max(1)] }
    }

    /// Adds `weight` times v vᵀ, for the vector v that has these `entries` from the index `first` on.
    #[inline]
    pub fn add_square(&mut self, first: usize, weight: f64, entries: &[f64]) {
        add_square(&mut self.values[first * self.width..], self.width, weight, entries);
    }

    /// vᵀ A v, for the vector v that has these `entries` from the index `first` on.
    #[inline]
    pub fn quadratic_form(&self, first: usize, entries: &[f64]) -> f64 {
        let columns = self.values[first * self.width..].chunks_exact(self.width);
        let of_column = |(column, (index, entry)): (&[f64], (usize, &f64))| {
            entry * (2.0 * dot(column, &entries[index..]) - column[0] * entry)
        };
        columns.zip(entries.iter().enumerate()).map(of_column).sum()
    }

    /// The matrix's factors, if it is positive definite.
    pub fn cholesky(mut self) -> Option<BandedCholesky> {
        let mut rest = &mut self.values[..];
        while let Some((column, later)) = rest.split_at_mut_checked(self.width) {
            let (&mut pivot, below) = column.split_first_mut()?;
            if !(pivot > 0.0 && pivot.is_finite()) {
                return None;
            }
            let inverse = pivot.recip();
            below.iter_mut().for_each(|entry| *entry *= inverse);
            add_square(later, self.width, -pivot, below);
            rest = later;
        }
        Some(BandedCholesky { factor: self })
    }
}

impl BandedCholesky {
    /// The logarithm of the matrix's determinant.
    pub fn ln_determinant(&self) -> f64 {
        self.factor.values.iter().step_by(self.factor.width).map(|pivot| pivot.ln()).sum()
    }

    /// The matrix's inverse times a `vector`.
    pub fn solve(&self, mut vector: Vec<f64>) -> Vec<f64> {
        let columns = self.factor.values.chunks_exact(self.factor.width).enumerate();
        for (index, column) in columns.clone() {
            let own = vector[index];
            add_multiple(&mut vector[index + 1..], -own, &column[1..]);
        }
        for (index, column) in columns.rev() {
            vector[index] = vector[index] / column[0] - dot(&column[1..], &vector[index + 1..]);
        }
        vector
    }

    /// The entries of the matrix's inverse that lie within its band, by the recursion of Takahashi and others (1973).
    pub fn inverse_within_band(self) -> Banded {
        let Banded { width, mut values } = self.factor;
        let mut product = vec![0.0; width - 1];
        for start in (0..values.len()).step_by(width).rev() {
            let (column, later) = values[start..].split_at_mut(width);
            let below = &column[1..];
            product.fill(0.0);
            for (index, (other, &entry)) in later.chunks_exact(width).zip(below).enumerate() {
                product[index] -= dot(other, &below[index..]);
                add_multiple(&mut product[index + 1..], -entry, &other[1..]);
            }
            column[0] = column[0].recip() - dot(below, &product);
            column[1..].copy_from_slice(&product);
        }
        Banded { width, values }
    }
}

/// Adds `weight` times the square of a vector to some `columns` of this `width`.
#[inline]
fn add_square(columns: &mut [f64], width: usize, weight: f64, entries: &[f64]) {
    for (column, (index, entry)) in columns.chunks_exact_mut(width).zip(entries.iter().enumerate())
    {
        add_multiple(column, weight * entry, &entries[index..]);
    }
}

#[test]
fn a_banded_matrix_agrees_with_the_dense_one() {
    use faer::Mat;
    use faer::linalg::solvers::DenseSolveCore;

    let (size, length) = (45, 13);
    let (mut banded, mut dense) = (Banded::zeros(size, length), Mat::<f64>::zeros(size, size));
    let entries = |first: usize| {
        (0..length.min(size - first))
            .map(|k| ((first * 7 + k * k) as f64).cos() + f64::from(k == 0) * 3.0)
            .collect::<Vec<_>>()
    };
    let whole = |first: usize| {
        Mat::from_fn(size, 1, |row, _| {
            row.checked_sub(first).and_then(|k| entries(first).get(k).copied()).unwrap_or(0.0)
        })
    };
    for first in 0..size {
        banded.add_square(first, 0.5, &entries(first));
        dense += 0.5 * whole(first) * whole(first).transpose();
    }
    let (factor, inverse) = (banded.cholesky().unwrap(), dense.partial_piv_lu().inverse());
    assert!((factor.ln_determinant() - dense.determinant().ln()).abs() < 1e-9);
    let solved = factor.solve(whole(20).col(0).iter().copied().collect());
    assert!((Mat::from_fn(size, 1, |row, _| solved[row]) - &inverse * whole(20)).norm_max() < 1e-9);
    let within = factor.inverse_within_band();
    for first in [0, 11, 23, 40] {
        let shifted = Mat::from_fn(size, 1, |row, _| whole(first)[(row, 0)].abs());
        let entries: Vec<f64> = entries(first).iter().map(|entry| entry.abs()).collect();
        assert!(
            (within.quadratic_form(first, &entries)
                / (shifted.transpose() * &inverse * &shifted)[(0, 0)]
                - 1.0)
                .abs()
                < 1e-9
        );
    }
}
