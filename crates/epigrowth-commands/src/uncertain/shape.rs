//! The numbers in an answer's JSON, as a flat list and back.

use std::f64::consts::LN_2;

use epigrowth_model::Clock;
use serde_json::Value as Json;

/// The parts of an answer that have no quantiles.
const LEFT_OUT: [&str; 2] = ["notes", "standard_error"];
/// A doubling time passes through infinity as growth turns to decline, so it is ranked by its rate.
const DOUBLING_TIME: &str = "doubling_time";

/// The JSON of an answer at the model's own values. Each number or null in it has a place in the list.
#[derive(Debug)]
pub(crate) struct Shape(pub(crate) Json);

impl Shape {
    pub(crate) fn of(mut answer: Json) -> Self {
        fn trim(json: &mut Json) {
            match json {
                Json::Object(entries) => {
                    entries.retain(|name, _| !LEFT_OUT.contains(&name.as_str()));
                    entries.values_mut().for_each(trim);
                }
                Json::Array(items) => items.iter_mut().for_each(trim),
                _ => {}
            }
        }
        trim(&mut answer);
        Self(answer)
    }

    /// The number that another `answer` has at each place: an infinity where it has a [`rank`], and NaN where it has none.
    pub(crate) fn numbers(&self, answer: &Json) -> Vec<f64> {
        fn add(name: &str, shape: &Json, json: &Json, numbers: &mut Vec<f64>) {
            match shape {
                Json::Object(entries) => {
                    entries.iter().for_each(|(name, own)| add(name, own, &json[name], numbers));
                }
                Json::Array(items) => items
                    .iter()
                    .enumerate()
                    .for_each(|(index, own)| add(name, own, &json[index], numbers)),
                Json::Number(_) | Json::Null => numbers.push(match json.as_f64() {
                    Some(time) if name == DOUBLING_TIME => LN_2 / time,
                    number => number.or_else(|| json.as_str()?.parse().ok()).unwrap_or(f64::NAN),
                }),
                _ => {}
            }
        }
        let mut numbers = Vec::new();
        add("", &self.0, answer, &mut numbers);
        numbers
    }

    /// The shape with, at each place, the quantile on one `side`: the median, the lower bound or the upper.
    ///
    /// A date follows the time beside it, on the `clock` of the model or of the scenario that it lies in.
    pub(crate) fn filled(
        &self,
        quantiles: &[[Option<f64>; 3]],
        side: usize,
        clock: &dyn Fn(Option<&str>) -> Clock,
    ) -> Json {
        let mut json = self.0.clone();
        fill("", &mut json, &mut quantiles.iter(), side);
        for (name, scenario) in
            json.get_mut("scenarios").and_then(Json::as_object_mut).into_iter().flatten()
        {
            redate(scenario, clock(Some(name)));
        }
        redate(&mut json, clock(None));
        json
    }

    /// The index of the place at a `path`, if there is one.
    pub(crate) fn index_of(&self, path: &[String]) -> Option<usize> {
        let (mut json, mut index) = (&self.0, 0);
        for name in path {
            let earlier = json.as_object()?.iter().take_while(|(own, _)| *own != name);
            index += earlier.map(|(_, own)| places(own)).sum::<usize>();
            json = json.get(name)?;
        }
        (json.is_number() || json.is_null()).then_some(index)
    }

    /// How many places there are.
    pub(crate) fn size(&self) -> usize {
        places(&self.0)
    }
}

/// Stands in JSON for a result that lies beyond every value, at this infinity.
pub(crate) fn rank(infinity: f64) -> Json {
    infinity.to_string().into()
}

fn places(json: &Json) -> usize {
    match json {
        Json::Object(entries) => entries.values().map(places).sum(),
        Json::Array(items) => items.iter().map(places).sum(),
        Json::Number(_) | Json::Null => 1,
        _ => 0,
    }
}

fn fill(
    name: &str,
    json: &mut Json,
    quantiles: &mut std::slice::Iter<'_, [Option<f64>; 3]>,
    side: usize,
) {
    match json {
        Json::Object(entries) => {
            entries.iter_mut().for_each(|(name, own)| fill(name, own, quantiles, side));
        }
        Json::Array(items) => items.iter_mut().for_each(|own| fill(name, own, quantiles, side)),
        Json::Number(_) | Json::Null => {
            let [median, lower, upper] = quantiles.next().copied().unwrap_or_default();
            let sides = if name == DOUBLING_TIME {
                [median, upper, lower].map(|rate| Some(LN_2 / rate?))
            } else {
                [median, lower, upper]
            };
            *json = sides[side].into();
        }
        _ => {}
    }
}

/// Gives each date outside any scenario that of the time or the value beside it.
fn redate(json: &mut Json, clock: Clock) {
    match json {
        Json::Object(entries) => {
            let time = entries.get("time").or(entries.get("value")).and_then(Json::as_f64);
            for (name, own) in entries.iter_mut().filter(|(name, _)| *name != "scenarios") {
                if name == "date" && own.is_string() {
                    *own = time.and_then(|time| clock.date_at(time)).into();
                }
                redate(own, clock);
            }
        }
        Json::Array(items) => items.iter_mut().for_each(|own| redate(own, clock)),
        _ => {}
    }
}
