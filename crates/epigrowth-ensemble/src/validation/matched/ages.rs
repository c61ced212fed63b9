//! At what ages cases make their infections, from cases that were each watched for a while.

/// A distribution on some hundreds of ages.
#[derive(Clone, Debug, Default)]
pub(super) struct Ages {
    ages: Vec<f64>,
    /// The share of infections that are made by each age.
    shares: Vec<f64>,
    /// The sum of share × age by each.
    moments: Vec<f64>,
}

const POINTS: f64 = 500.0;

impl Ages {
    /// Nelson and Aalen's estimate: an interval counts as 1 / the cases that were `watched` for as long.
    ///
    /// The times must rise. Any two within `slack` of each other may be the same.
    pub(super) fn of(mut intervals: Vec<f64>, watched: &[f64], slack: f64) -> Self {
        intervals.sort_by(f64::total_cmp);
        // The few cases that were watched longest must not weigh much.
        let min = (watched.len() / 1000).max(1);
        let weight = |interval: &f64| {
            let too_young = watched.partition_point(|&age| age + slack < *interval);
            1.0 / (watched.len() - too_young).max(min) as f64
        };
        let total: f64 = intervals.iter().map(weight).sum();
        let mut this = Self::default();
        let mut share = 0.0;
        let mut moment = 0.0;
        for (index, interval) in intervals.iter().enumerate() {
            share += weight(interval) / total;
            moment += weight(interval) / total * interval;
            let is_full = share >= this.shares.last().unwrap_or(&0.0) + 1.0 / POINTS;
            if intervals.get(index + 1).is_none_or(|next| is_full && next - interval > 1e-9 * next)
            {
                this.ages.push(*interval);
                this.shares.push(share);
                this.moments.push(moment);
            }
        }
        this
    }

    fn last_by(&self, age: f64) -> Option<usize> {
        self.ages.partition_point(|&own| own <= age).checked_sub(1)
    }

    /// The share of its infections that a case has made by this age.
    pub(super) fn by(&self, age: f64) -> f64 {
        self.last_by(age).map_or(0.0, |index| self.shares[index])
    }

    /// The mean age of a case at the infections that it has made by this age.
    pub(super) fn mean_by(&self, age: f64) -> f64 {
        self.last_by(age).map_or(0.0, |index| self.moments[index] / self.shares[index])
    }

    /// The ages, and the share of infections at each.
    pub(super) fn points(&self) -> (&[f64], Vec<f64>) {
        let before = [&0.0].into_iter().chain(&self.shares);
        (&self.ages, self.shares.iter().zip(before).map(|(by, before)| by - before).collect())
    }
}

#[test]
fn an_age_that_few_have_reached_counts_for_more() {
    // All four cases infect at 1, and the two that were watched for so long also at 3.
    let ages = Ages::of(vec![1.0, 3.0, 1.0, 1.0, 3.0, 1.0], &[2.0, 2.0, 5.0, 5.0], 0.0);
    assert_eq!([0.5, 1.0, 3.0].map(|age| ages.by(age)), [0.0, 0.5, 1.0]);
    assert_eq!(ages.mean_by(4.0), 2.0);
}
