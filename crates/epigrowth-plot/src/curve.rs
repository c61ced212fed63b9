//! An epidemic over time: its infections, its outcomes, R, and its groups.

mod bands;
mod lines;
mod timeline;

use epigrowth::text::people;
use epigrowth::{AgeBand, Burden, EpidemicCurve, OutcomeCurve};

pub use self::bands::{Bands, curves_with_bands};
use self::lines::Line;
use self::timeline::Timeline;
use crate::{Colour, Dash, Figure, Marker, Panel, Scale, Series};

/// More groups than this take the shades of one palette, as ages always do, and the legend names only so many.
const HUES: usize = 6;
const NAMED_GROUPS: usize = 18;
/// A baseline that is this many times as high as the curves with a schedule leaves the top of its panel.
const TOWERING: f64 = 2.5;
/// A log scale goes down to this share of the highest peak.
const LOG_RANGE: f64 = 1e-4;

/// The incidence up to `until` beside any baseline, with a panel for each outcome, for R under a schedule, for layers and for groups.
pub fn curve(curve: &EpidemicCurve, until: Option<f64>) -> Figure {
    figure(curve, &Line::with_baseline(curve), until)
}

/// The same for several named curves. The first is the model's own, and gives its baseline and its measures.
pub fn curves(named: &[(&str, &EpidemicCurve)], until: Option<f64>) -> Figure {
    match named {
        [] => Figure::new([], 1),
        [(_, only)] => curve(only, until),
        [(_, own), ..] => figure(own, &Line::of_scenarios(named), until),
    }
}

fn figure(own: &EpidemicCurve, lines: &[Line<'_>], until: Option<f64>) -> Figure {
    let timeline = Timeline::new(own, lines, until);
    let mut panels = vec![infections(own, lines, &timeline)];
    for outcome in own.outcomes.iter().skip(1) {
        panels.extend(of_outcome(own, outcome, lines, &timeline));
    }
    if lines.iter().any(|line| !line.curve.measures.is_empty()) {
        panels.push(reproduction(lines, &timeline));
    }
    panels.extend(by_layer(own, &timeline));
    if !own.groups.is_empty() {
        let beside = own
            .baseline
            .as_deref()
            .filter(|_| panels.len() == 1 + usize::from(own.layers.is_some()));
        let all = || beside.into_iter().chain([own]);
        let highest = all().flat_map(|own| &own.groups).filter_map(|(_, wave)| wave.peak);
        let highest = highest.map(|peak| 100.0 * peak.incidence).fold(0.0, f64::max);
        for line in lines.iter().filter(|line| all().any(|curve| std::ptr::eq(curve, line.curve))) {
            let title = if lines.len() > 1 {
                format!("By group, {}", line.name)
            } else {
                "By group".into()
            };
            panels.push(by_group(line, highest, &timeline).title(title));
        }
    }
    let columns = if panels.len() == 4 { 2 } else { 3 };
    Figure::new(panels, columns).title(own.name.as_deref())
}

fn infections(own: &EpidemicCurve, lines: &[Line<'_>], timeline: &Timeline) -> Panel {
    let in_people = lines.iter().all(|line| line.curve.people.is_some());
    let scale = |curve: &EpidemicCurve| curve.people.filter(|_| in_people).unwrap_or(100.0);
    let unit = own.time_unit;
    let y = match in_people {
        true => of_people(format!("people infected per {unit}")),
        false => Scale::new(format!("infected per {unit} (% of everyone)")),
    };
    let peak = |curve: &EpidemicCurve| {
        curve.everyone.peak.map(|top| [top.time, scale(curve) * top.incidence])
    };
    let height =
        |curve: &EpidemicCurve, time| Some(scale(curve) * curve.everyone.at(time).incidence?);
    let title = own.caveat().or((own.outcomes.len() > 1).then_some("Infections"));
    let legend = lines.iter().map(|line| line.series([]).label(line.entry()));
    compared(y, lines, timeline, None, peak, height).with(legend).title(title.unwrap_or_default())
}

/// A panel for the incidence of an outcome, and one for any occupancy.
fn of_outcome(
    own: &EpidemicCurve,
    outcome: &OutcomeCurve,
    lines: &[Line<'_>],
    timeline: &Timeline,
) -> Vec<Panel> {
    let OutcomeCurve { name, everyone, capacity, .. } = outcome;
    let peak =
        |curve: &EpidemicCurve| burden(curve, name)?.peak.map(|top| [top.time, top.incidence]);
    let incidence = |curve: &EpidemicCurve, time| burden(curve, name)?.at(time).incidence;
    let y = of_people(format!("people per {}", own.time_unit));
    let new =
        compared(y, lines, timeline, capacity.filter(|_| !everyone.has_stay()), peak, incidence);
    let staying = everyone.has_stay().then(|| {
        let peak = |curve: &EpidemicCurve| {
            burden(curve, name)?.peak_occupancy.map(|top| [top.time, top.people])
        };
        let occupancy = |curve: &EpidemicCurve, time| burden(curve, name)?.at(time).occupancy;
        compared(of_people("people at once"), lines, timeline, *capacity, peak, occupancy)
    });
    let title = capitalised(name);
    [new.title(&title)]
        .into_iter()
        .chain(staying.map(|panel| panel.title(title + ": occupancy")))
        .collect()
}

fn capitalised(name: &str) -> String {
    let mut letters = name.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

fn capacity_level(capacity: f64) -> Series {
    Series::level(capacity)
        .colour(Colour::Black)
        .dash(Dash::Dotted)
        .label(format!("capacity: {}", people(capacity)))
}

fn of_people(label: impl Into<String>) -> Scale {
    Scale { has_people: true, ..Scale::new(label) }
}

fn burden<'a>(curve: &'a EpidemicCurve, outcome: &str) -> Option<&'a Burden> {
    Some(&curve.outcome(outcome)?.everyone)
}

/// A panel with a line for the `height` of each curve, its `peak` marked, and a level for any `capacity`.
fn compared(
    y: Scale,
    lines: &[Line<'_>],
    timeline: &Timeline,
    capacity: Option<f64>,
    peak: impl Fn(&EpidemicCurve) -> Option<[f64; 2]>,
    height: impl Fn(&EpidemicCurve, f64) -> Option<f64>,
) -> Panel {
    let highest = |is_shown: &dyn Fn(&&Line<'_>) -> bool| {
        let peaks = lines.iter().filter(is_shown).filter_map(|line| peak(line.curve));
        peaks.map(|[_, height]| height).fold(capacity.unwrap_or(0.0), f64::max)
    };
    let (of_all, with_measures) = (highest(&|_| true), highest(&|line| !line.is_baseline));
    let is_scheduled = lines.iter().any(|line| !line.curve.measures.is_empty());
    let is_cut = is_scheduled && with_measures > 0.0 && of_all > TOWERING * with_measures;
    let mut panel = timeline.panel(up_to(y, if is_cut { 1.4 * with_measures } else { of_all }));
    for line in lines {
        let top = peak(line.curve);
        let points =
            timeline.points(line.curve, top.map(|[time, _]| time), |time| height(line.curve, time));
        let outline = points.iter().copied().filter(|[_, height]| height.is_finite());
        let feet = [&points[points.len() - 1], &points[0]].map(|&[x, _]| [x, 0.0]);
        let area = (lines.len() <= 2 && !is_scheduled)
            .then(|| Series::area(line.colour, outline.chain(feet)));
        let top = top.map(|[time, height]| [timeline.x(line.curve, time), height]);
        let top = top.filter(|&[x, _]| x <= feet[0][0]);
        panel = panel
            .with(area)
            .with([line.series(points), Series::markers(line.colour, Marker::Circle, top)]);
    }
    panel.with(capacity.map(capacity_level))
}

/// A scale from 0 to a little above `top`, which a reader may ask to have as a log scale.
fn up_to(scale: Scale, top: f64) -> Scale {
    let scale = scale.from(0.0);
    if top > 0.0 {
        Scale { log_floor: Some(LOG_RANGE * top), ..scale.to(1.08 * top) }
    } else {
        scale
    }
}

fn reproduction(lines: &[Line<'_>], timeline: &Timeline) -> Panel {
    let series = |line: &Line<'_>| {
        line.series(timeline.points(line.curve, None, |time| line.curve.reproduction_number(time)))
    };
    let panel = timeline.panel(Scale::new("reproduction number").from(0.0));
    panel.title("R over time").with([Series::level(1.0)]).with(lines.iter().map(series))
}

/// The share of the infections that happen on each layer, if there are several.
fn by_layer(curve: &EpidemicCurve, timeline: &Timeline) -> Option<Panel> {
    let layers = curve.layers.as_ref()?;
    let count = layers.names().len();
    let series = layers.names().iter().enumerate().map(|(layer, name)| {
        let colour = if count > HUES { Colour::ordered(layer, count) } else { Colour::ALL[layer] };
        let share = |time| Some(100.0 * layers.at(time)?[layer]);
        // Groups have the same hues, in solid lines.
        let dash = if curve.groups.is_empty() { Dash::Solid } else { Dash::Dashed };
        Series::line(colour, timeline.points(curve, None, share)).dash(dash).label(name)
    });
    let panel = timeline.panel(Scale::new("share of infections (%)").from(0.0).to(100.0));
    Some(panel.title("Where infections happen").with(series))
}

fn by_group(line: &Line<'_>, highest: f64, timeline: &Timeline) -> Panel {
    let curve = line.curve;
    let names: Vec<&str> = curve.groups.iter().map(|(name, _)| &**name).collect();
    let ages: Option<Vec<AgeBand>> = AgeBand::among(&names).into_iter().collect();
    let series = curve.groups.iter().enumerate().map(|(index, (name, wave))| {
        let rank = match &ages {
            Some(ages) => Some(ages.iter().filter(|other| other.from < ages[index].from).count()),
            None => (names.len() > HUES).then_some(index),
        };
        let colour =
            rank.map_or_else(|| Colour::ALL[index], |rank| Colour::ordered(rank, names.len()));
        let height = |time| Some(100.0 * wave.at(time).incidence?);
        let series =
            Series::line(colour, timeline.points(curve, wave.peak.map(|top| top.time), height));
        if index.is_multiple_of(names.len().div_ceil(NAMED_GROUPS)) {
            series.label(name)
        } else {
            series
        }
    });
    let y =
        up_to(Scale::new(format!("infected per {} (% of the group)", curve.time_unit)), highest);
    let panel = timeline.panel(y).with(series);
    if line.is_baseline { Panel { spans: Vec::new(), ..panel } } else { panel }
}
