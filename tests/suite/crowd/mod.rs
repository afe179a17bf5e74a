//! The crowd as a whole.

mod changes;
mod heaps;
mod jams;
mod layouts;
mod orders;
pub mod trial;
