//! Where a falling function crosses 0.

use roots::{Convergency, find_root_brent};

/// Walks from `start` towards the root in growing steps, and then closes in to 10⁻¹¹ of a `step`.
///
/// It is `None` if the root does not lie within `limits`.
pub(crate) fn of_falling(
    mut function: impl FnMut(f64) -> f64,
    start: f64,
    step: f64,
    limits: [f64; 2],
) -> Option<f64> {
    let mut near = (start, function(start));
    let mut stride = step.copysign(near.1);
    let far = loop {
        let place = (near.0 + stride).clamp(limits[0], limits[1]);
        if near.1 == 0.0 || near.1.is_nan() || place == near.0 {
            return (near.1 == 0.0).then_some(near.0);
        }
        let far = (place, function(place));
        if far.1 * near.1 < 0.0 {
            break far;
        }
        (near, stride) = (far, 2.0 * stride);
    };
    // The library evaluates an end again at each step, and may not end on its best place.
    let mut known = vec![near, far];
    let remembered = |place: f64| {
        known.iter().find(|seen| seen.0 == place).map(|seen| seen.1).unwrap_or_else(|| {
            let value = function(place);
            known.push((place, value));
            value
        })
    };
    find_root_brent(near.0, far.0, remembered, &mut Within(1e-11 * step)).ok()?;
    known.into_iter().min_by(|a, b| a.1.abs().total_cmp(&b.1.abs())).map(|best| best.0)
}

struct Within(f64);

impl Convergency<f64> for Within {
    fn is_root_found(&mut self, value: f64) -> bool {
        value == 0.0
    }

    fn is_converged(&mut self, a: f64, b: f64) -> bool {
        (a - b).abs() <= self.0 + 4.0 * f64::EPSILON * a.abs()
    }

    fn is_iteration_limit_reached(&mut self, iteration: usize) -> bool {
        iteration >= 200
    }
}
