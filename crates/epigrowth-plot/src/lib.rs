//! Draws results as SVG, PNG and PDF. Nothing here refers to files, and no font need be installed.
//! The last two need the features `png` and `pdf`, which are on by default.
//!
//! ```
//! use epigrowth::{Gamma, Model, Poisson, Sir};
//!
//! let model = Model::on_network(Poisson::new(6.0)?, Sir::new(0.08, Gamma::from_mean_sd(5.0, 2.0)?)?);
//! let figure = epigrowth_plot::solution(&model, &model.solve()?)?;
//! assert!(figure.svg().contains("time since infection (days)"));
//! # Ok::<(), epigrowth::Error>(())
//! ```

mod band;
mod curve;
mod degrees;
mod distributions;
mod figure;
mod fit;
mod format;
mod intervals;
mod label;
mod panel;
#[cfg(feature = "png")]
mod png;
mod population;
mod posterior;
mod render;
mod rt;
mod scenarios;
mod series;
mod simulation;
mod solution;
mod sweep;
mod validation;

pub use curve::{Bands, curve, curves, curves_with_bands};
pub use degrees::degrees;
pub use distributions::{DrawnValues, distributions};
pub use figure::{Figure, Labels};
pub use fit::{fit, fits};
pub use format::Format;
pub use intervals::{bins, bins_with_bands};
pub use panel::{Panel, Scale};
pub use posterior::posterior;
pub use rt::{rt, rt_by_place};
pub use scenarios::solutions;
pub use series::{Colour, Dash, Marker, Series};
pub use simulation::{ensemble, ensembles};
pub use solution::solution;
pub use sweep::SweepPlot;
pub use validation::report;
