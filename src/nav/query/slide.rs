//! Moving over the surface, sliding along walls.
//!
//! The point moves as if the target pulled it: straight until it meets a wall, along that wall for
//! as long as that brings it nearer, and straight again from the wall's end. Each new line starts
//! at a corner of the mesh, so rounding never builds up, and at a nearer one than the last, so
//! the move ends.

use glam::{DVec2, Vec3};

use super::Scratch;
use super::ground::{Ground, checked_target, surface_point};
use super::trace::Contact;
use crate::nav::geom::Segment;
use crate::nav::geom::plan::plan;
use crate::nav::{Filter, MeshPoint, NavMesh, PolyId, QueryError};

/// What [`NavMesh::move_along_surface`] did.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[must_use]
pub struct Move<'a> {
    /// Where it ended, and why.
    pub end: MoveEnd,
    /// The polygons visited, from the start's to the end's. Each has a portal to the next.
    pub polygons: &'a [PolyId],
    /// The start, each point where it met a wall or the end of one, and the end.
    pub corners: &'a [Vec3],
}

/// How a move ended. Either way the point is inside its polygon, and can start the next move.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MoveEnd {
    /// Straight above or below the target.
    Reached(MeshPoint),
    /// Against a wall, where no step leads nearer to the target.
    Blocked(MeshPoint),
}

impl MoveEnd {
    /// Where the move ended.
    pub fn point(self) -> MeshPoint {
        let (Self::Reached(point) | Self::Blocked(point)) = self;
        point
    }
}

impl NavMesh {
    /// Moves toward `target`, whose height is ignored, sliding along the walls in the way. It never
    /// moves away from the target, and never passes through a wall, however thin.
    pub fn move_along_surface<'s>(
        &self,
        start: MeshPoint,
        target: Vec3,
        filter: &(impl Filter + ?Sized),
        scratch: &'s mut Scratch,
    ) -> Result<Move<'s>, QueryError> {
        let ground = Ground::new(self, start, filter)?;
        let target = checked_target(target)?;
        let Scratch { trace, polygons, points: corners, .. } = scratch;
        polygons.clear();
        polygons.push(start.polygon);
        corners.clear();
        corners.push(start.position);
        let (mut polygon, mut from) = (ground.first, ground.origin);
        let end = loop {
            if let Some(step) = trace.follow(&ground, polygon, Segment { start: from, end: target })
            {
                trace.add_polygons(self, step, polygons);
                break MoveEnd::Reached(surface_point(trace.polygon(self, step), target));
            }
            let contact = trace.best_contact(|contact| pull_along(contact, target))?;
            let wall = contact.wall.in_plan();
            // A stop that would round to the wall's end is that corner, which may lead on.
            let rounding = wall.end.abs().max_element().max(1.0) * f64::from(f32::EPSILON);
            let share = match wall.nearest_share(target) {
                share if wall.at(share).distance(wall.start) <= rounding => 0.0,
                share if wall.at(share).distance(wall.end) <= rounding => 1.0,
                share => share,
            };
            let stop = if share == 1.0 { wall.end } else { wall.at(share) };
            if stop.distance_squared(target) >= from.distance_squared(target) {
                break MoveEnd::Blocked(surface_point(polygon, from));
            }
            trace.add_polygons(self, contact.step, polygons);
            (polygon, from) = (trace.polygon(self, contact.step), stop);
            add_corner(corners, surface_point(polygon, contact.point));
            let stop = surface_point(polygon, stop);
            if 0.0 < share && share < 1.0 {
                break MoveEnd::Blocked(stop);
            }
            add_corner(corners, stop);
        };
        add_corner(corners, end.point());
        Ok(Move { end, polygons, corners })
    }
}

/// How much of the pull toward the target acts along a wall.
fn pull_along(contact: &Contact, target: DVec2) -> f64 {
    let slide = contact.wall.in_plan().nearest(target) - contact.point;
    slide.normalize_or_zero().dot(target - contact.point)
}

fn add_corner(corners: &mut Vec<Vec3>, point: MeshPoint) {
    if corners.last().is_none_or(|&last| plan(last) != plan(point.position)) {
        corners.push(point.position);
    }
}
