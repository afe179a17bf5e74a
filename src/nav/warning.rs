//! Things worth telling that stop nothing.

use std::fmt;

use super::geom::Bounds;

/// Something odd in the input, and what was done about it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Warning {
    /// A sentence or two for people.
    pub message: String,
    /// Where in the world to look, when it concerns a place.
    pub place: Option<Bounds>,
}

impl Warning {
    pub(crate) fn new(message: impl Into<String>, place: Option<Bounds>) -> Self {
        Self { message: message.into(), place }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}
