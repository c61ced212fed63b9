//! Who is in each household, where only the sizes, the groups and the contacts between groups are known.
//!
//! Of all the distributions of households that have those margins, this takes the one of greatest entropy, which assumes
//! least. A household's weight is then a product of one factor for each member and one for each pair of members. The
//! factors minimise a convex function, by Newton's method. A survey's contacts at home include visitors, and so can seldom
//! be met exactly: a miss in those has a price, and one in the sizes or the groups is not allowed.

use std::collections::BTreeMap;

use nalgebra::{DMatrix, DVector};

/// What is known of some households.
#[derive(Clone, Debug, PartialEq)]
pub struct Margins {
    /// Each size, with how many households have it, on any scale.
    pub sizes: Vec<(usize, f64)>,
    /// The people in each group, on any scale.
    pub people: Vec<f64>,
    /// The mean contacts of a person in each group with each group, on any scale. It is reciprocal.
    pub contacts: Vec<Vec<f64>>,
    /// For each group, whether its people are adults, of whom each household has at least one.
    pub are_adults: Vec<bool>,
}

/// Households that meet some [`Margins`].
#[derive(Clone, Debug)]
pub struct Compositions {
    /// The group of each member, in order, and how many such households there are.
    pub households: Vec<(Vec<usize>, f64)>,
    /// The share of the pairs of members who would have to be in other groups to match the contacts.
    pub mismatch: f64,
}

/// Households of one size, each with the logarithm of its weight when every factor is 1.
type Sample = Vec<(Vec<usize>, f64)>;

/// The share by which a count of pairs may miss for a factor of e, in each round.
const TOLERANCES: [f64; 5] = [0.3, 0.1, 0.03, 0.01, 0.003];
/// How many compositions stand for each size while the factors are found, and for all sizes over two in the end.
const DRAWN: usize = 400;
const KEPT: f64 = 400.0;

impl Margins {
    /// The households, unless none of these sizes can hold the groups.
    pub fn compositions(&self) -> Option<Compositions> {
        let mut fit = Fit::new(self);
        let (mut samples, mut tolerance, mut mismatch) = (Vec::new(), 0.0, f64::INFINITY);
        for tighter in TOLERANCES {
            (samples, tolerance) = (fit.draw(), tighter);
            fit.improve(&samples, tolerance);
            // What is left then cannot be met, and pressing on would only make the households extreme.
            let before = std::mem::replace(&mut mismatch, fit.mismatch(&fit.misses(&samples)));
            if mismatch > 0.8 * before {
                break;
            }
        }
        // A solver's work grows with the kinds of household, so few are kept, and they are fitted once more.
        let kept = |(sample, &(size, share)): (Sample, &(usize, f64))| match size {
            ..=2 => sample,
            _ => fit.thinned(
                sample,
                ((2.0 * KEPT * share * size as f64) as usize).clamp(8, KEPT as usize / 2),
            ),
        };
        let samples: Vec<Sample> = samples.into_iter().zip(&fit.sizes).map(kept).collect();
        fit.improve(&samples, tolerance);

        let groups = self.people.len();
        let misses = fit.misses(&samples);
        let mut households = Vec::new();
        for (sample, (_, weight)) in samples.iter().zip(&self.sizes) {
            let likely = sample
                .iter()
                .zip(fit.chances(sample, &fit.ln_factors).0)
                .filter(|&(_, chance)| chance > 1e-12);
            households
                .extend(likely.map(|((members, _), chance)| (members.clone(), weight * chance)));
        }

        let are_groups_met =
            (0..groups).all(|group| misses[group].abs() < 1e-6 * fit.targets[group]);
        are_groups_met.then_some(Compositions { households, mismatch: fit.mismatch(&misses) })
    }
}

/// The features of a household are its members in each group, and then its pairs in each two groups.
struct Fit<'a> {
    margins: &'a Margins,
    /// Each size, with its households for each person.
    sizes: Vec<(usize, f64)>,
    /// How many of each feature there should be for each person.
    targets: DVector<f64>,
    ln_factors: DVector<f64>,
}

impl<'a> Fit<'a> {
    fn new(margins: &'a Margins) -> Self {
        let Margins { people, contacts, .. } = margins;
        let members: f64 = margins.sizes.iter().map(|&(size, weight)| size as f64 * weight).sum();
        let sizes: Vec<_> =
            margins.sizes.iter().map(|&(size, weight)| (size, weight / members)).collect();
        let between = |one: usize, other: usize| {
            people[one] * contacts[one][other] / if one == other { 2.0 } else { 1.0 }
        };
        let pairs: Vec<f64> = (0..people.len())
            .flat_map(|one| (0..=one).map(move |other| between(one, other)))
            .collect();
        let all_pairs: f64 =
            sizes.iter().map(|&(size, share)| (size * (size - 1) / 2) as f64 * share).sum();
        let scaled = |values: &[f64], total: f64| {
            let factor = total / values.iter().sum::<f64>();
            values.iter().map(|value| value * factor).collect::<Vec<_>>()
        };
        let targets = DVector::from_vec([scaled(people, 1.0), scaled(&pairs, all_pairs)].concat());
        Self { margins, sizes, ln_factors: DVector::zeros(targets.len()), targets }
    }

    /// The index of each member's feature and of each pair's. The `members` are in order.
    fn features(&self, members: &[usize]) -> impl Iterator<Item = usize> {
        let groups = self.margins.people.len();
        members.iter().enumerate().flat_map(move |(index, &own)| {
            let pairs =
                members[..index].iter().map(move |other| groups + own * (own + 1) / 2 + other);
            pairs.chain([own])
        })
    }

    /// The chance of each household in a sample, and the logarithm of the sum of their weights.
    fn chances(&self, sample: &Sample, ln_factors: &DVector<f64>) -> (Vec<f64>, f64) {
        let ln_weight = |(members, base): &(Vec<usize>, f64)| {
            base + self.features(members).map(|own| ln_factors[own]).sum::<f64>()
        };
        let mut weights: Vec<f64> = sample.iter().map(ln_weight).collect();
        let highest = weights.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        weights.iter_mut().for_each(|weight| *weight = (*weight - highest).exp());
        let sum: f64 = weights.iter().sum();
        weights.iter_mut().for_each(|weight| *weight /= sum);
        (weights, highest + sum.ln())
    }

    /// A sample of each size, grown from an adult by one member at a time. Where few kinds exist, it has them all.
    fn draw(&self) -> Vec<Sample> {
        let groups = 0..self.margins.people.len();
        let adults = groups.clone().filter(|&group| self.margins.are_adults[group]);
        let mut by_size: Vec<Sample> =
            vec![adults.map(|group| (vec![group], self.targets[group].ln())).collect()];
        for _ in 1..self.sizes.iter().map(|&(size, _)| size).max().unwrap_or(1) {
            let mut grown = BTreeMap::new();
            for (members, base) in &by_size[by_size.len() - 1] {
                for group in groups.clone() {
                    let mut members = members.clone();
                    members.insert(members.partition_point(|&own| own < group), group);
                    let new = base + self.targets[group].ln();
                    let add =
                        |old: &mut f64| *old = old.max(new) + (-(*old - new).abs()).exp().ln_1p();
                    grown.entry(members).and_modify(add).or_insert(new);
                }
            }
            by_size.push(self.thinned(grown.into_iter().collect(), DRAWN));
        }
        self.sizes.iter().map(|&(size, _)| by_size[size - 1].clone()).collect()
    }

    /// About `count` households that stand for a sample: all the likely ones, and evenly spaced ones of the rest.
    fn thinned(&self, sample: Sample, count: usize) -> Sample {
        if sample.len() <= count {
            return sample;
        }
        let (chances, _) = self.chances(&sample, &self.ln_factors);
        let mut sorted = chances.clone();
        sorted.sort_by(f64::total_cmp);
        let sums = sorted.iter().scan(0.0, |sum, chance| {
            *sum += chance;
            Some(*sum)
        });
        let sums: Vec<f64> = sums.collect();
        let spacing = |likely: usize| sums[sums.len() - 1 - likely] / (count - likely) as f64;
        let likely =
            (0..count).find(|&likely| sorted[sorted.len() - 1 - likely] <= spacing(likely));
        let spacing = spacing(likely.unwrap_or(count - 1)).max(f64::MIN_POSITIVE);
        let mut position = 0.5;
        let keep = |((members, base), chance): ((Vec<usize>, f64), f64)| {
            let share = (chance / spacing).min(1.0);
            position += share;
            let is_kept = position >= 1.0;
            position -= f64::from(is_kept);
            is_kept.then(|| (members, base - share.ln()))
        };
        sample.into_iter().zip(chances).filter_map(keep).collect()
    }

    /// The mean of each feature for each person, and their covariance.
    fn moments(&self, samples: &[Sample]) -> (DVector<f64>, DMatrix<f64>) {
        let features = self.targets.len();
        let (mut means, mut covariance) =
            (DVector::zeros(features), DMatrix::zeros(features, features));
        for (sample, &(_, share)) in samples.iter().zip(&self.sizes) {
            let mut mean = DVector::zeros(features);
            for ((members, _), chance) in
                sample.iter().zip(self.chances(sample, &self.ln_factors).0)
            {
                let own: Vec<usize> = self.features(members).collect();
                for &one in &own {
                    mean[one] += chance;
                    own.iter().for_each(|&other| covariance[(other, one)] += share * chance);
                }
            }
            covariance.ger(-share, &mean, &mean, 1.0);
            means += share * mean;
        }
        (means, covariance)
    }

    /// How far the mean of each feature is above its target.
    fn misses(&self, samples: &[Sample]) -> DVector<f64> {
        self.moments(samples).0 - &self.targets
    }

    /// The share of the pairs that are in other groups than their targets have.
    fn mismatch(&self, misses: &DVector<f64>) -> f64 {
        let of_pairs = |values: &DVector<f64>| {
            values.iter().skip(self.margins.people.len()).map(|value| value.abs()).sum::<f64>()
        };
        of_pairs(misses) / (2.0 * of_pairs(&self.targets))
    }

    /// Finds the factors under which these samples have the targets.
    fn improve(&mut self, samples: &[Sample], tolerance: f64) {
        let groups = self.margins.people.len();
        let rare = 0.01 * self.targets.rows(groups, self.targets.len() - groups).mean();
        let slack = self.targets.map_with_location(|feature, _, target| {
            if feature < groups { 1e-10 * target } else { tolerance * (target + rare) }
        });
        for _ in 0..60 {
            let (means, mut curvature) = self.moments(samples);
            curvature.set_diagonal(&(curvature.diagonal() + &slack));
            let slope = means - &self.targets + slack.component_mul(&self.ln_factors);
            let Some(step) = curvature.cholesky().map(|factors| factors.solve(&slope)) else {
                return;
            };
            let cost = |ln_factors: &DVector<f64>| {
                let sums = samples
                    .iter()
                    .zip(&self.sizes)
                    .map(|(sample, (_, share))| share * self.chances(sample, ln_factors).1);
                sums.sum::<f64>()
                    + ln_factors.dot(&(slack.component_mul(ln_factors) / 2.0 - &self.targets))
            };
            let gain = slope.dot(&step);
            // So near the minimum a whole step is safe, and rounding would hide what it gains.
            let ceiling = if gain < 1e-9 { f64::INFINITY } else { cost(&self.ln_factors) };
            let mut trials =
                (0..40).map(|halvings| &self.ln_factors - &step * 0.5_f64.powi(halvings));
            let Some(better) = trials.find(|trial| cost(trial) < ceiling) else { return };
            self.ln_factors = better;
            if gain < 1e-14 {
                return;
            }
        }
    }
}
