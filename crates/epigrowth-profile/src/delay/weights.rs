//! The lists that make a histogram or a discrete delay.

use crate::InvalidProfile;

/// Checks that every entry is finite and not negative.
pub(super) fn all_non_negative(
    parameter: &'static str,
    list: &[f64],
) -> Result<(), InvalidProfile> {
    match list.iter().position(|entry| !(0.0..f64::INFINITY).contains(entry)) {
        None => Ok(()),
        Some(i) => Err(InvalidProfile::new(
            parameter,
            format!("must be finite and 0 or more, got {} in place {}", list[i], i + 1),
        )),
    }
}

/// Scales `weights`, of which there must be one for each of `count` `things`, to sum to 1.
pub(super) fn probabilities(
    weights: &[f64],
    count: usize,
    things: &str,
) -> Result<Vec<f64>, InvalidProfile> {
    if weights.len() != count {
        let got = weights.len();
        let problem = format!("must have one entry for each of the {count} {things}, got {got}");
        return Err(InvalidProfile::new("weights", problem));
    }
    all_non_negative("weights", weights)?;
    let largest = weights.iter().copied().fold(0.0, f64::max);
    if largest == 0.0 {
        return Err(InvalidProfile::new("weights", "must have at least one entry above 0"));
    }
    // Dividing by the largest first keeps the sum from overflowing.
    let sum: f64 = weights.iter().map(|weight| weight / largest).sum();
    Ok(weights.iter().map(|weight| weight / largest / sum).collect())
}

/// The probability on each side of a point between atoms or bins. Each is summed apart, to keep its digits.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Split {
    pub(super) before: f64,
    pub(super) after: f64,
}

/// One before each of `probabilities`, and one after the last.
pub(super) fn splits(
    probabilities: impl ExactSizeIterator<Item = f64> + DoubleEndedIterator + Clone,
) -> Vec<Split> {
    let mut splits = vec![Split::default(); probabilities.len() + 1];
    for (i, probability) in probabilities.clone().enumerate() {
        splits[i + 1].before = splits[i].before + probability;
    }
    for (i, probability) in probabilities.enumerate().rev() {
        splits[i].after = splits[i + 1].after + probability;
    }
    splits
}
