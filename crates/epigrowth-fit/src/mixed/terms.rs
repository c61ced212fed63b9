use crate::{Family, Rhythm};

/// What a [`MixedModel`](super::MixedModel) allows for.
#[derive(Clone, Copy, Debug, Default)]
pub struct Terms {
    /// The distribution of a count about its mean.
    pub family: Family,
    /// How growth may slow, unless it is steady.
    pub slowing: Option<Slowing>,
    /// Why the counts may stay above or below their trend for a while.
    pub walk: Walk,
    /// The weekly rhythm to expect, if the counts may have one. They may depart from it.
    pub rhythm: Option<Rhythm>,
}

/// Growth that slows as cases mount up.
#[derive(Clone, Copy, Debug)]
pub struct Slowing {
    /// The cases of the same wave before the first count.
    pub earlier_cases: f64,
    /// Whether it is known to slow, as a wave that later peaks does.
    pub is_certain: bool,
    /// Whether growth may also drop suddenly, as it does under a lockdown.
    pub may_be_sudden: bool,
}

/// The causes of a random walk in the logarithm of the mean.
#[derive(Clone, Copy, Debug, Default)]
pub enum Walk {
    /// There is no walk, and counts are independent.
    None,
    /// If the counts show it, there is a drift, as changes in testing and running means make.
    #[default]
    Drift,
    /// There is a drift.
    CertainDrift,
    /// There may be a drift, and there is chance in transmission, which fades as cases grow.
    Transmission {
        /// Roughly the time from one case to the next, if anything is known of it.
        generation_time: Option<f64>,
    },
}
