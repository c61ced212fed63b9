//! How a large random network is used up, by the number infected so far.
//!
//! Let θ be the chance that an edge has not yet brought infection, and G the generating function of
//! the degrees. A share G(θ) is susceptible. A new case has G''(θ) / G'(θ) onward edges, in effect,
//! and a share G'(θ) / G'(1) of edges leads to someone susceptible.

use std::iter::successors;

use epigrowth_graph::Graph;
use epigrowth_numerics::bisect;

/// How the susceptible people of a large random network are used up, early in an epidemic.
///
/// It says how many cases the early phase has, and how many of each case's contacts are wasted.
#[derive(Clone, Debug)]
pub struct Depletion {
    pub(crate) people: f64,
    /// Degrees with their probabilities. There are none under homogeneous mixing.
    pub(crate) degrees: Vec<(f64, f64)>,
    /// The edges of a seed.
    pub(crate) mean_degree: f64,
    /// From nobody infected to the end of the early phase.
    trajectory: Vec<State>,
}

/// One moment of the trajectory.
#[derive(Clone, Copy, Debug)]
pub(crate) struct State {
    pub(crate) infected: f64,
    pub(crate) theta: f64,
    pub(crate) onward_edges: f64,
    /// The share of contacts that find someone susceptible.
    pub(crate) open: f64,
}

const STEPS: u32 = 48;

impl Depletion {
    /// The depletion among `people` with these `degrees`, until a share `used_up` of contacts is wasted.
    ///
    /// The degrees rise, each with its probability. Without them, mixing is homogeneous.
    pub fn new(people: u32, degrees: Option<&[(u32, f64)]>, used_up: f64) -> Self {
        let degrees = degrees.map(summarised).unwrap_or_default();
        let mean_degree = degrees.iter().map(|(degree, share)| degree * share).reduce(|a, b| a + b);
        let mut this = Self {
            people: people.into(),
            degrees,
            mean_degree: mean_degree.unwrap_or(1.0),
            trajectory: Vec::new(),
        };
        // Bisect for the 1 - θ at which the phase ends.
        let [_, high] =
            bisect([0.0, 0.5], 30, |middle| this.state(1.0 - middle).open < 1.0 - used_up);
        // Hubs go first, so the steps are finest at the start.
        let theta = |step| 1.0 - high * (f64::from(step) / f64::from(STEPS)).powi(3);
        this.trajectory = (0..=STEPS).map(|step| this.state(theta(step))).collect();
        this
    }

    /// The depletion among the nodes of a graph, if its edges were paired at random.
    pub fn of_graph(graph: &Graph, used_up: f64) -> Self {
        let share = |(degree, count)| (degree as u32, count as f64 / graph.nodes() as f64);
        let degrees: Vec<_> = graph.degree_counts().into_iter().map(share).collect();
        Self::new(graph.nodes() as u32, Some(&degrees), used_up)
    }

    fn state(&self, theta: f64) -> State {
        if self.degrees.is_empty() {
            return State { infected: 1.0 - theta, theta, onward_edges: 1.0, open: theta };
        }
        let infected = self.mean_of(|d| -(d * theta.ln()).exp_m1());
        let first = self.derivative(1, theta);
        let second = self.derivative(2, theta);
        State { infected, theta, onward_edges: second / first, open: first / self.mean_degree }
    }

    fn mean_of(&self, term: impl Fn(f64) -> f64) -> f64 {
        self.degrees.iter().map(|&(degree, probability)| probability * term(degree)).sum()
    }

    /// The derivative of this `order` of the degrees' generating function G, at `theta`.
    fn derivative(&self, order: u32, theta: f64) -> f64 {
        let falling = |d: f64| (0..order).map(|k| d - f64::from(k)).product::<f64>();
        self.mean_of(|d| falling(d) * theta.powf(d - f64::from(order)))
    }

    /// The mean number of an early case's onward edges, or 1 with no network.
    pub fn excess_degree(&self) -> f64 {
        self.trajectory[0].onward_edges
    }

    /// The mean number of ordered pairs among an early case's onward edges, or 1 with no network.
    pub fn onward_pairs(&self) -> f64 {
        if self.degrees.is_empty() { 1.0 } else { self.derivative(3, 1.0) / self.mean_degree }
    }

    /// How many cases the early phase has, with its `seeds`.
    pub fn early_cases(&self, seeds: usize) -> usize {
        let share = self.trajectory[STEPS as usize].infected;
        seeds + (share * (self.people - seeds as f64)) as usize
    }

    /// The state that each case in turn finds. Seeds are taken at random, and use no edge up.
    pub(crate) fn states(&self, seeds: usize) -> impl Iterator<Item = State> {
        let others = (self.people - seeds as f64).max(1.0);
        let mut step = 1;
        (0_usize..).map(move |rank| {
            let infected = rank.saturating_sub(seeds) as f64 / others;
            while step < STEPS as usize && self.trajectory[step].infected < infected {
                step += 1;
            }
            let from = self.trajectory[step - 1];
            let to = self.trajectory[step];
            let share = (infected - from.infected) / (to.infected - from.infected).max(1e-300);
            let between = |from: f64, to: f64| from + share * (to - from);
            State {
                infected,
                theta: between(from.theta, to.theta),
                onward_edges: between(from.onward_edges, to.onward_edges),
                open: between(from.open, to.open) * others / self.people,
            }
        })
    }

    /// The relative error in the onward edges of the cases up to `theta`, from one graph to another.
    ///
    /// Hubs that a graph has with less than this `chance` are left out.
    pub(crate) fn sampling_error(&self, theta: f64, chance: f64) -> f64 {
        let largest = self.largest_hub(0.0, 1, chance);
        let reached = |d: f64| if d <= largest { 1.0 - theta.powf(d) } else { 0.0 };
        let edges = self.mean_of(|d| reached(d) * (d - 1.0));
        let mean = edges / self.mean_of(reached);
        let variance = self.mean_of(|d| (reached(d) * (d - 1.0 - mean)).powi(2));
        if edges > 0.0 { (variance / self.people).sqrt() / edges } else { 0.0 }
    }

    /// About what share of the cases' onward edges are self-loops or repeats, which simulators treat differently.
    pub(crate) fn repeats(&self, theta: f64) -> f64 {
        let first = self.derivative(1, theta);
        let second = self.derivative(2, theta);
        let third = self.derivative(3, theta);
        let share = (third + 2.0 * second) / (self.people * first * self.mean_degree);
        if second > 0.0 { share.min(1.0) } else { 0.0 }
    }

    /// The degree that, with this `chance`, some case up to `theta` in one of `runs` exceeds.
    pub(crate) fn largest_hub(&self, theta: f64, runs: usize, chance: f64) -> f64 {
        let mut above = 0.0;
        let is_likely = |&&(degree, probability): &&(f64, f64)| {
            above += runs as f64 * self.people * probability * (1.0 - theta.powf(degree));
            above > chance
        };
        self.degrees.iter().rev().find(is_likely).map_or(0.0, |&(degree, _)| degree)
    }
}

/// Merges degrees that lie within 2% of each other, keeping their first two moments.
fn summarised(mut degrees: &[(u32, f64)]) -> Vec<(f64, f64)> {
    let groups = successors(Some(&degrees[..0]), |_| {
        let &(min, _) = degrees.first()?;
        degrees.split_off(..degrees.partition_point(|&(degree, _)| degree - min <= min / 50))
    });
    let merged = groups.map(|group| {
        let moment = |power| group.iter().map(|&(d, p)| p * f64::from(d).powi(power)).sum::<f64>();
        let degree = if let [(only, _)] = group { f64::from(*only) } else { moment(2) / moment(1) };
        (degree, moment(1) / degree)
    });
    merged.filter(|&(_, probability)| probability > 0.0).collect()
}

#[test]
fn on_a_regular_graph_it_follows_the_closed_form() {
    let depletion = Depletion::new(1_000_000, Some(&[(3, 1.0)]), 0.19);
    assert!(depletion.early_cases(0).abs_diff(271_000) < 2);
    let state = depletion.states(0).nth(200_000).unwrap();
    let theta = 0.8_f64.cbrt();
    assert!((state.open - theta * theta).abs() < 1e-4);
    assert!((state.onward_edges - 2.0 / theta).abs() < 1e-4);
}
