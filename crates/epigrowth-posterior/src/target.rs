use epigrowth_linalg::dot;

/// A posterior, as a prior, a costly model and a cheap likelihood.
///
/// *Parameters* go into the model. *Nuisance parameters* go only into the likelihood, and have standard normal priors.
pub trait Target: Sync {
    /// How many parameters there are.
    fn parameters(&self) -> usize;

    /// How many nuisance parameters there are.
    fn nuisances(&self) -> usize {
        0
    }

    /// The parameters that lie at these normal scores of their priors, on scales where predictions are nearly linear.
    fn point(&self, scores: &[f64]) -> Vec<f64>;

    /// The logarithm of the prior density of the parameters on those scales, but for a constant.
    fn ln_prior(&self, point: &[f64]) -> f64;

    /// Runs the model at each point. It predicts nothing where the parameters are impossible.
    ///
    /// # Errors
    ///
    /// If the work should stop.
    fn predict(&self, points: &[&[f64]]) -> Result<Vec<Option<Vec<f64>>>, Stopped>;

    /// The logarithm of the chance of the data, but for a constant.
    fn ln_likelihood(&self, prediction: &[f64], nuisances: &[f64]) -> f64;

    /// A stand-in for the likelihood, by which a search finds its way from far off.
    fn rough_ln_likelihood(&self, prediction: &[f64]) -> f64 {
        self.ln_likelihood(prediction, &vec![0.0; self.nuisances()])
    }

    /// Hears what is being done, and roughly what share of all the work is over.
    ///
    /// # Errors
    ///
    /// If the work should stop.
    fn report(&self, _stage: Stage, _share: f64) -> Result<(), Stopped> {
        Ok(())
    }
}

/// What a sampler is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// It is looking for modes, and may run the model anywhere.
    Searching,
    /// It is running the model around the posterior, for a surrogate.
    Learning,
    /// Its chains are running on a surrogate.
    Mixing,
    /// It is running the model at the chains' draws.
    Checking,
}

/// A [`Target`] has asked to stop. It alone knows why.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stopped;

/// The logarithm of the posterior density at a `point` of parameters and nuisance parameters, with the prediction there.
pub(crate) fn ln_density(
    target: &dyn Target,
    point: &[f64],
    predict: impl FnOnce(&[f64]) -> Option<Vec<f64>>,
) -> f64 {
    let (parameters, nuisances) = point.split_at(target.parameters());
    let ln_prior = target.ln_prior(parameters) - dot(nuisances, nuisances) / 2.0;
    let prediction = ln_prior.is_finite().then(|| predict(parameters)).flatten();
    let ln_density = prediction.map(|own| ln_prior + target.ln_likelihood(&own, nuisances));
    ln_density.filter(|own| own.is_finite()).unwrap_or(f64::NEG_INFINITY)
}

/// What the model predicts at each point, which may have nuisance parameters. It is not run where the prior rules a point out.
pub(crate) fn predictions(
    target: &dyn Target,
    points: &[Vec<f64>],
) -> Result<Vec<Option<Vec<f64>>>, Stopped> {
    let parameters = || points.iter().map(|point| &point[..target.parameters()]);
    let is_possible = |point: &&[f64]| target.ln_prior(point).is_finite();
    let mut found =
        target.predict(&parameters().filter(is_possible).collect::<Vec<_>>())?.into_iter();
    Ok(parameters()
        .map(|point| is_possible(&point).then(|| found.next()).flatten().flatten())
        .collect())
}
