//! Kernels whose entries are far apart at some z that the solver tries.

use epigrowth_model::{Group, Layer, Model, Pattern, Population};
use epigrowth_profile::{Gamma, Sir, Weibull};

use crate::assert_close;

#[test]
fn a_decline_is_found_where_one_layer_all_but_diverges() {
    let layers = [
        Layer::edges("close", Pattern::contacts(1.0)),
        Layer::casual("street", Pattern::contacts(1.0)),
    ];
    let profile = Sir::new(0.1, Weibull::from_shape_scale(1.02, 1.0).unwrap()).unwrap();
    let model = Model::in_population(&Population::new([], layers).unwrap(), profile).unwrap();
    let rate = model.growth_rate().unwrap().unwrap();
    assert_close(model.discounted_r0(epigrowth_profile::Contacts::First, rate).unwrap(), 1.0, 1e-9);
}

#[test]
fn a_decline_is_found_next_to_the_pole_of_one_entry() {
    let groups =
        [Group::new("many").size(1e3), Group::new("few").susceptibility(0.2).infectivity(0.25)];
    let layer = Layer::edges("all", Pattern::matrix(vec![vec![0.0, 1e-3], vec![1.0, 1.0]]));
    let profile = Sir::new(1.0, Gamma::exponential_from_mean(1.0).unwrap()).unwrap();
    let model = Model::in_population(&Population::new(groups, [layer]).unwrap(), profile).unwrap();
    let rate = model.growth_rate().unwrap().unwrap();
    let first = |scale: f64| scale / (1.0 + rate + scale);
    assert_close(first(0.05) + 1e-3 * first(0.2) * first(0.25), 1.0, 1e-9);
}
