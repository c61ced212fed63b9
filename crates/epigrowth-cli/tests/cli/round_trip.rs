//! Any valid model can be calibrated back to its own results, and any bound that a refusal states is true.
//!
//! The models are random, from a fixed seed. `PROPTEST_CASES` sets how many there are.

use epigrowth::{Error, LazySolution, Output, Sampling};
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

    /// A profile whose infectivity is `rate`, and which is a formula only if it `allows_formula`.
    fn profile(&mut self, allows_formula: bool) -> impl Fn(f64) -> Value + use<> {
        let (first, second) = (self.delay(), self.delay());
        let kind = self.below(if allows_formula { 6 } else { 5 });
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
                    (0..count / 2).map(|index| self.layer(index, has_groups)).collect();
            }
        }
        if self.chance(0.15) {
            model["time_step"] = 1.into();
        }
        let allows_formula = self.chance(0.4);
        let profile = self.profile(allows_formula);
        let rate = self.between(0.015, 0.3);
        [rate, rate * self.between(0.05, 20.0)].map(|rate| {
            let mut model = model.clone();
            model["profile"] = profile(rate);
            model
        })
    }
}

/// The result that each of these targets is about. Nothing else is found, since standard errors are slow.
fn results<'a>(
    model: &Value,
    keys: impl IntoIterator<Item = &'a str>,
) -> Result<Vec<Option<f64>>, Error> {
    let has_network = !(model["network"].is_null() && model["layers"].is_null());
    let quantity = |key: &str| match key.strip_prefix("homogeneous_") {
        None if has_network => format!("network.{key}").parse::<Output>(),
        own => format!("homogeneous.{}", own.unwrap_or(key)).parse(),
    };
    let quantities: Vec<_> = keys.into_iter().map(|key| quantity(key).ok()).collect();
    let description = epigrowth_io::parse_model("model.json", model.to_string().as_bytes())?;
    let model = description.with_sampling(Sampling::default().samples(2048)?).build()?;
    let mut solution = LazySolution::try_from(&model)?;
    quantities
        .into_iter()
        .map(|quantity| quantity.map_or(Ok(None), |own| solution.value(own)))
        .collect()
}

/// The results that the `targets` are about, once the model has been calibrated to them.
fn calibrated(model: &Value, targets: &Value) -> Result<Vec<Option<f64>>, Error> {
    let mut model = model.clone();
    model["calibrate"] = targets.clone();
    results(&model, targets.as_object().unwrap().keys().map(String::as_str))
}

/// Whether any result of `model` may rest on a sample.
fn may_be_sampled(model: &Value) -> bool {
    let text = model.to_string();
    let has = |word: &str| text.contains(word);
    has("formula") || has("cliques") || has("households") || has("turnover") && has("time_step")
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

/// Every target and every pair that the `original` allows, with the values that it has.
fn targets(original: &Value) -> Result<Vec<Value>, Error> {
    let observed = |keys: &[&'static str]| {
        let values = keys.iter().zip(results(original, keys.iter().copied())?);
        Ok::<Vec<_>, Error>(values.filter_map(|(&key, value)| Some((key, value?))).collect())
    };
    // A transmissibility with layers may pass 1, which no target can.
    let is_allowed = |&(key, value): &(&str, f64)| key != "transmissibility" || value < 1.0;
    let times = if original["time_step"].is_null() { observed(&TIME)? } else { Vec::new() };
    let times = || [None].into_iter().chain(times.iter().copied().map(Some));
    let with_each_time = |first| times().map(move |time| [Some(first), time]);
    let sets = observed(&INFECTIVITY)?.into_iter().filter(is_allowed).flat_map(with_each_time);
    Ok(sets.map(|set| set.into_iter().flatten().collect()).collect())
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
        let [original, model] = Dice(numbers.into_iter()).models();
        let all = targets(&original);
        prop_assume!(all.is_ok());
        let tolerance = if may_be_sampled(&model) { 1e-4 } else { 1e-7 };
        for targets in all.unwrap() {
            let found = calibrated(&model, &targets).unwrap_or_else(|error| panic!("{error}\n{model}\n{targets}"));
            for (value, wanted) in found.into_iter().zip(targets.as_object().unwrap().values()) {
                let error = value.unwrap() / wanted.as_f64().unwrap() - 1.0;
                prop_assert!(error.abs() < tolerance, "off by {error}\n{model}\n{targets}");
            }
        }
    }

    #[test]
    fn a_model_lies_within_a_stated_bound_and_can_be_brought_near_it(numbers in dice()) {
        let [model, _] = Dice(numbers.into_iter()).models();
        for (key, far) in [("r0", 1e-3), ("r0", 300.0), ("growth_rate", -5.0), ("growth_rate", 5.0)] {
            let own = results(&model, [key]);
            prop_assume!(own.is_ok());
            let refusal = calibrated(&model, &json!({key: far})).err();
            let refusal = refusal.filter(|refusal| refusal.message().contains("whatever the infectivity"));
            let Some((refusal, own)) = refusal.zip(own.unwrap()[0]) else { continue };
            let bound = bound(refusal.message()).unwrap();
            let margin = bound.abs() * if refusal.message().contains("about") { 5e-3 } else { 1e-4 };
            prop_assert!((own - bound) * (far - bound).signum() <= margin, "{own}: {refusal}\n{model}");
            if (own - bound).abs() > 20.0 * margin {
                let inside = json!({key: bound + 0.1 * (own - bound)});
                let met = calibrated(&model, &inside);
                prop_assert!(met.is_ok(), "{refusal}\n{}\n{model}\n{inside}", met.unwrap_err());
            }
        }
    }
}
