//! The back end, which every builder and every obstacle goes through: it takes the radius off as
//! geometry, thins the outlines, cuts convex polygons and gives them heights.

mod exposure;
mod fit;
mod grid;
mod ground;
mod half_edges;
mod offset;
mod partition;
mod recut;
mod regions;
mod simplify;
mod triangulation;

use glam::DVec2;

pub(crate) use grid::{
    Grid, Ring, Shape, mean_width, power_of_two_up_to, shape_area, shape_bounds,
};
pub(crate) use half_edges::ConvexPolygon;
pub(crate) use offset::{clipped, grown};
pub(crate) use partition::{edges_round, split_by_kind, split_into_triangles, split_ring};
pub(crate) use recut::recut;
pub(crate) use regions::Patches;

use self::ground::{Ground, Heights};
use super::report::{Stopwatch, timed};
use super::rules::Rules;
use crate::nav::Traits;
use crate::nav::geom::plan::{ring_edges, turn};
use crate::nav::geom::{Bounds, Rect, Segment};
use crate::nav::mesh::TileAssembler;

/// What an edge of an outline is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    /// It may be moved to save vertices.
    Wall,
    /// A wall that stays where it is.
    Fixed,
    /// Other polygons may carry on from it.
    Open,
}

/// A corner of an outline, and the edge from it to the next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Vertex {
    pub at: DVec2,
    pub side: Side,
}

/// A convex polygon's corners in plan, each with whether the edge from it is open.
pub(crate) type Corners = Vec<(DVec2, bool)>;

/// Ground that the agent's centre can stand on, and that lies nowhere over itself.
#[derive(Clone, Debug)]
pub(crate) struct Region {
    /// Exact: not yet thinned.
    pub shapes: Vec<Shape>,
    /// An edge that lies along one of these is of its kind.
    lines: Vec<(Segment, Side)>,
    /// Points that a fixed edge keeps, though it is straight in plan.
    pins: Vec<DVec2>,
    ground: Ground,
    pub grid: Grid,
    /// The area of its tile.
    pub tile: Rect,
}

/// How a shape is cut before it is made into polygons.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Slicing {
    None,
    /// Through every hole.
    Monotone,
}

impl Region {
    pub(crate) fn memory(&self) -> usize {
        let points: usize = self.shapes.iter().flatten().map(Vec::len).sum();
        points * size_of::<DVec2>()
            + size_of_val(&self.lines[..])
            + size_of_val(&self.ground.faces[..])
    }

    /// The box round it in the world.
    pub(crate) fn bounds(&self, rules: &Rules) -> Bounds {
        let heights = Heights::new(&self.ground, rules, 2.0 * self.grid.unit);
        let rings =
            self.shapes.iter().map(|shape| Vec::from_iter(shape[0].iter().map(|&at| (at, false))));
        Bounds::enclosing(rings.flat_map(|ring| heights.lift(&ring)).map(|corner| corner.position))
    }

    pub(crate) fn has_side(&self, is_wanted: impl Fn(Side) -> bool) -> bool {
        let mut vertices = self.shapes.iter().flat_map(|shape| self.outline(shape)).flatten();
        vertices.any(|vertex| is_wanted(vertex.side))
    }

    /// Its surface within its exact outlines.
    pub(crate) fn triangles(&self, rules: &Rules) -> Vec<[glam::Vec3; 3]> {
        let (mut assembler, exact) =
            (TileAssembler::default(), Rules { outline_loss: 0.0, outline_gain: 0.0, ..*rules });
        let (polygons, _) =
            self.polygons(&self.shapes, (&exact, Slicing::None), &mut Stopwatch::default());
        self.add(&polygons, &exact, &mut assembler);
        let shape = assembler.finish();
        (0..shape.polygon_count() as u32).flat_map(|polygon| shape.triangles(polygon)).collect()
    }

    fn outline(&self, shape: &Shape) -> Vec<Vec<Vertex>> {
        let (bounds, slack) = (shape_bounds(shape), 4.0 * self.grid.unit);
        let is_near = |(line, _): &&(Segment, Side)| {
            Rect::enclosing([line.start, line.end]).grown(slack).meets(bounds)
        };
        let lines = Vec::from_iter(self.lines.iter().filter(is_near));
        let vertex = |(at, next): (DVec2, DVec2)| {
            let holds = |&&&(line, side): &&&(Segment, Side)| {
                lies_along([at, next], line, if side == Side::Open { 0.0 } else { slack })
            };
            let side = lines.iter().find(holds).map_or(Side::Wall, |line| line.1);
            let is_on = |pin: &DVec2| {
                Segment { start: at, end: next }.distance_squared(*pin) <= slack * slack
                    && pin.distance(at).min(pin.distance(next)) > 20.0 * slack
            };
            let mut pins = Vec::from_iter(
                self.pins.iter().copied().take_while(|_| side == Side::Fixed).filter(is_on),
            );
            pins.sort_by(|a, b| a.distance_squared(at).total_cmp(&b.distance_squared(at)));
            pins.dedup_by(|a, b| a.distance(*b) <= 2.0 * slack);
            [at].into_iter().chain(pins).map(move |at| Vertex { at, side })
        };
        shape.iter().map(|ring| ring_edges(ring).flat_map(vertex).collect()).collect()
    }

    /// Its outlines in the world, as they are or thinned.
    pub(crate) fn contours(&self, rules: &Rules, is_thinned: bool) -> Vec<Vec<glam::Vec3>> {
        let heights = Heights::new(&self.ground, rules, 2.0 * self.grid.unit);
        let outlines = self.shapes.iter().map(|shape| self.outline(shape));
        let rings = outlines
            .flat_map(|it| if is_thinned { simplify::simplify(&it, rules, self.grid) } else { it });
        let lifted =
            rings.map(|ring| heights.lift(&Vec::from_iter(ring.iter().map(|it| (it.at, false)))));
        lifted.map(|ring| ring.iter().map(|corner| corner.position).collect()).collect()
    }

    /// The convex polygons of `shapes`, which are its own or parts of them, and whether all could be cut.
    pub(crate) fn polygons(
        &self,
        shapes: &[Shape],
        (rules, slicing): (&Rules, Slicing),
        watch: &mut Stopwatch,
    ) -> (Vec<Corners>, bool) {
        let (mut polygons, mut is_whole) = (Vec::new(), true);
        for outline in
            shapes.iter().filter(|shape| !self.is_sliver(shape)).map(|shape| self.outline(shape))
        {
            let thinned = timed!(watch, "simplify", simplify::simplify(&outline, rules, self.grid));
            let cut = |outline: &[Vec<Vertex>]| match (rules.cuts_cells, slicing) {
                (false, Slicing::None) => {
                    convex_polygons(outline, Some((self.grid, rules.outline_gain > self.grid.unit)))
                }
                _ => self.sliced_polygons(outline, rules),
            };
            let cut = timed!(watch, "polygons", cut(&thinned).or_else(|| cut(&outline)));
            is_whole &= cut.is_some();
            polygons.extend(cut.into_iter().flatten());
        }
        (polygons, is_whole)
    }

    /// Gives polygons their heights, and adds them.
    pub(crate) fn add(&self, polygons: &[Corners], rules: &Rules, assembler: &mut TileAssembler) {
        let mut heights = Heights::new(&self.ground, rules, 2.0 * self.grid.unit);
        for polygon in polygons {
            let corners = heights.lift(polygon);
            assembler.add(&corners, heights.detail(&corners), Traits::default());
        }
    }

    /// Whether a shape is no wider than rounding, as where an outline just crosses a tile's side.
    fn is_sliver(&self, shape: &Shape) -> bool {
        mean_width(shape) < 2.2 * self.grid.unit.min(5e-4)
    }

    /// Halves a shape until each part is within a cell, or else has no hole.
    fn sliced_polygons(&self, outline: &[Vec<Vertex>], rules: &Rules) -> Option<Vec<Corners>> {
        let shape =
            Vec::from_iter(outline.iter().map(|ring| Vec::from_iter(ring.iter().map(|it| it.at))));
        let (mut waiting, mut polygons) = (vec![(shape, Vec::<Segment>::new())], Vec::new());
        while let Some((shape, mut cuts)) = waiting.pop() {
            let bounds = shape_bounds(&shape);
            let across = |axis: usize, point: DVec2| {
                let at = self.grid.snap(point)[axis];
                (bounds.min[axis] < at && at < bounds.max[axis]).then_some((axis, at))
            };
            let cut = if rules.cuts_cells {
                let (middle, axis) =
                    (bounds.min.midpoint(bounds.max), bounds.size().max_position());
                let corner = (middle / rules.cell).round() * rules.cell;
                across(axis, corner).or(across(1 - axis, corner))
            } else {
                let hole = shape
                    .get(shape.len().div_ceil(2))
                    .map(|hole| Rect::enclosing(hole.iter().copied()));
                hole.and_then(|hole| across(1, hole.min.midpoint(hole.max)))
            };
            if let Some((axis, at)) = cut {
                let [before, after] = bounds.halves(axis, at);
                cuts.push(Segment { start: after.min, end: before.max });
                waiting.extend(self.grid.halves(&shape, axis, at).map(|half| (half, cuts.clone())));
                continue;
            }
            let mut outline = self.outline(&shape);
            for ring in &mut outline {
                for index in 0..ring.len() {
                    let edge = [ring[index].at, ring[(index + 1) % ring.len()].at];
                    if cuts.iter().any(|&cut| lies_along(edge, cut, 0.0)) {
                        ring[index].side = Side::Open;
                    }
                }
            }
            polygons.extend(convex_polygons(&outline, None)?);
        }
        Some(polygons)
    }

    /// The parts of its faces over `area`.
    pub(crate) fn faces_in(&self, area: Rect) -> impl Iterator<Item = Vec<glam::DVec3>> {
        let faces =
            self.ground.faces.iter().filter(move |face| !face.is_ramp && face.bounds().meets(area));
        faces.map(move |face| {
            area.intersection(self.ground.areas[face.area as usize]).clip_triangle(face.corners)
        })
    }
}

/// Whether an edge is within `slack` of a line's extension, and shares some length with the line.
fn lies_along([from, to]: [DVec2; 2], Segment { start, end }: Segment, slack: f64) -> bool {
    let along = end - start;
    let is_on = |at: DVec2| turn(start, end, at).powi(2) <= slack * slack * along.length_squared();
    if slack > 0.0 && is_on(from) == is_on(to) && !is_on(from) {
        // A long edge stands for many short lines, and may leave the extension of each.
        let edge = Segment { start: from, end: to };
        return [start, end].iter().all(|&at| edge.distance_squared(at) <= slack * slack);
    }
    let [a, b] = [from, to].map(|at| (at - start).dot(along));
    is_on(from) && is_on(to) && a.max(b) > 0.0 && a.min(b) < along.length_squared()
}

/// With `new_points`, cuts may end between corners, at points of that grid. Those may be off a wall
/// by one unit if its second part is true.
fn convex_polygons(
    outline: &[Vec<Vertex>],
    new_points: Option<(Grid, bool)>,
) -> Option<Vec<Corners>> {
    let (points, edges) = partition::numbered(outline, |vertex| vertex.at);
    let sides = Vec::from_iter(outline.iter().flatten().map(|vertex| vertex.side));
    let (points, polygons) = partition::split_into_convex(&points, &edges, |mesh| {
        // Welding moves a seam's corners, which could then cross new points near them.
        let new_points = new_points.filter(|_| !sides.contains(&Side::Fixed));
        let Some((grid, bends_walls)) = new_points else { return };
        mesh.add_steiner_points(grid, |edge| bends_walls && sides[edge] == Side::Wall);
    })?;
    let corner = |&(point, edge): &(usize, Option<usize>)| {
        (points[point], edge.is_none_or(|edge| sides[edge] == Side::Open))
    };
    Some(polygons.iter().map(|polygon| polygon.corners.iter().map(corner).collect()).collect())
}
