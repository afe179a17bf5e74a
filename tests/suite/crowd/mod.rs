//! The crowd as a whole.

mod changes;
mod jams;
mod layouts;
mod orders;
pub mod trial;
