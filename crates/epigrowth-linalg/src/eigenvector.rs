use faer::linalg::matmul::matmul;
use faer::{Accum, MatMut, MatRef, Par};

/// The eigenvector, of length 1, whose eigenvalue is the largest in size. There is none if the numbers overflow.
///
/// The matrix has these `size` × `size` entries, column after column. The vector is the first column of a high power
/// of it, since a few products take far less time than the QR algorithm takes to find every eigenvalue.
///
/// ```
/// // The eigenvalues are 3 and -2.
/// let vector = epigrowth_linalg::dominant_eigenvector(2, vec![0.0, 1.0, 6.0, 1.0]).unwrap();
/// assert!((vector[0] / vector[1] - 2.0).abs() < 1e-14);
/// ```
pub fn dominant_eigenvector(size: usize, entries: Vec<f64>) -> Option<Vec<f64>> {
    let mut power = entries;
    normalise(&mut power);
    let mut square = vec![0.0; power.len()];
    for _ in 0..40 {
        let factor = MatRef::from_column_major_slice(&power, size, size);
        let product = MatMut::from_column_major_slice_mut(&mut square, size, size);
        matmul(product, Accum::Replace, factor, factor, 1.0, Par::Seq);
        normalise(&mut square);
        std::mem::swap(&mut power, &mut square);
        if power.iter().zip(&square).all(|(new, old)| (new - old).abs() < 1e-14) {
            break;
        }
    }
    power.truncate(size);
    normalise(&mut power);
    power.iter().all(|entry| entry.is_finite()).then_some(power)
}

fn normalise(entries: &mut [f64]) {
    let factor = entries.iter().map(|entry| entry * entry).sum::<f64>().sqrt().recip();
    entries.iter_mut().for_each(|entry| *entry *= factor);
}
