use std::sync::Arc;

use crate::DegreeDistribution;

/// A large contact network without short loops. Any degree distribution converts into one.
#[derive(Clone, Debug)]
pub struct Network(Arc<dyn DegreeDistribution>);

impl Network {
    /// The distribution of people's degrees.
    pub fn degrees(&self) -> &dyn DegreeDistribution {
        &*self.0
    }
}

impl<D: DegreeDistribution + 'static> From<D> for Network {
    fn from(degrees: D) -> Self {
        Self(Arc::new(degrees))
    }
}
