//! The tables that hold settings, of which a scene has one each.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::Spanned;

use super::fault::Fault;
use super::values::{FlagList, Key, Number, NumberKey, Whole32, choice, numbers};
use crate::flight::FlightSettings;
use crate::formats::{FileProblem, ReadOptions, UpAxis, text};
use crate::stitch::{StitchMethod, StitchSettings};
use crate::{AreaFilter, AreaId, BuildSettings};

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "one table headed [agent]")]
pub(super) struct AgentTable {
    radius: Key<Number>,
    height: Key<Number>,
    max_climb: Key<Number>,
    max_slope: Key<Number>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "one table headed [build]")]
pub(super) struct BuildTable {
    cell_size: Key<Number>,
    cell_height: Key<Number>,
    tile_size: Option<Whole32<0>>,
    min_island_area: Key<Number>,
    merge_cells: Option<bool>,
    crack_width: Key<Number>,
    outline_tolerance: Key<Number>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "one table headed [import]")]
pub(super) struct ImportTable {
    up: Key<String>,
    scale: Key<Number>,
    flip: Option<bool>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "one table headed [filter]")]
pub(super) struct FilterTable {
    include: Option<FlagList>,
    exclude: Option<FlagList>,
    #[serde(default)]
    costs: BTreeMap<String, Spanned<Number>>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "one table headed [stitch]")]
pub(super) struct StitchTable {
    tolerance: Key<Number>,
    max_length: Key<Number>,
    k1: Option<Whole32<1>>,
    k2: Option<Whole32<1>>,
    method: Key<String>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "one table headed [flight]")]
pub(super) struct FlightTable {
    radius: Key<Number>,
    spacing: Key<Number>,
    margin: Key<Number>,
}

pub(super) fn build(agent: &AgentTable, build: &BuildTable) -> Result<BuildSettings, Fault> {
    let keys: [NumberKey<'_, BuildSettings>; 9] = [
        (&agent.radius, |settings| &mut settings.agent.radius),
        (&agent.height, |settings| &mut settings.agent.height),
        (&agent.max_climb, |settings| &mut settings.agent.max_climb),
        (&agent.max_slope, |settings| &mut settings.agent.max_slope),
        (&build.cell_size, |settings| &mut settings.cell_size),
        (&build.cell_height, |settings| &mut settings.cell_height),
        (&build.min_island_area, |settings| &mut settings.min_island_area),
        (&build.crack_width, |settings| settings.crack_width.insert(0.0)),
        (&build.outline_tolerance, |settings| settings.outline_tolerance.insert(0.0)),
    ];
    let mut settings = numbers(&keys, BuildSettings::validate)?;
    settings.tile_size = build.tile_size.map_or(settings.tile_size, |cells| cells.0 as u32);
    settings.merge_cells = build.merge_cells.unwrap_or(settings.merge_cells);
    Ok(settings)
}

impl ImportTable {
    pub(super) fn read(&self) -> Result<ReadOptions, Fault> {
        let mut options = ReadOptions::default();
        let name = |axis| if axis == UpAxis::Y { "y" } else { "z" };
        options.up =
            choice(&self.up, "up axis", &[UpAxis::Y, UpAxis::Z], name)?.unwrap_or_default();
        options.flip = self.flip.unwrap_or_default();
        if let Some(scale) = &self.scale {
            options.scale = scale.get_ref().0;
            if options.scale <= 0.0 {
                return Err(Fault::at(scale.span(), FileProblem::BadScale(options.scale)));
            }
        }
        Ok(options)
    }
}

impl FilterTable {
    pub(super) fn read(&self) -> Result<AreaFilter, Fault> {
        let mut filter = AreaFilter::default();
        filter.include = self.include.map_or(filter.include, |flags| flags.0);
        filter.exclude = self.exclude.map_or(filter.exclude, |flags| flags.0);
        for (area, cost) in &self.costs {
            let area = area.parse().map(AreaId).map_err(|_| {
                let area = text::quoted(area);
                let cause =
                    format!("{area} is no area's number; write costs = {{ 0 = 2, 5 = 1.5 }}");
                Fault::at(cost.span(), cause)
            })?;
            filter.set_cost(area, cost.get_ref().0).map_err(|e| Fault::at(cost.span(), e))?;
        }
        Ok(filter)
    }
}

impl StitchTable {
    pub(super) fn read(&self) -> Result<StitchSettings, Fault> {
        let lengths: [NumberKey<'_, StitchSettings>; 2] = [
            (&self.tolerance, |settings| &mut settings.tolerance),
            (&self.max_length, |settings| &mut settings.max_length),
        ];
        let mut settings = numbers(&lengths, StitchSettings::validate)?;
        settings.k1 = self.k1.map_or(settings.k1, |count| count.0 as usize);
        settings.k2 = self.k2.map_or(settings.k2, |count| count.0 as usize);
        let method = choice(&self.method, "method", StitchMethod::ALL, StitchMethod::name)?;
        settings.method = method.unwrap_or(settings.method);
        Ok(settings)
    }
}

impl FlightTable {
    pub(super) fn read(&self) -> Result<FlightSettings, Fault> {
        let keys: [NumberKey<'_, FlightSettings>; 3] = [
            (&self.radius, |settings| &mut settings.radius),
            (&self.spacing, |settings| &mut settings.spacing),
            (&self.margin, |settings| &mut settings.margin),
        ];
        numbers(&keys, FlightSettings::validate)
    }
}
