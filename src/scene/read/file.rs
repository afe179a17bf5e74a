//! The tables that a scene file may have, and parsing its text into them.

use serde::Deserialize;
use serde::de::IgnoredAny;
use toml::Spanned;
use toml::de::{DeTable, DeValue, Deserializer};

use super::crowd::CrowdTable;
use super::fault::Fault;
use super::markup::{AreaTable, LinkTable, ToggleTable};
use super::obstacles::ObstacleTable;
use super::pieces::PieceTable;
use super::questions::{CheckTable, ProbeTable};
use super::settings::{AgentTable, BuildTable, FilterTable, FlightTable, ImportTable, StitchTable};
use super::values::Key;
use crate::formats::text;

const VERSION: &str = "1";
const TABLES_THAT_REPEAT: &[&str] =
    &["piece", "link", "area", "obstacle", "toggle", "check", "probe"];
const TABLES_THAT_DO_NOT: &[&str] = &["import", "build", "stitch", "flight", "filter", "crowd"];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct File {
    /// It is checked before the rest, which another version may spell otherwise.
    #[serde(rename = "version")]
    _version: Option<IgnoredAny>,
    pub navmesh: Key<String>,
    pub navmesh_links: Option<bool>,
    #[serde(default)]
    pub import: ImportTable,
    #[serde(default)]
    pub agent: AgentTable,
    #[serde(default)]
    pub build: BuildTable,
    #[serde(default)]
    pub piece: Vec<Spanned<PieceTable>>,
    #[serde(default)]
    pub stitch: StitchTable,
    #[serde(default)]
    pub flight: FlightTable,
    #[serde(default)]
    pub filter: FilterTable,
    #[serde(default)]
    pub toggle: Vec<ToggleTable>,
    #[serde(default)]
    pub probe: Vec<ProbeTable>,
    #[serde(default)]
    pub link: Vec<LinkTable>,
    #[serde(default)]
    pub area: Vec<Spanned<AreaTable>>,
    #[serde(default)]
    pub obstacle: Vec<Spanned<ObstacleTable>>,
    pub crowd: Option<CrowdTable>,
    #[serde(default)]
    pub check: Vec<CheckTable>,
}

pub(super) fn parse(source: &str) -> Result<File, Fault> {
    let table = DeTable::parse(source).map_err(|error| Fault::of_parser(&error, source))?;
    if let Some(version) = table.get_ref().get("version") {
        let written = &source[version.span()];
        if written.trim_end_matches(".0") != VERSION {
            let written = text::quoted(written);
            let cause = format!(
                "the version is {written}, and this navscope reads only version = {VERSION}; \
                 update navscope if the scene is from a later one"
            );
            return Err(Fault::at(version.span(), cause));
        }
    }
    for (key, value) in table.get_ref() {
        check_integers(value)?;
        let (name, is_list) = (key.get_ref().as_ref(), value.get_ref().is_array());
        let cause = if TABLES_THAT_REPEAT.contains(&name) && !is_list {
            format!("head each {name} with double brackets: [[{name}]]")
        } else if name == "agent" && is_list {
            "head the agent that the mesh is built for with single brackets, [agent], and each \
             agent of the crowd with [[crowd.agent]]"
                .to_owned()
        } else if let Some(agents) = value.get_ref().get("agent").filter(|_| name == "crowd")
            && !agents.get_ref().is_array()
        {
            let cause = "head each agent with double brackets: [[crowd.agent]]";
            return Err(Fault::at(agents.span(), cause));
        } else if TABLES_THAT_DO_NOT.contains(&name) && is_list {
            format!("there is only one `{name}` table; head it with single brackets: [{name}]")
        } else {
            continue;
        };
        return Err(Fault::at(key.span(), cause));
    }
    File::deserialize(Deserializer::from(table)).map_err(|error| Fault::of_parser(&error, source))
}

/// This parser takes integers that TOML does not have, and the one that saves a scene does not.
fn check_integers(value: &Spanned<DeValue>) -> Result<(), Fault> {
    match value.get_ref() {
        DeValue::Array(items) => items.iter().try_for_each(check_integers),
        DeValue::Table(keys) => keys.values().try_for_each(check_integers),
        DeValue::Integer(whole) if i64::from_str_radix(whole.as_str(), whole.radix()).is_err() => {
            let cause = "the integer does not fit TOML's 64 bits; write it with an exponent";
            Err(Fault::at(value.span(), cause))
        }
        _ => Ok(()),
    }
}
