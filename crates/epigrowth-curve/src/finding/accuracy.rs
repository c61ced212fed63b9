//! How far a curve can be trusted: by a second grid, or by the batches of a sample.

use epigrowth_renewal::{CumulativeIncidence, Form};
use epigrowth_system::Note;

use super::FOUR_DIGITS;
use crate::{BATCHES, CurveErrors, Peak, Wave, notes};

/// A note, if the waves of a second grid differ from the first's in four digits.
pub(super) fn note_on_gap(waves: &[Wave], others: &[Wave]) -> Option<Note> {
    let error = waves.iter().zip(others).map(|(own, other)| gap(own, other)).fold(0.0, f64::max);
    (error > FOUR_DIGITS).then(|| notes::fewer_digits(error))
}

/// The most that two solutions differ by: in their sizes, in their peaks, and in each twentieth of their infections.
fn gap(own: &Wave, other: &Wave) -> f64 {
    let in_size = (other.final_size - own.final_size).abs() / own.final_size.max(f64::MIN_POSITIVE);
    let Some((peak, other_peak)) = own.peak.zip(other.peak) else { return in_size };
    let in_height = (other_peak.incidence / peak.incidence - 1.0).abs();
    if !matches!(own.cumulative.form(), Form::Smooth | Form::Spiked) {
        return in_size.max(in_height);
    }
    let at = |time: f64| {
        let [own, other] = [own, other].map(|wave| wave.at(time));
        let in_incidence =
            own.incidence.zip(other.incidence).map_or(0.0, |(own, other)| own - other);
        (in_incidence.abs() / peak.incidence.max(own.incidence.unwrap_or(0.0)))
            .max((other.cumulative / own.cumulative - 1.0).abs())
    };
    let in_time = (peak.time - other_peak.time).abs() / peak.time.max(own.time_of(0.5));
    let times = (1..20).map(|part| own.time_of(f64::from(part) / 20.0));
    times.map(at).chain([in_time, in_height]).fold(in_size, f64::max)
}

/// Gives the waves of a whole sample the errors that the spread of its batches shows. Each batch has a series for each wave.
pub(super) fn add_standard_errors(waves: &mut [Wave], batches: &[Vec<CumulativeIncidence>]) {
    for (index, wave) in waves.iter_mut().enumerate() {
        let error = |of: &dyn Fn(&CumulativeIncidence) -> Option<f64>| {
            let values =
                batches.iter().map(|batch| of(&batch[index])).collect::<Option<Vec<f64>>>()?;
            Some(standard_error(of(&wave.cumulative)?, &values))
        };
        let time = error(&|cumulative| Some(cumulative.peak()?.time));
        let incidence = error(&|cumulative| Some(cumulative.peak()?.slope));
        wave.standard_error = Some(CurveErrors {
            peak: time.zip(incidence).map(|(time, incidence)| Peak { time, incidence }),
            final_size: error(&|cumulative| Some(cumulative.at(f64::MAX).value)).unwrap_or(0.0),
        });
    }
}

/// The standard error of the mean of the batches, widened by Student's factor, so that 1.96 of it covers 95%.
///
/// The gap between that mean and the `whole` adds the error of the grid, which no mean reduces.
fn standard_error(whole: f64, values: &[f64]) -> f64 {
    const WIDENING: f64 = 2.365 / 1.96;
    let mean = values.iter().sum::<f64>() / BATCHES as f64;
    let scatter = values.iter().map(|value| value - mean).fold(0.0, f64::hypot);
    (WIDENING * scatter / ((BATCHES * (BATCHES - 1)) as f64).sqrt()).hypot(whole - mean)
}
