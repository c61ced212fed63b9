//! How far a curve can be trusted: by a second grid, or by the batches of a sample.

use epigrowth_renewal::{CumulativeIncidence, Form};
use epigrowth_system::Note;

use super::{FOUR_DIGITS, THREE_DIGITS};
use crate::wave::standard_error;
use crate::{CurveErrors, Peak, Wave, notes};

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

/// Gives the waves of a whole sample the errors that the spread of its batches shows, up to an `end`.
///
/// Each batch has a series for each wave.
pub(super) fn add_standard_errors(
    waves: &mut [Wave],
    batches: Vec<Vec<CumulativeIncidence>>,
    end: f64,
) {
    for batch in batches {
        waves.iter_mut().zip(batch).for_each(|(wave, series)| wave.batches.push(series));
    }
    for wave in waves {
        let peaks: Option<Vec<_>> = wave.batches.iter().map(CumulativeIncidence::peak).collect();
        let peak = wave.peak.zip(peaks).map(|(whole, peaks)| Peak {
            time: standard_error(whole.time, peaks.iter().map(|peak| peak.time.min(end))),
            incidence: standard_error(whole.incidence, peaks.iter().map(|peak| peak.slope)),
        });
        let final_size = standard_error(
            wave.cumulative.at(end).value,
            wave.batches.iter().map(|own| own.at(end).value),
        );
        wave.standard_error = Some(CurveErrors { peak, final_size });
    }
}

/// The largest standard error of a wave: in its size, in the height of its peak, and in the cumulative share as it rises.
/// Each is a share of the highest value that there is.
fn relative_error(wave: &Wave) -> Option<f64> {
    let errors = wave.standard_error?;
    let in_height =
        errors.peak.zip(wave.peak).map_or(0.0, |(error, peak)| error.incidence / peak.incidence);
    let rising = (1..10).filter_map(|part| wave.error_at(wave.time_of(f64::from(part) / 10.0)));
    let in_size = rising.map(|error| error.cumulative).fold(errors.final_size, f64::max);
    Some(in_height.max(in_size / wave.final_size.max(f64::MIN_POSITIVE)))
}

/// What the draws behind a wave should be multiplied by, if it has fewer than three digits.
pub(super) fn effort_for_three_digits(wave: &Wave) -> Option<f64> {
    const MAX_EFFORT: f64 = 8.0;
    /// The most that the effort times the panels may come to, which keeps a long epidemic to some seconds.
    const MAX_WORK: f64 = 4000.0;
    let excess = relative_error(wave)? / THREE_DIGITS;
    let affordable =
        (MAX_WORK / wave.cumulative.edges().len() as f64).log2().floor().exp2().min(MAX_EFFORT);
    (excess > 1.0 && affordable > 1.0)
        .then(|| (excess * excess).log2().ceil().exp2().min(affordable))
}

/// A note, if the standard errors of a wave leave it fewer than three digits.
pub(super) fn note_on_errors(wave: &Wave) -> Option<Note> {
    relative_error(wave).filter(|&error| error > THREE_DIGITS).map(notes::few_draws)
}
