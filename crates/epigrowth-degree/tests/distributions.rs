//! Each family against a plain sum over its probabilities.

use epigrowth_degree::{
    DegreeDistribution, DegreeMoments, DegreeTable, FinalSizeError, NegativeBinomial, Poisson,
    PowerLaw, Regular, final_size,
};

fn table(
    degrees: std::ops::RangeInclusive<u64>,
    mut weight: impl FnMut(f64) -> f64,
) -> DegreeTable {
    let degrees: Vec<u64> = degrees.collect();
    let weights: Vec<f64> = degrees.iter().map(|&d| weight(d as f64)).collect();
    DegreeTable::new(&degrees, &weights).unwrap()
}

/// The table whose probabilities have these ratios P(d + 1) / P(d).
fn from_ratios(ratio: impl Fn(f64) -> f64) -> DegreeTable {
    let mut next = 1.0;
    table(0..=2000, |d| {
        let weight = next;
        next *= ratio(d);
        weight
    })
}

#[track_caller]
fn assert_same(a: &dyn DegreeDistribution, b: &dyn DegreeDistribution) {
    let close = |x: f64, y: f64| assert!((x - y).abs() <= 1e-11 * y, "{x} against {y}");
    close(a.mean(), b.mean());
    close(a.excess_degree(), b.excess_degree());
    for chance in [1e-14, 1e-6, 1e-3, 0.01, 0.03, 0.4, 1.0] {
        let x = a.exposure(chance).unwrap();
        let y = b.exposure(chance).unwrap();
        close(x.person, y.person);
        close(x.neighbour, y.neighbour);
    }
}

#[test]
fn closed_forms_match_their_tables() {
    assert_same(&Regular::new(4).unwrap(), &table(4..=4, |_| 1.0));
    assert_same(&Poisson::new(6.0).unwrap(), &from_ratios(|d| 6.0 / (d + 1.0)));
    assert_same(&NegativeBinomial::geometric(3.0).unwrap(), &from_ratios(|_| 0.75));
    let uneven = from_ratios(|d| 0.8 * (d + 0.75) / (d + 1.0));
    assert_same(&NegativeBinomial::from_mean_variance(3.0, 15.0).unwrap(), &uneven);
    assert_same(&NegativeBinomial::from_mean_dispersion(3.0, 0.75).unwrap(), &uneven);
}

#[test]
fn a_huge_dispersion_is_poisson() {
    let nearly = NegativeBinomial::from_mean_dispersion(3.0, 1e300).unwrap();
    assert_same(&nearly, &Poisson::new(3.0).unwrap());
}

#[test]
fn a_summarised_power_law_matches_the_sum_of_every_term() {
    for (exponent, min, max, cutoff) in [
        (2.5, 1, Some(200_000), None),
        (0.5, 3, Some(1_600), Some(700.0)),
        (-20.0, 1, Some(5_000), None),
        (2.0, 1, None, Some(40.0)),
        (1.0, 50_000, None, Some(300.0)),
        (-3.0, 2, None, Some(2_000.0)),
        (40.0, 10_000, None, None),
    ] {
        let law = PowerLaw::new(exponent, min, max, cutoff).unwrap();
        let weight = |d: f64| d.powf(-exponent) * (-d / cutoff.unwrap_or(f64::INFINITY)).exp();
        assert_same(&law, &table(min..=max.unwrap_or(200_000), weight));
    }
}

#[test]
fn a_barely_finite_variance_matches_the_zeta_function() {
    // ζ(1.2) = 5.591582441177752 and ζ(2.2) = 1.490543256506894, less the terms for d = 1.
    let expected = 4.591_582_441_177_752 / 0.490_543_256_506_894 - 1.0;
    let excess = PowerLaw::new(3.2, 2, None, None).unwrap().excess_degree();
    assert!((excess / expected - 1.0).abs() < 1e-13, "{excess}");
}

#[test]
fn the_final_size_on_degree_three_is_a_cubic_all_the_way_to_the_threshold() {
    for transmissibility in [0.5 + 1e-12, 0.500_001_f64, 0.6, 0.999, 1.0] {
        let expected = 1.0 - (1.0 / transmissibility - 1.0).powi(3);
        let size = final_size(&Regular::new(3).unwrap(), transmissibility).unwrap();
        assert!((size - expected).abs() < 1e-14, "{transmissibility}: {size}");
    }
}

#[test]
fn there_is_no_large_outbreak_at_or_below_the_threshold() {
    assert_eq!(final_size(&Regular::new(3).unwrap(), 0.5), Ok(0.0));
    assert_eq!(final_size(&Regular::new(2).unwrap(), 1.0), Ok(0.0));
    assert_eq!(final_size(&Regular::new(1).unwrap(), 1.0), Ok(0.0));
    assert_eq!(final_size(&Poisson::new(3.0).unwrap(), 0.0), Ok(0.0));
}

#[test]
fn moments_give_an_excess_degree_but_no_final_size() {
    let moments = DegreeMoments::new(3.0, 15.0).unwrap();
    assert_eq!(moments.excess_degree(), 7.0);
    assert_eq!(final_size(&moments, 0.5), Err(FinalSizeError::OnlyMoments));
    assert_eq!(DegreeMoments::new(0.3, 0.21).unwrap().excess_degree(), 0.0);
    assert_eq!(DegreeMoments::new(0.3, 0.2).unwrap_err().parameter(), "variance");
}

#[test]
fn probabilities_give_back_the_moments() {
    let laws: [&dyn DegreeDistribution; 8] = [
        &Regular::new(4).unwrap(),
        &Poisson::new(900.0).unwrap(),
        &NegativeBinomial::from_mean_dispersion(3.0, 0.05).unwrap(),
        &NegativeBinomial::from_mean_dispersion(3.0, 1e200).unwrap(),
        &PowerLaw::new(2.1, 2, None, Some(300.0)).unwrap(),
        &PowerLaw::new(-30.0, 1, Some(5000), None).unwrap(),
        &PowerLaw::new(7.0, 1, None, None).unwrap(),
        &DegreeTable::new(&[7, 0, 2, 7], &[1.0, 2.0, 3.0, 4.0]).unwrap(),
    ];
    for law in laws {
        let moment = |power| {
            let rows = law.probabilities().unwrap();
            rows.map(|(degree, share)| share * (degree as f64).powi(power)).sum::<f64>()
        };
        let found = [moment(0), moment(1), moment(2) / moment(1) - 1.0];
        for (found, wanted) in found.into_iter().zip([1.0, law.mean(), law.excess_degree()]) {
            assert!((found / wanted - 1.0).abs() < 1e-8, "{found} against {wanted}");
        }
        assert!(law.probabilities().unwrap().is_sorted_by_key(|(degree, _)| degree));
    }
}
