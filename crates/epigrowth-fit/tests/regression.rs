//! Counts whose growth is known exactly, and counts that have none.

use epigrowth_fit::{Count, Family, FitError, GrowthFit, Regression};

fn daily(cases: impl IntoIterator<Item = f64>) -> Vec<Count> {
    (0..).zip(cases).map(|(day, cases)| Count::new(f64::from(day), cases)).collect()
}

#[test]
fn a_count_over_several_days_is_their_sum() {
    let day = |day: u32| 5.0 * (0.3 * f64::from(day)).exp();
    let spans = [(0, 1), (1, 1), (4, 3), (5, 1), (12, 7)];
    let counts = spans.map(|(end, span)| Count {
        span: span.into(),
        ..Count::new(end.into(), (end + 1 - span..=end).map(day).sum())
    });
    assert!((Regression::new(&counts, Family::Poisson).unwrap().rate() - 0.3).abs() < 1e-12);
}

#[test]
fn weekday_levels_leave_the_rate_alone_even_if_one_is_0() {
    let count = |day: u8| Count {
        group: day % 7,
        ..Count::new(
            day.into(),
            [9.0, 7.0, 7.0, 6.0, 6.0, 2.0, 0.0][usize::from(day % 7)]
                * (0.1 * f64::from(day)).exp(),
        )
    };
    let fit =
        Regression::new(&(0..17).map(count).collect::<Vec<_>>(), Family::NegativeBinomial).unwrap();
    assert!((fit.rate() - 0.1).abs() < 1e-12 && fit.overdispersion() == 0.0);
}

#[test]
fn counts_with_no_best_rate_say_why() {
    let refusal =
        |cases: &[f64]| Regression::new(&daily(cases.to_vec()), Family::NegativeBinomial).err();
    assert_eq!(refusal(&[0.0; 5]), Some(FitError::NoCases));
    assert_eq!(refusal(&[1.0, 2.0]), Some(FitError::TooFewPoints(3)));
    assert_eq!(refusal(&[]), Some(FitError::TooFewPoints(3)));
    assert_eq!(refusal(&[0.0, 0.0, 0.0, 4.0]), Some(FitError::OnlyAtOneEnd));
    assert_eq!(refusal(&[4.0, 0.0, 0.0, 0.0]), Some(FitError::OnlyAtOneEnd));
    assert_eq!(refusal(&[0.0, 4.0, 0.0, 0.0]), None);
}

#[test]
fn wild_counts_give_finite_answers_in_order() {
    use rand::{RngExt, SeedableRng};
    let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    for _ in 0..400 {
        let points = random.random_range(3..12);
        let most = random.random_range(0.0..30.0);
        let counts = daily((0..points).map(|_| f64::exp(random.random_range(-2.0..most)).floor()));
        for family in [Family::Poisson, Family::NegativeBinomial] {
            let Ok(fit) = Regression::new(&counts, family) else { continue };
            let lower = fit.bound(-1.96);
            let upper = fit.bound(1.96);
            assert!(fit.rate().is_finite() && fit.standard_error().is_normal(), "{counts:?}");
            assert!(
                lower.is_none_or(|lower| lower < fit.rate())
                    && upper.is_none_or(|upper| upper > fit.rate()),
                "{counts:?}"
            );
        }
    }
}
