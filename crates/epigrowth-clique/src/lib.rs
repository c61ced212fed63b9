//! An outbreak in one small closed group, such as a household. Nothing here refers to the population around it.
//!
//! One member brings the infection in, and everyone in the [`Clique`] is in contact with everyone else.
//! Who is infected, and in which generation, depends only on each case's total infectivity, and is exact
//! for every profile. When they are infected is exact where the profile has a [`ContactTiming`] that allows it, and
//! otherwise comes from [`Draws`].
//!
//! ```
//! use epigrowth_clique::{Clique, Member, Pool};
//!
//! // Every contact in a triangle transmits half of the time.
//! let triangle = Clique::new(vec![Pool { count: 3, members: vec![Member::PLAIN] }]);
//! let generations = triangle.generations(&mut |scale| Ok(1.0 - 0.5_f64.powf(scale)))?;
//!
//! // Another member is infected at once, or else by way of the third.
//! assert_eq!(generations[0], [0.5, 0.125]);
//! # Ok::<(), epigrowth_lotka_euler::Error>(())
//! ```

mod chain;
mod classes;
mod clique;
mod compositions;
mod draws;
mod generations;
mod pool;
mod reach;
mod sets;
mod timing;

pub use chain::Chains;
pub use clique::Clique;
pub use compositions::{Compositions, Margins};
pub use draws::{Curves, Draws, ShortestPaths, Tally, Transmissions};
pub use generations::{Transmissibility, by_generation};
pub use pool::{Member, Pool, Seat};
pub use timing::{ContactTiming, Route};
