use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::lu::partial_pivoting::factor::{lu_in_place, lu_in_place_scratch};
use faer::linalg::triangular_solve::{
    solve_unit_lower_triangular_in_place, solve_upper_triangular_in_place,
};
use faer::{MatMut, MatRef, Par};

/// The LU factors of a dense square matrix, with partial pivoting.
///
/// ```
/// let factors = epigrowth_linalg::Lu::new(2, vec![0.0, 2.0, 4.0, 1.0], 0.0).unwrap();
/// assert_eq!(factors.solve(&[8.0, 4.0]), [1.0, 2.0]);
/// assert!(epigrowth_linalg::Lu::new(2, vec![1.0, 2.0, 2.0, 4.0], 0.0).is_none());
/// ```
#[derive(Clone, Debug)]
pub struct Lu {
    /// L and U in one matrix, column after column.
    factors: Vec<f64>,
    /// The row of the matrix that each row of the factors stands for.
    rows: Vec<usize>,
}

impl Lu {
    /// Factorises the matrix with these `size` × `size` entries, column after column, unless a pivot is within `rounding` of 0.
    pub fn new(size: usize, mut entries: Vec<f64>, rounding: f64) -> Option<Self> {
        let mut rows = vec![0; 2 * size];
        let (forward, inverse) = rows.split_at_mut(size);
        let scratch = lu_in_place_scratch::<usize, f64>(size, size, Par::Seq, Default::default());
        lu_in_place(
            MatMut::from_column_major_slice_mut(&mut entries, size, size),
            forward,
            inverse,
            Par::Seq,
            MemStack::new(&mut MemBuffer::new(scratch)),
            Default::default(),
        );
        rows.truncate(size);
        let is_sound = |pivot: &f64| pivot.is_normal() && pivot.abs() > rounding;
        entries.iter().step_by(size + 1).all(is_sound).then_some(Self { factors: entries, rows })
    }

    /// The x for which the matrix times x is `wanted`.
    pub fn solve(&self, wanted: &[f64]) -> Vec<f64> {
        let size = self.rows.len();
        let factors = MatRef::from_column_major_slice(&self.factors, size, size);
        let mut solution: Vec<f64> = self.rows.iter().map(|&row| wanted[row]).collect();
        let mut column = MatMut::from_column_major_slice_mut(&mut solution, size, 1);
        solve_unit_lower_triangular_in_place(factors, column.as_mut(), Par::Seq);
        solve_upper_triangular_in_place(factors, column, Par::Seq);
        solution
    }
}
