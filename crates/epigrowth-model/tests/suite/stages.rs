//! Stages against the profiles that they overlap with.

use epigrowth_phase_type::{Compartments, State};
use epigrowth_profile::{Gamma, Latent, Sir, Stage, Stages};
use proptest::prelude::*;

use crate::generate::{self, log_uniform};
use crate::{assert_same_solution, on};

/// Branching stages with Erlang durations, and the same as compartments.
fn twins() -> impl Strategy<Value = (Stages, Compartments)> {
    let sometimes = |high| prop_oneof![1 => Just(0.0), 2 => 0.01..high];
    let stage = (
        1..4_usize,
        log_uniform(0.1, 10.0),
        sometimes(2.0),
        prop::collection::vec(sometimes(0.33), 4),
    );
    prop::collection::vec(stage, 2..=4).prop_map(|rows| {
        let mut stages = Vec::new();
        let mut states = Vec::new();
        for (i, (boxes, mean, rate, chances)) in rows.iter().enumerate() {
            let start = [0.7, 0.3].get(i).copied().unwrap_or(0.0);
            let rate = if i == 1 { rate + 0.1 } else { *rate };
            let leaving = *boxes as f64 / mean;
            let next = (i + 1..rows.len()).map(|j| (format!("{j}.0"), chances[j]));
            let stage =
                Stage::new(format!("{i}.0"), Gamma::from_shape_mean(*boxes as f64, *mean).unwrap());
            stages.push(
                next.clone().fold(stage.start(start).rate(rate).last(), |stage, (to, chance)| {
                    stage.next(to, chance)
                }),
            );
            for j in 0..*boxes {
                let state = State::new(format!("{i}.{j}"))
                    .start(if j == 0 { start } else { 0.0 })
                    .rate(rate);
                states.push(if j + 1 < *boxes {
                    state.to(format!("{i}.{}", j + 1), leaving)
                } else {
                    let recovery =
                        leaving * (1.0 - next.clone().map(|(_, chance)| chance).sum::<f64>());
                    next.clone().fold(state.recovery(recovery), |state, (to, chance)| {
                        state.to(to, chance * leaving)
                    })
                });
            }
        }
        (Stages::new(stages).unwrap(), Compartments::new(states).unwrap())
    })
}

proptest! {
    #![proptest_config(generate::config())]

    #[test]
    fn erlang_stages_are_compartments((stages, compartments) in twins(), degree in log_uniform(0.3, 30.0)) {
        assert_same_solution(&on(degree, stages), &on(degree, compartments));
    }

    #[test]
    fn convolved_intervals_are_those_of_the_matrix((stages, compartments) in twins(), time in log_uniform(0.01, 30.0)) {
        let ours = on(3.0, stages).intervals().unwrap();
        let theirs = on(3.0, compartments).intervals().unwrap();
        prop_assert!((ours.generation().at(time) - theirs.generation().at(time)).abs() < 1e-7);
        prop_assert!((ours.contact().unwrap().at(time) - theirs.contact().unwrap().at(time)).abs() < 1e-7);
    }

    #[test]
    fn two_stages_are_a_latent_sir(
        latent in generate::everyday_shape(),
        period in generate::everyday_shape(),
        rate in log_uniform(0.01, 20.0),
        degree in log_uniform(0.3, 30.0),
    ) {
        let stages = Stages::new([Stage::new("E", latent.delay(1.0)), Stage::new("I", period.delay(1.0)).rate(rate)]);
        let sir = Latent::new(latent.delay(1.0), Sir::new(rate, period.delay(1.0)).unwrap());
        assert_same_solution(&on(degree, stages.unwrap()), &on(degree, sir));
    }
}
