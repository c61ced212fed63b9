//! The figure of each kind of result.

use epigrowth::description::{Description, Node};
use epigrowth::fit::{Clock, Counted, Counts, Fitting};
use epigrowth::simulation::{Event, Simulation};
use epigrowth::sweep::{Axis, Column, Draws, Input, Key, Sweep};
use epigrowth::validation::{Log, Validation};
use epigrowth::{ContactGraph, Gamma, Model, Poisson, Quantity, Sir};
use epigrowth_plot::SweepPlot;

use crate::picture::Picture;
use crate::{BLUE, VERMILION, assert_near};

/// Contacts at rate 0.1 along each of 6 edges, and recovery at rate 0.2.
///
/// On the network r = 0.6 − 0.1 − 0.2, and with homogeneous mixing r = 0.6 − 0.2.
fn sir() -> Model {
    let profile = Sir::new(0.1, Gamma::exponential_from_rate(0.2).unwrap()).unwrap();
    Model::on_network(Poisson::new(6.0).unwrap(), profile)
}

#[test]
fn a_solution_marks_each_growth_rate_on_its_curve() {
    let model = sir();
    let picture = Picture::of(&epigrowth_plot::solution(&model, &model.solve().unwrap()).unwrap());
    assert!(picture.texts().contains(&"r = 0.300 per day on the network"));
    assert!(picture.texts().contains(&"r = 0.400 per day with no repeats"));

    let [[x, y]] = picture.dots(BLUE)[..] else { panic!("one dot") };
    let transform = picture.lines(BLUE).pop().unwrap();
    let [_, height] = transform.into_iter().find(|&[along, _]| along >= x).unwrap();
    assert!((height - y).abs() < 0.005, "{height} {y}");
    // The axis ends 8% above the homogeneous R0 of 3.
    assert!((y - 1.0 / 3.24).abs() < 1e-4, "{y}");
}

#[test]
fn the_bins_of_an_exponential_interval_fall_by_a_constant_factor() {
    let model = sir();
    let bins = model.intervals().unwrap().bins(1.0, None).unwrap();
    let outline = Picture::of(&epigrowth_plot::bins(&model, &bins)).bands(BLUE).concat();
    // After the foot of the first bar, each has two corners.
    let [_, [_, first], _, [_, second], ..] = outline[..] else { panic!("two bars") };
    assert!((second / first - (-0.3_f64).exp()).abs() < 1e-3, "{first} {second}");
}

#[test]
fn a_star_has_a_bar_for_its_leaves_and_one_for_its_hub() {
    let star = ContactGraph::new(4, vec![[0, 1], [0, 2], [0, 3]]).unwrap();
    let picture = Picture::of(&epigrowth_plot::degrees(&star));
    // The axes run from −0.5 to 3.5, and from 0 to 5% above 3/4.
    let bar = |degree: f64, share: f64| {
        let left = (degree + 0.1) / 4.0;
        let right = (degree + 0.9) / 4.0;
        let top = share / 0.7875;
        [[left, 0.0], [left, top], [right, top], [right, 0.0]]
    };
    assert_near(&picture.bands(BLUE).concat(), &[bar(1.0, 0.75), bar(3.0, 0.25)].concat());
    assert!(picture.texts().contains(&"mean degree 1.50"));
    assert!(picture.texts().contains(&"excess degree 1.00"));
}

#[test]
fn a_fit_passes_through_counts_that_double_exactly() {
    let mut counts = Counts::new(Clock::Numbers(None), Some(Counted::New));
    for day in 0..6 {
        counts.add(f64::from(day), Some(10.0 * 2.0_f64.powi(day))).unwrap();
    }
    let picture = Picture::of(&epigrowth_plot::fit(&Fitting::new().run(&counts).unwrap()));
    assert_eq!(picture.dots(BLUE).len(), 6);
    assert_near(&picture.lines(VERMILION).concat(), &picture.dots(BLUE));
    assert!(picture.texts().iter().any(|text| text.starts_with("r = 0.693")));
}

#[test]
fn a_simulation_and_the_report_on_its_log_say_what_was_expected() {
    let model = sir();
    let mut log = Log::new();
    let simulation = Simulation::new(&model).nodes(20_000).initial(20).seed(1).log(true);
    let ensemble = simulation.run_with(|event| match event {
        Event::Infected { run, infections, .. } => {
            infections.iter().try_for_each(|&infection| log.record(run, infection))
        }
        _ => Ok(()),
    });
    let picture = Picture::of(&epigrowth_plot::ensemble(&ensemble.unwrap()));
    assert!(picture.texts().contains(&"exact slope, r = 0.300 per day"));
    assert!(picture.texts().contains(&"one run"));

    let report = Validation::new(&model).nodes(20_000).run(&log).unwrap();
    let picture = Picture::of(&epigrowth_plot::report(&report));
    assert_eq!(picture.plot_areas().len(), 6);
    assert_eq!(picture.texts()[0], report.verdict.to_string());
    assert!(picture.texts().iter().any(|text| text.starts_with("Growth: ok (p")));

    let slower = Model::on_network(
        Poisson::new(6.0).unwrap(),
        Sir::new(0.07, Gamma::exponential_from_rate(0.2).unwrap()).unwrap(),
    );
    let picture = Picture::of(&epigrowth_plot::report(
        &Validation::new(&slower).nodes(20_000).run(&log).unwrap(),
    ));
    assert!(picture.texts().contains(&"Growth: FAILS (p < 0.0001)"));
    assert_eq!(picture.bands(VERMILION).len(), 6);
}

#[test]
fn many_runs_on_a_real_graph_have_a_median_a_band_and_nothing_exact() {
    let pairs = (0..300).flat_map(|node| [1, 2, 17].map(|step| [node, (node + step) % 300]));
    let profile = Sir::new(0.3, Gamma::exponential_from_rate(0.2).unwrap()).unwrap();
    let model = Model::on_network(ContactGraph::new(300, pairs.collect()).unwrap(), profile);
    let ensemble = Simulation::new(&model).runs(100).seed(1).run().unwrap();
    let picture = Picture::of(&epigrowth_plot::ensemble(&ensemble));
    assert_eq!((picture.lines(BLUE).len(), picture.bands(BLUE).len()), (1, 1));
    assert!(!picture.texts().concat().contains("exact") && !ensemble.to_string().contains("exact"));
}

/// With homogeneous mixing and an exponential timing, r = (total − 1) / mean.
fn growth_rates() -> Sweep {
    let mut model = Description::default();
    model.set(&["profile", "timing", "kind"], Node::from("exponential")).unwrap();
    model.set(&["profile", "timing", "mean"], Node::from(1.0)).unwrap();
    model.set(&["profile", "total"], Node::from(2.0)).unwrap();
    Sweep::new(model).only([Quantity::HomogeneousGrowthRate])
}

fn key(name: &str) -> Key {
    Key::new(name.split('.')).unwrap()
}

fn axis(name: &str, values: &[f64]) -> Axis {
    Axis::list(key(name), values.iter().map(|&value| Input::from(value)).collect::<Vec<_>>())
        .unwrap()
}

fn draw(sweep: Sweep) -> Picture {
    let values = sweep.collect().unwrap();
    Picture::of(&SweepPlot::new(values.layout()).unwrap().draw(&values))
}

#[test]
fn a_sweep_is_drawn_in_rising_order_with_a_line_for_each_setting() {
    let sweep = growth_rates().vary(axis("profile.total", &[5.0, 2.0, 3.0])).unwrap();
    let picture = draw(sweep.vary(axis("profile.timing.mean", &[1.0, 2.0])).unwrap());
    // The rates run from 0.5 to 4, with 5% of that range above and below.
    let at = |total: f64, rate: f64| [(total - 2.0) / 3.0, (rate - 0.325) / 3.85];
    assert_near(&picture.lines(BLUE).concat(), &[at(2.0, 1.0), at(3.0, 2.0), at(5.0, 4.0)]);
    assert_near(&picture.lines(VERMILION).concat(), &[at(2.0, 0.5), at(3.0, 1.0), at(5.0, 2.0)]);
    assert!(picture.texts().contains(&"mean time of contacts = 2"));
}

#[test]
fn a_heat_map_has_its_threshold_its_extremes_and_its_blanks_in_place() {
    let means = axis("profile.timing.mean", &[-1.0, 1.0, 3.0, 5.0, 7.0, 9.0]);
    let totals = axis("profile.total", &[0.25, 0.75, 1.25, 1.75, 2.25, 2.75]);
    let picture = draw(growth_rates().vary(means).unwrap().vary(totals).unwrap());

    // The cells span totals from 0 to 3, and the threshold is at 1.
    let contour = picture.lines(VERMILION).concat();
    assert_eq!(contour.len(), 8);
    assert!(contour.iter().all(|[x, _]| (x - 1.0 / 3.0).abs() < 1e-4), "{contour:?}");

    // The page's background comes first, and the cells follow column by column.
    let fills: Vec<_> =
        picture.all("rect").skip(1).filter_map(|rect| rect.attribute("fill")).collect();
    let fill = |column: usize, row: usize| fills[6 * column + row];
    assert!((0..6).all(|column| fill(column, 0) == "white"));
    assert_eq!(fill(0, 1), "#440154");
    assert_eq!(fill(5, 1), "#fde725");
}

#[test]
fn a_histogram_shows_each_share_of_the_draws() {
    let rows = [2.0, 2.0, 2.0, 5.0].into_iter().map(|total| Ok(vec![Input::from(total)]));
    let draws = Draws::new(vec![Column::Key(key("profile.total"))], rows);
    let outline = draw(growth_rates().draws(draws)).bands(VERMILION).concat();
    // There are eight bins, and the vertical axis ends 5% above 75%.
    let bars: Vec<_> = outline.into_iter().filter(|&[_, y]| y > 0.01).collect();
    let tall = 75.0 / 78.75;
    let short = 25.0 / 78.75;
    assert_near(&bars, &[[0.0, tall], [0.125, tall], [0.875, short], [1.0, short]]);
}

#[test]
fn a_sweep_with_nothing_or_too_much_to_show_is_refused_before_it_runs() {
    let refusal = |sweep: Sweep| SweepPlot::new(&sweep.layout().unwrap()).unwrap_err().to_string();
    let one_point = growth_rates().vary(axis("profile.total", &[2.0])).unwrap();
    assert!(refusal(one_point).contains("two values or more"));

    let mut cube = growth_rates();
    for name in ["profile.total", "profile.timing.mean", "calibrate.r0"] {
        cube = cube.vary(axis(name, &[2.0, 3.0, 4.0])).unwrap();
    }
    assert!(refusal(cube).contains("up to 8 series"));
}
