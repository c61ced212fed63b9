//! Which results a sweep has columns for.

use epigrowth_model::{Block, Error, Population, Quantity};

use super::{Axis, Input, Key, Output, Sweep};

use crate::description::{Description, Part};

/// The outputs that were asked for, each once, or else all that the model has. Those of a critical key come last.
pub(super) fn outputs(sweep: &Sweep, keys: &[&Key]) -> Result<Vec<Output>, Error> {
    let Sweep { description, axes, only, critical, .. } = sweep;
    let parts: Vec<Part> = description.parts().chain(keys.iter().map(|key| key.part)).collect();
    let lacking = |output: &Output| match output.quantity().block() {
        Block::Critical => {
            critical.is_none().then_some("a critical key; give one, or leave it out")
        }
        Block::Curve | Block::Outcomes => None,
        _ if output.is_intervened() => (!parts.contains(&Part::Intervention))
            .then_some("an [intervention] table; add one, or leave it out"),
        Block::Network if !parts.iter().any(|part| part.has_contacts()) => {
            Some("a network; add one, or ask for a homogeneous result")
        }
        Block::Calibration
            if !parts.contains(&Part::Calibrate) && !description.has_time_target() =>
        {
            Some("a [calibrate] table; add one, or leave it out")
        }
        _ => None,
    };
    if let Some((output, need)) = only.iter().find_map(|output| Some((output, lacking(output)?))) {
        return Err(Error::invalid(format!("{output} needs {need}")));
    }

    let mut wanted = only.clone();
    if wanted.is_empty() {
        // A key that is also a result, as an attack rate is, has its column already.
        let is_new =
            |output: &Output| !keys.iter().any(|key| key.to_string() == output.to_string());
        wanted = all(description, axes, &parts).filter(is_new).collect();
    }
    let of_critical = critical.iter().flat_map(|criterion| {
        let [nearest, trend] = criterion.columns();
        [Quantity::CriticalValue, nearest]
            .into_iter()
            .chain(criterion.known_trend().is_none().then_some(trend))
    });
    let mut outputs = Vec::new();
    for output in wanted.into_iter().chain(of_critical.map(Output::from)) {
        if lacking(&output).is_none() && !outputs.contains(&output) {
            outputs.push(output);
        }
    }
    Ok(outputs)
}

/// One network, or none, leaves out the results that cost far more than the others. Only a calendar brings those of a curve.
fn all(description: &Description, axes: &[Axis], parts: &[Part]) -> impl Iterator<Item = Output> {
    let has_population = parts.contains(&Part::Groups) || parts.contains(&Part::Layers);
    let population = has_population.then(|| first_population(description, axes)).flatten();
    let of_parts = population.as_ref().map(Output::of_parts).unwrap_or_default();
    let has_immunity = parts.contains(&Part::Immune);
    let baseline = Quantity::overall()
        .filter(move |own| has_immunity || !own.is_of_immunity())
        .map(Output::from)
        .chain(of_parts.clone());
    let all = baseline.chain(Output::all_intervened(of_parts));
    let is_dated =
        [Part::Schedule, Part::Imports, Part::Outcomes].iter().any(|part| parts.contains(part));
    let has_curve = is_dated
        && first_population(description, axes).is_some_and(|own| own.only_early().is_none());
    let of_curve: Vec<Output> =
        Output::of_curve(&description.outcomes()).filter(|_| has_curve).collect();
    all.filter(move |output| has_population || !output.quantity().is_further()).chain(of_curve)
}

/// The model's population, or else that of the grid's first point, which may supply what the model lacks.
fn first_population(description: &Description, axes: &[Axis]) -> Option<Population> {
    description.population().or_else(|| {
        let mut first = description.clone();
        axes.iter().try_for_each(|axis| set(&mut first, axis.key(), &axis.values().next()?))?;
        first.population()
    })
}

/// Whether any row may be sampled. A key may make it so by being there at all, or by the kind that it is given.
pub(super) fn is_sampled(sweep: &Sweep, keys: &[&Key]) -> bool {
    let mut row = sweep.description.clone();
    let mut is_so_with = |key: &Key, input: &Input| {
        set(&mut row, key, input);
        row.is_sampled()
    };
    let is_written = |input: &Input| matches!(input, Input::Written(_));
    sweep.description.is_sampled()
        || keys.iter().any(|key| is_so_with(key, &Input::Number(1.0)))
        || sweep.axes.iter().any(|axis| {
            axis.listed()
                .iter()
                .filter(|own| is_written(own))
                .any(|own| is_so_with(axis.key(), own))
        })
}

fn set(description: &mut Description, key: &Key, input: &Input) -> Option<()> {
    description.vary(key, input.node()?).ok()
}
