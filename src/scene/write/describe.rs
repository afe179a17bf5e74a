//! What each table of a scene's file is to say. A new key of the format needs a line here.

use std::path::Path;
use std::sync::Arc;

use glam::Vec3;

use super::describe_crowd;
use super::row::{Row, Written};
use super::update::Section::{self, Many, One, Top, Within};
use crate::flight::FlightSettings;
use crate::formats::{self, FileProblem, HeightMapScale, ReadOptions, UpAxis};
use crate::obstacles::{Hull, Obstacle, ObstacleShape};
use crate::scene::{Check, Probe, Scene, Toggle, read};
use crate::stitch::{Piece, StitchSettings};
use crate::{Agent, AreaFilter, BuildSettings, Builder, Flags, OffMeshLink};

/// In the order of a new file.
pub fn scene(scene: &Scene) -> Result<Vec<Section>, FileProblem> {
    let own_links = scene.markup.links.strip_prefix(&scene.origins.taken_links[..]);
    let navmesh = scene.origins.navmesh.as_deref();
    let top = Row::default().file("navmesh", navmesh);
    let links = own_links.unwrap_or(&scene.markup.links);
    Ok(vec![
        Top(top.unless("navmesh_links", own_links.is_some(), true)),
        One("import", import(scene.read_options)),
        One("agent", agent(scene.settings.agent)),
        One("build", build(scene.settings)),
        Many("piece", pieces(scene)?),
        One("stitch", stitch(scene.stitch)),
        One("flight", flight(scene.flight)),
        One("filter", filter(scene)),
        Many("area", areas(scene)),
        Many("link", links.iter().map(link).collect()),
        Many("toggle", scene.toggles.iter().map(toggle).collect()),
        Many("obstacle", scene.obstacles.iter().map(|one| obstacle(one, scene)).collect()),
        One("crowd", describe_crowd::settings(&scene.crowd)),
        Within("crowd", "agent", describe_crowd::agents(&scene.crowd)?),
        Many("check", scene.checks.iter().map(check).collect()),
        Many("probe", scene.probes.iter().map(probe).collect()),
    ])
}

fn import(ReadOptions { up, scale, flip, .. }: ReadOptions) -> Row {
    let up = if up == UpAxis::Z { "z" } else { "y" };
    Row::default().unless("up", up, "y").unless("scale", scale, 1.0).unless("flip", flip, false)
}

fn agent(Agent { radius, height, max_climb, max_slope }: Agent) -> Row {
    let usual = Agent::default();
    Row::default()
        .unless("radius", radius, usual.radius)
        .unless("height", height, usual.height)
        .unless("max_climb", max_climb, usual.max_climb)
        .unless("max_slope", max_slope, usual.max_slope)
}

fn build(settings: BuildSettings) -> Row {
    let usual = BuildSettings::default();
    Row::default()
        .unless("cell_size", settings.cell_size, usual.cell_size)
        .unless("cell_height", settings.cell_height, usual.cell_height)
        .unless("tile_size", u64::from(settings.tile_size), usual.tile_size.into())
        .unless("min_island_area", settings.min_island_area, usual.min_island_area)
        .unless("merge_cells", settings.merge_cells, usual.merge_cells)
        .maybe("crack_width", settings.crack_width)
        .maybe("outline_tolerance", settings.outline_tolerance)
}

pub fn pieces(scene: &Scene) -> Result<Vec<Row>, FileProblem> {
    let row = |(index, one): (usize, &Piece)| {
        let origin = scene.origins.levels.iter().find(|known| Arc::ptr_eq(&known.0, &one.level));
        let cause = match origin {
            Some((_, file, scale)) if file.to_str().is_some() => {
                return Ok(piece(one, file, *scale));
            }
            Some((_, file, _)) => format!("the name {} is not Unicode; rename it", file.display()),
            None => format!("piece {index} has no file; use a level that was read with the scene"),
        };
        Err(FileProblem::Unsavable(cause))
    };
    scene.pieces.iter().enumerate().map(row).collect()
}

fn piece(piece: &Piece, file: &Path, scale: Option<HeightMapScale>) -> Row {
    let usual = if formats::extension(file) == "mesh" { Builder::AsIs } else { Builder::Voxel };
    let impassable = Vec::from_iter(piece.impassable.iter().map(|&triangle| triangle as u64));
    let leave_out = Vec::from_iter(piece.leave_out.iter().map(String::as_str));
    let row = Row::default()
        .file("file", Some(file))
        .unless("builder", piece.builder.name(), usual.name())
        .unless("position", piece.position, Vec3::ZERO)
        .unless("yaw", piece.yaw, 0.0)
        .unless("pitch", piece.pitch, 0.0)
        .unless("roll", piece.roll, 0.0);
    let row = match scale.zip(Some(HeightMapScale::default())) {
        Some((scale, usual)) => row
            .unless("pixel_size", scale.pixel_size, usual.pixel_size)
            .unless("white_height", scale.white_height, usual.white_height),
        None => row.maybe("pixel_size", None::<f32>).maybe("white_height", None::<f32>),
    };
    row.unless("impassable", &impassable[..], &[]).unless("leave_out", &leave_out[..], &[])
}

fn stitch(
    StitchSettings { tolerance, max_length, k1, k2, method, record: _ }: StitchSettings,
) -> Row {
    let usual = StitchSettings::default();
    Row::default()
        .unless("tolerance", tolerance, usual.tolerance)
        .unless("max_length", max_length, usual.max_length)
        .unless("k1", k1 as u64, usual.k1 as u64)
        .unless("k2", k2 as u64, usual.k2 as u64)
        .unless("method", method.name(), usual.method.name())
}

fn flight(settings: FlightSettings) -> Row {
    let usual = FlightSettings::default();
    Row::default()
        .unless("radius", settings.radius, usual.radius)
        .unless("spacing", settings.spacing, usual.spacing)
        .unless("margin", settings.margin, usual.margin)
}

/// An area that has a table has its cost there.
fn filter(Scene { filter, markup, .. }: &Scene) -> Row {
    let usual = AreaFilter::default();
    let costs = filter.costs().filter(|(area, _)| markup.areas.iter().all(|it| it.area != *area));
    let costs = Vec::from_iter(costs.map(|(area, cost)| (area.0.to_string(), cost.written())));
    Row::default()
        .unless("include", filter.include, usual.include)
        .unless("exclude", filter.exclude, usual.exclude)
        .maybe("costs", Some(costs).filter(|costs| !costs.is_empty()))
}

fn areas(scene: &Scene) -> Vec<Row> {
    let mut highest = u64::from(scene.highest_saved_area().0);
    let rows = scene.markup.areas.iter().map(|prism| {
        let (id, next) = (u64::from(prism.area.0), highest + 1);
        highest = highest.max(id);
        Row::default()
            .with("outline", &prism.outline[..])
            .maybe("min_y", Some(prism.min_y).filter(|y| y.is_finite()))
            .maybe("max_y", Some(prism.max_y).filter(|y| y.is_finite()))
            .unless("cost", scene.filter.area_cost(prism.area), 1.0)
            .maybe("flags", prism.flags)
            .unless("id", id, next)
    });
    rows.collect()
}

fn link(&OffMeshLink { from, to, two_way, traits }: &OffMeshLink) -> Row {
    Row::default()
        .with("from", from)
        .with("to", to)
        .unless("two_way", two_way, true)
        .unless("flags", traits.flags, Flags::JUMP)
        .unless("area", u64::from(traits.area.0), 0)
}

fn toggle(Toggle { corners, disabled }: &Toggle) -> Row {
    Row::default().with("corners", &corners[..]).unless("disabled", *disabled, true)
}

fn obstacle(Obstacle { shape, position, yaw }: &Obstacle, scene: &Scene) -> Row {
    let (mut cylinder, mut corners, mut file, mut points) = (None, None, None, None);
    let name = match shape {
        &ObstacleShape::Cylinder { radius, height } => {
            cylinder = Some((radius, height));
            "cylinder"
        }
        &ObstacleShape::Box { size } => {
            corners = Some(box_corners(*position, size));
            "box"
        }
        ObstacleShape::Hull(hull) => {
            file = prop_file(hull, scene);
            points = file.is_none().then(|| hull.vertices());
            "hull"
        }
    };
    let row = Row::default().with("shape", name).file("file", file);
    let row = match shape {
        ObstacleShape::Hull(_) => row.unless("position", *position, Vec3::ZERO),
        _ => row.maybe("position", cylinder.map(|_| *position)),
    };
    row.maybe("radius", cylinder.map(|size| size.0))
        .maybe("height", cylinder.map(|size| size.1))
        .maybe("min", corners.map(|[min, _]| min))
        .maybe("max", corners.map(|[_, max]| max))
        .unless("yaw", if cylinder.is_some() { 0.0 } else { *yaw }, 0.0)
        .hull("points", points)
}

pub fn prop_file<'a>(hull: &Hull, scene: &'a Scene) -> Option<&'a Path> {
    let mut props = scene.origins.props.iter().filter(|prop| prop.1.to_str().is_some());
    props.find(|prop| *prop.0 == *hull).map(|prop| prop.1.as_path())
}

/// The roundest that give the same box, so that those which were typed come back as they were.
pub fn box_corners(base: Vec3, size: Vec3) -> [Vec3; 2] {
    let half = size.as_dvec3().with_y(0.0) / 2.0;
    let exact = [base.as_dvec3() - half, base.as_dvec3() + half.with_y(size.y.into())];
    let rounded = |decimals| {
        let unit = 10_f64.powi(decimals);
        exact.map(|corner| ((corner * unit).round() / unit).as_vec3())
    };
    let fits = |&[min, max]: &[Vec3; 2]| read::base_and_size(min, max) == (base, size);
    (0..7).map(rounded).find(fits).unwrap_or(exact.map(|corner| corner.as_vec3()))
}

fn check(&Check { ref name, from, to, reachable, max_length }: &Check) -> Row {
    Row::default()
        .maybe("name", name.as_deref())
        .with("from", from)
        .with("to", to)
        .unless("reachable", reachable, true)
        .maybe("max_length", max_length.filter(|_| reachable))
}

fn probe(Probe { tool, points, choices, numbers }: &Probe) -> Row {
    let choices = Vec::from_iter(choices.iter().map(String::as_str));
    let numbers = Vec::from_iter(numbers.iter().map(|(name, it)| (name.clone(), it.written())));
    Row::default()
        .with("tool", tool.as_str())
        .unless("points", &points[..], &[])
        .unless("choices", &choices[..], &[])
        .maybe("numbers", Some(numbers).filter(|numbers| !numbers.is_empty()))
}
