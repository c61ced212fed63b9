//! Laws that hold for every population, and its results against their definitions.

mod extremes;
mod plainly;
pub(crate) mod town;

use epigrowth_degree::NegativeBinomial;
use epigrowth_model::{
    Group, Layer, Method, Model, Output, Pattern, Population, Quantity, Sampling, Solution, Target,
};
use epigrowth_profile::{Gamma, Sir, TimeVarying};
use proptest::prelude::*;

use self::plainly::Plainly;
use self::town::town;
use crate::generate::{self, everyday_profile, log_uniform};
use crate::{assert_close, assert_rate};

#[track_caller]
pub(crate) fn assert_near(actual: Option<f64>, expected: Option<f64>, tolerance: f64) {
    assert!(
        (actual.unwrap() - expected.unwrap()).abs() <= tolerance,
        "{actual:?} against {expected:?}"
    );
}

#[track_caller]
pub(crate) fn assert_same_epidemic(ours: &Solution, theirs: &Solution) {
    let network = ours.network.unwrap();
    let expected = theirs.network.unwrap();
    assert_close(network.r0, expected.r0, 1e-10);
    assert_close(network.generation_time, expected.generation_time.unwrap(), 1e-9);
    assert_rate(network.growth_rate, expected.growth_rate, expected.generation_time);
    assert_near(network.final_size, expected.final_size, 1e-9);
    assert_near(network.outbreak_probability, expected.outbreak_probability, 1e-7);
    assert_close(ours.homogeneous.r0, theirs.homogeneous.r0.unwrap(), 1e-10);
}

/// Everyday values of R0, and ones next to the threshold.
pub(crate) fn r0() -> impl Strategy<Value = f64> {
    let near = |sign: f64| log_uniform(1e-8, 0.1).prop_map(move |gap| 1.0 + sign * gap);
    prop_oneof![4 => log_uniform(0.1, 30.0), 1 => near(1.0), 1 => near(-1.0)]
}

proptest! {
    #![proptest_config(generate::config())]

    #[test]
    fn one_layer_is_a_network_however_it_is_cut_into_groups(
        profile in everyday_profile(),
        mean in log_uniform(0.5, 50.0),
        dispersion in log_uniform(0.1, 10.0),
        sizes in prop::collection::vec(log_uniform(1e-4, 1.0), 0..4),
    ) {
        let degrees = NegativeBinomial::from_mean_dispersion(mean, dispersion)?;
        let groups = sizes.iter().enumerate().map(|(index, &size)| Group::new(index.to_string()).size(size));
        let population = Population::new(groups, [Layer::edges("all", Pattern::degrees(degrees))])?;
        let layered = Model::in_population(&population, profile.clone())?.solve()?;
        assert_same_epidemic(&layered, &Model::on_network(degrees, profile).solve()?);
    }

    #[test]
    fn splitting_a_group_changes_nothing(town in town(), profile in everyday_profile(), r0 in r0(), share in 0.01..0.99) {
        let at_r0 = |population| Model::in_population(&population, profile.clone())?.calibrate([Target::R0(r0)]);
        let Ok(whole) = at_r0(town.population()) else { return Err(TestCaseError::reject("too few edges")) };
        let whole = whole.solve()?;
        let split = at_r0(town.split(share).population())?.solve()?;
        assert_close(whole.network.unwrap().r0, r0, 1e-10);
        assert_eq!(whole.network.unwrap().final_size.unwrap() > 0.0, r0 > 1.0);
        assert_eq!(whole.network.unwrap().outbreak_probability.unwrap() > 0.0, r0 > 1.0);
        assert_same_epidemic(&split, &whole);
        let part = split.groups.last().unwrap();
        assert_near(part.final_size, whole.groups[0].final_size, 1e-9);
        assert_near(part.outbreak_probability, whole.groups[0].outbreak_probability, 1e-7);
        if let Some(of_whole) = whole.groups[0].share {
            assert_near(part.share, Some(share * of_whole), 1e-8);
        }
    }

    #[test]
    fn results_are_those_of_the_definitions(town in town(), rate in log_uniform(0.01, 3.0)) {
        let profile = Sir::new(rate, Gamma::exponential_from_mean(1.0)?)?;
        let solution = Model::in_population(&town.population(), profile)?.solve()?;
        let network = solution.network.unwrap();
        let plainly = Plainly { town: &town, rate };
        assert_close(network.r0, plainly.radius(0.0), 1e-10);
        assert_close(plainly.radius(network.growth_rate.unwrap()), 1.0, 1e-9);
        let slope = (plainly.radius(-1e-5) / plainly.radius(1e-5)).ln() / 2e-5;
        assert_close(network.generation_time, slope, 1e-6);
        for (group, expected) in solution.groups.iter().zip(plainly.final_sizes().unwrap_or_default()) {
            assert_near(group.final_size, Some(expected), 1e-9);
        }
        for (group, expected) in solution.groups.iter().zip(plainly.outbreak_probabilities().unwrap_or_default()) {
            assert_near(group.outbreak_probability, Some(expected), 1e-7);
        }
    }

    #[test]
    fn with_equal_totals_an_outbreak_is_the_final_size_run_backwards(town in town(), total in log_uniform(0.01, 3.0)) {
        let mut reversed = town.clone();
        for group in &mut reversed.groups {
            std::mem::swap(&mut group.susceptibility, &mut group.infectivity);
        }
        let profile = TimeVarying::new(total, Gamma::exponential_from_mean(1.0)?)?;
        let forwards = Model::in_population(&town.population(), profile.clone())?.solve()?;
        let backwards = Model::in_population(&reversed.population(), profile)?.solve()?;
        for (ours, theirs) in forwards.groups.iter().zip(&backwards.groups) {
            assert_near(ours.outbreak_probability, theirs.final_size, 1e-9);
        }
    }

    #[test]
    fn calibration_leaves_a_pinned_layer_alone(town in town(), profile in everyday_profile(), chance in 0.01..0.4) {
        let pinned = Layer::edges("home", Pattern::contacts(1.0)).secondary_attack_rate(chance);
        let street = Layer::casual("street", Pattern::contacts(1.0));
        let population = Population::new(town.groups.clone(), town.layers().into_iter().chain([pinned, street]))?;
        let Ok(model) = Model::in_population(&population, profile) else { return Err(TestCaseError::reject("too high")) };
        let solution = model.calibrate([Target::R0(2.0)])?.solve()?;
        assert_close(solution.network.unwrap().r0, 2.0, 1e-10);
        assert_close(solution.layer("home").unwrap().secondary_attack_rate, chance, 1e-9);
    }
}

/// Of 30 × 13 scores from a standard normal, one passes 4.5 in about one run of 400.
#[test]
fn sampled_results_lie_within_their_errors() {
    let groups =
        [Group::new("young").susceptibility(0.4), Group::new("old").size(2.0).infectivity(1.5)];
    let close =
        Layer::edges("close", Pattern::matrix(vec![vec![3.0, 2.0], vec![1.0, 2.0]])).strength(3.0);
    let population =
        Population::new(groups, [close, Layer::casual("street", Pattern::contacts(2.0))]).unwrap();
    let profile = Sir::new(0.05, Gamma::from_mean_sd(5.0, 4.0).unwrap()).unwrap();
    let model = Model::in_population(&population, profile).unwrap();
    let exact = model.solve().unwrap();
    let detail = |solution: &Solution, detail: &Output| solution.value(detail).unwrap();
    let mut scores = Vec::new();
    for seed in 0..30 {
        let sampling = Sampling::new(Method::MonteCarlo).samples(2048).unwrap().seed(seed);
        let sampled = model.clone().with_sampling(sampling).solve().unwrap();
        for each in
            [Quantity::R0, Quantity::GrowthRate, Quantity::FinalSize, Quantity::OutbreakProbability]
        {
            let error = sampled.value(each).unwrap() - exact.value(each).unwrap();
            scores.push(error / sampled.standard_error(each).unwrap());
        }
        for each in Output::of_parts(&population) {
            let error = detail(&sampled, &each) - detail(&exact, &each);
            scores.push(error / sampled.standard_error(&each).unwrap());
        }
    }
    let spread =
        (scores.iter().map(|score| score * score).sum::<f64>() / scores.len() as f64).sqrt();
    assert!(scores.iter().all(|score| score.abs() < 4.5) && spread > 0.3, "{spread}: {scores:?}");
}
