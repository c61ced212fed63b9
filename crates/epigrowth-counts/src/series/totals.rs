//! Whether counts may be running totals, and whether they can be.

use epigrowth_fit::{Count, Family, GrowthFit, Regression};
use epigrowth_model::{Error, ErrorKind};
use epigrowth_text::{Message, Setting};

use crate::counts::Sum;
use crate::{Counted, Counts};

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
        _ => could_be_revised && !are_safe_as_new(sums),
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
fn are_safe_as_new(sums: &[(f64, Sum)]) -> bool {
    // Times are in whole steps, so that months are alike.
    let gaps = sums.array_windows().map(|[(before, _), (after, _)]| after - before);
    let step = gaps.fold(f64::INFINITY, f64::min);
    let mut counts: Vec<Count> = Vec::new();
    for (index, &(time, sum)) in sums.iter().enumerate() {
        let steps = ((time - sums[index.saturating_sub(1)].0) / step).round();
        counts
            .push(Count::new(counts.last().map_or(0.0, |last| last.time) + steps, sum.cases.abs()));
    }
    let rise = |[before, after]: &[Count; 2]| Count {
        span: after.time - before.time,
        ..Count::new(after.time, (after.cases - before.cases).abs())
    };
    let rises: Vec<Count> = counts.array_windows().map(rise).collect();
    let fit = |counts: &[Count]| Regression::new(counts, Family::NegativeBinomial);
    match (fit(&counts[1..]), fit(&rises), &counts[..]) {
        (Ok(new), Ok(rises), _) => {
            new.ln_probability() > rises.ln_probability() + CLEAR
                || (new.rate() - rises.rate()).abs() < SAME_RATE * new.rate()
        }
        // Three totals have no fit, but with a steady ratio they would grow as new cases do.
        (.., [first, second, third]) if second.cases.powi(2) == first.cases * third.cases => true,
        // Counts that have no fit are refused later, for that reason.
        _ => fit(&counts).is_err(),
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
