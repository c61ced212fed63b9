//! The solver on transforms whose roots are known.

use epigrowth_lotka_euler::{
    Abscissa, Affine, Argument, Error, ExponentialSum, NoRootError, Outcome, Point, Product,
    Transform, solve,
};

/// A gamma distribution with this shape and rate 1.
struct Gamma(f64);

impl Transform for Gamma {
    fn abscissa(&self) -> Abscissa {
        Abscissa::Divergent(-1.0)
    }

    fn at(&mut self, z: Argument) -> Result<Point, Error> {
        let gap = z.above(-1.0);
        let ln_gap = if gap < 0.5 { gap.ln() } else { z.value().ln_1p() };
        Ok(Point::new(-self.0 * ln_gap, self.0 / gap, 1.0 / self.0))
    }
}

/// Pairs of a time and a mass, with whatever abscissa the test declares.
struct Atoms {
    pairs: Vec<(f64, f64)>,
    abscissa: Abscissa,
}

impl Transform for Atoms {
    fn abscissa(&self) -> Abscissa {
        self.abscissa
    }

    fn at(&mut self, z: Argument) -> Result<Point, Error> {
        assert!(self.abscissa.admits(z));
        let terms = self.pairs.iter().map(|&(time, mass)| (time, mass.ln()));
        Ok(ExponentialSum::from_ln_weights(terms).at(z.value()).point())
    }

    fn at_infinity(&self) -> f64 {
        self.pairs.iter().filter(|&&(time, _)| time == 0.0).map(|(_, mass)| mass).sum()
    }
}

fn atoms(pairs: &[(f64, f64)]) -> Atoms {
    Atoms { pairs: pairs.to_vec(), abscissa: Abscissa::None }
}

#[test]
fn gamma_roots_are_found_at_every_scale() {
    for shape in [0.05, 0.5, 1.0, 7.0, 5000.0, 1e9] {
        for multiplier in [1e-9_f64, 0.3, 0.999, 1.001, 2.0, 1e9] {
            let root = solve(&mut Gamma(shape), multiplier).unwrap().rate().unwrap();
            let expected = (multiplier.ln() / shape).exp_m1();
            assert!((root / expected - 1.0).abs() < 1e-12, "{shape}, {multiplier}: {root}");
        }
    }
}

#[test]
fn a_root_keeps_its_gap_from_the_abscissa_through_a_shift_and_a_product() {
    let mut transform = Affine::shifted(Product(Gamma(0.02), Gamma(0.03)), 0.1);
    let Outcome::Root(root) = solve(&mut transform, 1e-6).unwrap() else { panic!("no root") };
    assert!((root.above(-1.1) / 1e-120 - 1.0).abs() < 1e-10);
}

#[test]
fn a_gap_that_underflows_leaves_the_abscissa() {
    assert_eq!(solve(&mut Gamma(0.01), 1e-6), Ok(Outcome::AtAbscissa(-1.0)));
}

#[test]
fn a_root_that_overflows_is_an_error() {
    assert_eq!(solve(&mut Gamma(0.01), 1e6), Err(Error::OutOfRange));
}

#[test]
fn the_threshold_gives_exactly_zero() {
    let outcome = solve(&mut atoms(&[(1.0, 0.1), (2.0, 0.2)]), 1.0 / 0.3);
    assert_eq!(outcome, Ok(Outcome::Root(Argument::ZERO)));
}

#[test]
fn a_tiny_distant_mass_sets_the_rate_of_a_decline() {
    let mut transform = atoms(&[(1.0, 1.0 - 1e-7), (1e12, 1e-40)]);
    let root = solve(&mut transform, 1.0).unwrap().rate().unwrap();
    assert!((root * 1e12 / 1e-33_f64.ln() - 1.0).abs() < 1e-4, "{root}");
}

#[test]
fn each_reason_for_no_root_is_told_apart() {
    let reason = |mut transform: Atoms, multiplier| match solve(&mut transform, multiplier) {
        Ok(Outcome::NoRoot(reason)) => reason,
        other => panic!("{other:?}"),
    };
    assert_eq!(reason(atoms(&[]), 2.0), NoRootError::NoMass);
    assert_eq!(reason(atoms(&[(1.0, 1.0)]), 0.0), NoRootError::NoMass);
    assert_eq!(reason(atoms(&[(0.0, 0.5), (1.0, 0.5)]), 2.0), NoRootError::AtomTooLarge);
    assert_eq!(reason(atoms(&[(0.0, 0.5)]), 1.0), NoRootError::AllAtOnce);
    let cut_off =
        |boundary| Atoms { pairs: vec![(1.0, 1.0)], abscissa: Abscissa::Finite(boundary) };
    assert_eq!(reason(cut_off(0.0), 0.5), NoRootError::HeavyTail(0.0));
    assert_eq!(reason(cut_off(-0.6), 0.5), NoRootError::HeavyTail(-0.6));
    let root = solve(&mut cut_off(-0.7), 0.5).unwrap().rate().unwrap();
    assert!((root - 0.5_f64.ln()).abs() < 1e-14);
}

#[test]
fn a_root_that_rounding_decides_is_refused() {
    let mut nearly_instant = atoms(&[(0.0, 1.0 - 1e-12), (1.0, 1.0)]);
    assert_eq!(solve(&mut nearly_instant, 1.0), Err(Error::IllConditioned));
}
