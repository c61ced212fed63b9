//! The kernel of a branching process: a matrix of Laplace transforms, and its spectral radius.
//!
//! Entry (i, j) of M(z) counts the cases of type j that one case of type i makes, each discounted by
//! e^(-z × its time). R0 is the radius of M(0), and the growth rate is the z at which the radius is 1.
//! A [`Structure`] of groups and layers fills such a kernel, and also gives who is infected early, who is
//! infected in the end, and the chance of an outbreak.
//!
//! Nothing here refers to names or notes, or knows which profile it has.
//!
//! ```
//! use epigrowth_branching::{Kernel, Route, Routes, TransformSpec};
//! use epigrowth_profile::{Contacts, Discrete, TimeVarying};
//!
//! // Each type infects only the other, a day later: 2 cases one way, and 8 the other.
//! let profile = TimeVarying::new(1.0, Discrete::constant(1.0)?)?;
//! let spec = TransformSpec::new(Contacts::All, 1.0);
//! let route = |from, to, stubs| Route { from, to, stubs, spec };
//! let routes = Routes::new(&[route(0, 1, 2.0), route(1, 0, 8.0)])?;
//! let kernel = Kernel::new(&profile, &routes);
//!
//! assert!((kernel.radius(0.0)? - 4.0).abs() < 1e-12);
//! assert!((kernel.root()?.rate().unwrap() - 4.0_f64.ln()).abs() < 1e-12);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod block;
mod chances;
mod fixed_point;
mod infection;
mod kernel;
mod perron;
mod radius;
mod routes;
mod structure;
mod timings;
mod weighted;

pub use chances::Chances;
pub use infection::{Infection, PathTimes, Profiles};
pub use kernel::Kernel;
pub use routes::{Route, Routes, Shape, TransformSpec};
pub use structure::{
    ByGroup, ByLayer, CliqueLink, CliqueLinks, CliquePressure, CliqueSizeError, Cliques,
    FinalSizeError, Group, Layer, Makeup, Part, PoolMakeup, RenewalEquations, Repeats,
    ScheduledEquations, Shares, SplitError, Structure, Stubs,
};
pub use timings::{Drawn, Timings};
pub use weighted::WeightedGraph;
