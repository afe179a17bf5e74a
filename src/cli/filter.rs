//! The options that say where a path may go and what that costs.

use std::collections::BTreeSet;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use navscope::scene::NAMED_FLAGS;
use navscope::{AreaFilter, AreaId, Flags, NavMesh};

use super::BadUsage;
use super::load::Loaded;

#[derive(clap::Args)]
#[command(next_help_heading = "Filtering")]
pub struct FilterOptions {
    /// What a metre in an area costs, such as 1=10. Area 0 is plain ground, and a scene's areas
    /// count from 1 [default: the scene's, or 1]
    #[arg(long, value_name = "AREA=COST", value_parser = area_cost)]
    cost: Vec<(AreaId, f32)>,
    /// Use only polygons and links with one of these flags [default: any]
    #[arg(long, value_name = "FLAGS", value_delimiter = ',', value_parser = flag())]
    include: Vec<Flags>,
    /// Keep off polygons and links with one of these flags, as well as disabled ones
    #[arg(long, value_name = "FLAGS", value_delimiter = ',', value_parser = flag())]
    exclude: Vec<Flags>,
}

fn area_cost(text: &str) -> Result<(AreaId, f32), String> {
    let parts = text.split_once('=').and_then(|(area, cost)| {
        Some((AreaId(area.trim().parse().ok()?), cost.trim().parse().ok()?))
    });
    let (area, cost) = parts.ok_or("it must be an area's number and its cost, such as 1=10")?;
    AreaFilter::default().set_cost(area, cost).map_err(|error| error.to_string())?;
    Ok((area, cost))
}

fn flag() -> impl TypedValueParser<Value = Flags> {
    PossibleValuesParser::new(NAMED_FLAGS.map(|(name, _)| name)).try_map(|name| {
        let known = NAMED_FLAGS.into_iter().find(|(known, _)| *known == name);
        known.map(|(_, flag)| flag).ok_or("there is no such flag")
    })
}

impl FilterOptions {
    /// Lays the options over the scene's filter, and warns where they and the mesh do not match.
    pub fn apply(&self, loaded: &mut Loaded) -> Result<(), BadUsage> {
        let union = |flags: &[Flags]| flags.iter().copied().reduce(|a, b| a | b);
        let filter = &mut loaded.built.filter;
        filter.include = union(&self.include).unwrap_or(filter.include);
        filter.exclude = filter.exclude | union(&self.exclude).unwrap_or(Flags::NONE);

        let in_use: Vec<_> = loaded.built.mesh.areas().collect();
        for &(area, cost) in &self.cost {
            let priced = loaded.built.filter.set_cost(area, cost);
            priced.map_err(|error| BadUsage(error.to_string()))?;
            if !in_use.contains(&area) && !link_areas(&loaded.built.mesh).any(|used| used == area) {
                loaded.warn(format!("--cost names area {}, which no polygon is in", area.0));
            }
        }
        let is_priced = |area| {
            area == AreaId::GROUND
                || loaded.scene.filter.area_cost(area) != 1.0
                || self.cost.iter().any(|&(priced, _)| priced == area)
                || loaded.scene.markup.areas.iter().any(|prism| prism.area == area)
        };
        let unpriced = in_use.iter().filter(|&&area| !is_priced(area));
        let cures: Vec<_> = unpriced.map(|area| format!("--cost {}=COST", area.0)).collect();
        if !cures.is_empty() {
            loaded.warn(format!(
                "a saved navmesh keeps its areas but not their costs, so they cost as plain \
                 ground does; set them with {}",
                cures.join(" ")
            ));
        }
        Ok(())
    }
}

fn link_areas(mesh: &NavMesh) -> impl Iterator<Item = AreaId> {
    mesh.links().map(|link| link.request.traits.area)
}

/// The options that give `mesh`, once it is saved, the costs of `filter`; `None` if it needs none.
pub fn cost_options(mesh: &NavMesh, filter: &AreaFilter) -> Option<String> {
    let areas = BTreeSet::from_iter(mesh.areas().chain(link_areas(mesh)));
    let costly = areas.into_iter().filter(|&area| filter.area_cost(area) != 1.0);
    let options = costly.map(|area| format!("--cost {}={}", area.0, filter.area_cost(area)));
    Some(options.collect::<Vec<_>>().join(" ")).filter(|options| !options.is_empty())
}
