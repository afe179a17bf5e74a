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
pub use graph::{FlightGraph, FlightNode};
pub use path::{EndFault, FlightPath, FlightResult};
pub use search::{FlightSearch, FlightSearchNode};
pub use settings::FlightSettings;
