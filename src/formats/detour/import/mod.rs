//! From a set's records to a mesh that has the joins which Detour would make.

mod align;
mod ground;
mod links;

use std::collections::{BTreeMap, BTreeSet};

use glam::Vec3;

use super::joins::{self, Border};
use super::records::{Beyond, MOST_CORNERS, Set};
use super::{Decoded, DetourError, Summary, warn_of};
use crate::nav::geom::plan::ring_edges;
use crate::{Agent, AreaFilter, Bounds, BuildSettings, Filter, Warning};
use align::Alignment;
use ground::Ground;

/// Two polygons that Detour joins, by their numbers in the whole set, the lower first.
type Pair = [usize; 2];
/// For each pair, the edge of either at which they meet.
type Joins = BTreeMap<Pair, [[Vec3; 2]; 2]>;

pub(super) fn mesh(set: &Set, mut warnings: Vec<Warning>) -> Result<Decoded, DetourError> {
    let agent = agent(set, &mut warnings);
    let (borders, mut meetings) = edges(set);
    let across_borders = joins::find(&borders);
    let alignment = Alignment::new(&across_borders);
    let joined: BTreeSet<_> = across_borders.iter().flatten().map(|border| border.edge).collect();
    meetings.extend(across_borders.iter().map(|pair| pair.map(|side| (side.edge, side.ends))));

    let mut ground = Ground::new(set, &alignment);
    let mut joins = Joins::new();
    for mut meeting in meetings {
        meeting.sort_by_key(|side| side.0);
        meeting.iter().for_each(|side| ground.open(side.0));
        let edges = meeting.map(|side| side.1.map(|end| alignment.moved(end)));
        joins.insert(meeting.map(|side| side.0 / MOST_CORNERS), edges);
    }
    let mut built = ground.build(agent);
    if built.lost(&joins).next().is_some() {
        built.lost(&joins).for_each(|pair| ground.force(pair, joins[&pair]));
        built = ground.build(agent);
    }
    if built.mesh.polygon_count() == 0 {
        return Err(DetourError::Empty);
    }
    warnings.extend(built.differences(&joins));
    warnings.extend(one_sided(set));
    let mut mesh = built.mesh;
    warnings.extend(links::add(set, &mut mesh));
    if !mesh.polygons().any(|polygon| AreaFilter::default().passes(polygon)) {
        let message = "every polygon has no flags, or has 0x10, which is `disabled` here, so the \
                       default filter passes none; change the filter or the flags";
        warnings.push(Warning::new(message, None));
    }
    let polygons = || set.tiles.iter().flat_map(|tile| &tile.polygons);
    let summary = Summary {
        references: set.references,
        tile_size: set.tile_size.into(),
        tiles: set.tiles.len(),
        polygons: polygons().count(),
        vertices: set.tiles.iter().map(|tile| tile.vertices.len()).sum(),
        detail_triangles: polygons().map(|polygon| polygon.detail.triangles.len()).sum(),
        border_edges: borders.len(),
        unjoined_border_edges: borders.len() - joined.len(),
        links: set.tiles.iter().map(|tile| tile.connections.len()).sum(),
    };
    Ok(Decoded { mesh, summary, warnings })
}

/// The first tile's. The file has no slope.
fn agent(set: &Set, warnings: &mut Vec<Warning>) -> Agent {
    let mut settings = BuildSettings::default();
    let Some(tile) = set.tiles.first() else { return settings.agent };
    type Field = fn(&mut Agent) -> &mut f32;
    let values: [(f32, Field); 3] = [
        (tile.agent_height, |agent| &mut agent.height),
        (tile.agent_radius, |agent| &mut agent.radius),
        (tile.climb, |agent| &mut agent.max_climb),
    ];
    for (value, field) in values {
        let default = std::mem::replace(field(&mut settings.agent), value);
        if let Err(error) = settings.validate() {
            *field(&mut settings.agent) = default;
            warnings.push(Warning::new(format!("in the file, {error}; using {default}"), None));
        }
    }
    settings.agent
}

/// An edge's number, which is its polygon's times [`MOST_CORNERS`] plus its place, and its ends.
type NumberedEdge = (usize, [Vec3; 2]);

/// The edges on tiles' borders, and the pairs that name each other inside a tile.
fn edges(set: &Set) -> (Vec<Border>, Vec<[NumberedEdge; 2]>) {
    let (mut borders, mut inner, mut first) = (Vec::new(), Vec::new(), 0);
    for tile in &set.tiles {
        let edges_of = |index: usize| {
            let polygon = &tile.polygons[index];
            let numbers = (first + index) * MOST_CORNERS..;
            numbers.zip(ring_edges(&polygon.corners)).map(|(edge, (from, to))| {
                (edge, [from.0, to.0].map(|vertex| tile.vertices[usize::from(vertex)]), from.1)
            })
        };
        for index in 0..tile.polygons.len() {
            for (edge, ends, beyond) in edges_of(index) {
                match beyond {
                    Beyond::Border(way) => {
                        let (cell, layer, climb) = (tile.cell, tile.layer, tile.climb);
                        borders.push(Border { edge, cell, layer, way, ends, climb });
                    }
                    Beyond::Polygon(other) if usize::from(other) > index => {
                        let back = edges_of(other.into())
                            .filter(|back| back.2 == Beyond::Polygon(index as u16));
                        inner.extend(back.map(|back| [(edge, ends), (back.0, back.1)]));
                    }
                    _ => {}
                }
            }
        }
        first += tile.polygons.len();
    }
    (borders, inner)
}

fn one_sided(set: &Set) -> Option<Warning> {
    let mut places = Vec::new();
    for tile in &set.tiles {
        for (index, polygon) in tile.polygons.iter().enumerate() {
            let is_one_sided = |&(_, beyond): &(u16, Beyond)| {
                let Beyond::Polygon(other) = beyond else { return false };
                let mut theirs = tile.polygons[usize::from(other)].corners.iter();
                theirs.all(|back| back.1 != Beyond::Polygon(index as u16))
            };
            if polygon.corners.iter().any(is_one_sided) {
                places.push(Bounds::enclosing(tile.outline(polygon)));
            }
        }
    }
    let message = "a polygon names a neighbour that does not name it; Detour crosses that edge one \
                   way, and here it is a wall";
    warn_of(&places, "polygons", message)
}
