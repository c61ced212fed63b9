/// An order in which to eliminate the rows of a sparse matrix, so that few new entries arise.
///
/// ```
/// // The hub of a star comes last, or its leaves would all be joined.
/// let star = [vec![1, 2, 3], vec![0], vec![0], vec![0]];
/// let elimination = epigrowth_numerics::Elimination::of(star).unwrap();
/// assert_eq!(elimination.order[3], 0);
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Elimination {
    /// The rows, in the order of elimination.
    pub order: Vec<usize>,
    /// About how many multiplications a symmetric matrix then takes.
    pub work: usize,
}

impl Elimination {
    /// By approximate minimum degree, from the columns in which each row has an entry, unless one is out of range.
    pub fn of(rows: impl IntoIterator<Item = impl IntoIterator<Item = usize>>) -> Option<Self> {
        let mut starts = vec![0];
        let mut columns = Vec::new();
        for (row, entries) in rows.into_iter().enumerate() {
            columns.push(row);
            columns.extend(entries);
            starts.push(columns.len());
        }
        let control = amd::Control::default();
        let (order, _, info) = amd::order(starts.len() - 1, &starts, &columns, &control).ok()?;
        Some(Self { order, work: info.n_mult_subs_ldl })
    }
}
