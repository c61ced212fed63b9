//! Infection within households and other cliques, over the whole course of an epidemic.
//!
//! The equations of a curve need the *pressure* on a member: the chance that infection has reached them from the others
//! by each time. In a clique of two that is the pressure along an edge. In a larger one it is found by one of two routes.
//!
//! - While the clique's own hazards stay as they are, a member is reached along the *shortest path* from whoever is
//!   infected elsewhere. The part that is linear in those infections is as exact as the growth rate.
//! - Where a schedule changes the hazards, an earlier infection can lead to a later one, and paths do not add.
//!   Cliques are then drawn and followed *forward* from each time at which infection is brought in.
//!
//! ```
//! use epigrowth_branching::{Structure, Stubs};
//! use epigrowth_clique_curve::{CliqueSampling, Inputs, sampled_layers};
//! use epigrowth_profile::{Contacts, Gamma, Profile, Sir};
//!
//! // A network has no cliques to draw.
//! let profile: &dyn Profile = &Sir::new(0.1, Gamma::exponential_from_mean(4.0)?)?;
//! let inputs = Inputs {
//!     structure: &Structure::of_one_layer(Contacts::First, Stubs::Even(4.0)),
//!     timeline: &Default::default(),
//!     infection: profile.into(),
//!     profiles: &[profile],
//!     unrounded_profiles: &[profile],
//!     direct: &|_| Ok(Vec::new()),
//!     initial_share: 1e-4,
//!     until: f64::INFINITY,
//!     sampling: CliqueSampling::default(),
//! };
//! assert!(sampled_layers(inputs)?.is_empty());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod forward;
mod layer;
mod paths;
mod rooms;
mod sampling;

pub use layer::{Direct, Inputs, Route, SampledLayer, sampled_layers};
pub use sampling::{BATCHES, CliqueSampling};
