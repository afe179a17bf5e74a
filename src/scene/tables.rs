//! The tables and keys of a scene file, as they are written.

use glam::{Vec2, Vec3};
use serde::Deserialize;
use serde::de::IgnoredAny;
use toml::Spanned;

use super::NAMED_FLAGS;
use super::check::CheckTable;
use super::probe::ProbeTable;
use super::read_crowd::CrowdTable;
use super::read_joining::{FlightTable, StitchTable};
use super::read_obstacles::ObstacleTable;
use super::read_options::{FilterTable, ImportTable};
use super::toggle::ToggleTable;
use crate::{AreaId, Flags};

/// A value that may be left out, with its place in the text for errors.
pub(super) type Key<T> = Option<Spanned<T>>;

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

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "one table headed [agent]")]
pub(super) struct AgentTable {
    pub radius: Key<Number>,
    pub height: Key<Number>,
    pub max_climb: Key<Number>,
    pub max_slope: Key<Number>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "one table headed [build]")]
pub(super) struct BuildTable {
    pub cell_size: Key<Number>,
    pub cell_height: Key<Number>,
    pub tile_size: Option<Cells>,
    pub min_island_area: Key<Number>,
    pub merge_cells: Option<bool>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table headed [[piece]]")]
pub(super) struct PieceTable {
    pub file: Spanned<String>,
    pub builder: Key<String>,
    #[serde(default)]
    pub position: Point,
    #[serde(default)]
    pub yaw: Number,
    #[serde(default)]
    pub pitch: Number,
    #[serde(default)]
    pub roll: Number,
    pub pixel_size: Key<Number>,
    pub white_height: Key<Number>,
    #[serde(default)]
    pub impassable: Vec<Spanned<f64>>,
    #[serde(default)]
    pub exclude: Vec<Spanned<String>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table headed [[link]]")]
pub(super) struct LinkTable {
    pub from: Point,
    pub to: Point,
    pub two_way: Option<bool>,
    pub area: Option<AreaNumber>,
    pub flags: Option<FlagList>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table headed [[area]]")]
pub(super) struct AreaTable {
    pub outline: Vec<PlanPoint>,
    pub min_y: Option<Number>,
    pub max_y: Option<Number>,
    pub cost: Key<Number>,
    pub id: Option<AreaNumber>,
    pub flags: Option<FlagList>,
}

/// Finite, and written with a point or without.
#[derive(Clone, Copy, Default, Deserialize)]
#[serde(try_from = "f64")]
pub(super) struct Number(pub f32);

impl TryFrom<f64> for Number {
    type Error = String;

    fn try_from(number: f64) -> Result<Self, String> {
        let narrow = number as f32;
        narrow.is_finite().then_some(Self(narrow)).ok_or_else(|| {
            format!("{number:e} is out of range; it must be a finite number below 3e38")
        })
    }
}

#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "f64")]
pub(super) struct Cells(pub u32);

impl TryFrom<f64> for Cells {
    type Error = String;

    fn try_from(number: f64) -> Result<Self, String> {
        let whole = number as u32;
        (f64::from(whole) == number)
            .then_some(Self(whole))
            .ok_or_else(|| format!("it must be a whole number of cells from 0 to {}", u32::MAX))
    }
}

#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "f64")]
pub(super) struct AreaNumber(pub AreaId);

impl TryFrom<f64> for AreaNumber {
    type Error = String;

    fn try_from(number: f64) -> Result<Self, String> {
        let whole = number as u16;
        (f64::from(whole) == number)
            .then_some(Self(AreaId(whole)))
            .ok_or_else(|| format!("an area's number is a whole number from 0 to {}", u16::MAX))
    }
}

// Points are read as lists, because a fixed array would pass over numbers too many.
#[derive(Clone, Copy, Default, Deserialize)]
#[serde(try_from = "Vec<Number>")]
pub(super) struct Point(pub Vec3);

impl TryFrom<Vec<Number>> for Point {
    type Error = String;

    fn try_from(numbers: Vec<Number>) -> Result<Self, String> {
        match numbers[..] {
            [x, y, z] => Ok(Self(Vec3::new(x.0, y.0, z.0))),
            _ => Err(format!("a point is 3 numbers, [x, y, z], not {}", numbers.len())),
        }
    }
}

#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "Vec<Number>")]
pub(super) struct PlanPoint(pub Vec2);

impl TryFrom<Vec<Number>> for PlanPoint {
    type Error = String;

    fn try_from(numbers: Vec<Number>) -> Result<Self, String> {
        match numbers[..] {
            [x, z] => Ok(Self(Vec2::new(x.0, z.0))),
            _ => Err(format!("an outline's corner is 2 numbers, [x, z], not {}", numbers.len())),
        }
    }
}

#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "Vec<String>")]
pub(super) struct FlagList(pub Flags);

impl TryFrom<Vec<String>> for FlagList {
    type Error = String;

    fn try_from(names: Vec<String>) -> Result<Self, String> {
        let with = |flags: Flags, name: &String| {
            let named = NAMED_FLAGS.iter().find(|known| known.0 == name).map(|known| known.1);
            let own = || u16::from_str_radix(name.strip_prefix("0x")?, 16).ok().map(Flags);
            named.or_else(own).map(|flag| flags | flag).ok_or_else(|| {
                let known = NAMED_FLAGS.map(|(name, _)| name).join(", ");
                format!("unknown flag `{name}`; the flags are {known}, or bits such as \"0x20\"")
            })
        };
        names.iter().try_fold(Flags::NONE, with).map(Self)
    }
}
