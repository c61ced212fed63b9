//! Groups that are divided into parts, and the results of those gathered back.

use std::sync::Arc;

use epigrowth_branching::{ByGroup, Group, Part, Shares, SplitError};

use super::{Compiled, Population};

impl Population {
    /// This population, solved as these parts of the groups of its structure.
    pub(crate) fn split(&self, parts: &[Part]) -> Result<Self, SplitError> {
        Ok(Self(Arc::new(Compiled {
            owners: parts.iter().map(|part| self.owner(part.group)).collect(),
            notes: self.notes(),
            network: self.network().filter(|network| network.graph().is_some()).cloned(),
            ..self.with_structure(self.structure().split(parts)?)
        })))
    }

    /// This population, with a share of each named group immune.
    pub(crate) fn with_immunity(&self, shares: &[f64]) -> Result<Self, SplitError> {
        let divided = |(group, whole): (usize, &Group)| {
            let immune = if whole.susceptibility > 0.0 { shares[self.owner(group)] } else { 0.0 };
            [(1.0 - immune, 1.0), (immune, 0.0)].map(|(share, susceptibility)| Part {
                group,
                share,
                susceptibility,
                by_degree: None,
            })
        };
        let parts = self.structure().groups().iter().enumerate().flat_map(divided);
        let mut population =
            self.split(&parts.filter(|part| part.share > 1e-14).collect::<Vec<_>>())?;
        Arc::make_mut(&mut population.0).naive = Some(self.clone());
        Ok(population)
    }

    /// Whether some people are immune at time 0.
    pub fn has_immunity(&self) -> bool {
        self.0.naive.is_some()
    }

    /// This population as it would be if nobody were immune.
    pub fn without_immunity(&self) -> &Self {
        self.0.naive.as_ref().unwrap_or(self)
    }

    /// Whether the groups of the structure are only parts of those that were given, as under a vaccine.
    pub fn is_divided(&self) -> bool {
        !self.0.owners.is_empty()
    }

    /// The index of the named group that a group of the structure belongs to.
    pub fn owner(&self, part: usize) -> usize {
        self.0.owners.get(part).copied().unwrap_or(part)
    }

    /// Each named group's share of the people.
    pub fn sizes(&self) -> Vec<f64> {
        let sizes = self.summed(self.structure().groups().iter().map(|part| part.size));
        let everyone: f64 = sizes.iter().sum();
        sizes.into_iter().map(|size| size / everyone).collect()
    }

    /// The shares of each named group, from those of its parts.
    pub fn gathered_shares(&self, shares: Shares) -> Shares {
        Shares { groups: self.summed(shares.groups.into_iter()), ..shares }
    }

    /// The mean of each group's parts by this `weight`, or by size if none of them has any.
    pub fn gathered(&self, by_part: ByGroup, weight: fn(&Group) -> f64) -> ByGroup {
        if !self.is_divided() {
            return by_part;
        }
        let parts = self.structure().groups();
        let means = |weight: fn(&Group) -> f64| {
            let terms = parts.iter().zip(&by_part.groups).map(|(part, value)| weight(part) * value);
            let totals = self.summed(parts.iter().map(weight));
            self.summed(terms).into_iter().zip(totals).map(|(sum, total)| sum / total)
        };
        let choose = |(mean, by_size): (f64, f64)| if mean.is_nan() { by_size } else { mean };
        let groups = means(weight).zip(means(|part| part.size)).map(choose).collect();
        ByGroup { groups, ..by_part }
    }

    /// The sum over each group's parts.
    fn summed(&self, values: impl Iterator<Item = f64>) -> Vec<f64> {
        let mut sums = vec![0.0; self.groups().len().max(1)];
        values.enumerate().for_each(|(part, value)| sums[self.owner(part)] += value);
        sums
    }
}
