//! The `[[check]]` and `[[probe]]` tables.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::Spanned;

use super::fault::Fault;
use super::values::{Key, Number, Point};
use crate::scene::{Check, Probe};

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table headed [[check]]")]
pub(super) struct CheckTable {
    name: Option<String>,
    from: Point,
    to: Point,
    reachable: Option<bool>,
    max_length: Key<Number>,
}

impl CheckTable {
    pub(super) fn read(&self) -> Result<Check, Fault> {
        let reachable = self.reachable.unwrap_or(true);
        let limit = |key: &Spanned<Number>| match key.get_ref().0 {
            _ if !reachable => Err(Fault::at(
                key.span(),
                "a check with `reachable = false` has no path to measure; take `max_length` out",
            )),
            metres if metres > 0.0 => Ok(metres),
            _ => Err(Fault::at(
                key.span(),
                "`max_length` must be above 0; leave it out for no limit",
            )),
        };
        let max_length = self.max_length.as_ref().map(limit).transpose()?;
        let (name, from, to) = (self.name.clone(), self.from.0, self.to.0);
        Ok(Check { name, from, to, reachable, max_length })
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table headed [[probe]]")]
pub(super) struct ProbeTable {
    tool: String,
    #[serde(default)]
    points: Vec<Point>,
    #[serde(default)]
    choices: Vec<String>,
    #[serde(default)]
    numbers: BTreeMap<String, f64>,
}

impl From<ProbeTable> for Probe {
    fn from(ProbeTable { tool, points, choices, numbers }: ProbeTable) -> Self {
        Self { tool, points: points.iter().map(|point| point.0).collect(), choices, numbers }
    }
}
