//! The graph for agents that move freely in three dimensions. docs/flight.md describes it.

mod build;
mod error;
mod graph;
mod loads;
mod path;
mod piece_graph;
mod search;
mod settings;
mod shape;
mod space;
mod straighten;

pub use build::FlightBuilder;
pub use error::FlightError;
pub use graph::FlightGraph;
pub use path::{EndFault, FlightPath, FlightResult};
pub use search::FlightSearch;
pub use settings::FlightSettings;

#[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
pub(crate) use {graph::FlightNode, search::FlightSearchNode};
