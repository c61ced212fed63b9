/// The coefficients of uᵀ H(ρ) v, which is a quadratic in ρ.
#[derive(Clone, Copy, Default)]
pub(super) struct Form {
    /// uᵀv.
    pub(super) identity: f64,
    /// uᵀAv.
    pub(super) adjacency: f64,
    /// uᵀ(D - I)v.
    pub(super) excess: f64,
}

impl Form {
    /// The form of two vectors, given A times the second.
    pub(super) fn of<U: Copy + Into<f64>, V: Copy + Into<f64>>(
        u: &[U],
        v: &[V],
        product: &[f64],
        degrees: &[u32],
    ) -> Self {
        let terms =
            u.iter().map(|&u| u.into()).zip(v.iter().map(|&v| v.into())).zip(product).zip(degrees);
        terms.fold(Self::default(), |sum, (((u, v), product), &degree)| Self {
            identity: sum.identity + u * v,
            adjacency: sum.adjacency + u * product,
            excess: sum.excess + u * v * (f64::from(degree) - 1.0),
        })
    }

    pub(super) fn at(self, rho: f64) -> f64 {
        (self.identity * rho - self.adjacency) * rho + self.excess
    }

    /// The slope at the larger root.
    pub(super) fn slope(self) -> f64 {
        (self.adjacency * self.adjacency - 4.0 * self.identity * self.excess).max(0.0).sqrt()
    }

    pub(super) fn larger_root(self) -> f64 {
        (self.adjacency + self.slope()) / (2.0 * self.identity)
    }
}

/// About how many entries of a vector matter.
pub(super) fn support(vector: &[f64]) -> f64 {
    let length: f64 = vector.iter().map(|x| x * x).sum();
    vector.iter().map(|x| (x * x / length).powi(2)).sum::<f64>().recip()
}

/// The diagonal entry of H(ρ) for a node of this `degree`.
pub(super) fn diagonal(rho: f64, degree: u32) -> f64 {
    rho * rho - 1.0 + f64::from(degree.max(1))
}
