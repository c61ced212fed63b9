use serde::Serialize;

/// The distribution of a count about its mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Family {
    /// With a variance of mean + mean² / k, where k is fitted too.
    #[default]
    NegativeBinomial,
    /// With a variance equal to the mean, which real counts nearly always exceed.
    Poisson,
}
