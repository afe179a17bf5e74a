//! RecastDemo's geometry set (`.gset`) as a scene: a level, its settings, links and areas.

mod records;

use std::path::{Path, PathBuf};

use glam::Vec3;

use super::Scene;
use crate::formats::{self, FileError, FileProblem, ReadOptions, decimals, named_file, text};
use crate::{AreaId, AreaPrism, Bounds, BuildSettings, Flags, OffMeshLink, Traits, Warning};
use records::{Connection, Records, Volume};

const WATER: AreaId = AreaId(1);
const DOOR: AreaId = AreaId(3);
/// What Recast calls ground before RecastDemo has renumbered it.
const WALKABLE: AreaId = AreaId(63);
/// Those of RecastDemo's path tool that are not 1: water, grass and jumps.
const COSTS: [(AreaId, f32); 3] = [(WATER, 10.0), (AreaId(4), 2.0), (AreaId(5), 1.5)];
/// RecastDemo's slider reaches 90°, and a build needs less.
const STEEPEST: f32 = 89.9;
/// Build bounds are written rounded, so they may miss the level's by this much, in metres.
const BOUNDS_SLACK: f32 = 0.01;

pub(super) fn scene(path: &Path, options: &ReadOptions) -> Result<Scene, FileError> {
    read(&formats::read(path)?, path, options).map_err(|problem| problem.in_file(path))
}

fn read(bytes: &[u8], path: &Path, options: &ReadOptions) -> Result<Scene, FileProblem> {
    let source = decimals::with_points(text::decode(bytes)?, |line| !line.starts_with(['f', 'F']));
    let Records { level, settings, connections, volumes, skipped } = records::parse(&source)?;
    let Some((line, name)) = level.filter(|(_, name)| !name.is_empty()) else {
        let cause = "the set names no level; start it with a line such as `f level.obj`";
        return Err(FileProblem::at_line(level.map_or(1, |level| level.0), cause));
    };
    let mut scene =
        open_level(path, name, options).map_err(|cause| FileProblem::at_line(line, cause))?;
    if let Some((line, numbers)) = settings {
        set_settings(&mut scene, line, numbers)
            .map_err(|cause| FileProblem::at_line(line, cause))?;
    }
    add_links(&mut scene, &connections);
    for (line, volume) in volumes {
        add_area(&mut scene, line, volume);
    }
    let links = scene.markup.links.iter().map(|link| link.traits.area);
    let in_use = Vec::from_iter(links.chain(scene.markup.areas.iter().map(|prism| prism.area)));
    for (area, cost) in COSTS.into_iter().filter(|(area, _)| in_use.contains(area)) {
        scene.filter.set_cost(area, cost).expect("the costs are above 0");
    }
    if let Some(&(line, word)) = skipped.first() {
        let (word, count) = (text::quoted(word), skipped.len());
        warn(&mut scene, line, format!("{word} starts no record (lines skipped: {count})"));
    }
    Ok(scene)
}

fn warn(scene: &mut Scene, line: usize, message: impl std::fmt::Display) {
    scene.warnings.push(Warning::new(format!("line {line}: {message}"), None));
}

fn open_level(set: &Path, name: &str, options: &ReadOptions) -> Result<Scene, String> {
    let file = find_level(set, name)?;
    let mut scene = Scene::from(formats::open(&file, options).map_err(|error| error.to_string())?);
    if scene.pieces.is_empty() {
        return Err("a saved navmesh is already built; name its level instead".to_owned());
    }
    // Their lines are not the set's.
    let name = text::printable(&file.file_name().unwrap_or_default().to_string_lossy());
    scene.warnings.iter_mut().for_each(|warning| warning.message = format!("{name}: {warning}"));
    scene.scales = vec![formats::is_height_map(&file).then(|| options.height_map_scale())];
    scene.files = vec![file];
    Ok(scene)
}

/// RecastDemo names it from its working folder, and saves the set in `Meshes/` under that.
fn find_level(set: &Path, name: &str) -> Result<PathBuf, String> {
    let name = name.replace('\\', "/");
    let bare = name.rsplit('/').next().unwrap_or_default();
    let folder = set.parent().unwrap_or(Path::new(""));
    let places = [(folder, &*name), (&*folder.join(".."), &*name), (folder, bare)]
        .map(|(folder, name)| named_file(folder, name));
    let mut found = places.iter().filter(|place| place.is_file());
    let first = found.next().ok_or_else(|| {
        format!("the level {} is not there; put it beside the set", text::quoted(bare))
    })?;
    // The plainest of its names is the one to show and to save.
    let is_same = |other: &&PathBuf| other.canonicalize().ok() == first.canonicalize().ok();
    Ok(found.rfind(is_same).unwrap_or(first).clone())
}

fn set_settings(scene: &mut Scene, line: usize, numbers: [f32; 21]) -> Result<(), String> {
    let [cell_size, cell_height, height, radius, max_climb, slope, region, rest @ ..] = numbers;
    let [merge, edge, edge_error, corners, spacing, detail_error, partition, rest @ ..] = rest;
    let [x0, y0, z0, x1, y1, z1, tile_size] = rest;
    let max_slope = if (STEEPEST..=90.0).contains(&slope) { STEEPEST } else { slope };
    scene.settings = BuildSettings {
        agent: crate::Agent { radius, height, max_climb, max_slope },
        cell_size,
        cell_height,
        tile_size: records::whole(tile_size, "the tile size")?.into(),
        min_island_area: (region * cell_size).powi(2),
        ..scene.settings
    };
    scene.settings.validate().map_err(|error| error.to_string())?;
    if max_slope != slope {
        warn(scene, line, format!("the slope of {slope}° is taken as {max_slope}°"));
    }
    let message = format!(
        "navscope's builder has no equal for these settings, and ignores them: merged region size \
         {merge}, max edge length {edge}, max edge error {edge_error}, vertices a polygon \
         {corners}, detail sample distance {spacing}, detail sample error {detail_error}, \
         partitioning {partition}"
    );
    warn(scene, line, message);
    let (min, max) = (Vec3::new(x0, y0, z0), Vec3::new(x1, y1, z1));
    let is_cut =
        |level: Bounds| (min - level.min).max(level.max - max).max_element() > BOUNDS_SLACK;
    if min != max && scene.pieces[0].level.bounds().is_some_and(is_cut) {
        let message = format!(
            "the build bounds, {min} to {max}, hold only a part of the level; navscope has no \
             equal for them, and builds all of it"
        );
        warn(scene, line, message);
    }
    Ok(())
}

fn add_links(scene: &mut Scene, connections: &[(usize, Connection)]) {
    for &(_, Connection { from, to, two_way, area, flags, .. }) in connections {
        let traits = Traits { area: AreaId(area), flags: Flags(flags) };
        scene.markup.links.push(OffMeshLink { from, to, two_way, traits });
    }
    if let Some((line, Connection { radius, .. })) = connections.first() {
        let message = format!(
            "navscope has no equal for a connection's radius, here {radius}; each end snaps to the \
             mesh within 2 m in plan and 4 m in height (connections: {})",
            connections.len()
        );
        warn(scene, *line, message);
    }
}

fn add_area(scene: &mut Scene, line: usize, Volume { outline, area, min_y, max_y }: Volume) {
    let mut prism = AreaPrism::new(outline, min_y..=max_y, AreaId(area));
    if let Err(error) = prism.validate() {
        return warn(scene, line, format!("the volume is skipped: {error}"));
    }
    if prism.area == WALKABLE {
        prism.area = AreaId::GROUND;
    }
    prism.flags = Some(match prism.area {
        WATER => Flags::SWIM,
        DOOR => Flags::WALK | Flags::DOOR,
        _ => Flags::WALK,
    });
    scene.markup.areas.push(prism);
}
