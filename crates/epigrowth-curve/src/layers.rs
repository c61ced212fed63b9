use epigrowth_branching::ByLayer;

/// Where an epidemic spreads. Each share is of the infections that contacts cause, so first cases and imports are left out.
#[derive(Clone, Debug, PartialEq)]
pub struct LayerShares {
    names: Vec<String>,
    /// The infections on each layer, in one solution or in each batch of a sample.
    solutions: Vec<ByLayer>,
}

impl LayerShares {
    pub(crate) fn new(names: &[String], solutions: Vec<ByLayer>) -> Option<Self> {
        (!solutions.is_empty()).then(|| Self { names: names.to_vec(), solutions })
    }

    /// The name of each layer, in the order of the shares.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Each layer's share of the infections at a time, unless there are none then.
    pub fn at(&self, time: f64) -> Option<Vec<f64>> {
        let rates: Vec<Vec<f64>> =
            self.solutions.iter().filter_map(|own| own.at(time.max(0.0))).collect();
        self.shares(|layer| rates.iter().map(|own| own[layer]).sum())
    }

    /// Each layer's share of the infections in the whole epidemic, unless there are none.
    pub fn overall(&self) -> Option<Vec<f64>> {
        self.shares(|layer| self.solutions.iter().map(|own| own.total(layer)).sum())
    }

    fn shares(&self, infections: impl Fn(usize) -> f64) -> Option<Vec<f64>> {
        let infections: Vec<f64> =
            (0..self.names.len()).map(|layer| infections(layer).max(0.0)).collect();
        let all: f64 = infections.iter().sum();
        all.is_normal().then(|| infections.iter().map(|own| own / all).collect())
    }
}
