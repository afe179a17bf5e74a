//! Paths that a scene promises, or promises not to have.

use std::fmt;

use glam::Vec3;

use crate::{Filter, NavMesh, PathResult, QueryError, SearchOptions};

/// What must hold between two points after every build.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Check {
    /// For people.
    pub name: Option<String>,
    /// The start.
    pub from: Vec3,
    /// The goal.
    pub to: Vec3,
    /// Whether there must be a path, or must be none.
    pub reachable: bool,
    /// Along the surface, in metres. It counts only if there must be a path.
    pub max_length: Option<f32>,
}

/// How a check went. Its text says what was found, in a sentence.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CheckOutcome {
    /// `None` if it passed.
    pub failure: Option<CheckFailure>,
    /// What the search found.
    pub result: PathResult,
    /// Along the surface, in metres, if the path is complete.
    pub length: Option<f32>,
}

/// Why a check failed.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum CheckFailure {
    /// There must be a path. [`Explainer::pair`](crate::explain::Explainer::pair) says why not.
    NoPath,
    /// The path is longer than it may be.
    TooLong {
        /// The check's `max_length`.
        limit: f32,
    },
    /// There must be no path.
    Reachable,
}

impl Check {
    /// That there is a path, of any length.
    pub fn new(from: Vec3, to: Vec3) -> Self {
        Self { name: None, from, to, reachable: true, max_length: None }
    }

    /// Its name, or else its number, on one line. `index` is its place in the list, from 0.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn title(&self, index: usize) -> String {
        match self.name.as_deref().map(str::trim) {
            None | Some("") => format!("Check {}", index + 1),
            Some(name) => name.replace(char::is_control, " "),
        }
    }

    /// Searches as [`NavMesh::find_path_with`] does. An end that is off the mesh has no path.
    pub fn run(
        &self,
        mesh: &NavMesh,
        filter: &(impl Filter + ?Sized),
    ) -> Result<CheckOutcome, QueryError> {
        let result = mesh.find_path_with(self.from, self.to, filter, SearchOptions::default())?;
        let length = match &result {
            PathResult::Complete(path) => Some(path.follow_surface(mesh)?.length()),
            _ => None,
        };
        let failure = match (self.reachable, length) {
            (true, None) => Some(CheckFailure::NoPath),
            (true, Some(length)) => self
                .max_length
                .filter(|&most| length > most)
                .map(|limit| CheckFailure::TooLong { limit }),
            (false, Some(_)) => Some(CheckFailure::Reachable),
            (false, None) => None,
        };
        Ok(CheckOutcome { failure, result, length })
    }
}

impl fmt::Display for CheckOutcome {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(length) = self.length else {
            return formatter.write_str(match self.result {
                PathResult::OffMesh { start: true, goal: true } => "Both ends are off the mesh.",
                PathResult::OffMesh { start: true, .. } => "The start is off the mesh.",
                PathResult::OffMesh { .. } => "The goal is off the mesh.",
                _ => "There is no path.",
            });
        };
        write!(formatter, "There is a path of {length:.2} m")?;
        match self.failure {
            Some(CheckFailure::TooLong { limit }) => {
                write!(formatter, ", and it must be at most {limit:.2} m.")
            }
            Some(_) => formatter.write_str(", and there must be none."),
            None => formatter.write_str("."),
        }
    }
}
