//! Fitted households, against the margins of those that they were fitted to.

use epigrowth_clique::Margins;

const GROUPS: usize = 12;

/// The people of each group, and then their housemates in each, counted member by member.
fn count(households: &[(Vec<usize>, f64)]) -> (Vec<f64>, Vec<Vec<f64>>) {
    let (mut people, mut pairs) = (vec![0.0; GROUPS], vec![vec![0.0; GROUPS]; GROUPS]);
    for (members, weight) in households {
        for &own in members {
            people[own] += weight;
            members.iter().for_each(|&other| pairs[own][other] += weight);
            pairs[own][own] -= weight;
        }
    }
    (people, pairs)
}

/// Singles, couples of like ages, and families whose children are five groups younger.
fn town() -> Vec<(Vec<usize>, f64)> {
    let mut households = Vec::new();
    for adult in 3..GROUPS {
        let partner = (adult + 1).min(GROUPS - 1);
        households.extend([
            (vec![adult], 3.0),
            (vec![adult, adult], 2.0),
            (vec![adult, partner], 1.5),
        ]);
        for children in (1..5).filter(|_| (5..8).contains(&adult)) {
            let members = (0..children).map(|child| adult - 5 + child % 2).chain([adult, partner]);
            households.push((members.collect(), 4.0 / children as f64));
        }
    }
    households
}

fn margins(households: &[(Vec<usize>, f64)]) -> Margins {
    let (people, pairs) = count(households);
    let with = |size| {
        households.iter().filter(|(own, _)| own.len() == size).map(|(_, weight)| weight).sum()
    };
    let contacts = pairs
        .iter()
        .zip(&people)
        .map(|(row, people)| row.iter().map(|pairs| pairs / people).collect());
    Margins {
        sizes: (1..=6).map(|size| (size, with(size))).collect(),
        contacts: contacts.collect(),
        people,
        are_adults: (0..GROUPS).map(|group| group >= 3).collect(),
    }
}

#[test]
fn margins_that_can_be_met_are_met() {
    let wanted = margins(&town());
    let fitted = wanted.compositions().unwrap();
    let found = margins(&fitted.households);
    assert!(fitted.households.iter().all(|(members, _)| members.iter().any(|&group| group >= 3)));
    assert!(
        found
            .sizes
            .iter()
            .zip(&wanted.sizes)
            .all(|(one, other)| (one.1 / other.1 - 1.0).abs() < 1e-8)
    );
    assert!(
        found
            .people
            .iter()
            .zip(&wanted.people)
            .all(|(one, other)| (one / other - 1.0).abs() < 1e-6)
    );
    let [found, wanted] =
        [&fitted.households, &town()].map(|households| count(households).1.concat());
    let missed = found.iter().zip(&wanted).map(|(one, other)| (one - other).abs()).sum::<f64>()
        / (2.0 * wanted.iter().sum::<f64>());
    assert!(missed < 0.02 && (missed - fitted.mismatch).abs() < 1e-6, "{missed}");
}

#[test]
fn more_households_than_adults_cannot_be_filled() {
    let mut margins = margins(&town());
    margins.people[0] *= 100.0;
    assert!(margins.compositions().is_none());
}
