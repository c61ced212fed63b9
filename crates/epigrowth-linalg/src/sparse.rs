use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::linalg::amd;
use faer::sparse::linalg::cholesky::simplicial::{
    self, SimplicialLdltRef, SymbolicSimplicialCholesky,
};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::{Conj, MatMut, Par};

/// Where a sparse square matrix has entries.
#[derive(Clone, Debug)]
pub struct Sparsity {
    /// Where each column begins in `rows`; and last, the end.
    starts: Vec<usize>,
    rows: Vec<usize>,
}

impl Sparsity {
    /// From the rows in which each column has an entry, in any order. Each must be below the number of columns.
    pub fn new(columns: impl IntoIterator<Item = impl IntoIterator<Item = usize>>) -> Self {
        let mut sparsity = Self { starts: vec![0], rows: Vec::new() };
        for column in columns {
            sparsity.rows.extend(column);
            sparsity.starts.push(sparsity.rows.len());
        }
        sparsity
    }

    /// How many entries there are.
    pub fn entries(&self) -> usize {
        self.rows.len()
    }

    /// The rows in which each column has an entry.
    pub fn columns(&self) -> impl Iterator<Item = &[usize]> {
        self.starts.array_windows().map(|&[start, end]| &self.rows[start..end])
    }

    /// An order of elimination in which few new entries arise, by approximate minimum degree, and about how
    /// many multiplications a symmetric matrix then takes. There is none if memory runs out.
    ///
    /// ```
    /// // The hub of a star comes last, or its leaves would all be joined.
    /// let star = epigrowth_linalg::Sparsity::new([vec![1, 2, 3], vec![0], vec![0], vec![0]]);
    /// assert_eq!(star.elimination_order().unwrap().0[3], 0);
    /// ```
    pub fn elimination_order(&self) -> Option<(Vec<usize>, f64)> {
        let size = self.starts.len() - 1;
        let mut order = vec![0; size];
        let scratch = amd::order_maybe_unsorted_scratch::<usize>(size, self.rows.len());
        let work = amd::order_maybe_unsorted(
            &mut order,
            &mut vec![0; size],
            self.view(),
            amd::Control::default(),
            MemStack::new(&mut MemBuffer::try_new(scratch).ok()?),
        );
        Some((order, work.ok()?.n_mult_subs_ldl))
    }

    fn view(&self) -> SymbolicSparseColMatRef<'_, usize> {
        let size = self.starts.len() - 1;
        SymbolicSparseColMatRef::new_unsorted_checked(size, size, &self.starts, None, &self.rows)
    }
}

/// The Cholesky factors L D Lᵀ of one sparse symmetric matrix after another, all with one sparsity.
///
/// ```
/// use epigrowth_linalg::{SparseCholesky, Sparsity};
///
/// let upper = Sparsity::new([vec![0], vec![0, 1]]);
/// let mut factor = SparseCholesky::new(&upper).unwrap();
/// assert!(!factor.factorise(&[1.0, 2.0, 1.0]));
/// assert!(factor.factorise(&[1.0, 2.0, 8.0]));
/// let mut vector = [5.0, 18.0];
/// factor.solve(&mut vector);
/// assert_eq!(vector, [1.0, 2.0]);
/// ```
#[derive(Debug)]
pub struct SparseCholesky<'a> {
    upper: SymbolicSparseColMatRef<'a, usize>,
    symbolic: SymbolicSimplicialCholesky<usize>,
    values: Vec<f64>,
}

impl<'a> SparseCholesky<'a> {
    /// Prepares for matrices with this `upper` triangle, which are eliminated in the order given, unless memory runs out.
    pub fn new(upper: &'a Sparsity) -> Option<Self> {
        let upper = upper.view();
        let size = upper.ncols();
        let scratch = simplicial::prefactorize_symbolic_cholesky_scratch::<usize>(size, 0)
            .or(simplicial::factorize_simplicial_symbolic_cholesky_scratch::<usize>(size));
        let mut buffer = MemBuffer::try_new(scratch).ok()?;
        let stack = MemStack::new(&mut buffer);
        let (mut parents, mut counts) = (vec![0; size], vec![0; size]);
        let tree =
            simplicial::prefactorize_symbolic_cholesky(&mut parents, &mut counts, upper, stack);
        let symbolic =
            simplicial::factorize_simplicial_symbolic_cholesky(upper, tree, &counts, stack).ok()?;
        Some(Self { upper, values: vec![0.0; symbolic.len_val()], symbolic })
    }

    /// Factorises the matrix whose upper triangle has these `entries`, and says whether it is positive definite.
    pub fn factorise(&mut self, entries: &[f64]) -> bool {
        let size = self.upper.ncols();
        let scratch = simplicial::factorize_simplicial_numeric_ldlt_scratch::<usize, f64>(size);
        let outcome = simplicial::factorize_simplicial_numeric_ldlt(
            &mut self.values,
            SparseColMatRef::new(self.upper, entries),
            Default::default(),
            &self.symbolic,
            MemStack::new(&mut MemBuffer::new(scratch)),
        );
        // Each column of the factor begins with its pivot.
        let mut pivots = self.symbolic.col_ptr()[..size].iter().map(|&start| self.values[start]);
        outcome.is_ok() && pivots.all(|pivot| pivot > 0.0)
    }

    /// Multiplies `vector` by the inverse of the latest matrix, which must have been positive definite.
    pub fn solve(&self, vector: &mut [f64]) {
        let column = MatMut::from_column_major_slice_mut(vector, self.upper.ncols(), 1);
        let factor = SimplicialLdltRef::new(&self.symbolic, &self.values);
        factor.solve_in_place_with_conj(Conj::No, column, Par::Seq, MemStack::new(&mut []));
    }
}
