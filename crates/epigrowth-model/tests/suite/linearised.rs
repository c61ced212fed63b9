//! Eigenvalues of the linearised equations against roots of the transforms.

use epigrowth_degree::{DegreeDistribution, DegreeTable};
use epigrowth_model::Model;
use epigrowth_phase_type::{Compartments, Linearised, LinearisedError, State};
use proptest::prelude::*;

use crate::{assert_close, assert_rate, generate};

proptest! {
    #![proptest_config(generate::config())]

    #[test]
    fn the_matrices_give_the_same_r0_and_growth(
        states in generate::states(),
        weights in prop::collection::vec(0.01..1.0, 5),
    ) {
        let compartments = Compartments::new(states)?;
        let degrees = DegreeTable::new(&[0, 1, 2, 3, 5], &weights)?;
        let on_edges = Linearised::with_edges(&compartments, &degrees.onward_edges())?;
        let mixed = Linearised::homogeneous(&compartments, degrees.excess_degree())?;
        let solution = Model::on_network(degrees, compartments).solve()?;
        let network = solution.network.unwrap();
        let twin = solution.homogeneous;

        assert_close(on_edges.r0()?, network.r0, 1e-11);
        assert_close(mixed.r0()?, twin.r0.unwrap(), 1e-11);
        assert_rate(Some(on_edges.growth_rate()?), network.growth_rate, network.generation_time);
        assert_rate(Some(mixed.growth_rate()?), twin.growth_rate, twin.generation_time);
    }
}

/// Erratum: the transmission matrix is ηᵀν, with the infector's state as the row, and η = d* λ.
#[test]
fn transmissions_run_from_the_infectious_state_to_the_starting_one() {
    let states = [State::new("E").to("I", 0.5), State::new("I").rate(2.0).recovery(4.0)];
    let equations = Linearised::homogeneous(&Compartments::new(states).unwrap(), 3.0).unwrap();
    let index_of =
        |state: usize| equations.states().iter().position(|kind| kind.state == state).unwrap();
    let e = index_of(0);
    let i = index_of(1);
    let t = equations.transmissions();
    let sigma = equations.transitions();
    assert_eq!([t[i][e], t[e][i], t[e][e], t[i][i]], [6.0, 0.0, 0.0, 0.0]);
    assert_eq!([sigma[e][e], sigma[e][i], sigma[i][i], sigma[i][e]], [-0.5, 0.5, -4.0, 0.0]);
    assert_eq!(equations.next_generation_matrix().unwrap()[e][e], 1.5);
}

#[test]
fn without_recovery_only_the_network_has_a_finite_r0() {
    let forever = Compartments::new([State::new("I").rate(1.0)]).unwrap();
    assert_eq!(
        Linearised::homogeneous(&forever, 2.0).unwrap().r0(),
        Err(LinearisedError::NoRecovery)
    );
    let on_edges = Linearised::with_edges(&forever, &[(2, 1.0)]).unwrap();
    assert_eq!(
        on_edges.states().iter().map(|kind| kind.edges.unwrap()).collect::<Vec<_>>(),
        [(2, 2), (2, 1)]
    );
    assert_close(on_edges.r0().unwrap(), 2.0, 1e-14);
}
