//! Markov models against their differential equations, by Runge and Kutta's method.

use std::sync::Arc;

use epigrowth_curve::EpidemicCurve;
use epigrowth_phase_type::{Compartments, State};
use epigrowth_profile::{Latent, Onset, Profile, Sir};
use epigrowth_system::{
    Calendar, Code, Group, Imports, Intervention, Isolation, Layer, Pattern, Period, Population,
    StrengthSeries, System, Vaccination,
};

use crate::{
    FOR_GOOD, assert_close, curve, degrees, entry, gamma, homogeneous, on_network, scheduled,
    strength, try_curve,
};

/// States in a series, on edges with the tests' degrees and on a casual layer.
#[derive(Clone)]
struct Markov {
    /// The rate of contacts in each state, and that of leaving it.
    states: Vec<(f64, f64)>,
    sizes: Vec<f64>,
    has_edges: bool,
    casual: Vec<Vec<f64>>,
    seeds: f64,
    /// The strengths of the edges and of the casual layer.
    strengths: fn(f64) -> [f64; 2],
    /// The share of a group whom no rollout has protected.
    unprotected: fn(usize, f64) -> f64,
    imports: fn(f64) -> f64,
    /// The state whose start begins a delay to isolation with a mean of 3, and the coverage when that ends.
    isolation: (usize, fn(f64) -> f64),
}

impl Markov {
    fn new(states: &[(f64, f64)], has_edges: bool, seeds: f64) -> Self {
        Self {
            states: states.to_vec(),
            sizes: vec![1.0],
            has_edges,
            casual: vec![vec![f64::from(!has_edges)]],
            seeds,
            strengths: |_| [1.0; 2],
            unprotected: |_, _| 1.0,
            imports: |_| 0.0,
            isolation: (0, |_| 0.0),
        }
    }

    /// The first unknown is the chance that an edge has transmitted. Then come blocks for the open edges, and for each
    /// group: the share infected, the hazard apart from edges, and the cases in each state before and after their delay.
    ///
    /// Whatever jumps is taken at the `middle` of a step.
    fn slopes(&self, time: f64, middle: f64, x: &[f64]) -> Vec<f64> {
        let block = 2 + 2 * self.states.len();
        let at = |index: usize| &x[1 + index * block..][..block];
        let contacts = |own: &[f64]| -> f64 {
            self.states
                .iter()
                .zip(own[2..].chunks(2))
                .map(|(state, cases)| state.0 * (cases[0] + cases[1]))
                .sum()
        };
        let course = |own: &[f64], mut entering: [f64; 2], using_up: f64, hazard: f64| {
            let mut slopes = vec![entering[0], hazard];
            for (index, (&(rate, leaving), cases)) in
                self.states.iter().zip(own[2..].chunks(2)).enumerate()
            {
                let ending = if index >= self.isolation.0 { cases[0] / 3.0 } else { 0.0 };
                let losing = leaving + using_up * rate;
                slopes.push(entering[0] - losing * cases[0] - ending);
                slopes.push(
                    entering[1] - losing * cases[1] + ending * (1.0 - self.isolation.1(middle)),
                );
                entering = [leaving * cases[0], leaving * cases[1]];
            }
            slopes
        };
        let [on_edges, casually] = (self.strengths)(middle);
        let transmitting = f64::from(self.has_edges) * on_edges * contacts(at(0));
        let mut to_edges = 0.0;
        let mut groups = Vec::new();
        for (group, size) in self.sizes.iter().enumerate() {
            let others = self.casual[group]
                .iter()
                .enumerate()
                .map(|(other, count)| count * contacts(at(1 + other)));
            let hazard = casually * others.sum::<f64>() + (self.imports)(middle);
            // The generating function of the degrees is (1 + 3x) to the power -2, and that of the other edges to -3.
            let infected = |power: f64| {
                let escape = (1.0 - self.seeds)
                    * (-at(1 + group)[1]).exp()
                    * (1.0 + 3.0 * x[0]).powf(-power);
                let inside = time + 1e-10 * (middle - time);
                (self.unprotected)(group, inside)
                    * escape
                    * (hazard + power * 3.0 * transmitting / (1.0 + 3.0 * x[0]))
            };
            to_edges += size * infected(3.0);
            groups.extend(course(at(1 + group), [infected(2.0), 0.0], 0.0, hazard));
        }
        [vec![transmitting], course(at(0), [to_edges, 0.0], on_edges, 0.0), groups].concat()
    }

    /// Asserts four digits of each group's incidence and cumulative share, however small, on each day up to `until`.
    #[track_caller]
    fn assert_follows(&self, curve: &EpidemicCurve, until: u32) {
        const PARTS: u32 = 32;
        let block = 2 + 2 * self.states.len();
        let mut x = vec![0.0; 1 + block * (1 + self.sizes.len())];
        x[1..].chunks_mut(block).for_each(|own| [own[0], own[2]] = [self.seeds; 2]);
        let step = 1.0 / f64::from(PARTS);
        let peak = curve.everyone.peak.unwrap().incidence;
        let mut highest: f64 = 0.0;
        for count in 0..=until * PARTS {
            let time = f64::from(count) * step;
            let slopes = |later: f64, along: &[f64]| {
                let moved: Vec<f64> =
                    x.iter().zip(along).map(|(x, along)| x + later * along).collect();
                self.slopes(time + later, time + step / 2.0, &moved)
            };
            let first = slopes(0.0, &x);
            highest = highest.max(
                self.sizes
                    .iter()
                    .enumerate()
                    .map(|(group, size)| size * first[1 + block * (1 + group)])
                    .sum(),
            );
            for group in (0..self.sizes.len()).filter(|_| count % PARTS == 0) {
                let point =
                    curve.groups.get(group).map_or(&curve.everyone, |(_, wave)| wave).at(time);
                let index = 1 + block * (1 + group);
                assert_close(point.cumulative, x[index], 1e-4);
                let error = (point.incidence.unwrap() - first[index]).abs();
                assert!(
                    error <= 1e-4 * peak
                        && error
                            <= 5e-4 * first[index]
                                + 1e-6 * f64::from(time < 3.0) * x[index]
                                + 1e-30,
                    "{point:?} against {:e} at {time}",
                    first[index]
                );
            }
            let second = slopes(step / 2.0, &first);
            let third = slopes(step / 2.0, &second);
            let fourth = slopes(step, &third);
            for (index, x) in x.iter_mut().enumerate() {
                *x += step / 6.0
                    * (first[index] + 2.0 * second[index] + 2.0 * third[index] + fourth[index]);
            }
        }
        assert!(peak > highest * (1.0 - 1e-4) && peak < highest * 1.02, "{peak} against {highest}");
    }
}

fn during(time: f64, from: f64, until: f64, value: f64, otherwise: f64) -> f64 {
    if (from..until).contains(&time) { value } else { otherwise }
}

fn sir(rate: f64) -> Sir {
    Sir::new(rate, gamma(1.0, 4.0)).unwrap()
}

fn importing(system: System, from: f64, until: f64) -> System {
    let imports = Some(Imports { period: Period { from, until }, rate: 20.0 });
    System {
        calendar: Some(Calendar { people: Some(1e6), imports, ..Calendar::default() }.into()),
        ..system
    }
}

#[test]
fn an_epidemic_returns_from_a_billionth_of_its_incidence() {
    let system = scheduled(&homogeneous(sir(0.5)), [entry(12.0, 120.0, strength(0.1))]);
    let curve = curve(&system, 1e-4);
    let incidence = |time| curve.everyone.at(time).incidence.unwrap();
    assert!(incidence(119.0) < 1e-9 * incidence(11.0) && curve.everyone.final_size > 0.79);
    let strengths = |time| [during(time, 12.0, 120.0, 0.1, 1.0); 2];
    Markov { strengths, ..Markov::new(&[(0.5, 0.25)], false, 1e-4) }.assert_follows(&curve, 290);
}

#[test]
fn a_return_from_the_far_tail_of_a_delay_is_not_vouched_for() {
    let system = scheduled(&homogeneous(sir(0.5)), [entry(12.0, 125.0, strength(0.0))]);
    let curve = try_curve(&system, 1e-4, None).unwrap();
    assert!(
        curve.everyone.final_size > 0.79
            && curve.notes.iter().any(|note| note.kind() == Code::FewerDigits)
    );
}

#[test]
fn a_peak_may_lie_on_either_side_of_a_jump() {
    let peak = |from, factor| {
        let curve = curve(
            &scheduled(&on_network(sir(0.08)), [entry(from, FOR_GOOD, strength(factor))]),
            1e-3,
        );
        (curve.everyone.peak.unwrap(), curve.everyone)
    };
    let (before, wave) = peak(9.3, 0.2);
    assert_eq!(before.time, 9.3);
    assert_close(before.incidence, wave.at(9.3).incidence.unwrap() / 0.2, 1e-4);
    let (after, wave) = peak(21.7, 3.0);
    assert_eq!(after.time, 21.7);
    assert_close(after.incidence, 3.0 * wave.at(21.7 - 1e-8).incidence.unwrap(), 1e-4);
}

#[test]
fn edges_that_a_lockdown_spared_transmit_after_it() {
    let schedule = [entry(8.0, 30.0, strength(0.0)), entry(50.0, 60.0, strength(1.8))];
    let strengths = |time| [during(time, 8.0, 30.0, 0.0, during(time, 50.0, 60.0, 1.8, 1.0)); 2];
    let curve = curve(&scheduled(&on_network(sir(0.08)), schedule), 1e-3);
    Markov { strengths, ..Markov::new(&[(0.08, 0.25)], true, 1e-3) }.assert_follows(&curve, 110);
}

#[test]
fn cases_who_never_recover_use_their_edges_up() {
    let system = on_network(Compartments::new([State::new("I").rate(0.05)]).unwrap());
    let curve = curve(&scheduled(&system, [entry(8.0, 30.0, strength(0.0))]), 1e-3);
    let strengths = |time| [during(time, 8.0, 30.0, 0.0, 1.0); 2];
    Markov { strengths, ..Markov::new(&[(0.05, 0.0)], true, 1e-3) }.assert_follows(&curve, 110);
}

#[test]
fn a_strength_may_change_every_day() {
    let daily = |time: f64| [0.55 + 0.4 * (0.7 * time.floor().min(149.0)).sin(); 2];
    let mut mobility = entry(0.0, FOR_GOOD, Intervention::default());
    let steps = (0..150).map(f64::from).map(|day| (day, daily(day)[0])).collect();
    mobility.series.push(StrengthSeries { layer: None, steps });
    let curve =
        curve(&scheduled(&on_network(Latent::new(gamma(1.0, 2.0), sir(0.1))), [mobility]), 1e-4);
    Markov { strengths: daily, ..Markov::new(&[(0.0, 0.5), (0.1, 0.25)], true, 1e-4) }
        .assert_follows(&curve, 160);
}

#[test]
fn imports_that_never_end_need_an_end() {
    let system = importing(homogeneous(sir(0.2)), 5.0, FOR_GOOD);
    assert!(try_curve(&system, 0.0, None).unwrap_err().to_string().contains("until"));
    let curve = try_curve(&system, 0.0, Some(80.0)).unwrap();
    let imports = |time| during(time, 5.0, FOR_GOOD, 2e-5, 0.0);
    Markov { imports, ..Markov::new(&[(0.2, 0.25)], false, 0.0) }.assert_follows(&curve, 80);
    assert_eq!(curve.everyone.final_size, curve.everyone.at(80.0).cumulative);
    assert!(curve.notes.iter().any(|note| note.kind() == Code::UpToTheEnd));
}

/// Two ages on two layers, with imports, a lockdown, two rollouts, and isolation from the start of one state.
fn follows_with_every_measure(
    profile: impl Profile + 'static,
    states: &[(f64, f64)],
    after: Onset,
    state: usize,
) {
    let casual = vec![vec![2.0, 1.5], vec![0.5, 1.0]];
    let layers = [
        Layer::edges("close", Pattern::degrees(degrees())),
        Layer::casual("out", Pattern::matrix(casual.clone())),
    ];
    let population =
        Population::new([Group::new("child"), Group::new("adult").size(3.0)], layers).unwrap();
    let measures = Intervention::default;
    let schedule = [
        entry(20.0, 45.0, measures().strength_on("close", 0.5).strength_on("out", 0.2)),
        entry(15.0, FOR_GOOD, measures().vaccination(Vaccination::by_group([("child", 0.2)]))),
        entry(
            25.0,
            65.0,
            measures().vaccination(Vaccination::by_group([("adult", 0.5)]).efficacy(0.8)),
        ),
        entry(
            10.0,
            55.0,
            measures().isolation(Isolation::new(gamma(1.0, 3.0)).coverage(0.6).after(after)),
        ),
    ];
    let system = importing(System::new(population, Arc::new(profile)), 2.0, 30.0);
    let markov = Markov {
        sizes: vec![0.25, 0.75],
        casual,
        strengths: |time| [0.5, 0.2].map(|factor| during(time, 20.0, 45.0, factor, 1.0)),
        unprotected: |group, time| {
            [during(time, 15.0, FOR_GOOD, 0.8, 1.0), 1.0 - 0.01 * (time - 25.0).clamp(0.0, 40.0)]
                [group]
        },
        imports: |time| during(time, 2.0, 30.0, 2e-5, 0.0),
        isolation: (state, |time| during(time, 10.0, 55.0, 0.6, 0.0)),
        ..Markov::new(states, true, 1e-5)
    };
    markov.assert_follows(&curve(&scheduled(&system, schedule), 1e-5), 140);
}

#[test]
fn sir_follows_with_every_measure() {
    follows_with_every_measure(sir(0.08), &[(0.08, 0.25)], Onset::Infection, 0);
}

#[test]
fn seir_follows_with_every_measure() {
    for (after, state) in [(Onset::Latent, 1), (Onset::Infection, 0)] {
        follows_with_every_measure(
            Latent::new(gamma(1.0, 2.0), sir(0.1)),
            &[(0.0, 0.5), (0.1, 0.25)],
            after,
            state,
        );
    }
}

#[test]
fn compartments_follow_with_isolation_from_any_state() {
    for (name, state) in [("P", 1), ("I", 2)] {
        let states = [
            State::new("E").to("P", 0.5),
            State::new("P").rate(0.12).to("I", 0.8),
            State::new("I").rate(0.08).recovery(0.3),
        ];
        let rates = [(0.0, 0.5), (0.12, 0.8), (0.08, 0.3)];
        follows_with_every_measure(
            Compartments::new(states).unwrap(),
            &rates,
            Onset::Stage(name.into()),
            state,
        );
    }
}
