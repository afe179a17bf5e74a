//! One tile, built again around the obstacles on it.

use std::ops::Range;

use glam::{DVec2, DVec3, Vec3, Vec3Swizzles};
use rustc_hash::FxHashMap;

use super::Footprint;
use crate::nav::build::backend::{
    Corners, Grid, Ring, Slicing, clipped, grown, mean_width, recut, shape_area, shape_bounds,
};
use crate::nav::build::job::TileSurface;
use crate::nav::build::report::Stopwatch;
use crate::nav::build::rules::Rules;
use crate::nav::collections::{PositionKey, position_key};
use crate::nav::geom::plan::{lift, plan};
use crate::nav::geom::{Bvh, Rect, clip_ring};
use crate::nav::mesh::{TileAssembler, TileShape};
use crate::nav::{Agent, Bounds, BuildSettings, Builder, NavMesh};

/// An obstacle whose top is within this many metres of a floor is under it, not on it.
const FLUSH: f32 = 0.005;
/// An obstacle is grown by at least this many metres, so that a flat one has an inside.
const LEAST_MARGIN: f64 = 0.008;

/// How the ground around obstacles is split into regions, in a tile that has kept its surface.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Partition {
    /// As large as they can be, with holes. It gives the fewest polygons, and is the quickest.
    #[default]
    Largest,
    /// Cut from west to east through every hole, so that none has one.
    Monotone,
}

/// How a tile was made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rebuild {
    /// The regions that obstacles stand on went through the back end again.
    FromSurface,
    /// By cutting the obstacles out of its first polygons, as it has not kept its surface.
    Cut,
    /// No obstacle stands on it any more, so it is as it first was.
    Restored,
}

/// The surfaces that a mesh keeps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SurfaceMemory {
    /// How many tiles have one.
    pub tiles: usize,
    /// Their size.
    pub bytes: usize,
}

impl NavMesh {
    /// What [`BuildSettings::keep_heightfields`] costs.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn surface_memory(&self) -> SurfaceMemory {
        let surfaces = self.all_tiles().filter_map(|tile| TileSurface::of(&tile.shape));
        surfaces.fold(SurfaceMemory::default(), |sum, surface| SurfaceMemory {
            tiles: sum.tiles + 1,
            bytes: sum.bytes + surface.regions.iter().map(|it| it.0.memory()).sum::<usize>(),
        })
    }
}

impl Footprint {
    /// The heights of the floors on which it is in the way of an agent that tall. However low it is,
    /// it is not stepped over.
    pub(crate) fn floors_blocked(&self, agent_height: f32) -> Range<f32> {
        self.min_y - agent_height + FLUSH..(self.max_y - FLUSH).max(self.min_y + FLUSH)
    }

    /// The box around all the ground that it can take from an agent.
    pub(super) fn reach(&self, agent: Agent, slack: f32) -> Bounds {
        let (heights, margin) =
            (self.floors_blocked(agent.height), self.radius + f64::from(agent.radius + slack));
        let corners = |&point: &DVec2| {
            [lift(point - margin, heights.start), lift(point + margin, heights.end)]
        };
        Bounds::enclosing(self.outline.iter().flat_map(corners)).grown(Vec3::Y * slack)
    }

    /// A ring round all that is within `margin` of it.
    pub(super) fn grown_outline(&self, margin: f64) -> Ring {
        let rounding = self.outline[0].abs().max_element() * f64::from(f32::EPSILON);
        grown(
            &self.outline,
            (self.radius + margin + rounding + 5e-4).max(LEAST_MARGIN).max(8.0 * rounding),
        )
    }
}

/// The obstacles near a tile, as the agent's centre meets them.
struct Blockers {
    list: Vec<(Ring, Range<f64>)>,
    index: Bvh,
}

impl Blockers {
    fn new(obstacles: &[&Footprint], agent: Agent) -> Self {
        let mut obstacles = obstacles.to_vec();
        obstacles.sort_by(|a, b| a.order(b));
        let list = Vec::from_iter(obstacles.iter().map(|obstacle| {
            let Range { start, end } = obstacle.floors_blocked(agent.height);
            (obstacle.grown_outline(agent.radius.into()), start.into()..end.into())
        }));
        let bounds =
            |(ring, _): &(Ring, _)| Rect::enclosing(ring.iter().copied()).between(0.0, 0.0);
        Self { index: Bvh::new((0..).zip(list.iter().map(bounds))), list }
    }

    /// The holes that they make in the ground in `area`, cut down to `limit`, given its convex parts over any rectangle.
    fn holes_in(
        &self,
        [area, limit]: [Rect; 2],
        grid: Grid,
        ground: impl Fn(Rect) -> Vec<Vec<DVec3>>,
    ) -> Vec<Ring> {
        let mut holes = Vec::new();
        self.index.for_each_meeting(area.between(0.0, 0.0), |index| {
            let (ring, heights) = &self.list[index as usize];
            let ring = clipped(ring.clone(), limit);
            let bounds = Rect::enclosing(ring.iter().copied());
            let parts = ground(bounds.grown(8.0 * grid.unit));
            let levels = || parts.iter().flatten().map(|at| at.z);
            if levels().all(|z| z < heights.start) || levels().all(|z| z > heights.end) {
                return;
            } else if levels().all(|z| heights.contains(&z)) {
                return holes.push(ring);
            }
            // The highest face counts, so what is over the range hides what is in it.
            let over = |height: f64| {
                let parts = parts.iter().map(|part| clip_ring(part, |at| at.z - height));
                let parts = parts.filter(|part| part.len() > 2);
                let flat = parts.map(|part| Vec::from_iter(part.iter().map(|at| at.xy())));
                Vec::from_iter(flat.map(|part| {
                    grown(&super::hull::convex_outline(part, |at| at), 2.0 * grid.unit)
                }))
            };
            let mut in_way = vec![ring];
            if levels().any(|z| z < heights.start) {
                in_way = grid.intersection(&in_way, &over(heights.start)).concat();
            }
            // Rounding leaves threads along the edges of steps, which would be walls.
            let parts = grid.difference(&in_way, &over(heights.end)).into_iter();
            holes.extend(parts.filter(|part| mean_width(part) > 6.0 * grid.unit).flatten());
        });
        holes
    }
}

/// A tile around some obstacles; `None` if they leave it as it first was.
pub(super) fn rebuild(
    first: &TileShape,
    obstacles: &[&Footprint],
    agent: Agent,
    partition: Partition,
) -> Option<(TileShape, Rebuild)> {
    if obstacles.is_empty() {
        return None;
    }
    let blockers = Blockers::new(obstacles, agent);
    let is_plain = first.runs_of_traits().all(|(traits, _)| traits == Default::default());
    let (mut shape, method) = match TileSurface::of(first).filter(|_| is_plain) {
        Some(surface) => {
            (from_surface(first, surface, &blockers, partition)?, Rebuild::FromSurface)
        }
        None => (from_polygons(first, &blockers, agent)?, Rebuild::Cut),
    };
    shape.source.clone_from(&first.source);
    Some((shape, method))
}

fn from_surface(
    first: &TileShape,
    TileSurface { rules, regions }: &TileSurface,
    blockers: &Blockers,
    partition: Partition,
) -> Option<TileShape> {
    let slicing = if partition == Partition::Monotone { Slicing::Monotone } else { Slicing::None };
    let (mut assembler, mut has_changed) = (TileAssembler::default(), false);
    for (region, polygons) in regions {
        let area = region.shapes.iter().map(shape_bounds).fold(Rect::EMPTY, Rect::union);
        let holes = blockers
            .holes_in([area, region.tile], region.grid, |area| region.faces_in(area).collect());
        let left =
            (!holes.is_empty()).then(|| region.grid.difference(&region.shapes.concat(), &holes));
        let size = |shapes: &[_]| shapes.iter().map(shape_area).sum::<f64>();
        match left.filter(|left| size(left) < size(&region.shapes)) {
            Some(left) => {
                has_changed = true;
                let (mut new, _) =
                    region.polygons(&left, (rules, slicing), &mut Stopwatch::default());
                let same = take_same(first, polygons.clone(), &mut new);
                first.copy_to(&mut assembler, same.into_iter());
                region.add(&new, rules, &mut assembler);
            }
            None => first.copy_to(&mut assembler, polygons.clone()),
        }
    }
    has_changed.then(|| assembler.finish())
}

/// Those of a tile's polygons that are among the new ones, which they are taken from. Most are, away
/// from the obstacles, and they need no new heights.
fn take_same(tile: &TileShape, polygons: Range<u32>, new: &mut Vec<Corners>) -> Vec<u32> {
    fn key(corners: impl Iterator<Item = (DVec2, bool)>) -> Vec<(PositionKey, bool)> {
        let mut key = Vec::from_iter(corners.map(|(at, open)| (position_key(lift(at, 0.0)), open)));
        key.sort_unstable();
        key
    }
    let corners =
        |polygon| tile.corners(polygon).map(|corner| (plan(corner.position), corner.open));
    let known = FxHashMap::from_iter(polygons.map(|polygon| (key(corners(polygon)), polygon)));
    let mut same = Vec::new();
    new.retain(|polygon| {
        known.get(&key(polygon.iter().copied())).map(|&it| same.push(it)).is_none()
    });
    same
}

fn from_polygons(first: &TileShape, blockers: &Blockers, agent: Agent) -> Option<TileShape> {
    let rules =
        Rules::new(&BuildSettings { agent, builder: Builder::AsIs, ..BuildSettings::default() });
    recut(first, &rules, |triangles| {
        let area = Rect::enclosing(triangles.as_flattened().iter().map(|&corner| plan(corner)));
        blockers.holes_in([area, area.grown(100.0)], Grid::over(area, 1e-4), |area| {
            let near =
                triangles.iter().filter(|corners| Rect::enclosing(corners.map(plan)).meets(area));
            near.map(|&corners| area.clip_triangle(corners)).collect()
        })
    })
}
