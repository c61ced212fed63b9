//! The posterior of a model, from its priors and counts of its outcomes.
//!
//! Give an [`Inference`] a [`Description`](crate::description::Description) that has `[priors]`, and a [`Series`] for each column of
//! counts. The [`Posterior`]'s [`draws`](Posterior::draws) then go into a [`Sweep`](crate::sweep::Sweep), for any result with an interval.

pub use epigrowth_inference::{
    Dates, Diagnostics, ErrorModel, Histogram, Inference, KeyEstimate, Observables, Observation,
    Posterior, Row, Series, SeriesFit,
};
