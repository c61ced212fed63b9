//! Tells whether a function of random parameters has a tail heavier than any exponential.
//!
//! An exponential time grows by equal steps each time that its rarity is multiplied by the same
//! factor. A heavier one grows by longer and longer steps.

use crate::Parameter;
use crate::parameter::Side;

/// Each is 2¹⁷ times as rare as the last.
const RARITIES: [f64; 3] =
    [1.0 / (1_u64 << 17) as f64, 1.0 / (1_u64 << 34) as f64, 1.0 / (1_u64 << 51) as f64];
/// The steps of a gamma distribution, whose tail is exponential, lengthen by less than this factor.
const LENGTHENING: f64 = 1.15;

/// Follows each parameter into each of its tails, and then all of them together.
pub(crate) fn is_heavy(parameters: &[Parameter], mut time: impl FnMut(&[f64]) -> f64) -> bool {
    let mut lengthens = |alone: Option<usize>, side: Side| {
        let [near, middle, far] = RARITIES.map(|rarity| {
            let value = |(index, parameter): (usize, &Parameter)| match alone {
                Some(alone) if alone != index => parameter.median(),
                _ => parameter.extreme(side, rarity),
            };
            time(&parameters.iter().enumerate().map(value).collect::<Vec<_>>())
        });
        let is_growing = far > 1.01 * middle && middle > 0.0;
        far == f64::INFINITY || is_growing && far - middle > LENGTHENING * (middle - near)
    };
    let mut choices = (0..parameters.len()).map(Some).chain([None]);
    choices.any(|alone| lengthens(alone, Side::Low) || lengthens(alone, Side::High))
}

#[cfg(test)]
mod tests {
    use epigrowth_profile::{Fineness, Gamma, Histogram, Profile};

    use crate::{Formula, Parameter};

    fn is_heavy(until: &str) -> bool {
        let parameters = [
            ("z", Parameter::normal(0.0, 1.0).unwrap()),
            ("a", Gamma::exponential_from_mean(2.0).unwrap().into()),
            ("b", Gamma::from_shape_rate(0.05, 1.0).unwrap().into()),
            ("u", Histogram::uniform(0.0, 1.0).unwrap().into()),
        ];
        let formula = Formula::new("1", until, parameters).unwrap();
        formula.sampler(Fineness::default()).unwrap().has_heavy_tail()
    }

    #[test]
    fn a_heavy_tail_is_found_however_it_is_spelled() {
        let heavy =
            ["exp(z)", "exp(1 - 0.1 * z)", "2^z", "a^2", "a * b", "1 / u", "1 / a", "ln(u)^2"];
        assert_eq!(heavy.into_iter().find(|until| !is_heavy(until)), None);
    }

    #[test]
    fn a_light_tail_is_not_taken_for_one() {
        let light = [
            "7",
            "a + b",
            "3 * b",
            "-ln(u)",
            "exp(u)",
            "min(exp(z), 30)",
            "abs(5 + z)",
            "a * u",
            "z^2",
        ];
        assert_eq!(light.into_iter().find(|until| is_heavy(until)), None);
    }
}
