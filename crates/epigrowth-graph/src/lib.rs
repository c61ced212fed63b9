//! Undirected graphs, and what their structure says of spread. Nothing here refers to time or files.
//!
//! ```
//! use epigrowth_graph::Graph;
//!
//! // Everyone knows everyone, and one pair is listed twice.
//! let (graph, dropped) = Graph::new(4, vec![[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3], [3, 2]]);
//! assert_eq!((graph.edges(), dropped.duplicates, graph.clustering()), (6, 1, Some(1.0)));
//! assert!((graph.non_backtracking().value - 2.0).abs() < 1e-12);
//! ```

mod adjacency;
mod configuration;
mod graph;

mod non_backtracking;
mod pairing;
mod statistics;

pub use configuration::{ConfigurationError, ConfigurationModel, multinomial};
pub use graph::{Dropped, Graph};

pub use non_backtracking::Eigenvalue;
