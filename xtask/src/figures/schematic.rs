//! The four classes of profile, each shown by the curves of many people.

use anyhow::Result;
use epigrowth::curve::{Curve, Fineness};
use epigrowth::{Compartments, Formula, Gamma, Profile, Sir, State, TimeVarying};
use epigrowth_plot::{Colour, Figure, Panel, Scale, Series};

const PEOPLE: u32 = 80;
const END: f64 = 4.0;

pub(super) fn figure() -> Result<Figure> {
    let gamma = Gamma::from_shape_mean;
    let states = [
        State::new("early").rate(0.5).to("peak", 2.0),
        State::new("peak").rate(1.2).to("late", 1.5),
        State::new("late").rate(0.25).recovery(1.0),
    ];
    let parameters = [("height", gamma(14.0, 0.75)?.into()), ("peak", gamma(12.0, 1.0)?.into())];
    let panels = [
        panel(
            "(a) time-varying: the same for everyone",
            &TimeVarying::new(1.5, gamma(4.0, 1.3)?)?,
        )?,
        panel("(b) standard SIR: a random period", &Sir::new(0.9, gamma(5.0, 1.6)?)?)?,
        panel("(c) compartments: a rate in each", &Compartments::new(states)?)?,
        panel(
            "(d) any random curve",
            &Formula::new("height * (t / peak * exp(1 - t / peak))^3", "12", parameters)?,
        )?,
    ];
    Ok(Figure::new(panels, 2)
        .title(Some("Four classes of infectivity profile; darker is likelier")))
}

fn panel(title: &str, profile: &dyn Profile) -> Result<Panel> {
    let mut sampler = profile.sampler(Fineness::default())?;
    let person = |number: u32| {
        // Multiples of irrational numbers spread evenly, and need no seed.
        let mut steps = [2.0, 3.0, 5.0, 7.0_f64].into_iter().cycle();
        let curve = sampler.draw(&mut || {
            steps.next().map_or(0.5, |prime| (f64::from(number) * prime.sqrt()).fract())
        })?;
        Ok(Series::line(Colour::Blue, outline(curve, 10)).faint())
    };
    let curves = (1..=PEOPLE).map(person).collect::<Result<Vec<_>>>()?;
    Ok(Panel::new(
        Scale::new("time since infection").from(0.0).to(END),
        Scale::new("rate of contacts").from(0.0).to(1.6),
    )
    .title(title)
    .with(curves))
}

/// Times and rates to draw a curve by, with `steps` steps across each piece that is not flat.
///
/// A point mass has no rate, and is left out.
fn outline(curve: Curve<'_>, steps: u32) -> Vec<[f64; 2]> {
    let mut points = Vec::new();
    let mut end = 0.0;
    for piece in curve.pieces().filter(|piece| piece.width() > 0.0) {
        if points.is_empty() || piece.start() > end * (1.0 + 1e-9) {
            points.extend([[end, 0.0], [piece.start(), 0.0]]);
        }
        let height = piece.height();
        let steps = if height.bound() <= piece.mass() { 1 } else { steps.max(1) };
        let shares = (0..=steps).map(|step| f64::from(step) / f64::from(steps));
        points.extend(
            shares.map(|x| {
                [piece.start() + x * piece.width(), height.at(x).max(0.0) / piece.width()]
            }),
        );
        end = piece.start() + piece.width();
    }
    points.push([end, 0.0]);
    points
}
