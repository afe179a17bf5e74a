//! Gathers faces and links into the tiles of their cells.

use std::collections::BTreeMap;

use glam::{IVec2, Vec3};
use rustc_hash::FxHashMap;

use super::faces::Faces;
use crate::formats::detour::point_text;
use crate::formats::detour::records::{
    BORDER_BIT, Beyond, Connection, LAST_AREA, MOST_VERTICES, Poly, Tile,
};
use crate::nav::collections::position_key;
use crate::nav::geom::Segment;
use crate::nav::geom::plan::{plan, ring_edges, turn};
use crate::{AreaId, Bounds, MeshPoint, NavMesh, OffMeshLink, PolyId, Traits, Warning};

/// A link's ends are on the ground already, so Detour need look only this far, in metres.
const LEAST_RADIUS: f32 = 0.1;

/// `None` if some tile would hold more than Detour can number.
pub(super) fn gather(
    mesh: &NavMesh,
    faces: &Faces,
    is_kept: &[bool],
    climb: f32,
    warnings: &mut Vec<Warning>,
) -> Option<Vec<Tile>> {
    let mut cells = BTreeMap::<_, Vec<usize>>::new();
    let mut parts = FxHashMap::<PolyId, Vec<usize>>::default();
    let mut numbers = vec![None; faces.list.len()];
    for (number, face) in faces.list.iter().enumerate().filter(|face| is_kept[face.0]) {
        let members = cells.entry(row_first(face.cell)).or_default();
        members.push(number);
        numbers[number] = Some(u16::try_from(members.len()).ok().filter(|&n| n < BORDER_BIT)? - 1);
        parts.entry(face.source.id()).or_default().push(number);
    }
    let mut tiles = BTreeMap::new();
    for (key, members) in cells {
        let (agent_height, agent_radius) = (mesh.agent().height, mesh.agent().radius);
        let ground = ground(faces, &members, &numbers)?;
        tiles.insert(key, Tile { agent_height, agent_radius, climb, ..ground });
    }

    let cell_of = |end: MeshPoint| {
        let distance = |&face: &usize| distance_in_plan(&faces.outline(face), end.position);
        let parts = parts.get(&end.polygon)?.iter().copied();
        let face = parts.min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        Some((faces.list[face].cell, end.position))
    };
    let mut user_id = 0;
    for link in mesh.links() {
        let OffMeshLink { two_way, traits, .. } = link.request;
        let cause = match (link.start.and_then(cell_of), link.end.and_then(cell_of)) {
            (Some((cell, from)), Some((last, to))) if (last - cell).abs().max_element() <= 1 => {
                user_id += 1;
                tiles.get_mut(&row_first(cell))?.connections.push(Connection {
                    link: OffMeshLink { from, to, two_way, traits: narrowed(traits) },
                    radius: mesh.agent().radius.max(LEAST_RADIUS),
                    user_id,
                    toward: last - cell,
                });
                continue;
            }
            (Some(_), Some(_)) => "Detour's links reach only the next tile; use larger tiles",
            _ => "an end is off the mesh; move it onto walkable ground",
        };
        let ends = [link.request.from, link.request.to];
        let [from, to] = ends.map(point_text);
        let place = Bounds::of_points(ends.into_iter().filter(|end| end.is_finite()));
        let message = format!("the link from {from} to {to} is not in the file: {cause}");
        warnings.push(Warning::new(message, place));
    }
    // Each connection takes two vertices, so the polygons' 16 bits cannot run out first.
    let fits = |tile: &Tile| tile.vertices.len() + 2 * tile.connections.len() <= MOST_VERTICES;
    tiles.values().all(fits).then(|| tiles.into_values().collect())
}

fn row_first(cell: IVec2) -> (i32, i32) {
    (cell.y, cell.x)
}

fn narrowed(traits: Traits) -> Traits {
    Traits { area: AreaId(traits.area.0.min(LAST_AREA)), ..traits }
}

/// `numbers` has each face's place in its tile.
fn ground(faces: &Faces, members: &[usize], numbers: &[Option<u16>]) -> Option<Tile> {
    let mut tile = Tile { cell: faces.list[members[0]].cell, ..Tile::default() };
    let mut vertices = FxHashMap::default();
    for face in members.iter().map(|&member| &faces.list[member]) {
        let corner = |&edge: &usize| {
            let edge = faces.edges[edge];
            let vertex = *vertices.entry(position_key(edge.start)).or_insert_with(|| {
                tile.vertices.push(edge.start);
                tile.vertices.len() - 1
            });
            let across = edge.twin.map(|twin| faces.edges[twin].face);
            let way = |across: usize| Some((numbers[across]?, faces.list[across].cell - face.cell));
            let beyond = match across.and_then(way) {
                Some((number, IVec2::ZERO)) => Beyond::Polygon(number),
                Some((_, way)) if way.abs().element_sum() == 1 => Beyond::Border(way),
                _ => Beyond::Wall,
            };
            Some((u16::try_from(vertex).ok()?, beyond))
        };
        let corners = face.ring.iter().map(corner).collect::<Option<_>>()?;
        let (traits, detail) = (narrowed(face.source.traits()), face.detail.clone());
        tile.polygons.push(Poly { corners, traits, detail });
    }
    Some(tile)
}

/// Squared, and 0 inside.
fn distance_in_plan(outline: &[Vec3], point: Vec3) -> f64 {
    let edges = ring_edges(outline).map(|(a, b)| Segment { start: plan(a), end: plan(b) });
    let facing = edges.filter(|edge| turn(edge.start, edge.end, plan(point)) < 0.0);
    facing.map(|edge| edge.distance_squared(plan(point))).reduce(f64::min).unwrap_or(0.0)
}
