//! Simulated epidemics against exact answers. Each bound is 4 standard errors, so of the hundred or
//! so comparisons, one fails by chance about once in 150 seeds.

use std::collections::HashMap;
use std::num::NonZeroUsize;

use epigrowth_degree::{NegativeBinomial, PowerLaw, Regular};
use epigrowth_ensemble::simulation::{Ensemble, Event, Infection, Measured, Simulation};
use epigrowth_ensemble::validation::{Log, Validation, Verdict};
use epigrowth_model::{ContactGraph, Error, Model, Target};
use epigrowth_monte_carlo::{Closure, Trajectories};
use epigrowth_phase_type::{Compartments, State};
use epigrowth_profile::{
    Discrete, Gamma, Histogram, Latent, LogNormal, Sir, Stage, Stages, TimeVarying, Weibull,
};

use crate::{assert_close, on};

fn gamma(mean: f64) -> Gamma {
    Gamma::from_shape_mean(4.0, mean).unwrap()
}

fn logged(simulation: Simulation) -> (Ensemble, Vec<(u64, Infection)>) {
    let mut log = Vec::new();
    let ensemble = simulation.log(true).run_with(|event| {
        if let Event::Infected { run, infections, .. } = event {
            log.extend(infections.iter().map(|&infection| (run, infection)));
        }
        Ok::<(), Error>(())
    });
    (ensemble.unwrap(), log)
}

fn each_kind() -> Result<Vec<Model>, Error> {
    let stages = Stages::new([
        Stage::new("latent", gamma(1.0)).next("ill", 0.7).next("silent", 0.3),
        Stage::new("ill", Weibull::from_mean_sd(1.0, 0.4)?).rate(0.8).last(),
        Stage::new("silent", Histogram::uniform(1.0, 2.0)?).rate(0.2),
    ])?;
    let relapse = Compartments::new([
        State::new("ill").rate(0.8).recovery(1.0).to("quiet", 1.0),
        State::new("quiet").to("ill", 2.0),
    ])?;
    let curves = Trajectories::new([
        vec![[0.0, 0.0], [1.0, 0.9], [2.0, 0.0]],
        vec![[0.5, 0.4], [2.0, 0.1]],
    ])?;
    let peaked = Closure::new(
        [gamma(1.0).into()],
        |[peak]| peak + 2.0,
        |t, [peak]| 0.4 * (-(t - peak).abs()).exp(),
    );
    let lattice = Discrete::new(&[1.0, 2.0, 3.0], &[1.0, 2.0, 1.0])?;
    let uneven = NegativeBinomial::from_mean_variance(3.0, 9.0)?;
    Ok(vec![
        on(5.0, Sir::new(0.6, gamma(1.0))?),
        on(5.0, TimeVarying::new(0.5, Gamma::from_shape_mean(0.5, 1.0)?)?),
        on(5.0, TimeVarying::new(0.9, LogNormal::from_mean_sd(1.0, 0.5)?)?.with_dispersion(0.5)?),
        on(5.0, TimeVarying::new(0.5, lattice)?),
        on(5.0, stages),
        on(5.0, relapse),
        on(5.0, curves),
        on(5.0, peaked),
        on(2.0, Compartments::new([State::new("for ever").rate(1.0)])?),
        Model::on_network(Regular::new(4)?, Latent::new(gamma(1.0), Sir::new(1.5, gamma(1.0))?)),
        Model::on_network(uneven, Sir::new(1.0, gamma(1.0))?)
            .calibrate([Target::R0(2.0), Target::GenerationTime(3.0)])?,
        Model::homogeneous(TimeVarying::new(2.0, gamma(5.0))?.with_dispersion(1.0)?),
    ])
}

#[track_caller]
fn assert_agrees(what: &str, measured: Measured, at_least: f64) {
    let estimate = measured.estimate.unwrap();
    let error = measured.standard_error.unwrap();
    let exact = measured.exact.unwrap();
    assert!(
        (estimate - exact).abs() < 4.0 * error && error < at_least * exact.abs(),
        "{what}: {measured:?}"
    );
}

#[test]
fn growth_and_final_size_are_those_of_solve() {
    for (kind, model) in each_kind().unwrap().iter().enumerate() {
        let summary =
            Simulation::new(model).nodes(20_000).initial(8).runs(24).run().unwrap().summary;
        assert_agrees(&format!("growth of kind {kind}"), summary.growth_rate, 0.02);
        assert_agrees(&format!("size of kind {kind}"), summary.final_size, 0.01);
    }
}

/// By plain counting, with no correction. Below the threshold every chain ends by itself, and here
/// depletion lowers R0 by a fifth of its error.
#[test]
fn r0_and_generation_time_are_those_of_solve() {
    for (kind, model) in each_kind().unwrap().iter().enumerate() {
        // Cases who never recover have an R0 that no rate can change.
        let Ok(model) = model.calibrate([Target::R0(0.7)]) else {
            assert_eq!(kind, 8);
            continue;
        };
        let (_, log) = logged(Simulation::new(&model).nodes(200_000).initial(200).runs(30));
        let mut families: HashMap<_, _> = HashMap::new();
        for &(run, infection) in &log {
            let Some(infector) = infection.infector else { continue };
            families.insert((run, infection.infectee), [infection.time, 0.0, 0.0]);
            if let Some([start, children, intervals]) = families.get_mut(&(run, infector)) {
                *children += 1.0;
                *intervals = *intervals + infection.time - *start;
            }
        }
        let solution = model.solve().unwrap();
        let exact = solution
            .network
            .map_or(solution.homogeneous.generation_time, |network| network.generation_time);
        let r0_misses: Vec<f64> =
            families.values().map(|[_, children, _]| children - 0.7).collect();
        let time_misses =
            families.values().map(|[_, children, sum]| sum - children * exact.unwrap()).collect();
        for misses in [r0_misses, time_misses] {
            let error = misses.iter().map(|miss| miss * miss).sum::<f64>().sqrt();
            assert!(
                misses.len() > 5000 && misses.iter().sum::<f64>().abs() < 4.0 * error,
                "kind {kind}"
            );
        }
    }
}

#[test]
fn each_kind_passes_its_own_checks_and_fails_the_next_kind() {
    let models = each_kind().unwrap();
    for (kind, model) in models.iter().enumerate() {
        let (_, infections) =
            logged(Simulation::new(model).nodes(50_000).initial(30).runs(4).max_infections(6000));
        let mut log = Log::new();
        infections.into_iter().for_each(|(run, infection)| log.record(run, infection).unwrap());
        let report =
            |model| Validation::new(model).nodes(50_000).false_alarm_rate(1e-4).run(&log).unwrap();
        let own = report(model);
        assert_eq!((own.verdict, own.checks.len()), (Verdict::Consistent, 4), "kind {kind}: {own}");
        assert_ne!(
            report(&models[(kind + 1) % models.len()]).verdict,
            Verdict::Consistent,
            "kind {kind}"
        );
    }
}

#[test]
fn the_variance_of_offspring_is_that_of_its_formula() {
    let variance = |model: Model| {
        let mut log = Log::new();
        let (_, infections) =
            logged(Simulation::new(&model).nodes(20_000).initial(20).max_infections(3000));
        infections.into_iter().for_each(|(run, infection)| log.record(run, infection).unwrap());
        Validation::new(&model).nodes(20_000).run(&log).unwrap().checks[2].expected
    };
    // With an exponential period and rate 1, the chance that an edge transmits is uniform.
    let sir = |rate| Sir::new(rate, Gamma::exponential_from_mean(1.0).unwrap()).unwrap();
    assert_close(variance(on(6.0, sir(1.0))), 36.0 / 3.0 + 3.0 - 9.0, 1e-9);
    assert_close(variance(Model::homogeneous(sir(2.0))), 2.0 * 3.0, 1e-4);
}

#[test]
fn a_triangle_has_the_sizes_that_its_edges_give() {
    let triangle = ContactGraph::new(3, vec![[0, 1], [1, 2], [2, 0]]).unwrap();
    let model = Model::on_network(
        triangle,
        Sir::new(1.0, Gamma::exponential_from_mean(1.0).unwrap()).unwrap(),
    );
    let runs = Simulation::new(&model).runs(20_000).run().unwrap().runs;
    // A seed's edges share its period, so it reaches 0, 1 or 2 others with a chance of a third each.
    for (size, chance) in [(1, 1.0 / 3.0), (2, 1.0 / 6.0), (3, 0.5)] {
        let share = runs.iter().filter(|run| run.infections == size).count() as f64 / 2e4;
        assert!(
            (share - chance).abs() < 4.0 * (chance * (1.0 - chance) / 2e4).sqrt(),
            "{size}: {share}"
        );
    }
}

#[test]
fn graphs_without_the_rarest_hubs_show_their_own_slower_growth() {
    let model = Model::on_network(
        PowerLaw::new(3.1, 2, None, None).unwrap(),
        Sir::new(0.6, gamma(1.0)).unwrap(),
    );
    let ensemble = Simulation::new(&model)
        .nodes(10_000)
        .initial(5)
        .runs(100)
        .max_infections(1500)
        .run()
        .unwrap();
    let Measured { estimate, exact, .. } = ensemble.summary.growth_rate;
    assert!(estimate.unwrap() < 0.5 * exact.unwrap(), "{ensemble}");
    assert!(ensemble.notes.iter().any(|note| note.code() == "excess-degree-moved"));
}

#[test]
fn a_run_depends_only_on_its_number_and_the_seed() {
    let model = on(5.0, Sir::new(0.6, gamma(1.0)).unwrap());
    let simulation = Simulation::new(&model).nodes(50_000).runs(5).seed(7);
    let (ensemble, log) = logged(simulation.clone().threads(NonZeroUsize::new(1)));
    assert!(
        logged(simulation.clone().threads(NonZeroUsize::new(3))) == (ensemble.clone(), log.clone())
    );
    assert_eq!(simulation.clone().first_run(3).runs(2).run().unwrap().runs, ensemble.runs[3..]);
    assert_ne!(simulation.clone().seed(8).run().unwrap().runs, ensemble.runs);
    assert!(log.is_sorted_by_key(|(run, infection)| (*run, infection.time)));

    let (_, early) = logged(simulation.until(2.0));
    assert!(early.iter().eq(log.iter().filter(|(_, infection)| infection.time <= 2.0)));
}

#[test]
fn among_triangles_growth_is_that_of_their_own_chain() {
    // Everyone is in three triangles, paired at random, and every edge transmits after an exponential time.
    const PEOPLE: u32 = 300_000;
    let mut order: Vec<u32> = (0..3 * PEOPLE).collect();
    order.sort_by_cached_key(|&index| {
        std::hash::BuildHasher::hash_one(&foldhash::quality::FixedState::default(), index)
    });
    let corners =
        order.as_chunks().0.iter().map(|triangle: &[u32; 3]| triangle.map(|index| index / 3));
    let graph =
        ContactGraph::new(PEOPLE, corners.flat_map(|[a, b, c]| [[a, b], [b, c], [c, a]]).collect())
            .unwrap();
    let model =
        Model::on_network(graph, Compartments::new([State::new("for ever").rate(1.0)]).unwrap());
    let simulation = Simulation::new(&model).initial(5).runs(60).max_infections(5000);
    let (ensemble, infections) = logged(simulation);
    // Each of a triangle's two infections comes at rate 2, and opens two more: 2 (x + x²) = 1 for x = 2 / (2 + r).
    let exact = 2.0 * 3.0_f64.sqrt();
    let mut measured = ensemble.summary.growth_rate;
    measured.exact = Some(exact);
    assert_agrees("growth", measured, 0.01);

    let mut log = Log::new();
    infections.into_iter().for_each(|(run, infection)| log.record(run, infection).unwrap());
    assert_ne!(Validation::new(&model).run(&log).unwrap().verdict, Verdict::Inconsistent);
}

#[test]
fn growth_from_runs_that_stop_at_a_count_is_right_or_withheld() {
    let measure = |dispersion: f64, limit: u64| {
        let profile = TimeVarying::new(2.5, gamma(5.0)).unwrap().with_dispersion(dispersion);
        let model = Model::homogeneous(profile.unwrap());
        let simulation = Simulation::new(&model).nodes(100_000).runs(1000).max_infections(limit);
        simulation.run().unwrap().summary.growth_rate
    };
    assert_eq!(measure(0.1, 50).estimate, None);
    for (dispersion, limit) in [(100.0, 100), (1.0, 300), (0.1, 3000)] {
        let Measured { estimate, standard_error, exact, .. } = measure(dispersion, limit);
        let miss = (estimate.unwrap() - exact.unwrap()).abs();
        assert!(miss < 4.0 * standard_error.unwrap(), "{dispersion}: {miss}");
    }
}
