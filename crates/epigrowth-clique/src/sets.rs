//! An outbreak followed backward: from a person, to those who would infect them, to those who would infect those.
//!
//! A member joins that growing set by a contact with anyone in it. Their chance of that depends only on
//! their own total and on the set's summed susceptibility, so members join independently. Every term is
//! then a product of chances, and nothing cancels, however large the clique.

use std::mem::take;

use foldhash::fast::RandomState;
use indexmap::IndexSet;

use crate::classes::Class;

/// Every way to choose some members, told apart only by how many each class has. The first is empty.
#[derive(Debug)]
pub(crate) struct Sets {
    /// By rising size.
    pub(crate) all: Vec<Set>,
    /// The pool of each class.
    pools: Vec<usize>,
}

#[derive(Debug, Default)]
pub(crate) struct Set {
    pub(crate) size: usize,

    /// The total susceptibility of the set's members.
    pub(crate) susceptibility: f64,
    /// How many of each pool are not in the set.
    pub(crate) left: Vec<u8>,
    /// For each class, the set with one more of them, if any is left.
    larger: Vec<Option<usize>>,
    /// Every batch that may join it, each after the one that it adds to. The first has nobody.
    batches: Vec<Batch>,
}

/// A row of numbers for each set, and one of zeros for the time before the first.
pub(crate) struct Table {
    width: usize,
    values: Vec<f64>,
}

/// The set has just grown from `earlier` to `now`.
#[derive(Clone, Copy)]
pub(crate) struct Stage<'a> {
    pub(crate) earlier: Option<usize>,
    pub(crate) now: usize,
    /// The chance that just the set's new members joined at this stage, whatever the others did: after 0 steps, 1, and
    /// so on.
    pub(crate) weights: &'a [f64],
}

/// Whether stages are told apart by how many steps led to them. If not, each has one weight.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Steps {
    Counted,
    Ignored,
}

/// Some members who may join a set together: those of an earlier batch, and one more.
#[derive(Debug)]
struct Batch {
    without_last: usize,
    class: usize,
    /// How many members of the last one's class the batch has.
    repeats: usize,
    /// What the last member multiplies the number of ways to choose the batch by.
    ways: f64,
    /// Index of the set that the batch makes by joining.
    set: usize,
}

/// The stages that end in one set.
#[derive(Clone, Default)]
struct Arrivals {
    earlier: Vec<Option<usize>>,
    weights: Vec<f64>,
}

impl Sets {
    /// `counts` says how many people each pool has.
    pub(crate) fn new(classes: &[Class], counts: &[usize]) -> Self {
        let left = counts.iter().map(|&count| count as u8).collect();
        let mut all = vec![Set { left, ..Set::default() }];
        // How many members of each class each set has.
        let mut members = IndexSet::<_, RandomState>::from_iter([vec![0_u8; classes.len()]]);
        let mut next = 0;
        while next < all.len() {
            let with_one_more = |(index, class): (usize, &Class)| {
                let mut left = all[next].left.clone();
                left[class.pool] = left[class.pool].checked_sub(1)?;
                let mut more = members[next].clone();
                more[index] += 1;
                let (larger, is_new) = members.insert_full(more);
                if is_new {
                    let susceptibility = all[next].susceptibility + class.susceptibility;
                    all.push(Set {
                        size: all[next].size + 1,
                        susceptibility,
                        left,
                        ..Set::default()
                    });
                }
                Some(larger)
            };
            all[next].larger = classes.iter().enumerate().map(with_one_more).collect();
            next += 1;
        }
        let mut sets = Self { all, pools: classes.iter().map(|class| class.pool).collect() };
        for set in 0..sets.all.len() {
            sets.all[set].batches = sets.batches(set);
        }
        sets
    }

    /// The table with a value for each of `columns`, given each set's summed susceptibility.
    pub(crate) fn table<T, E>(
        &self,
        columns: &[T],
        mut value: impl FnMut(&T, f64) -> Result<f64, E>,
    ) -> Result<Table, E> {
        let mut values = vec![0.0; columns.len()];
        for set in &self.all {
            for column in columns {
                values.push(value(column, set.susceptibility)?);
            }
        }
        Ok(Table { width: columns.len(), values })
    }

    /// A table by class, summed over the classes of each pool.
    pub(crate) fn by_pool(&self, by_class: &Table) -> Table {
        let width = self.all[0].left.len();
        let mut values = vec![0.0; width];
        for set in 0..self.all.len() {
            let start = values.len();
            values.resize(start + width, 0.0);
            for (pool, value) in self.pools.iter().zip(by_class.row(Some(set))) {
                values[start + pool] += value;
            }
        }
        Table { width, values }
    }

    /// Visits every stage. `joined` has the chance that a place holds one of each class, who has joined by each set.
    pub(crate) fn grow(&self, joined: &Table, steps: Steps, mut visit: impl FnMut(Stage<'_>)) {
        let is_counted = steps == Steps::Counted;
        let width_of = |set: usize| if is_counted { self.all[set].size + 1 } else { 1 };
        let mut arrivals = vec![Arrivals::default(); self.all.len()];
        arrivals[0] = Arrivals { earlier: vec![None], weights: vec![1.0] };
        let mut chances = Vec::new();
        let mut onward = Vec::new();
        for now in 0..self.all.len() {
            let width = width_of(now);
            let batches = &self.all[now].batches;
            chances.resize(batches.len(), 1.0);
            onward.clear();
            onward.resize(batches.len() * width, 0.0);

            let Arrivals { earlier, weights } = take(&mut arrivals[now]);
            for (earlier, weights) in earlier.into_iter().zip(weights.chunks_exact(width)) {
                visit(Stage { earlier, now, weights });
                let before = joined.row(earlier);
                let after = joined.row(Some(now));
                let sums = onward.chunks_exact_mut(width);
                for (index, (batch, sums)) in batches.iter().zip(sums).enumerate().skip(1) {
                    let newly = after[batch.class] - before[batch.class];
                    let chance = chances[batch.without_last] * newly * batch.ways;
                    chances[index] = chance;
                    sums.iter_mut().zip(weights).for_each(|(sum, weight)| *sum += chance * weight);
                }
            }

            for (batch, sums) in batches.iter().zip(onward.chunks_exact(width)).skip(1) {
                let next = &mut arrivals[batch.set];
                next.earlier.push(Some(now));
                next.weights.extend(is_counted.then_some(0.0));
                next.weights.extend_from_slice(sums);
                next.weights.resize(next.earlier.len() * width_of(batch.set), 0.0);
            }
        }
    }

    /// Each set, with the chance that it is the last that [`grow`](Self::grow) comes to.
    pub(crate) fn ends(&self, joined: &Table) -> impl Iterator<Item = (&Set, f64)> {
        let mut weights = vec![0.0; self.all.len()];
        self.grow(joined, Steps::Ignored, |stage| weights[stage.now] += stage.weights[0]);
        let joined_by_pool = self.by_pool(joined);
        let ends = self.all.iter().zip(weights).enumerate();
        ends.map(move |(index, (set, weight))| {
            (set, weight * set.leaves_out(joined_by_pool.row(Some(index))))
        })
    }

    fn batches(&self, set: usize) -> Vec<Batch> {
        let mut batches = vec![Batch { without_last: 0, class: 0, repeats: 0, ways: 1.0, set }];
        let mut index = 0;
        while let Some(&Batch { class: last, repeats, set, .. }) = batches.get(index) {
            let Set { left, larger, .. } = &self.all[set];
            for (class, &larger) in larger.iter().enumerate().skip(last) {
                let repeats = if class == last { repeats + 1 } else { 1 };
                let ways = f64::from(left[self.pools[class]]) / repeats as f64;
                batches.extend(larger.map(|set| Batch {
                    without_last: index,
                    class,
                    repeats,
                    ways,
                    set,
                }));
            }
            index += 1;
        }
        batches
    }
}

impl Set {
    /// The chance that none of those who are left has joined, given that for one of each pool.
    pub(crate) fn leaves_out(&self, joined_by_pool: &[f64]) -> f64 {
        let pools = self.left.iter().zip(joined_by_pool);
        pools.map(|(&left, joined)| (1.0 - joined).powi(left.into())).product()
    }
}

impl Table {
    /// The table with a column for each of `sums`, which lists columns of this one with their weights.
    pub(crate) fn combined(&self, sums: &[Vec<(usize, f64)>]) -> Self {
        let mut values = Vec::with_capacity(self.values.len() / self.width * sums.len());
        for row in self.values.chunks_exact(self.width) {
            let sum = |terms: &Vec<(usize, f64)>| -> f64 {
                terms.iter().map(|&(column, weight)| weight * row[column]).sum()
            };
            values.extend(sums.iter().map(sum));
        }
        Self { width: sums.len(), values }
    }

    pub(crate) fn row(&self, set: Option<usize>) -> &[f64] {
        let row = set.map_or(0, |set| set + 1);
        &self.values[row * self.width..][..self.width]
    }
}
