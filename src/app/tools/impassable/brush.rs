//! Which of the pieces' triangles the pointer covers.

use std::collections::BTreeSet;

use glam::Vec3;
use navscope::stitch::Piece;
use navscope::{Bounds, Ray};

use crate::app::tools::numbering::Numbering;
use crate::app::tools::{Pointer, World};

/// How many rays fill in the pointer's way from one frame to the next.
const RAYS_A_FRAME: u8 = 64;

/// A triangle of the pieces.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Source {
    pub piece: usize,
    pub triangle: usize,
}

impl Source {
    fn of(numbering: &Numbering, shown: usize) -> Option<Self> {
        numbering.source(shown).map(|(piece, triangle)| Self { piece, triangle })
    }

    /// In the world; `None` if the pieces have changed under it.
    pub fn corners(self, pieces: &[Piece]) -> Option<[Vec3; 3]> {
        let piece = pieces.get(self.piece).filter(|p| self.triangle < p.level.triangles().len())?;
        let world_from_piece = piece.world_from_piece();
        Some(piece.level.corners(self.triangle).map(|at| world_from_piece.transform_point3(at)))
    }

    pub fn is_marked(self, pieces: &[Piece]) -> bool {
        pieces.get(self.piece).is_some_and(|piece| piece.impassable.contains(&self.triangle))
    }
}

/// Where the pointer is on the level.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Touch {
    pub source: Source,
    pub position: Vec3,
    ray: Ray,
    ceiling: f32,
}

impl Touch {
    pub fn of(world: World<'_>, pointer: Pointer) -> Option<Self> {
        Self::along(world, pointer.ray, pointer.ceiling)
    }

    /// As with any click, back faces and what the height cut hides are passed through.
    fn along(world: World<'_>, ray: Ray, ceiling: f32) -> Option<Self> {
        let model = world.level?;
        let hit = model.level.raycast_where(ray, |hit| {
            hit.position.y <= ceiling && model.normal(hit.triangle).dot(ray.direction) < 0.0
        })?;
        Some(Self {
            source: Source::of(&Numbering::of(world.pieces), hit.triangle)?,
            position: hit.position,
            ray,
            ceiling,
        })
    }

    /// The triangles that were pointed at on the way from `last`, and those that face up and have
    /// their centres within `radius` of that way.
    pub fn swept(self, world: World<'_>, last: Self, radius: f32) -> BTreeSet<Source> {
        let steps = if last == self { 0 } else { RAYS_A_FRAME };
        let between = (0..steps).filter_map(|step| {
            let share = f32::from(step) / f32::from(steps);
            let origin = last.ray.origin.lerp(self.ray.origin, share);
            let direction = last.ray.direction.lerp(self.ray.direction, share);
            Self::along(world, Ray { origin, direction }, self.ceiling)
        });
        let mut covered: BTreeSet<_> = between.chain([self]).map(|touch| touch.source).collect();
        let Some(model) = world.level.filter(|_| radius > 0.0) else { return covered };
        let way = self.position - last.position;
        let is_covered = |&triangle: &usize| {
            let centre = model.level.corners(triangle).into_iter().sum::<Vec3>() / 3.0;
            let offset = centre - last.position;
            let share = (offset.dot(way) / way.length_squared().max(1e-12)).clamp(0.0, 1.0);
            offset.distance_squared(way * share) <= radius * radius
                && centre.y <= self.ceiling
                && model.normal(triangle).y > 0.0
        };
        let reach = Bounds::around(last.position + way / 2.0, way.abs() / 2.0 + radius);
        let near = model.level.triangles_near(reach).into_iter().filter(is_covered);
        let numbering = Numbering::of(world.pieces);
        covered.extend(near.filter_map(|triangle| Source::of(&numbering, triangle)));
        covered
    }
}
