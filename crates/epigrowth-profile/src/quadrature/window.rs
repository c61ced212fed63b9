/// Where an integrand over y has its mass, and how finely it must be sampled.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window {
    pub(crate) left: f64,
    /// No sharp feature lies much to the left of this, so the nodes may thin out there.
    pub(crate) centre: f64,
    pub(crate) right: f64,
    /// The width of the sharpest feature.
    pub(crate) scale: f64,
}

/// How far into each tail to go: what is cut off is about e^-depth of the whole.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Depth {
    pub(crate) left: f64,
    pub(crate) right: f64,
}

impl Depth {
    pub(crate) fn both(depth: f64) -> Self {
        Self { left: depth, right: depth }
    }
}

impl Window {
    /// The window of an integrand with one peak, at or near `centre`, from its logarithm.
    pub(crate) fn around(
        centre: f64,
        scale: f64,
        depth: Depth,
        ln_integrand: impl Fn(f64) -> f64,
    ) -> Self {
        let peak = ln_integrand(centre);
        // A scale that has underflowed goes nowhere, and leaves a window that no rule accepts.
        let walk = |mut distance: f64, growth: f64, depth: f64| {
            while distance.is_normal() && ln_integrand(centre + distance) > peak - depth {
                distance *= growth;
            }
            centre + distance
        };
        // Nodes are sparse on the left, so a long stride wastes few of them.
        let left = walk(-8.0 * scale, 1.6, depth.left);
        Self { left, centre, right: walk(3.5 * scale, 1.2, depth.right), scale }
    }

    /// The window that covers both, as finely as either.
    pub(crate) fn union(self, other: Self) -> Self {
        Self {
            left: self.left.min(other.left),
            centre: self.centre.min(other.centre),
            right: self.right.max(other.right),
            scale: self.scale.min(other.scale),
        }
    }
}
