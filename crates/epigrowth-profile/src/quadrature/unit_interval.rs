use epigrowth_lotka_euler::{ExponentialSum, Point};

const STEP: f64 = 0.2;
/// Reaches e^-45 of the way into the thinnest layer.
const TAIL: f64 = 3.8;

/// ∫₀¹ e^(-tilt x) g(x) dx, given ln g and a bound on its slope. The terms overwrite `sum`.
///
/// The integrand may be steep only next to an end. In ln(x / (1 - x)) a layer of any thickness is one unit wide, so
/// the trapezium rule resolves it with a fixed step. Past the thinnest layer the nodes spread out exponentially.
pub(crate) fn on_unit_interval(
    sum: &mut ExponentialSum,
    tilt: f64,
    steepness: f64,
    ln_g: impl Fn(f64) -> f64,
) -> Point {
    let knee = (1.0 + tilt.abs() + steepness).min(f64::MAX).ln() + 1.0;
    let half_count = (knee + TAIL) / STEP;
    let columns = sum.resize(2 * half_count as usize + 2);
    let middle = (columns.times.len() - 1) as f64 / 2.0;
    let nodes = columns.times.iter_mut().zip(columns.factors).zip(columns.exponents);
    for (i, ((x, factor), exponent)) in nodes.enumerate() {
        let u = (i as f64 - middle) * STEP;
        let rightward = (u - knee).exp();
        let leftward = (-u - knee).exp();
        let logit = u + rightward - leftward;
        let odds = (-logit.abs()).exp();
        *x = if logit < 0.0 { odds } else { 1.0 } / (1.0 + odds);
        *factor = STEP * (1.0 + rightward + leftward) / (1.0 + odds).powi(2);
        *exponent = ln_g(*x) - logit.abs();
    }
    sum.at(tilt).point()
}
