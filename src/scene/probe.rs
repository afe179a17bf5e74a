//! The questions that were left standing in the window's tools.

use std::collections::BTreeMap;

use glam::Vec3;

/// One tool's pins and options. Only the window gives them a meaning.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Probe {
    /// The tool's name, in lower case.
    pub tool: String,
    /// Where its pins stand.
    pub points: Vec<Vec3>,
    /// The names of the choices that are made in it.
    pub choices: Vec<String>,
    /// Its numbers, by name.
    pub numbers: BTreeMap<String, f64>,
}
