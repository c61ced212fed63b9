use crate::ages::AgeBand;
use crate::error::Error;
use crate::intervention::{fault, index_of};
use crate::population::Population;

/// A share of each group, such as those who are vaccinated. A number converts into one.
#[derive(Clone, Debug, PartialEq)]
pub enum PerGroup {
    /// The same share of every group.
    Everywhere(f64),
    /// A share of each named group, and none of any other. A range of ages may name several groups at once.
    Named(Vec<(String, f64)>),
    /// The rows of a table, whose ages may be in any bands, and are then averaged by the census.
    Table(Vec<(String, f64)>),
}

impl From<f64> for PerGroup {
    fn from(share: f64) -> Self {
        Self::Everywhere(share)
    }
}

impl PerGroup {
    /// The share of each named group, or of everyone. `path` is that of the key that gives them.
    ///
    /// # Errors
    ///
    /// If a share is not between 0 and 1, or a name is no group.
    pub fn among(&self, population: &Population, path: &[&str]) -> Result<Vec<f64>, Error> {
        let names = population.groups();
        let mut shares = vec![0.0; names.len().max(1)];
        let named = match self {
            Self::Everywhere(share) => return Ok(vec![require_share(*share, path)?; shares.len()]),
            Self::Named(named) | Self::Table(named) => named,
        };
        for (name, share) in named {
            require_share(*share, &[path, &[name]].concat())?;
        }
        let labels: Vec<&String> = named.iter().map(|(name, _)| name).collect();
        let bands = AgeBand::of_labels(&labels)
            .filter(|_| !labels.iter().all(|label| names.contains(label)));
        if let Some(bands) = bands
            && let Some(parts) = population.shares_by_age(&bands)
        {
            let is_whole =
                |row: &Vec<f64>| row.iter().all(|&part| !(1e-9..1.0 - 1e-9).contains(&part));
            let is_covered = |row: &Vec<f64>| (row.iter().sum::<f64>() - 1.0).abs() < 1e-9;
            if let Some((index, band)) = bands
                .iter()
                .enumerate()
                .find(|&(index, band)| bands[..index].iter().any(|own| own.overlaps(*band)))
            {
                return Err(fault(
                    path,
                    format!(
                        "has the ages {band} in {:?} and in an earlier entry too; keep one",
                        labels[index]
                    ),
                ));
            } else if let (Self::Table(_), Some(group)) =
                (self, parts.iter().position(|row| !is_covered(row)))
            {
                return Err(fault(
                    path,
                    format!(
                        "lacks some of the ages of the group {:?}; add a row for them, even if it is 0",
                        names[group]
                    ),
                ));
            } else if matches!(self, Self::Table(_)) || parts.iter().all(is_whole) {
                let mean = |row: &Vec<f64>| {
                    row.iter()
                        .zip(named)
                        .map(|(part, (_, share))| part * share)
                        .sum::<f64>()
                        .min(1.0)
                };
                return Ok(parts.iter().map(mean).collect());
            }
        }
        for (name, share) in named {
            shares[index_of(name, names, "group", &[path, &[name]].concat())?] = *share;
        }
        Ok(shares)
    }
}

pub(crate) fn require_share(share: f64, path: &[&str]) -> Result<f64, Error> {
    if (0.0..=1.0).contains(&share) {
        return Ok(share);
    }
    Err(fault(path, format!("must lie between 0 and 1, such as 0.6 for 60%; got {share}")))
}
