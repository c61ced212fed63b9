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
/// It integrates every polynomial of degree below 2`N` exactly. `N` is 10, 14 or 16; any other
/// number fails to compile.
///
/// ```
/// use epigrowth_numerics::gauss_legendre;
///
/// let rule = gauss_legendre::<10>();
/// let integral: f64 = rule.iter().map(|node| node.weight * node.x.cos()).sum();
/// assert!((integral - 2.0 * 1.0_f64.sin()).abs() < 1e-15);
/// ```
pub fn gauss_legendre<const N: usize>() -> [Node; N] {
    let pairs: &[Pair] = const {
        match N {
            10 => &TEN,
            14 => &FOURTEEN,
            16 => &SIXTEEN,
            _ => panic!("only the rules of 10, 14 and 16 nodes are tabulated"),
        }
    };
    std::array::from_fn(|index| {
        let pair = pairs[index.min(N - 1 - index)];
        let angle = if index < N / 2 { PI - pair.angle } else { pair.angle };
        // Unlike the platform's cosine, this one gives the same bits everywhere.
        Node { x: libm::cos(angle), weight: pair.weight }
    })
}

/// The two nodes at x = ±cos(`angle`), where the Legendre polynomial P is 0.
///
/// Their weight is 2 / ((1 - x²) P'(x)²). The tables run from the ends inward. They were worked out
/// to 60 digits by Newton's method, and rounded to the nearest `f64`.
#[derive(Clone, Copy)]
struct Pair {
    angle: f64,
    weight: f64,
}

const TEN: [Pair; 5] = [
    Pair { angle: 0.22894429884702602, weight: 0.06667134430868814 },
    Pair { angle: 0.5255196555285001, weight: 0.1494513491505806 },
    Pair { angle: 0.8238386589997556, weight: 0.21908636251598204 },
    Pair { angle: 1.1225393276317095, weight: 0.26926671930999635 },
    Pair { angle: 1.421366498439525, weight: 0.29552422471475287 },
];

const FOURTEEN: [Pair; 7] = [
    Pair { angle: 0.1658171411523664, weight: 0.03511946033175186 },
    Pair { angle: 0.3806189306666775, weight: 0.08015808715976021 },
    Pair { angle: 0.5966877608172734, weight: 0.12151857068790319 },
    Pair { angle: 0.8130407055389455, weight: 0.15720316715819355 },
    Pair { angle: 1.0294985925251368, weight: 0.18553839747793782 },
    Pair { angle: 1.2460035867766777, weight: 0.2051984637212956 },
    Pair { angle: 1.462529992921482, weight: 0.2152638534631578 },
];

const SIXTEEN: [Pair; 8] = [
    Pair { angle: 0.14572468200367383, weight: 0.027152459411754096 },
    Pair { angle: 0.3344986386876292, weight: 0.062253523938647894 },
    Pair { angle: 0.5243866409035941, weight: 0.09515851168249279 },
    Pair { angle: 0.7145252532340252, weight: 0.12462897125553388 },
    Pair { angle: 0.9047575323895165, weight: 0.14959598881657674 },
    Pair { angle: 1.0950334018034444, weight: 0.16915651939500254 },
    Pair { angle: 1.2853314443229653, weight: 0.18260341504492358 },
    Pair { angle: 1.4756402808081943, weight: 0.1894506104550685 },
];
