//! The incidence of an epidemic over time.

use epigrowth::{EpidemicCurve, Wave};

use crate::intervals::INTERVENTION;
use crate::series::point;
use crate::{Colour, Dash, Figure, Marker, Panel, Scale, Series, label};

const STEPS: u32 = 600;
/// Unless it is told where to stop, a plot leaves out this share of the infections, which come last.
const LEFT_OUT: f64 = 2e-3;
/// The colours before black and grey.
const HUES: usize = 6;
/// With more groups than colours, neighbouring groups share a colour, and differ in these dashes.
const DASHES: [Dash; 4] = [Dash::Solid, Dash::Dashed, Dash::Dotted, Dash::DashDot];

/// The incidence up to `until`, with its peak marked, beside any baseline. Groups have panels of their own.
pub fn curve(curve: &EpidemicCurve, until: Option<f64>) -> Figure {
    let sides = sides(curve);
    let last =
        |(curve, ..): &(&EpidemicCurve, &str, Colour)| curve.everyone.time_of(1.0 - LEFT_OUT);
    let end = until
        .or(sides.iter().map(last).reduce(f64::max))
        .filter(|end| end.is_normal())
        .unwrap_or(1.0);
    let unit = curve.time_unit;
    let panel = |whose: &str, waves: &mut dyn Iterator<Item = &Wave>| {
        let x = Scale::new(format!("time ({unit}s)")).from(0.0).to(end);
        let y = Scale::new(format!("infected per {unit} (% of {whose})")).from(0.0);
        let highest =
            waves.filter_map(|wave| wave.peak).map(|peak| peak.incidence).reduce(f64::max);
        Panel::new(x, highest.into_iter().fold(y, |y, highest| y.to(108.0 * highest)))
    };

    let mut overall = panel("everyone", &mut sides.iter().map(|(curve, ..)| &curve.everyone));
    for &(curve, name, colour) in &sides {
        overall = overall.with(marked(&curve.everyone, name, colour, end, &unit.to_string()));
    }
    let mut panels = vec![overall.title(curve.caveat().unwrap_or_default())];
    if !curve.groups.is_empty() {
        for &(own, name, _) in &sides {
            let mut all = sides.iter().flat_map(|(curve, ..)| &curve.groups).map(|(_, wave)| wave);
            let title =
                if sides.len() > 1 { format!("By group, {name}") } else { "By group".into() };
            panels.push(panel("the group", &mut all).title(title).with(by_group(own, end)));
        }
    }
    Figure::new(panels, 3).title(curve.name.as_deref())
}

/// The curve and any baseline, each with its name and its colour. Where there are groups, the hues are theirs.
fn sides(curve: &EpidemicCurve) -> Vec<(&EpidemicCurve, &'static str, Colour)> {
    let has_groups = !curve.groups.is_empty();
    let Some(baseline) = &curve.baseline else {
        return vec![(curve, "everyone", if has_groups { Colour::Black } else { Colour::Blue })];
    };
    let [without, with] =
        if has_groups { [Colour::Grey, Colour::Black] } else { [Colour::Blue, INTERVENTION] };
    vec![(baseline, "without the intervention", without), (curve, "with the intervention", with)]
}

/// A shaded wave, whose entry in the legend gives its peak and its final size.
fn marked(wave: &Wave, name: &str, colour: Colour, end: f64, unit: &str) -> [Series; 3] {
    let line = incidence(wave, end);
    let outline = line.iter().copied().filter(|[_, height]| height.is_finite());
    let outline = [[0.0, 0.0]].into_iter().chain(outline).chain([[end, 0.0]]);
    let peak = wave.peak.map(|peak| format!("peak at {unit} {}, ", label::number(peak.time)));
    let entry = format!(
        "{name}: {}{}% infected",
        peak.unwrap_or_default(),
        label::number(100.0 * wave.final_size)
    );
    let top =
        wave.peak.filter(|peak| peak.time <= end).map(|peak| [peak.time, 100.0 * peak.incidence]);
    [
        Series::area(colour, outline),
        Series::line(colour, line).label(entry),
        Series::markers(colour, Marker::Circle, top),
    ]
}

fn by_group(curve: &EpidemicCurve, end: f64) -> impl Iterator<Item = Series> {
    let sharing = curve.groups.len().div_ceil(HUES);
    curve.groups.iter().enumerate().map(move |(index, (name, wave))| {
        let line = Series::line(Colour::ALL[index / sharing], incidence(wave, end));
        if sharing <= DASHES.len() {
            line.dash(DASHES[index % sharing]).label(name)
        } else {
            line.faint()
        }
    })
}

/// In percent. The points are even in time, and also crowd where the infections do, so that no peak is missed.
fn incidence(wave: &Wave, end: f64) -> Vec<[f64; 2]> {
    let shares = || (0..=STEPS).map(|step| f64::from(step) / f64::from(STEPS));
    let crowded =
        shares().step_by(6).map(|share| wave.time_of(share)).chain(wave.peak.map(|peak| peak.time));
    let mut times: Vec<f64> =
        shares().map(|share| share * end).chain(crowded).filter(|&time| time <= end).collect();
    times.sort_by(f64::total_cmp);
    times
        .into_iter()
        .map(|time| point(time, wave.at(time).incidence.map(|share| 100.0 * share)))
        .collect()
}
