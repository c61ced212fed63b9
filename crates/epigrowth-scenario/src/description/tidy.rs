//! Takes out the keys that overrides have displaced, which only their ranks tell apart.

use super::fields::Fields;
use super::kind::{self, Kind};
use super::node::Value;
use super::targets::Targets;
use super::{Node, calendar, delays, layer_keys, layers, networks, profiles};

pub(super) fn tidy(root: &mut Node) {
    if let Ok((kept, is_observed)) =
        Targets::of(root).map(|targets| (targets.keys(), targets.is_timing_observed))
    {
        root.get_mut("calibrate")
            .into_iter()
            .for_each(|table| table.retain(|key| kept.contains(&key)));
        if let Some(profile) = root.get_mut("profile").filter(|_| !is_observed) {
            let is_displaced = profiles::observed_mean(profile).is_ok_and(|mean| mean.is_some());
            profile.retain(|key| !(is_displaced && key == profiles::OBSERVED));
        }
    }
    if let Some(initial) = root.get_mut("initial")
        && let Ok(Some(kept)) = calendar::initial_key(initial)
    {
        initial.retain(|key| key == kept);
    }
    tidy_kinds(root);
}

pub(super) fn tidy_kinds(node: &mut Node) {
    let displaced = [
        displaced(node, networks::KINDS),
        displaced(node, layers::KINDS),
        displaced_strength(node),
        displaced(node, profiles::KINDS),
        Vec::from_iter(profiles::idle_key(node)),
        displaced(node, &delays::KINDS),
    ]
    .concat();
    match &mut node.value {
        Value::List(items) => items.iter_mut().for_each(tidy_kinds),
        Value::Table(entries) => {
            entries.retain(|entry| !displaced.contains(&&*entry.key));
            entries.iter_mut().for_each(|entry| tidy_kinds(&mut entry.node));
        }
        _ => {}
    }
}

fn displaced<T>(node: &Node, kinds: &[Kind<T>]) -> Vec<&'static str> {
    let Some(Ok((fields, kind))) = node.kind().map(|_| kind::identify(node, "", kinds, "")) else {
        return Vec::new();
    };
    kind::names(kind.keys).filter(|key| kind.displaces(key, &fields)).collect()
}

fn displaced_strength(node: &Node) -> Vec<&'static str> {
    let is_layer = layers::KINDS.iter().any(|kind| node.kind() == Some(kind.name));
    match is_layer.then(|| layers::strength_key(&Fields::of(node, "")?)) {
        Some(Ok(Some(layer_keys::STRENGTH))) => vec![layer_keys::ATTACK_RATE],
        Some(Ok(Some(_))) => vec![layer_keys::STRENGTH],
        _ => Vec::new(),
    }
}
