//! Kernels of several types against closed forms, eigenvalues and laws.

use epigrowth_branching::{Kernel, Route, Routes, TransformSpec};
use epigrowth_lotka_euler::{NoRootError, Outcome};
use epigrowth_profile::{Contacts, Discrete, Gamma, Profile, Sir, TimeVarying};
use nalgebra::DMatrix;

const RATE: f64 = 0.3;
const RECOVERY: f64 = 0.2;

fn markov() -> Sir {
    Sir::new(RATE, Gamma::exponential_from_rate(RECOVERY).unwrap()).unwrap()
}

fn edges(from: usize, to: usize, stubs: f64, scale: f64) -> Route {
    Route { from, to, stubs, spec: TransformSpec::new(Contacts::First, scale) }
}

fn kernel_of<'a>(profile: &'a dyn Profile, routes: &[Route]) -> Kernel<'a> {
    Kernel::new(profile, Box::leak(Box::new(Routes::new(routes).unwrap())))
}

fn growth_rate(kernel: &Kernel<'_>) -> f64 {
    kernel.root().unwrap().rate().unwrap()
}

#[track_caller]
fn assert_close(found: f64, wanted: f64, tolerance: f64) {
    assert!((found - wanted).abs() <= tolerance * wanted.abs(), "{found} is not {wanted}");
}

#[test]
fn splitting_a_type_in_two_changes_nothing() {
    let profile = Sir::new(0.1, Gamma::from_mean_sd(5.0, 2.0).unwrap()).unwrap();
    for stubs in [0.4, 6.0] {
        let whole = Kernel::of_one_type(&profile, stubs, Contacts::First);
        let shares = [(0, 0, 0.3), (0, 1, 0.7), (1, 0, 0.3), (1, 1, 0.7)];
        let routes = shares.map(|(from, to, share)| edges(from, to, share * stubs, 1.0));
        let split = kernel_of(&profile, &routes);
        assert_close(split.stubs(), stubs, 1e-14);
        assert_close(growth_rate(&split), growth_rate(&whole), 1e-12);
        assert_close(split.origin().unwrap().mean(), whole.origin().unwrap().mean(), 1e-12);
    }
}

#[test]
fn two_sexes_grow_at_the_root_of_a_quadratic() {
    let profile = markov();
    for (stubs, scale) in [(3.0, 2.5), (0.2, 0.5), (1e-60, 1.0), (1e12, 1e-9)] {
        let routes = [edges(0, 1, 4.0, 1.0), edges(1, 0, stubs, scale)];
        let kernel = kernel_of(&profile, &routes);
        // (r + a)(r + b) is the product of the two rates of infection.
        let a = RATE + RECOVERY;
        let b = scale * RATE + RECOVERY;
        let product = 4.0 * RATE * stubs * scale * RATE;
        let wanted = ((a - b).hypot(2.0 * product.sqrt()) - a - b) / 2.0;
        assert_close(growth_rate(&kernel), wanted, 1e-11);
        assert_close(kernel.radius(0.0).unwrap(), (product / (a * b)).sqrt(), 1e-13);
        assert_close(kernel.origin().unwrap().mean(), (1.0 / a + 1.0 / b) / 2.0, 1e-12);
    }
}

#[test]
fn a_mixed_kernel_agrees_with_a_general_eigenvalue_routine() {
    const TYPES: usize = 7;
    let profile = markov();
    let mut routes = Vec::new();
    for from in 0..TYPES {
        for to in 0..TYPES {
            let stubs = ((3 * from + 5 * to * to) % 4) as f64;
            routes.push(edges(from, to, stubs, 0.2 + 0.3 * (from % 3) as f64));
        }
        let mut casual = edges(from, (from + 2) % TYPES, 0.5, 0.4);
        casual.spec.contacts = Contacts::All;
        routes.push(casual);
    }
    let by_eigenvalues = |z: f64| {
        let mut matrix = DMatrix::<f64>::zeros(TYPES, TYPES);
        for route in &routes {
            let rate = 0.7 * route.spec.scale * RATE;
            let closing = if route.spec.contacts == Contacts::First { rate } else { 0.0 };
            matrix[(route.from, route.to)] += route.stubs * rate / (z + RECOVERY + closing);
        }
        matrix.complex_eigenvalues().iter().map(|value| value.re).fold(0.0, f64::max)
    };
    let kernel = kernel_of(&profile, &routes).with_infectivity(0.7);
    for z in [-0.15, 0.0, 2.0] {
        assert_close(kernel.radius(z).unwrap(), by_eigenvalues(z), 1e-12);
    }
    assert_close(by_eigenvalues(growth_rate(&kernel)), 1.0, 1e-11);
    let slope = (by_eigenvalues(-1e-5) / by_eigenvalues(1e-5)).ln() / 2e-5;
    assert_close(kernel.origin().unwrap().mean(), slope, 1e-8);
    assert_eq!(kernel.radius(-RECOVERY).unwrap(), f64::INFINITY);
}

#[test]
fn a_reducible_kernel_grows_as_its_fastest_block_does() {
    let profile = markov();
    // The second type has the higher R0, and the first the faster growth.
    let routes = [edges(0, 0, 3.0, 10.0), edges(0, 1, 50.0, 0.01), edges(1, 1, 9.0, 1.0)];
    let kernel = kernel_of(&profile, &routes);
    assert_close(kernel.radius(0.0).unwrap(), 9.0 * RATE / (RATE + RECOVERY), 1e-14);
    assert_close(growth_rate(&kernel), 2.0 * 10.0 * RATE - RECOVERY, 1e-12);
    // The route between the blocks diverges here, but lies on no cycle.
    assert!(kernel.radius(-0.3).unwrap().is_finite());
}

#[test]
fn types_that_are_weakly_linked_and_grow_alike_keep_ten_digits() {
    let profile = markov();
    for link in [1e-2, 1e-4, 1e-6, 0.0] {
        for lead in [-1e-3, -1e-5, 0.0, 1e-5, 1e-3] {
            // Alone, both would grow at about 1: one by its many edges, and the other by its speed.
            let many = 5.0 + lead;
            let few = 1.2;
            let routes = [
                edges(0, 0, many, 1.0),
                edges(0, 1, link, 1.0),
                edges(1, 0, link, 20.0),
                edges(1, 1, few, 20.0),
            ];
            let first = (many - 1.0) * RATE - RECOVERY;
            let second = (few - 1.0) * 20.0 * RATE - RECOVERY;
            let coupling = 2.0 * link * RATE * 20.0_f64.sqrt();
            let wanted = (first + second + (first - second).hypot(coupling)) / 2.0;
            assert_close(growth_rate(&kernel_of(&profile, &routes)), wanted, 1e-10);
        }
    }
}

#[test]
fn kernels_with_no_rate_say_why() {
    let profile = markov();
    let no_cycle = kernel_of(&profile, &[edges(0, 1, 5.0, 1.0)]);
    assert_eq!(no_cycle.radius(0.0), Ok(0.0));
    assert_eq!(no_cycle.root(), Ok(Outcome::NoRoot(NoRootError::NoMass)));

    let at_once = TimeVarying::new(5.0, Discrete::constant(0.0).unwrap()).unwrap();
    let cycle = kernel_of(&at_once, &[edges(0, 1, 2.0, 1.0), edges(1, 0, 2.0, 1.0)]);
    assert_eq!(cycle.root(), Ok(Outcome::NoRoot(NoRootError::AtomTooLarge)));
    assert!(Routes::new(&[edges(0, 0, f64::NAN, 1.0)]).is_err());
}
