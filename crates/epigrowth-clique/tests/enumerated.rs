//! Every result against a sum over all that can happen.

use epigrowth_clique::{Chains, Clique, Member, Pool, Seat};
use epigrowth_lotka_euler::{Argument, Transform};
use epigrowth_profile::{Gamma, Profile, Sir};

/// Each total that a case may have, with its chance.
const TOTALS: [(f64, f64); 2] = [(0.2, 0.7), (1.5, 0.3)];

fn chance(scale: f64) -> f64 {
    TOTALS.iter().map(|(total, weight)| -weight * (-scale * total).exp_m1()).sum()
}

fn member(share: f64, susceptibility: f64, infectivity: f64) -> Member {
    Member { share, susceptibility, infectivity }
}

/// One fixed person, and three who are each of three kinds.
fn mixed() -> Clique {
    let members = vec![member(0.5, 0.6, 1.3), member(0.3, 1.4, 0.5), member(0.2, 0.0, 1.0)];
    Clique::new(vec![
        Pool { count: 1, members: vec![member(1.0, 0.9, 2.0)] },
        Pool { count: 3, members },
    ])
}

/// Who four people are, their totals, and the fewest steps from each to each.
struct World {
    seats: [Seat; 4],
    totals: [f64; 4],
    steps: [[usize; 4]; 4],
    chance: f64,
}

const NEVER: usize = 99;

fn each_world(clique: &Clique, mut visit: impl FnMut(&World)) {
    let edges: Vec<(usize, usize)> =
        (0..16).map(|n| (n / 4, n % 4)).filter(|(a, b)| a != b).collect();
    for graph in 0..1 << edges.len() {
        let has = |edge: usize| graph >> edge & 1 == 1;
        let mut steps = [[NEVER; 4]; 4];
        for (edge, &(from, to)) in edges.iter().enumerate() {
            steps[from][to] = if has(edge) { 1 } else { NEVER };
        }
        for n in 0..64 {
            let [through, from, to] = [n / 16, n / 4 % 4, n % 4];
            steps[from][to] = steps[from][to].min(steps[from][through] + steps[through][to]);
        }
        for people in 0..27 * 16 {
            let seat = |pool, member| Seat { pool, member };
            let seats =
                [seat(0, 0), seat(1, people % 3), seat(1, people / 3 % 3), seat(1, people / 9 % 3)];
            let atoms = [0, 1, 2, 3].map(|index| TOTALS[(people / 27) >> index & 1]);
            let members = seats.map(|seat| clique.member(seat));
            let mut chance: f64 =
                (0..4).map(|index| members[index].share * atoms[index].1).product();
            for (edge, &(from, to)) in edges.iter().enumerate() {
                let escape =
                    (-atoms[from].0 * members[from].infectivity * members[to].susceptibility).exp();
                chance *= if has(edge) { 1.0 - escape } else { escape };
            }
            visit(&World { seats, totals: atoms.map(|(total, _)| total), steps, chance });
        }
    }
}

#[test]
fn generations_exposures_and_leaders_are_those_of_every_graph() {
    let clique = mixed();
    let outside = |seat: Seat| [0.3, 0.05, 0.0][seat.member] + 0.2 * f64::from(seat.pool == 0);
    let starts_outside = |seat: Seat, total: f64| (0.1 + 0.2 * seat.member as f64) * total / 1.5;
    let [case, target] = [0, 1].map(|member| Seat { pool: 1, member });

    let mut generations = [0.0; 3];
    let mut exposure = 0.0;
    let mut outbreak = 0.0;
    each_world(&clique, |World { seats, totals, steps, chance }| {
        if seats[1] == case && seats[2] == target && steps[1][2] < NEVER {
            generations[steps[1][2] - 1] += chance / (0.5 * 0.3);
        }
        if seats[1] == target {
            let sources = [0, 2, 3].into_iter().filter(|&from| steps[from][1] < NEVER);
            exposure += chance / 0.3
                * (1.0 - sources.map(|from| 1.0 - outside(seats[from])).product::<f64>());
        }
        let infected = (1..4).filter(|&to| steps[0][to] < NEVER);
        outbreak += chance
            * (1.0
                - infected.map(|to| 1.0 - starts_outside(seats[to], totals[to])).product::<f64>());
    });

    let found = clique.generations(&mut |scale| Ok(chance(scale))).unwrap();
    for (found, wanted) in found[clique.pair(case, target)].iter().zip(generations) {
        assert!((found / wanted - 1.0).abs() < 1e-10, "{found} {wanted}");
    }
    let exposures = clique.exposures(&mut |scale| Ok(chance(scale)), outside).unwrap();
    assert!((exposures[2] / exposure - 1.0).abs() < 1e-10);
    let leaders = clique.leaders(0, |seat, sum| {
        let stays_clear = |total: f64| {
            (1.0 - starts_outside(seat, total))
                * (-total * clique.member(seat).infectivity * sum).exp()
        };
        TOTALS.iter().map(|&(total, weight)| weight * (1.0 - stays_clear(total))).sum()
    });
    let found: f64 = leaders.iter().map(|(sum, weight)| weight * chance(2.0 * sum)).sum();
    assert!((found / outbreak - 1.0).abs() < 1e-10);
}

/// The chain follows an outbreak forward in time, and the generations follow it backward.
#[test]
fn the_chain_and_the_generations_agree_to_twelve_digits_in_large_cliques() {
    let profile = Sir::new(1.0, Gamma::exponential_from_mean(1.0).unwrap()).unwrap();
    let plain = |count| Clique::new(vec![Pool { count, members: vec![Member::PLAIN] }]);
    for clique in [mixed(), plain(40), plain(100)] {
        for scale in [1e-9, 0.02, 0.1, 30.0] {
            let chance = |multiple: f64| scale * multiple / (1.0 + scale * multiple);
            let generations = clique.generations(&mut |multiple| Ok(chance(multiple))).unwrap();
            let pair = clique.pair(
                Seat { pool: 0, member: 0 },
                clique.seats().nth(1).unwrap_or(Seat { pool: 0, member: 0 }),
            );
            let chains = Chains::new(&clique, &profile.phases().unwrap(), scale);
            let by_chain =
                chains.transform(&clique, pair).unwrap().at(Argument::ZERO).unwrap().value();
            let ever: f64 = generations[pair].iter().sum();
            assert!(
                (ever / by_chain - 1.0).abs() < 1e-12,
                "{} at {scale}: {ever} {by_chain}",
                clique.size()
            );
        }
    }
}

#[test]
fn interpolated_susceptibilities_match_the_mean_over_compositions() {
    let kinds: Vec<Member> =
        (0..6).map(|kind| member(1.0 / 6.0, 0.3 + 0.2 * f64::from(kind), 1.0)).collect();
    let first = Seat { pool: 0, member: 0 };
    let ever = |clique: &Clique| -> f64 {
        let generations = clique.generations(&mut |scale| Ok(chance(0.5 * scale))).unwrap();
        generations[clique.pair(first, first)].iter().sum()
    };
    let whole = Clique::new(vec![Pool { count: 8, members: kinds.clone() }]);

    // Beside the pair are six others, whose counts are the digits of a number.
    let factorial = |count: usize| (1..=count).product::<usize>() as f64;
    let mut mean = 0.0;
    for number in 0..7_usize.pow(6) {
        let mut counts = [0, 1, 2, 3, 4, 5].map(|digit| number / 7_usize.pow(digit) % 7);
        if counts.iter().sum::<usize>() == 6 {
            let ways = factorial(6) / counts.map(factorial).iter().product::<f64>();
            counts[0] += 2;
            let pool = |(count, kind): (usize, &Member)| Pool {
                count,
                members: vec![Member { share: 1.0, ..*kind }],
            };
            let pools = counts.into_iter().zip(&kinds).map(pool).filter(|pool| pool.count > 0);
            mean += ways / 6.0_f64.powi(6) * ever(&Clique::new(pools.collect()));
        }
    }
    let error = (ever(&whole) - mean).abs();
    // No interpolated clique is said to be better than this.
    assert!(error < 1e-6, "{error}");
    assert!(error < 2.0 * (ever(&whole.neighbour().unwrap()) - ever(&whole)).abs());
}
