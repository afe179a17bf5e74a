//! The `[[link]]`, `[[area]]` and `[[toggle]]` tables.

use serde::Deserialize;
use toml::Spanned;

use super::fault::Fault;
use super::values::{AreaNumber, FlagList, Key, Number, PlanPoint, Point};
use crate::scene::{Scene, Toggle};
use crate::{AreaId, AreaPrism, OffMeshLink};

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table headed [[link]]")]
pub(super) struct LinkTable {
    from: Point,
    to: Point,
    two_way: Option<bool>,
    area: Option<AreaNumber>,
    flags: Option<FlagList>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table headed [[area]]")]
pub(super) struct AreaTable {
    outline: Vec<PlanPoint>,
    min_y: Option<Number>,
    max_y: Option<Number>,
    cost: Key<Number>,
    id: Option<AreaNumber>,
    flags: Option<FlagList>,
}

pub(super) fn link(table: &LinkTable) -> OffMeshLink {
    let mut link = OffMeshLink::new(table.from.0, table.to.0, table.two_way.unwrap_or(true));
    link.traits.flags = table.flags.map_or(link.traits.flags, |flags| flags.0);
    link.traits.area = table.area.map_or(link.traits.area, AreaId::from);
    link
}

/// One with no `id` is numbered after those before it, and those that a saved navmesh already has.
pub(super) fn add_area(scene: &mut Scene, table: &Spanned<AreaTable>) -> Result<(), Fault> {
    let AreaTable { outline, min_y, max_y, cost, flags, id } = table.get_ref();
    let painted = scene.markup.areas.iter().map(|prism| prism.area);
    let AreaId(last) = painted.fold(scene.highest_saved_area(), AreaId::max);
    let too_many = || Fault::at(table.span(), format!("there can be at most {last} areas"));
    let area = id.map(AreaId::from).or(last.checked_add(1).map(AreaId)).ok_or_else(too_many)?;
    let heights = min_y.map_or(f32::NEG_INFINITY, |y| y.0)..=max_y.map_or(f32::INFINITY, |y| y.0);
    let mut prism = AreaPrism::new(outline.iter().map(|corner| corner.0).collect(), heights, area);
    prism.flags = flags.map(|flags| flags.0);
    prism.validate().map_err(|error| Fault::at(table.span(), error))?;
    if let Some(cost) = cost {
        let set = scene.filter.set_cost(area, cost.get_ref().0);
        set.map_err(|error| Fault::at(cost.span(), error))?;
    }
    scene.markup.areas.push(prism);
    Ok(())
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table headed [[toggle]]")]
pub(super) struct ToggleTable {
    corners: Spanned<Vec<Point>>,
    disabled: Option<bool>,
}

impl ToggleTable {
    pub(super) fn read(&self) -> Result<Toggle, Fault> {
        let corners = Vec::from_iter(self.corners.get_ref().iter().map(|corner| corner.0));
        if corners.len() < 3 {
            let cause = "a toggle needs 3 or more corners, each [x, y, z]";
            return Err(Fault::at(self.corners.span(), cause));
        }
        Ok(Toggle { corners, disabled: self.disabled.unwrap_or(true) })
    }
}
