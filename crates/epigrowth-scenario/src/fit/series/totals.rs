//! Whether counts may be running totals, and whether they can be.

use epigrowth_fit::{Count, Family, GrowthFit, Regression};
use epigrowth_model::{Error, ErrorKind};
use epigrowth_text::{Message, Setting};

use crate::fit::counts::Sum;
use crate::fit::{Counted, Counts};

/// Counts that seldom fall are new cases only if they are e to this power times as likely that way.
const CLEAR: f64 = 4.6;
/// Two readings whose rates differ by less than this share give one answer.
const SAME_RATE: f64 = 0.01;

/// Refuses counts that may be cumulative, where that would change their growth rate.
pub(super) fn check_new(sums: &[(f64, Sum)], counts: &Counts) -> Result<(), Error> {
    let cases: Vec<f64> = sums.iter().map(|(_, sum)| sum.cases).collect();
    let top = cases.iter().copied().fold(0.0, f64::max);
    if top == 0.0 {
        return Err(Error::new(
            ErrorKind::OutOfReach,
            "there are no cases at all, so there is no growth rate; check the column and any condition",
        ));
    }
    // Totals are sometimes revised downwards.
    let falls = cases.array_windows().filter(|[before, after]| after < before).count();
    let last = cases[cases.len() - 1];
    let ends_high = last >= 0.9 * top;
    let has_steep_fall = cases.array_windows().any(|[before, after]| *after < 0.8 * before);
    let could_be_revised = ends_high && !has_steep_fall && falls <= (cases.len() + 1) / 8;
    let may_be_totals = match counts.suggested {
        Some(Counted::Cumulative) if 10 * falls <= cases.len() => true,
        _ if falls == 0 && cases.len() >= 14 => true,
        _ if cases.len() >= 60 && 30 * falls <= cases.len() => stay_up(&cases),
        _ if falls > 0 && ends_high && are_too_smooth(&cases, falls) => true,
        Some(Counted::New) => false,
        _ => could_be_revised && !are_safe_as_new(&cases),
    };
    if !may_be_totals {
        return Ok(());
    }
    let never = if falls == 0 { "never" } else { "hardly ever" };
    let text = format!("the counts {never} fall, so they may be cumulative; say which with ");
    let readings = Setting::Counted.to("cumulative") + " or " + Setting::Counted.to("new");
    Err(Error::new(ErrorKind::Invalid, Message::from(text) + readings))
}

/// Refuses totals that fall too often for those to be corrections.
pub(super) fn check_cumulative(sums: &[(f64, Sum)]) -> Result<(), Error> {
    let falls =
        sums.array_windows().filter(|[(_, before), (_, after)]| after.cases < before.cases).count();
    if falls < 3 || 6 * falls < sums.len() {
        return Ok(());
    }
    let cause = format!("the counts fall in {falls} of {} steps, which ", sums.len() - 1);
    let remedy =
        Message::from(" rules out; if they are new cases, give ") + Setting::Counted.to("new");
    Err(Error::new(
        ErrorKind::Invalid,
        Message::from(cause) + Setting::Counted.to("cumulative") + remedy,
    ))
}

/// Whether few of the counts are far below an earlier one, as the zeros between rare new cases are.
fn stay_up(cases: &[f64]) -> bool {
    let mut top: f64 = 0.0;
    let is_far_below = |&&cases: &&f64| {
        top = top.max(cases);
        cases < 0.5 * top
    };
    10 * cases.iter().filter(is_far_below).count() <= cases.len()
}

/// Whether the counts are clearly likelier as new cases than as totals, or grow alike either way.
fn are_safe_as_new(cases: &[f64]) -> bool {
    let fit = |cases: &[f64]| {
        let count = |(step, &cases): (u32, &f64)| Count::new(step.into(), cases.abs());
        Regression::new(&(0..).zip(cases).map(count).collect::<Vec<_>>(), Family::NegativeBinomial)
    };
    let rises: Vec<f64> = cases.array_windows().map(|[before, after]| after - before).collect();
    match (fit(&cases[1..]), fit(&rises), cases) {
        (Ok(new), Ok(rises), _) => {
            new.ln_probability() > rises.ln_probability() + CLEAR
                || (new.rate() - rises.rate()).abs() < SAME_RATE * new.rate()
        }
        // Three totals have no fit, but with a steady ratio they would grow as new cases do.
        (.., &[first, second, third]) if second * second == first * third => true,
        // Counts that have no fit are refused later, for that reason.
        _ => fit(cases).is_err(),
    }
}

/// Whether they fall far less often than new cases with such uneven steps would.
fn are_too_smooth(cases: &[f64], falls: usize) -> bool {
    let chance_of_fall = |near: &[f64; 7]| {
        let [first, _, _, middle, _, _, last] = *near;
        let rise = (last - first) / 6.0;
        let misses = near.array_windows().map(|[before, after]| after - before - rise);
        let seen = misses.map(|miss| miss * miss).sum::<f64>() / 5.0;
        let variance = seen.max(2.0 * middle);
        // Counts of a few are mostly tied.
        if middle < 10.0 { 0.0 } else { 0.5 * libm::erfc(rise.abs() / (2.0 * variance).sqrt()) }
    };
    let expected: f64 = cases.array_windows().map(chance_of_fall).sum();
    (falls as f64) < (expected / 2.0).min(expected - 1.7 * expected.sqrt())
}
