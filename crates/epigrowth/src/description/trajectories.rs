//! The `trajectories` profile, from a file or written out.

use std::sync::Arc;

use super::Node;
use super::fields::Fields;
use super::kind::{Fault, Key, Unit};
use super::rescale::table;
use crate::{Error, Profile, Trajectories};

pub(super) const CURVE: &[Key] = &[("times", Unit::Time), ("rates", Unit::ContactRate)];

pub(super) fn build(fields: &Fields<'_>) -> Result<Arc<dyn Profile>, Fault> {
    if fields.form() == 0 {
        return Ok(from_file(fields)?);
    }
    let curves = fields.list("curves", "tables, each with times and rates")?.iter().map(curve);
    Ok(Arc::new(Trajectories::new(curves.collect::<Result<Vec<_>, _>>()?)?))
}

fn from_file(fields: &Fields<'_>) -> Result<Arc<Trajectories>, Error> {
    fields.file(|files, path| files.trajectories(path))
}

fn curve(node: &Node) -> Result<Vec<[f64; 2]>, Error> {
    let fields = Fields::of(node, "profile.curves")?;
    fields.allow(CURVE.iter().map(|key| key.0))?;
    let (times, rates) = (fields.numbers("times")?, fields.numbers("rates")?);
    if times.len() != rates.len() {
        return Err(node.fault(format!(
            "a curve needs a rate for each of its {} times, got {}",
            times.len(),
            rates.len()
        )));
    }
    Ok(times.into_iter().zip(rates).map(Into::into).collect())
}

/// The curves in the profile's file, as the value of `curves`.
pub(super) fn written_out(fields: &Fields<'_>) -> Result<Node, Error> {
    let profile = from_file(fields)?;
    let curves = profile.curves().map(|points| {
        table([0, 1].map(|column| {
            (CURVE[column].0, Node::list(points.clone().map(|point| point[column].into())))
        }))
    });
    Ok(Node::list(curves))
}
