//! Any valid model can be calibrated back to its own results, and any bound that a refusal states is true.
//!
//! The models are random, from a fixed seed. `PROPTEST_CASES` sets how many there are.

use epigrowth::{Error, Solution};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

/// Numbers between 0 and 1, which decide a model.
struct Dice(std::vec::IntoIter<f64>);

impl Dice {
    fn roll(&mut self) -> f64 {
        self.0.next().unwrap()
    }

    fn chance(&mut self, chance: f64) -> bool {
        self.roll() < chance
    }

    fn below(&mut self, count: usize) -> usize {
        (self.roll() * count as f64) as usize
    }

    /// A number that is uniform in its logarithm.
    fn between(&mut self, low: f64, high: f64) -> f64 {
        low * (high / low).powf(self.roll())
    }

    fn delay(&mut self) -> Value {
        let mean = self.between(1.0, 8.0);
        let sd = mean * self.between(0.25, 1.1);
        match self.below(6) {
            0 => json!({"kind": "exponential", "mean": mean}),
            1 => json!({"kind": "gamma", "mean": mean, "shape": 2}),
            2 => json!({"kind": "gamma", "mean": mean, "sd": sd}),
            3 => json!({"kind": "weibull", "mean": mean, "sd": sd.min(0.9 * mean)}),
            4 => json!({"kind": "lognormal", "mean": mean, "sd": sd / 2.0}),
            _ => json!({"kind": "uniform", "min": mean / 2.0, "max": 1.5 * mean}),
        }
    }

    fn degrees(&mut self, mean: f64) -> Value {
        match self.below(3) {
            0 => json!({"kind": "poisson", "mean": mean}),
            1 => json!({"kind": "regular", "degree": mean.ceil() + 1.0}),
            _ => {
                json!({"kind": "negative-binomial", "mean": mean, "dispersion": self.between(0.5, 5.0)})
            }
        }
    }

    /// A profile whose infectivity is `rate`, and which is sampled only if it `may_be_sampled`.
    fn profile(&mut self, may_be_sampled: bool) -> impl Fn(f64) -> Value + use<> {
        let (first, second) = (self.delay(), self.delay());
        let kind = self.below(if may_be_sampled { 6 } else { 5 });
        let ratio = self.between(0.2, 3.0);
        move |rate| match kind {
            0 => json!({"kind": "time-varying", "timing": first, "total": 4.0 * rate}),
            1 => {
                json!({"kind": "time-varying", "timing": first, "total": 4.0 * rate, "dispersion": 2.0 * ratio})
            }
            2 => json!({"kind": "sir", "period": first, "rate": rate}),
            3 => json!({"kind": "stages", "stages": [
                {"name": "early", "duration": first, "rate": rate / 2.0},
                {"name": "late", "duration": second, "rate": ratio * rate / 2.0},
            ]}),
            4 => json!({"kind": "compartments", "states": [
                {"name": "E", "to": {"I": ratio}},
                {"name": "I", "rate": rate, "recovery": 0.25},
            ]}),
            _ => json!({
                "kind": "formula",
                "rate": format!("{rate} * height * t * exp(1 - t / peak) / peak"),
                "until": "8 * peak",
                "random": {
                    "peak": {"kind": "uniform", "min": 1, "max": 1.0 + ratio},
                    "height": {"kind": "gamma", "mean": 1, "sd": 0.3},
                },
            }),
        }
    }

    fn layer(&mut self, index: usize, has_groups: bool) -> Value {
        let mean = self.between(1.0, 6.0);
        let kind = self.below(7);
        let mut layer = match kind {
            0 if has_groups => json!({"kind": "casual", "contacts": [[mean, 1.0], [0.7, 2.0]]}),
            0 => json!({"kind": "casual", "contacts": mean}),
            1 => json!({"kind": "casual", "degrees": self.degrees(mean)}),
            2 => {
                json!({"kind": "edges", "degrees": self.degrees(mean), "turnover": self.between(0.02, 2.0)})
            }
            3 | 4 => json!({"kind": "edges", "degrees": self.degrees(mean)}),
            // Households alone cannot sustain an epidemic.
            5 if index > 0 => {
                json!({"kind": "households", "sizes": [1, 2, 4], "weights": [3, mean, 2]})
            }
            _ => {
                json!({"kind": "cliques", "size": 2 + self.below(4), "memberships": self.degrees(mean / 2.0)})
            }
        };
        layer["name"] = format!("layer {index}").into();
        if index > 0 && kind >= 3 && self.chance(0.5) {
            layer["secondary_attack_rate"] = self.between(0.05, 0.5).into();
        } else {
            layer["strength"] = self.between(0.4, 2.0).into();
        }
        layer
    }

    /// A model, and the same with its infectivity changed, for calibration to find again.
    fn models(&mut self) -> [Value; 2] {
        let mut model = json!({});
        let has_groups = self.chance(0.35);
        if has_groups {
            model["groups"] = json!([
                {"name": "young", "size": self.between(0.2, 2.0), "susceptibility": self.between(0.4, 1.5)},
                {"name": "old", "size": 1, "infectivity": self.between(0.5, 2.0)},
            ]);
        }
        match self.below(8) {
            0 => {}
            1 => model["network"] = self.degrees(4.0),
            count => {
                model["layers"] =
                    (0..count / 2).map(|index| self.layer(index, has_groups)).collect()
            }
        }
        if self.chance(0.15) {
            model["time_step"] = 1.into();
        }
        let may_be_sampled = self.chance(0.4);
        let profile = self.profile(may_be_sampled);
        let rate = self.between(0.015, 0.3);
        [rate, rate * self.between(0.05, 20.0)].map(|rate| {
            let mut model = model.clone();
            model["profile"] = profile(rate);
            model
        })
    }
}

fn solved(model: &Value) -> Result<Solution, Error> {
    epigrowth_io::parse_model("model.json", model.to_string().as_bytes())?.build()?.solve()
}

fn calibrated(model: &Value, targets: &Value) -> Result<Solution, Error> {
    let mut model = model.clone();
    model["calibrate"] = targets.clone();
    solved(&model)
}

/// The result that the target with this key is about, and its standard error.
fn result(solution: &Solution, key: &str) -> Option<(f64, f64)> {
    let name = match key.strip_prefix("homogeneous_") {
        Some(key) => format!("homogeneous.{key}"),
        None => format!("network.{key}"),
    };
    let quantity = solution.own(name.parse().unwrap());
    Some((solution.value(quantity)?, solution.standard_error(quantity).unwrap_or(0.0)))
}

const INFECTIVITY: [&str; 6] = [
    "r0",
    "growth_rate",
    "doubling_time",
    "transmissibility",
    "homogeneous_r0",
    "homogeneous_growth_rate",
];
const TIME: [&str; 2] = ["generation_time", "homogeneous_generation_time"];

/// Every set of targets that the model with this solution allows. A sampled model, which is slow, gets a few.
fn targets(model: &Value, truth: &Solution, dice: &mut Dice) -> Vec<Value> {
    let observed = |key: &'static str| Some((key, result(truth, key)?.0));
    // A transmissibility with layers may pass 1, which no target can.
    let is_allowed = |&(key, value): &(&str, f64)| key != "transmissibility" || value < 1.0;
    let infectivities = INFECTIVITY.into_iter().filter_map(observed).filter(is_allowed);
    let times = TIME.into_iter().filter(|_| model["time_step"].is_null()).filter_map(observed);
    let with_each_time = |first| {
        [None].into_iter().chain(times.clone().map(Some)).map(move |time| [Some(first), time])
    };
    let sets = infectivities
        .flat_map(with_each_time)
        .filter(|_| truth.sampled.is_none() || dice.chance(0.25));
    sets.map(|set| set.into_iter().flatten().collect()).collect()
}

/// The bound that a refusal states on a growth rate or on R0.
fn bound(message: &str) -> Option<f64> {
    let (_, rest) =
        message.split_once("cannot be above ").or(message.split_once("cannot be below "))?;
    rest.trim_start_matches("about ").split([' ', ';']).next()?.parse().ok()
}

fn config(cases: u32) -> ProptestConfig {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |cases| cases.parse().unwrap());
    let rng_seed = RngSeed::Fixed(2015);
    ProptestConfig {
        cases,
        rng_seed,
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Default::default()
    }
}

fn dice() -> impl Strategy<Value = Vec<f64>> {
    prop::collection::vec(0.0..1.0, 100).no_shrink()
}

proptest! {
    #![proptest_config(config(16))]

    #[test]
    fn a_model_is_calibrated_back_to_each_of_its_results(numbers in dice()) {
        let mut dice = Dice(numbers.into_iter());
        let [original, model] = dice.models();
        let truth = solved(&original);
        prop_assume!(truth.is_ok());
        for targets in targets(&model, &truth.unwrap(), &mut dice) {
            let found = calibrated(&model, &targets).unwrap_or_else(|error| panic!("{error}\n{model}\n{targets}"));
            for (key, wanted) in targets.as_object().unwrap() {
                let wanted = wanted.as_f64().unwrap();
                let (value, _) = result(&found, key).unwrap();
                let tolerance = if found.sampled.is_some() { 1e-4 } else { 1e-7 };
                prop_assert!((value / wanted - 1.0).abs() < tolerance, "{key} = {value}\n{model}\n{targets}");
            }
        }
    }

    #[test]
    fn no_infectivity_passes_a_stated_bound_and_some_comes_near_it(numbers in dice()) {
        let mut dice = Dice(numbers.into_iter());
        let [model, _] = dice.models();
        let truth = solved(&model);
        prop_assume!(truth.is_ok());
        let truth = truth.unwrap();
        for (key, far) in [("r0", 1e-3), ("r0", 300.0), ("growth_rate", -5.0), ("growth_rate", 5.0)] {
            let Err(refusal) = calibrated(&model, &json!({key: far})) else { continue };
            let is_final = refusal.message().contains("whatever the infectivity");
            let Some((bound, (own, error))) = bound(refusal.message()).filter(|_| is_final).zip(result(&truth, key)) else {
                continue;
            };
            let margin = 3.0 * error + bound.abs() * if truth.sampled.is_some() { 5e-3 } else { 1e-4 };
            prop_assert!((own - bound) * (far - bound).signum() < margin, "{own}: {refusal}\n{model}");
            if (own - bound).abs() > 20.0 * margin {
                let inside = json!({key: bound + 0.2 * (own - bound)});
                let met = calibrated(&model, &inside);
                prop_assert!(met.is_ok(), "{refusal}\n{}\n{model}\n{inside}", met.unwrap_err());
            }
        }
    }
}
