//! The keys of a model in plain words, for axes and legends.

use epigrowth::TimeUnit;
use epigrowth::sweep::Key;

/// The names in a key that only say where in a model file something is.
const TABLES: [&str; 7] =
    ["calibrate", "profile", "layers", "groups", "stages", "states", "random"];

/// The label of `key`, with its unit.
pub(super) fn label(key: &Key, time_unit: TimeUnit) -> String {
    let label = key.label(time_unit);
    name(key) + label.strip_prefix(&key.to_string()).unwrap_or_default()
}

pub(super) fn name(key: &Key) -> String {
    of_path(&key.path().iter().map(String::as_str).collect::<Vec<_>>())
}

fn of_path(path: &[&str]) -> String {
    match *path {
        ["intervention", "strength"] => "share of infectivity that the intervention leaves".into(),
        ["intervention", "strength", layer] => format!("share of infectivity left on {layer}"),
        ["intervention", "isolation", "delay", own] => parameter(own, "delay to isolation"),
        ["intervention", measure @ ("vaccination" | "isolation"), own] => {
            format!("{measure} {}", word(own))
        }
        ["intervention", measure @ ("vaccination" | "isolation"), own, part] => {
            format!("{measure} {} ({part})", word(own))
        }
        ["intervention", ref rest @ ..] if !rest.is_empty() => {
            format!("{} with the intervention", of_path(rest))
        }
        ["layers" | "groups" | "stages" | "states", name, ref rest @ ..] if !rest.is_empty() => {
            format!("{name}: {}", of_path(rest))
        }
        [table, ref rest @ ..] if TABLES.contains(&table) && !rest.is_empty() => of_path(rest),
        ["network", "degree"] => "degree".into(),
        ["network" | "degrees", own] => parameter(own, "degree"),
        ["to" | "next", state] => format!("moving to {state}"),
        [whole, own] => parameter(own, &word(whole)),
        _ => path.iter().map(|name| word(name)).collect::<Vec<_>>().join(" "),
    }
}

fn parameter(name: &str, whole: &str) -> String {
    match name {
        "mean" => format!("mean {whole}"),
        "value" => whole.into(),
        "rate" => format!("rate parameter of the {whole}"),
        _ => format!("{} of the {whole}", word(name)),
    }
}

fn word(name: &str) -> String {
    let known = match name {
        "r0" => "R0",
        "sd" => "standard deviation",
        "min" => "minimum",
        "max" => "maximum",
        "meanlog" => "mean logarithm",
        "sdlog" => "spread of the logarithm",
        "period" => "infectious period",
        "latent" => "latent period",
        "timing" => "time of contacts",
        "total" => "contacts in all",
        "rate" => "contact rate",
        "probability" => "chance in one step",
        "recovery" => "recovery rate",
        _ => name,
    };
    known.replace('_', " ")
}

#[test]
fn keys_become_words() {
    for (key, words) in [
        ("network.mean", "mean degree"),
        ("calibrate.doubling_time", "doubling time (days)"),
        ("profile.period.sd", "standard deviation of the infectious period (days)"),
        ("profile.stages.acute_phase.rate", "acute_phase: contact rate (per day)"),
        ("layers.home.secondary_attack_rate", "home: secondary attack rate"),
        ("intervention.vaccination.coverage", "vaccination coverage"),
        ("intervention.network.mean", "mean degree with the intervention"),
    ] {
        assert_eq!(label(&Key::new(key.split('.')).unwrap(), TimeUnit::Day), words);
    }
}
