//! Why a question got no answer.

use crate::nav::StaleId;

/// Why a query could not be answered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum QueryError {
    /// It was given a polygon that is no longer in the mesh.
    #[error(transparent)]
    Stale(#[from] StaleId),
    /// A part of the mesh that a search had been through has changed since.
    #[error("the mesh changed under the search; start it again")]
    MeshChanged,
    /// An argument is out of its range.
    #[error("{name} must be {allowed}")]
    BadArgument {
        /// The argument, in words.
        name: &'static str,
        /// Its range, in words.
        allowed: &'static str,
    },
}
