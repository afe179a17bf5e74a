//! The `[[obstacle]]` tables.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::Vec3;
use serde::Deserialize;
use toml::Spanned;

use super::fault::Fault;
use super::values::{Key, Number, Point, named_file};
use crate::formats::{self, ReadOptions, text};
use crate::obstacles::{Hull, Obstacle, ObstacleShape};
use crate::scene::Scene;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table headed [[obstacle]]")]
pub(super) struct ObstacleTable {
    shape: Key<String>,
    position: Key<Point>,
    radius: Key<Number>,
    height: Key<Number>,
    min: Key<Point>,
    max: Key<Point>,
    file: Key<String>,
    points: Key<Vec<Point>>,
    yaw: Key<Number>,
}

pub(super) fn add(
    scene: &mut Scene,
    tables: &[Spanned<ObstacleTable>],
    folder: &Path,
    options: &ReadOptions,
) -> Result<(), Fault> {
    let mut props = Props { folder, options, hulls: BTreeMap::new() };
    let obstacles = tables.iter().map(|table| obstacle(table, &mut props));
    scene.obstacles = obstacles.collect::<Result<_, _>>()?;
    props.hulls.iter().for_each(|(file, hull)| scene.name_prop(hull, file));
    Ok(())
}

fn obstacle(table: &Spanned<ObstacleTable>, props: &mut Props<'_>) -> Result<Obstacle, Fault> {
    const SHAPES: &str = "use shape = \"cylinder\", \"box\" or \"hull\"";
    let keys = table.get_ref();
    let Some(name) = &keys.shape else {
        return Err(Fault::at(table.span(), format!("the obstacle has no shape; {SHAPES}")));
    };
    let shape = name.get_ref().as_str();
    let missing = |key: &str, example: &str| {
        Fault::at(table.span(), format!("a {shape} needs `{key}`; add {key} = {example}"))
    };
    let mut obstacle = match shape {
        "cylinder" => {
            keys.allow_only(shape, &["position", "radius", "height"])?;
            let position =
                keys.position.as_ref().ok_or_else(|| missing("position", "[x, y, z]"))?;
            let radius =
                length("radius", keys.radius.as_ref().ok_or_else(|| missing("radius", "1"))?)?;
            let height =
                length("height", keys.height.as_ref().ok_or_else(|| missing("height", "2"))?)?;
            Obstacle::new(ObstacleShape::Cylinder { radius, height }, position.get_ref().0)
        }
        "box" => {
            keys.allow_only(shape, &["min", "max", "yaw"])?;
            let min = keys.min.as_ref().ok_or_else(|| missing("min", "[x, y, z]"))?;
            box_between(min, keys.max.as_ref().ok_or_else(|| missing("max", "[x, y, z]"))?)?
        }
        "hull" => {
            keys.allow_only(shape, &["file", "points", "position", "yaw"])?;
            let hull = match (&keys.file, &keys.points) {
                (Some(file), None) => props.hull(file)?,
                (None, Some(points)) => {
                    let corners = Vec::from_iter(points.get_ref().iter().map(|point| point.0));
                    // Made again from its corners alone, it is the same after a save as before.
                    let hull = Hull::new(&corners).and_then(|hull| Hull::new(hull.vertices()));
                    Arc::new(hull.map_err(|error| Fault::at(points.span(), error))?)
                }
                (None, None) => return Err(missing("file", "\"prop.obj\"")),
                (Some(_), Some(points)) => {
                    return Err(Fault::at(
                        points.span(),
                        "a hull takes `file` or `points`; keep one",
                    ));
                }
            };
            let position = keys.position.as_ref().map(|point| point.get_ref().0);
            Obstacle::new(ObstacleShape::Hull(hull), position.unwrap_or_default())
        }
        other => {
            let cause = format!("there is no shape {}; {SHAPES}", text::quoted(other));
            return Err(Fault::at(name.span(), cause));
        }
    };
    obstacle.yaw = keys.yaw.as_ref().map_or(0.0, |yaw| yaw.get_ref().0);
    obstacle.validate().map_err(|error| Fault::at(table.span(), error))?;
    Ok(obstacle)
}

impl ObstacleTable {
    fn allow_only(&self, shape: &str, allowed: &[&str]) -> Result<(), Fault> {
        let given = [
            ("position", self.position.as_ref().map(Spanned::span)),
            ("radius", self.radius.as_ref().map(Spanned::span)),
            ("height", self.height.as_ref().map(Spanned::span)),
            ("min", self.min.as_ref().map(Spanned::span)),
            ("max", self.max.as_ref().map(Spanned::span)),
            ("file", self.file.as_ref().map(Spanned::span)),
            ("points", self.points.as_ref().map(Spanned::span)),
            ("yaw", self.yaw.as_ref().map(Spanned::span)),
        ];
        let mut strays = given.into_iter().filter(|(key, _)| !allowed.contains(key));
        let Some((key, span)) = strays.find_map(|(key, span)| Some((key, span?))) else {
            return Ok(());
        };
        let allowed = allowed.join("`, `");
        Err(Fault::at(span, format!("a {shape} has no `{key}`; its keys are `{allowed}`")))
    }
}

fn length(key: &str, value: &Spanned<Number>) -> Result<f32, Fault> {
    let length = value.get_ref().0;
    let fault = || Fault::at(value.span(), format!("`{key}` is {length}; it must be above 0"));
    (length > 0.0).then_some(length).ok_or_else(fault)
}

fn box_between(min: &Spanned<Point>, max: &Spanned<Point>) -> Result<Obstacle, Fault> {
    let (low, high) = (min.get_ref().0, max.get_ref().0);
    if let Some(axis) = (0..3).find(|&axis| high[axis] <= low[axis]) {
        let (name, low, high) = (["x", "y", "z"][axis], low[axis], high[axis]);
        let cause = format!(
            "the box runs from {low} to {high} in {name}; `max` must be above `min` on every axis"
        );
        return Err(Fault::at(max.span(), cause));
    }
    let (base, size) = base_and_size(low, high);
    Ok(Obstacle::new(ObstacleShape::Box { size }, base))
}

pub(in crate::scene) fn base_and_size(min: Vec3, max: Vec3) -> (Vec3, Vec3) {
    ((min * 0.5 + max * 0.5).with_y(min.y), max - min)
}

/// Reads each prop once, however many obstacles name it.
struct Props<'a> {
    folder: &'a Path,
    options: &'a ReadOptions,
    hulls: BTreeMap<PathBuf, Arc<Hull>>,
}

impl Props<'_> {
    fn hull(&mut self, file: &Spanned<String>) -> Result<Arc<Hull>, Fault> {
        let path = named_file(self.folder, file)?;
        if let Some(hull) = self.hulls.get(&path) {
            return Ok(Arc::clone(hull));
        }
        let opened = formats::open(&path, self.options).map_err(|e| Fault::at(file.span(), e))?;
        let Some(piece) = Scene::from(opened).pieces.pop() else {
            return Err(Fault::at(
                file.span(),
                "a saved navmesh is no prop; name an .obj or a .glb",
            ));
        };
        let hull = Hull::of_level(&piece.level).map_err(|error| Fault::at(file.span(), error))?;
        Ok(Arc::clone(self.hulls.entry(path).or_insert(Arc::new(hull))))
    }
}
