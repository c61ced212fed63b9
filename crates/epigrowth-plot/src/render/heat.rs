//! A heat map and its colour bar.

use kuva::plot::ColorMap;

use super::LINE;
use super::axis::Axis;
use super::canvas::{Align, Canvas, INK, LABEL, SMALL};
use crate::Scale;
use crate::figure::Heat;

const GAP: f64 = 12.0;
const BAR: f64 = 12.0;
const SHADES: u32 = 100;

fn colour_axis(heat: &Heat) -> Axis {
    Axis::covering(&Scale::new(""), heat.values.iter().flatten().copied(), 0.0, 250.0)
}

pub(super) fn bar_width(heat: &Heat) -> f64 {
    GAP + BAR + colour_axis(heat).widest_label() + 2.0 * LINE
}

pub(super) fn draw(canvas: &mut Canvas, heat: &Heat, [across, up]: &[Axis; 2]) {
    let ([_, right], [bottom, top]) = (across.pixels(), up.pixels());
    let colours = colour_axis(heat).placed(bottom, top);
    // Each cell reaches under the next, or smoothing would leave pale seams.
    let mut values = heat.values.iter();
    for x in heat.edges[0].windows(2) {
        for (y, value) in heat.edges[1].windows(2).zip(&mut values) {
            let colour =
                value.map_or("#ffffff".into(), |value| ColorMap::Viridis.map(colours.share(value)));
            let corner = [(across.pixel(x[1]) + 1.0).min(right), up.pixel(y[0])];
            canvas.rectangle(
                [across.pixel(x[0]), (up.pixel(y[1]) - 1.0).max(top)],
                corner,
                &colour,
            );
        }
    }

    let [near, far] = [right + GAP, right + GAP + BAR];
    for shade in 0..SHADES {
        let share = f64::from(shade) / f64::from(SHADES);
        let foot = bottom + share * (top - bottom);
        canvas.rectangle(
            [near, (foot - 5.0).max(top)],
            [far, foot],
            &ColorMap::Viridis.map(share + 0.5 / f64::from(SHADES)),
        );
    }
    for (y, label) in colours.ticks() {
        canvas.stroke(&[[far, y], [far + 4.0, y]], INK, 1.0, None);
        canvas.fitted_text([far + 7.0, y + 4.0], label, SMALL, Align::Start, f64::INFINITY);
    }
    let beside = [far + colours.widest_label() + 25.0, top.midpoint(bottom)];
    canvas.turned_text(beside, &heat.label, LABEL, Align::Middle, bottom - top + LINE, Some(-90.0));
}
