//! Cuts holes in finished polygons, for a tile that has not kept its regions. Each polygon is a
//! region by itself, and the two at an edge get the same new points on it.

use glam::{DVec2, Vec3};
use rustc_hash::FxHashMap;

use super::grid::{Grid, Ring};
use super::ground::{Ground, GroundFace, Heights};
use super::simplify::simplify;
use super::{Side, Vertex, convex_polygons};
use crate::nav::build::rules::Rules;
use crate::nav::collections::{PositionKey, position_key};
use crate::nav::geom::plan::{lift, plan, ring_edges, turn};
use crate::nav::geom::{Rect, Segment};
use crate::nav::mesh::{Corner, TileAssembler, TileShape};

/// The finest grid that is used, in metres.
const FINEST: f64 = 1e-4;

/// An edge in plan, the same from both sides.
type EdgeKey = [PositionKey; 2];

/// `holes_in` gives the holes for a polygon from its triangles. `None` if they take no ground.
pub(crate) fn recut(
    tile: &TileShape,
    rules: &Rules,
    holes_in: impl Fn(&[[Vec3; 3]]) -> Vec<Ring>,
) -> Option<TileShape> {
    let polygons = 0..tile.polygon_count() as u32;
    let corners = polygons.clone().flat_map(|polygon| tile.positions(polygon));
    let grid = Grid::over(Rect::enclosing(corners.map(|&corner| plan(corner))), FINEST);
    let mut stops = FxHashMap::<EdgeKey, Vec<DVec2>>::default();
    let cut = |polygon: u32| {
        let holes = holes_in(&tile.triangles(polygon).collect::<Vec<_>>());
        (!holes.is_empty()).then(|| {
            cut_polygon(&Vec::from_iter(tile.corners(polygon)), &holes, grid, &mut stops)
        })?
    };
    let outlines = Vec::from_iter(polygons.clone().map(cut));
    if outlines.iter().all(Option::is_none) {
        return None;
    }
    let mut assembler = TileAssembler::default();
    for (polygon, outlines) in polygons.zip(outlines) {
        let corners = Vec::from_iter(tile.corners(polygon));
        let is_bent = ring_edges(&corners).any(|(a, b)| stops.contains_key(&edge_of(a, b).0));
        let whole = || {
            vec![vec![Vec::from_iter((0..corners.len()).map(|edge| corner_vertex(&corners, edge)))]]
        };
        let Some(outlines) = outlines.or_else(|| is_bent.then(whole)) else {
            tile.copy_to(&mut assembler, [polygon].into_iter());
            continue;
        };
        let faces =
            tile.triangles(polygon).filter(|&[a, b, c]| turn(plan(a), plan(b), plan(c)) != 0.0);
        let face = |[a, b, c]: [Vec3; 3]| {
            let corners = if turn(plan(a), plan(b), plan(c)) > 0.0 { [a, b, c] } else { [a, c, b] };
            GroundFace { corners, area: 0, is_ramp: false }
        };
        let area = Rect::enclosing(corners.iter().map(|corner| plan(corner.position)))
            .grown(4.0 * grid.unit);
        let ground = Ground { faces: faces.map(face).collect(), areas: vec![area] };
        let mut heights = Heights::new(&ground, rules, 4.0 * grid.unit);
        for outline in outlines {
            let outline =
                Vec::from_iter(outline.iter().map(|ring| with_stops(ring, &corners, &stops)));
            let parts = convex_polygons(&simplify(&outline, rules, grid), None)
                .or_else(|| convex_polygons(&outline, None));
            // Only a sliver that is thinner than rounding cannot be cut.
            for part in parts.into_iter().flatten().filter(|part| part.len() > 2) {
                let mut part = heights.lift(&part);
                for new in &mut part {
                    let old = corners.iter().find(|old| plan(old.position) == plan(new.position));
                    new.position = old.map_or(new.position, |old| old.position);
                }
                let positions = Vec::from_iter(part.iter().map(|corner| corner.position));
                if crate::nav::geom::plan::is_convex(&positions) {
                    assembler.add(&part, heights.detail(&part), tile.traits(polygon));
                }
            }
        }
    }
    Some(assembler.finish())
}

/// A vertex, with the polygon's edge that the edge from it lies on.
type Traced = (Vertex, Option<usize>);

fn corner_vertex(corners: &[Corner], edge: usize) -> Traced {
    let Corner { position, open } = corners[edge];
    (Vertex { at: plan(position), side: if open { Side::Open } else { Side::Fixed } }, Some(edge))
}

fn edge_of(a: Corner, b: Corner) -> (EdgeKey, Segment) {
    let [a, b] = [a, b].map(|corner| corner.position.with_y(0.0));
    let [a, b] = if (a.x, a.z) < (b.x, b.z) { [a, b] } else { [b, a] };
    ([a, b].map(position_key), Segment { start: plan(a), end: plan(b) })
}

/// What is left of a polygon; `None` if all of it is. Notes the new points on its open edges.
fn cut_polygon(
    corners: &[Corner],
    holes: &[Ring],
    grid: Grid,
    stops: &mut FxHashMap<EdgeKey, Vec<DVec2>>,
) -> Option<Vec<Vec<Vec<Traced>>>> {
    let ring = [Vec::from_iter(corners.iter().map(|corner| plan(corner.position)))];
    if grid.intersection(&ring, holes).is_empty() {
        return None;
    }
    let slack = 3.0 * grid.unit;
    let edges = Vec::from_iter(ring_edges(corners).map(|(a, b)| edge_of(a, b)));
    let is_on = |edge: usize, at: DVec2| edges[edge].1.distance_squared(at) <= slack * slack;
    let mut settle = |at: DVec2| {
        let distance = |other: &&DVec2| other.distance_squared(at);
        let nearest = |all: &[DVec2]| {
            all.iter()
                .filter(|it| distance(it) <= 4.0 * slack * slack)
                .min_by(|a, b| distance(a).total_cmp(&distance(b)))
                .copied()
        };
        let Some(edge) = (0..edges.len()).find(|&edge| is_on(edge, at)) else { return at };
        let (key, line) = edges[edge];
        nearest(&ring[0]).or_else(|| nearest(stops.get(&key)?)).unwrap_or_else(|| {
            // Worked out from the edge and the hole alone, it is the same in the next tile too.
            let crossings = holes.iter().flat_map(|hole| ring_edges(hole)).filter_map(|(a, b)| {
                let [here, there] = [line.start, line.end].map(|end| turn(a, b, end));
                line.meets(Segment { start: a, end: b }).then(|| line.at(here / (here - there)))
            });
            let stop = nearest(&Vec::from_iter(crossings)).unwrap_or(line.nearest(at));
            let stop = plan(lift(stop, 0.0));
            if corners[edge].open {
                stops.entry(key).or_default().push(stop);
            }
            stop
        })
    };
    let mut trace = |points: &Ring| {
        let mut points = Vec::from_iter(points.iter().map(|&at| settle(at)));
        points.dedup();
        if points.first() == points.last() {
            points.pop();
        }
        let mut traced = Vec::new();
        for (at, next) in ring_edges(&points) {
            // The Boolean drops the corners between edges that are in line.
            let passed = |&edge: &usize| {
                let corner = ring[0][edge];
                corner != at
                    && corner != next
                    && Segment { start: at, end: next }.distance_squared(corner) <= slack * slack
            };
            let mut run = Vec::from_iter((0..edges.len()).filter(passed).map(|edge| ring[0][edge]));
            run.sort_by(|a, b| a.distance_squared(at).total_cmp(&b.distance_squared(at)));
            for (at, next) in
                [at].into_iter().chain(run.iter().copied()).zip(run.iter().copied().chain([next]))
            {
                let is_along = |&edge: &usize| {
                    let ahead = ring[0][(edge + 1) % edges.len()] - ring[0][edge];
                    is_on(edge, at)
                        && is_on(edge, next)
                        && is_on(edge, at.midpoint(next))
                        && ahead.dot(next - at) > 0.0
                };
                let edge = (0..edges.len()).find(is_along);
                let side = edge.map_or(Side::Wall, |edge| corner_vertex(corners, edge).0.side);
                traced.push((Vertex { at, side }, edge));
            }
        }
        traced
    };
    let shapes = grid.difference(&ring, holes);
    let shapes = shapes.iter().map(|shape| Vec::from_iter(shape.iter().map(&mut trace)));
    Some(Vec::from_iter(shapes.filter(|shape| shape[0].len() > 2).map(|mut shape| {
        shape.retain(|ring| ring.len() > 2);
        shape
    })))
}

/// Adds the points that the polygons across its edges have put on them.
fn with_stops(
    ring: &[Traced],
    corners: &[Corner],
    stops: &FxHashMap<EdgeKey, Vec<DVec2>>,
) -> Vec<Vertex> {
    let mut vertices = Vec::with_capacity(ring.len());
    for ((vertex, edge), (next, _)) in ring_edges(ring) {
        vertices.push(vertex);
        let key = edge.map(|edge| edge_of(corners[edge], corners[(edge + 1) % corners.len()]).0);
        let is_between = |&&at: &&DVec2| (at - vertex.at).dot(at - next.at) < 0.0;
        let first = vertices.len();
        let between = key.and_then(|key| stops.get(&key)).into_iter().flatten().filter(is_between);
        vertices.extend(between.map(|&at| Vertex { at, ..vertex }));
        vertices[first..].sort_by(|a, b| {
            a.at.distance_squared(vertex.at).total_cmp(&b.at.distance_squared(vertex.at))
        });
    }
    vertices
}
