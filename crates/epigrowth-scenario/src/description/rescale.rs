//! Writes a calibration into the numbers of a description.

use epigrowth_model::{Calibration, Error, System};
use epigrowth_monte_carlo::Formula;

use super::fields::Fields;
use super::kind::{self, Key, Kind, Unit};
use super::node::Value;
use super::top::{self, Part};
use super::{
    Node, PointMasses, calendar, cliques, delays, formulas, groups, layer_keys, layers, matrices,
    networks, observed, priors, profiles, scenarios, tidy, trajectories,
};

/// Everything at the top of a description but its targets, for the `system` that it makes.
pub(super) fn whole(root: &Node, system: &System) -> Result<Node, Error> {
    let mut entries = Vec::new();
    for key in top::keys() {
        let Some(node) = root.get(key) else { continue };
        match Part::with_key(key) {
            None if key == scenarios::KEY => entries.push((key, as_written(node))),
            None if key == priors::KEY && system.calibration.is_some() => {
                entries.push((key, priors::after_calibration(node)));
            }
            None => entries.push((key, node.clone())),
            Some(Part::Calibrate) => {}
            Some(own) => entries.push((key, part(node, own, system)?)),
        }
    }
    Ok(Node::of_entries(entries))
}

/// One part of a description, rescaled for the `system` that it makes.
pub(super) fn part(node: &Node, part: Part, system: &System) -> Result<Node, Error> {
    let scales = system.calibration.unwrap_or(Calibration::UNCHANGED);
    match part {
        Part::Network => of_kind(node, networks::KINDS, scales),
        Part::TimeStep => Ok(node.clone()),
        Part::Groups => Ok(groups::written_out(system.population.given_groups())),
        Part::Layers => node
            .children()
            .map(|node| layer(node, system))
            .collect::<Result<Vec<_>, _>>()
            .map(Node::list),
        Part::Profile => of_kind(node, profiles::KINDS, scales),
        Part::Initial => {
            let (mut node, kept) = (node.clone(), calendar::initial_key(node)?);
            node.retain(|key| Some(key) == kept);
            Ok(node)
        }
        _ => Ok(as_written(node)),
    }
}

/// A part that no calibration changes, with the full path of each file that it names.
fn as_written(node: &Node) -> Node {
    let mut node = node.clone();
    tidy::tidy_kinds(&mut node);
    locate_files(&mut node);
    node
}

/// Gives each file that is named under `node` its full path.
fn locate_files(node: &mut Node) {
    if let Some(file) = node.get_mut("file")
        && let Some(path) = file.located()
    {
        file.value = Value::Text(path);
    }
    match &mut node.value {
        Value::List(items) => items.iter_mut().for_each(locate_files),
        Value::Table(entries) => entries.iter_mut().for_each(|entry| locate_files(&mut entry.node)),
        _ => {}
    }
}

/// A layer with its strength in the model, in place of any attack rate.
fn layer(node: &Node, system: &System) -> Result<Node, Error> {
    let written = of_kind(node, layers::KINDS, Calibration::UNCHANGED)?;
    let fields = Fields::of(&written, "")?;
    let name = fields.label("name")?;
    let strength = system.population.strength(&name);
    let strength = strength
        .filter(|&strength| strength != 1.0)
        .map(|strength| (layer_keys::STRENGTH, strength.into()));
    let others = fields
        .entries()
        .filter(|(key, _)| !["name", layer_keys::STRENGTH, layer_keys::ATTACK_RATE].contains(key));
    let others = others.map(|(key, node)| match key {
        "contacts" if node.as_number().is_none() => {
            Ok((key, matrices::written_out(node, system.population.given_groups())?))
        }
        "mixing" => Ok((key, matrices::written_out(node, &[])?)),
        _ => Ok((key, node.clone())),
    });
    let others = others.collect::<Result<Vec<_>, Error>>()?;
    Ok(Node::of_entries([("name", Node::from(&*name))].into_iter().chain(others).chain(strength)))
}

/// The table at `node`, which is one of `kinds`, without the keys that overrides have displaced.
fn of_kind<T>(node: &Node, kinds: &[Kind<T>], scales: Calibration) -> Result<Node, Error> {
    let (fields, kind) = kind::identify(node, "", kinds, "")?;
    let mut entries = vec![("kind", Node::from(kind.name))];
    let is_kept = |&&(key, _): &&Key| {
        !kind.displaces(key, &fields) && Some(key) != profiles::idle_key(node)
            // A calibrated timing is that of contacts, and no longer the interval that was observed.
            && key != profiles::OBSERVED
    };
    for &(key, unit) in kind.keys.iter().filter(is_kept) {
        match (node.get(key), unit) {
            (Some(_), Unit::PointMasses) => {
                let PointMasses { times, weights, .. } = &*fields.point_masses()?;
                entries.push(("times", value(&Node::of_numbers(times), Unit::Time, scales)?));
                entries.push(("weights", Node::of_numbers(weights)));
            }
            (Some(_), Unit::Curves) => {
                let curves = trajectories::written_out(&fields)?;
                entries
                    .push(("curves", value(&curves, Unit::Tables(trajectories::CURVE), scales)?));
            }
            (Some(_), Unit::Census) => entries.extend(cliques::written_out(&fields)?),
            (_, Unit::Column) => {}
            (Some(_), Unit::Survey) => return observed::written_out(&fields),
            (Some(node), Unit::Path) => {
                let path = fields.file(|files, path| Ok(files.locate(path)))?;
                entries.push((key, Node::from(&*path).at(node.origin().clone())));
            }
            (Some(node), _) => entries.push((key, value(node, unit, scales)?)),
            (None, Unit::Total | Unit::ContactRate) => {
                entries.push((key, value(&1.0.into(), unit, scales)?));
            }
            (None, _) => {}
        }
    }
    Ok(Node::of_entries(entries))
}

fn value(node: &Node, unit: Unit, scales: Calibration) -> Result<Node, Error> {
    let Calibration { infectivity_scale, time_scale, .. } = scales;
    Ok(match (&node.value, unit) {
        (_, Unit::Delay) => of_kind(node, &delays::KINDS, scales)?,
        (_, Unit::Degrees) if !layers::are_by_group(node) => {
            of_kind(node, networks::KINDS, scales)?
        }
        (_, Unit::Matrix) => node.clone(),
        (Value::Table(_), Unit::Parameters) => {
            let tidied = Fields::of(node, "")?.entries().map(|(name, law)| match law.as_number() {
                Some(_) => Ok((name, law.clone())),
                None if formulas::is_normal(law) => Ok((name, law.clone())),
                None => Ok((name, of_kind(law, &delays::KINDS, Calibration::UNCHANGED)?)),
            });
            Node::of_entries(tidied.collect::<Result<Vec<_>, Error>>()?)
        }
        (Value::Function(_), _) if scales != Calibration::UNCHANGED => {
            return Err(Error::invalid(
                "a calibration cannot be written into a function; write the rate as an \
                 expression, or scale the function by the solution's calibration",
            ));
        }
        (Value::Text(rate), Unit::RateFormula) => {
            Formula::rescale(rate, infectivity_scale / time_scale, time_scale).as_str().into()
        }
        (Value::Text(time), Unit::TimeFormula) => {
            Formula::rescale(time, time_scale, 1.0).as_str().into()
        }
        (Value::List(items), _) => Node::list(
            items.iter().map(|item| value(item, unit, scales)).collect::<Result<Vec<_>, _>>()?,
        ),
        (Value::Table(entries), _) => {
            let scaled = entries.iter().map(|entry| {
                Ok((&*entry.key, value(&entry.node, inner(unit, &entry.key), scales)?))
            });
            Node::of_entries(scaled.collect::<Result<Vec<_>, Error>>()?)
        }
        (Value::Number(number), Unit::Time | Unit::TimeFormula) => (number * time_scale).into(),
        (Value::Number(number), Unit::PerTime) => (number / time_scale).into(),
        (Value::Number(number), Unit::LnTime) => (number + time_scale.ln()).into(),
        (Value::Number(chance), Unit::Chance) => {
            (-(infectivity_scale * (-chance).ln_1p()).exp_m1()).into()
        }
        (Value::Number(number), Unit::Total) => (number * infectivity_scale).into(),
        (Value::Number(number), Unit::ContactRate | Unit::RateFormula) => {
            (number * infectivity_scale / time_scale).into()
        }
        _ => node.clone(),
    })
}

/// The unit of `key` in a table whose own unit is `outer`.
fn inner(outer: Unit, key: &str) -> Unit {
    let Unit::Tables(keys) = outer else { return outer };
    keys.iter().find(|&&(name, _): &&Key| name == key).map_or(Unit::Plain, |&(_, unit)| unit)
}
