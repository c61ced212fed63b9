//! Gauss-Legendre rules on [-1, 1].

use std::f64::consts::PI;

/// One term of a quadrature rule.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Node {
    /// Where the integrand is evaluated.
    pub x: f64,
    /// What the integrand's value at the node is multiplied by.
    pub weight: f64,
}

/// The Gauss-Legendre rule of `N` nodes on [-1, 1], in increasing order of x.
///
/// It integrates every polynomial of degree below 2`N` exactly. Its nodes are the roots of the Legendre
/// polynomial of degree `N`, which Newton's method finds to rounding.
///
/// ```
/// use epigrowth_numerics::gauss_legendre;
///
/// let rule = gauss_legendre::<10>();
/// let integral: f64 = rule.iter().map(|node| node.weight * node.x.cos()).sum();
/// assert!((integral - 2.0 * 1.0_f64.sin()).abs() < 1e-15);
/// ```
pub fn gauss_legendre<const N: usize>() -> [Node; N] {
    std::array::from_fn(|index| {
        // Unlike the platform's cosine, this one gives the same bits everywhere.
        let mut x = -libm::cos(PI * (index as f64 + 0.75) / (N as f64 + 0.5));
        for _ in 0..5 {
            let (value, slope) = legendre(N, x);
            x -= value / slope;
        }
        let (_, slope) = legendre(N, x);
        Node { x, weight: 2.0 / ((1.0 - x) * (1.0 + x) * slope * slope) }
    })
}

/// The value and the slope at `x` of the Legendre polynomial of this degree.
fn legendre(degree: usize, x: f64) -> (f64, f64) {
    let (mut before, mut value) = (0.0, 1.0);
    for k in (0..degree).map(|k| k as f64) {
        (before, value) = (value, ((2.0 * k + 1.0) * x * value - k * before) / (k + 1.0));
    }
    (value, degree as f64 * (before - x * value) / ((1.0 - x) * (1.0 + x)))
}
