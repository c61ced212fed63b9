use epigrowth_scenario::description::{Distribution, Prior};

/// The coordinate in which a key is sampled. The logarithms of counts are nearly linear in it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Scale {
    Linear,
    /// The logarithm of the value plus an offset, which keeps a prior that reaches 0 from stretching without end.
    Logarithmic {
        offset: f64,
    },
}

/// The share of its prior's median that is added to a value before its logarithm is taken.
const OFFSET: f64 = 0.05;

impl Scale {
    pub(crate) fn of(prior: &Prior) -> Self {
        let path = prior.key.path();
        let multiplies_counts = ["initial", "imports"].contains(&&*path[0])
            || path.iter().any(|name| name == "probability");
        let is_positive = prior.distribution.is_positive()
            || multiplies_counts && prior.distribution.quantile(1e-3) > 0.0;
        if prior.is_a_time() || !is_positive {
            Self::Linear
        } else {
            Self::Logarithmic {
                offset: if multiplies_counts {
                    0.0
                } else {
                    OFFSET * prior.distribution.quantile(0.5)
                },
            }
        }
    }

    pub(crate) fn coordinate(self, value: f64) -> f64 {
        match self {
            Self::Linear => value,
            Self::Logarithmic { offset } => (value + offset).max(1e-300).ln(),
        }
    }

    pub(crate) fn value(self, coordinate: f64) -> f64 {
        match self {
            Self::Linear => coordinate,
            Self::Logarithmic { offset } => coordinate.exp() - offset,
        }
    }

    /// The logarithm of a distribution's density in the coordinate, but for a constant.
    pub(crate) fn ln_density(self, distribution: &Distribution, coordinate: f64) -> f64 {
        let stretch = if let Self::Linear = self { 0.0 } else { coordinate };
        distribution.ln_density(self.value(coordinate)) + stretch
    }
}
