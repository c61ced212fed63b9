use std::ops::Range;

use epigrowth::TimeUnit;
use epigrowth::fit::{Chart, Fit, Fits};
use epigrowth::text::significant;

use crate::{Colour, Dash, Figure, Marker, Panel, Scale, Series, label};

/// A window that has less than this share of the counts gets a closer view.
const SLIVER: usize = 5;
const MAX_PANELS: usize = 200;

/// The counts on a log scale, with the window, the fit and its band.
pub fn fit(fit: &Fit) -> Figure {
    let Chart { counts, window, .. } = fit.chart();
    let with_intervals = |panel: Panel| panel.title(results(fit));
    let whole = panel(fit, 0..counts.len());
    let length = window.len().max(15);
    let panels = if SLIVER * length < counts.len() {
        let near = window.start.saturating_sub(length / 2)..counts.len().min(window.end + length);
        vec![with_intervals(panel(fit, near)), whole.title("The whole series")]
    } else {
        vec![with_intervals(whole)]
    };
    let what = match (fit.is_vouched_for(), fit.window.lowest_rate) {
        (false, _) => "No clear phase of growth; the trend",
        (true, Some(_)) => "Growth at the start of the rise",
        (true, None) => "Growth",
    };
    let title = format!("{what} from {} to {}", fit.window.from, fit.window.to);
    let size = if panels.len() == 1 { 1.15 } else { 1.3 };
    Figure::new(panels, 2).enlarged(size).title(Some(&title))
}

/// A small panel for each place that has a fit.
pub fn fits(fits: &Fits) -> Figure {
    let small = |(name, fit): (&str, &Fit)| {
        let found = match (fit.is_vouched_for(), fit.r0().and_then(|r0| r0.estimate)) {
            (false, _) => "no clear growth".into(),
            (true, Some(r0)) => format!("{} = {}", fit.reproduction_symbol(), label::number(r0)),
            (true, None) => format!("r = {}", label::number(fit.growth_rate.estimate)),
        };
        panel(fit, 0..fit.chart().counts.len()).title(format!("{name}: {found}"))
    };
    let panels: Vec<Panel> = fits.fitted().take(MAX_PANELS).map(small).collect();
    let fitted = fits.fitted().count();
    let mut title = format!("The {fitted} of {} places that have a fit", fits.series.len());
    if fitted > MAX_PANELS {
        title += &format!("; the first {MAX_PANELS} are drawn");
    }
    let columns = (panels.len() as f64).sqrt().ceil() as usize;
    Figure::new(panels, columns.max(3)).small().title(Some(&title))
}

/// The counts at these indices, which take in the window.
fn panel(fit: &Fit, shown: Range<usize>) -> Panel {
    let chart = fit.chart();
    let (x, on_axis) = time_axis(fit);
    // A log scale has no 0, so that is drawn at half the lowest count.
    let positive =
        chart.counts[shown.clone()].iter().map(|&[_, cases]| cases).filter(|&cases| cases > 0.0);
    let zero_height = 0.5 * positive.reduce(f64::min).unwrap_or(1.0);
    let placed =
        |[time, cases]: [f64; 2]| [on_axis(time), if cases > 0.0 { cases } else { zero_height }];

    let kind_of = |index: usize| match chart.counts[index] {
        _ if chart.hidden.binary_search(&index).is_ok() => Kind::Hidden,
        [_, 0.0] => Kind::Zero,
        _ if chart.window.contains(&index) => Kind::Inside,
        _ => Kind::Outside,
    };
    let of_kind = |kind: Kind| {
        let indices = shown.clone().filter(|&index| kind_of(index) == kind);
        kind.markers(indices.map(|index| placed(chart.counts[index])).collect())
    };
    let start = if shown.start == 0 { f64::MIN } else { chart.counts[shown.start][0] };
    let end = chart.counts.get(shown.end).map_or(f64::MAX, |&[time, _]| time);
    let left_out = chart.left_out.iter().filter(|[time, _]| (start..end).contains(time));

    let curve = |time: f64, cases: f64| [on_axis(time), cases.max(1e-30)];
    let mean = chart.band.iter().map(|&[time, mean, _, _]| curve(time, mean));
    let lower = chart.band.iter().map(|&[time, _, lower, _]| curve(time, lower));
    let upper = chart.band.iter().map(|&[time, _, _, upper]| curve(time, upper));
    let window_ends = [chart.band.first(), chart.band.last()].into_iter().flatten();

    let floor = 0.5 * zero_height;
    let y = Scale::new(cases_label(fit)).log(true);
    let y = if lower.clone().any(|[_, cases]| cases < floor) { y.from(floor) } else { y };
    Panel::new(x, y)
        .with(window_ends.map(|&[time, ..]| Series::upright(on_axis(time))))
        .with(
            [Kind::Inside, Kind::Outside, Kind::Zero, Kind::Hidden].into_iter().filter_map(of_kind),
        )
        .with(Kind::LeftOut.markers(left_out.copied().map(placed).collect()))
        .with([Series::area(Colour::Vermilion, lower.chain(upper.rev())).label(band_label(fit))])
        .with([Series::line(Colour::Vermilion, mean).label("fit")])
        .with(growth_at_start(fit).map(|points| {
            let line = Series::line(Colour::Black, points.map(|[time, cases]| curve(time, cases)));
            line.dash(Dash::Dashed).label("growth at the start")
        }))
}

/// The ends of the line along which cases would have gone on growing, up to the top of the fit, if it slows.
fn growth_at_start(fit: &Fit) -> Option<[[f64; 2]; 2]> {
    let band = &fit.chart().band;
    let &[start, first, ..] = band.first().filter(|_| fit.window.lowest_rate.is_some())?;
    let top = band.iter().map(|&[_, mean, ..]| mean).fold(first, f64::max);
    let end = start + (top / first).ln() / fit.growth_rate.estimate;
    (start..start + 0.95 * (band.last()?[0] - start))
        .contains(&end)
        .then_some([[start, first], [end, top]])
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Inside,
    Outside,
    Zero,
    Hidden,
    LeftOut,
}

impl Kind {
    fn markers(self, points: Vec<[f64; 2]>) -> Option<Series> {
        let (colour, marker, label) = match self {
            Self::Inside => (Colour::Blue, Marker::Circle, "in the window"),
            Self::Outside => (Colour::Grey, Marker::Circle, "outside"),
            Self::Zero => (Colour::Grey, Marker::Cross, "no case"),
            Self::Hidden => (Colour::Sky, Marker::Triangle, "hidden count"),
            Self::LeftOut => (Colour::Orange, Marker::Diamond, "left out: backlog or incomplete"),
        };
        let series = Series::markers(colour, marker, points).label(label);
        let series = if self == Self::LeftOut { series } else { series.crowd() };
        (!series.points.is_empty()).then_some(series)
    }
}

/// The axis, and where on it a time of the chart lies. Hours are too short for dates.
fn time_axis(fit: &Fit) -> (Scale, impl Fn(f64) -> f64 + Copy) {
    let chart = fit.chart();
    let unit = fit.time_unit.filter(|&unit| unit != TimeUnit::Hour);
    let dated = chart.first_day.zip(unit);
    let label = match (fit.time_unit, &chart.origin) {
        _ if dated.is_some() => String::new(),
        (Some(unit), Some(origin)) => format!("{unit}s since {origin}"),
        (Some(unit), None) => format!("time ({unit}s)"),
        (None, _) => "time".into(),
    };
    let on_axis = move |time: f64| dated.map_or(time, |(first, unit)| first + time * unit.days());
    (Scale { has_dates: dated.is_some(), ..Scale::new(label) }, on_axis)
}

fn cases_label(fit: &Fit) -> String {
    let Some(step) = fit.chart().step else { return "new cases".into() };
    let Some(days) = fit.time_unit.map(|unit| step * unit.days()) else {
        return "new cases per step".into();
    };
    let units = [TimeUnit::Hour, TimeUnit::Day, TimeUnit::Week, TimeUnit::Month, TimeUnit::Year];
    match units.into_iter().find(|unit| (unit.days() / days - 1.0).abs() < 1e-6) {
        Some(unit) => format!("new cases per {unit}"),
        None => format!("new cases per {} days", trimmed(days)),
    }
}

fn band_label(fit: &Fit) -> String {
    epigrowth::text::level(fit.level) + " band"
}

fn trimmed(value: f64) -> String {
    let digits = significant(value, 4);
    if digits.contains('.') {
        digits.trim_end_matches('0').trim_end_matches('.').into()
    } else {
        digits
    }
}

fn results(fit: &Fit) -> String {
    let rate = fit.growth_rate;
    let rate = with_bounds(rate.estimate, Some(rate.lower), Some(rate.upper));
    let per = fit.time_unit.map(|unit| format!(" per {unit}")).unwrap_or_default();
    let symbol = fit.reproduction_symbol();
    let r0 = fit.r0().map(|r0| match (r0.estimate, r0.lower.zip(r0.upper)) {
        (Some(estimate), _) => {
            format!(";  {symbol} = {}", with_bounds(estimate, r0.lower, r0.upper))
        }
        (None, Some((lower, upper))) => {
            format!(";  {symbol} from {} to {}", label::number(lower), label::number(upper))
        }
        (None, None) => format!(";  no {symbol}"),
    });
    let has_bounds = fit.r0().is_some_and(|r0| r0.lower.or(r0.upper).is_some());
    let exactness = if fit.is_model_exact && has_bounds { ", if the model is exact" } else { "" };
    format!("r = {rate}{per}{}{exactness}", r0.unwrap_or_default())
}

fn with_bounds(estimate: f64, lower: Option<f64>, upper: Option<f64>) -> String {
    let bound = |bound: Option<f64>| bound.map_or("n/a".into(), label::number);
    format!("{} ({} to {})", label::number(estimate), bound(lower), bound(upper))
}
