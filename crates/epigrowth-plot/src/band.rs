//! A line inside the band of its interval.

use epigrowth::fit::Interval;

use crate::series::point;
use crate::{Colour, Series};

/// The band of some values, and last their line. Both break where there is no value.
pub(crate) fn banded(colour: Colour, values: &[(f64, Option<Interval>)]) -> Vec<Series> {
    let bounds =
        |&(time, own): &(f64, Option<Interval>)| Some([[time, own?.lower?], [time, own?.upper?]]);
    let bounds: Vec<_> = values.iter().map(bounds).collect();
    let band = |run: &[Option<[[f64; 2]; 2]>]| {
        let side = |side: usize| run.iter().flatten().map(move |own| own[side]);
        Series::area(colour, side(0).chain(side(1).rev()))
    };
    let line = Series::line(
        colour,
        values.iter().map(|&(time, own)| point(time, own.and_then(|own| own.estimate))),
    );
    bounds.split(Option::is_none).filter(|run| !run.is_empty()).map(band).chain([line]).collect()
}

/// As [`banded`], with an entry in the legend, unless there are no values at all.
pub(crate) fn with_band(
    colour: Colour,
    name: &str,
    level: f64,
    values: &[(f64, Option<Interval>)],
) -> Vec<Series> {
    let mut series = banded(colour, values);
    let line = series.pop().filter(|_| values.iter().any(|(_, own)| own.is_some()));
    series.extend(line.map(|line| line.label(label(name, level))));
    series
}

pub(crate) fn label(name: &str, level: f64) -> String {
    format!("{name}, with its {} band", epigrowth::text::level(level))
}
