use std::f64::consts::PI;
use std::sync::LazyLock;

use epigrowth_lotka_euler::vector;
use epigrowth_numerics::Node;

const TERMS: usize = 16;
const DEGREE: f64 = (TERMS - 1) as f64;

/// A Chebyshev series on [start, end), in a local coordinate that runs from -1 to 1.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub(super) start: f64,
    pub(super) end: f64,
    series: [f64; TERMS],
}

/// Times, with the masses that they stand for in an integral.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rule<const N: usize> {
    pub(super) times: [f64; N],
    pub(super) masses: [f64; N],
}

/// Row k has the k-th Chebyshev polynomial at each extreme point, from 1 down to -1.
static COSINES: LazyLock<[[f64; TERMS]; TERMS]> = LazyLock::new(|| {
    std::array::from_fn(|k| std::array::from_fn(|j| (PI * (k * j) as f64 / DEGREE).cos()))
});

impl Piece {
    pub(super) fn constant_from(start: f64, value: f64) -> Self {
        let mut series = [0.0; TERMS];
        series[0] = value;
        Self { start, end: f64::INFINITY, series }
    }

    /// Interpolates `function` at the extreme points.
    pub(super) fn through(start: f64, end: f64, function: impl Fn(f64) -> f64) -> Self {
        // Stay just inside, so that a jump at either end falls outside whatever its rounding.
        let inset = |at: f64| (2e-14 * at).min(1e-3 * (end - start));
        let first = start + inset(start);
        let last = end - inset(end);
        let halved_at_ends = |i: usize| if i == 0 || i == TERMS - 1 { 0.5 } else { 1.0 };
        let values: [f64; TERMS] = std::array::from_fn(|j| {
            let time = start + (end - start) * (1.0 + COSINES[1][j]) / 2.0;
            halved_at_ends(j) * function(time.max(first).min(last))
        });
        let series = std::array::from_fn(|k| {
            let sum: f64 =
                values.iter().zip(COSINES[k]).map(|(value, cosine)| value * cosine).sum();
            halved_at_ends(k) * sum * 2.0 / DEGREE
        });
        Self { start, end, series }
    }

    /// The size of the last terms, which bounds what the series leaves out.
    pub(super) fn error(&self) -> f64 {
        self.series[TERMS - 3..].iter().map(|term| term.abs()).sum()
    }

    pub(super) fn local(&self, time: f64) -> f64 {
        // An endless piece is constant, and puts every time at -1.
        (2.0 * ((time.min(f64::MAX) - self.start) / (self.end - self.start)) - 1.0).clamp(-1.0, 1.0)
    }

    pub(super) fn at(&self, time: f64) -> f64 {
        self.at_locals([self.local(time)])[0]
    }

    pub(super) fn at_start(&self) -> f64 {
        self.at_locals([-1.0])[0]
    }

    pub(super) fn at_end(&self) -> f64 {
        self.at_locals([1.0])[0]
    }

    /// The series at several points side by side.
    #[inline]
    pub(super) fn at_locals<const N: usize>(&self, x: [f64; N]) -> [f64; N] {
        vector::chebyshev_series(&self.series, x)
    }

    /// Gauss's rule between two times, for the measure whose cdf has this piece as its [derivative](Self::derivative).
    pub(super) fn rule<const N: usize>(&self, gauss: &[Node; N], from: f64, to: f64) -> Rule<N> {
        let first = self.local(from);
        let radius = (self.local(to) - first) / 2.0;
        let slopes = self.at_locals(gauss.map(|node| first + radius * (1.0 + node.x)));
        Rule {
            times: gauss.map(|node| from + (to - from) * (1.0 + node.x) / 2.0),
            masses: std::array::from_fn(|i| radius * gauss[i].weight * slopes[i]),
        }
    }

    pub(super) fn scale(&mut self, factor: f64) {
        self.series.iter_mut().for_each(|term| *term *= factor);
    }

    /// The derivative in the local coordinate.
    pub(super) fn derivative(&self) -> Self {
        let mut series = [0.0; TERMS];
        for k in (1..TERMS).rev() {
            series[k - 1] = series.get(k + 1).unwrap_or(&0.0) + 2.0 * k as f64 * self.series[k];
        }
        series[0] /= 2.0;
        Self { series, ..*self }
    }

    /// The integral over time that begins at `initial`.
    pub(super) fn integral(&self, initial: f64) -> Self {
        let radius = (self.end - self.start) / 2.0;
        let term = |k: usize| self.series.get(k).unwrap_or(&0.0) * if k == 0 { 2.0 } else { 1.0 };
        let series = std::array::from_fn(|k| match k {
            0 => 0.0,
            _ => radius * (term(k - 1) - term(k + 1)) / (2.0 * k as f64),
        });
        let mut integral = Self { series, ..*self };
        integral.series[0] = initial - integral.at_start();
        integral
    }
}
