//! Calibrates a model with cliques to the mean time from infector to infectee in early spread.

use epigrowth_clique::Route;
use epigrowth_system::Error;

use super::Request;
use super::exact::demands;
use super::search::Search;
use super::target::Target;
use super::time_scale::{EXACT, by_contact_time};
use crate::model::{Model, calibrate};
use crate::sampling::{GenerationTime, generation_time};

/// How closely the sampled mean is matched, as a share of it. That is well under its standard error.
const NOISE: f64 = 2e-5;

/// The drawn outbreaks behind a model's generation time, and the way that their error carries into its results.
#[derive(Debug)]
pub(crate) struct IntervalSample {
    /// How many curves the outbreaks were drawn among.
    pub(crate) curves: u64,
    /// The model as it would be for a slightly different generation time.
    pub(crate) neighbour: Model,
    /// The standard error of the generation time, as a share of that difference.
    pub(crate) share: f64,
}

/// The model that meets `time` and any other target of the request, with its sample unless it needed none.
pub(crate) fn by_intervals_in_cliques(
    model: &Model,
    time: Target,
    request: Request<'_>,
) -> Result<(Model, Option<IntervalSample>), Error> {
    demands(model.problem().view(), request.targets)?;
    let is_drawn = |(_, route)| matches!(route, Route::Chain | Route::Draws);
    let is_sampled = model.problem().is_sampled() || model.problem().view().routes().any(is_drawn);
    let noise = if is_sampled { NOISE } else { EXACT };
    let trial = |targets: &[Target], _| {
        let model = calibrate(model, targets, Search::Quick)?;
        let found =
            generation_time(model.problem(), model.view()?).map_err(|error| time.refused(error))?;
        Ok(((model, found), found.mean))
    };
    let trials = by_contact_time(time, Request { search: Search::Quick, ..request }, noise, trial)?;
    let (model, GenerationTime { mean, standard_error, curves }) = trials.first;
    let error = standard_error / mean;

    // The difference must be small beside 1, and large beside the noise.
    let unsuitability = |ln_ratio: &f64| (ln_ratio.abs() / 0.003).ln().abs();
    let others = trials.others.into_iter().filter(|_| error > 1e-12);
    let neighbour =
        others.min_by(|(_, one), (_, other)| unsuitability(one).total_cmp(&unsuitability(other)));
    let sample = neighbour.map(|((neighbour, _), ln_ratio)| IntervalSample {
        curves,
        neighbour: neighbour.observed_at(time.value()),
        share: error / ln_ratio.abs(),
    });
    Ok((model.observed_at(time.value()), sample))
}
