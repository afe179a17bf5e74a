//! Finding an obstacle under the pointer, and moving, turning and resizing it about its foot.

use std::sync::Arc;

use glam::{Vec3, Vec3Swizzles};
use navscope::obstacles::{Hull, Obstacle, ObstacleShape};
use navscope::{Level, Ray};

use crate::app::tools::ring::{Ring, on_plane, tidy};
use crate::app::tools::{Pick, Pointer, World};

/// In metres.
pub const LEAST_SIZE: f32 = 0.05;
/// A carried obstacle follows the ground over a rise or a drop of this many metres.
const STEP: f32 = 1.5;
/// Between an obstacle and its ring, in metres.
const RING_GAP: f32 = 1.2;

/// The centre of its base, in its own space. A prop's origin may be anywhere.
fn own_foot(shape: &ObstacleShape) -> Vec3 {
    let bounds = shape.bounds();
    bounds.centre().with_y(bounds.min.y)
}

pub fn foot(obstacle: &Obstacle) -> Vec3 {
    obstacle.position + own_foot(&obstacle.shape).rotate_y(obstacle.yaw.to_radians())
}

pub fn standing_at(shape: ObstacleShape, foot: Vec3, yaw: f32) -> Obstacle {
    // Turning a cylinder would be an edit that changes nothing.
    let yaw = if matches!(shape, ObstacleShape::Cylinder { .. }) { 0.0 } else { yaw };
    let position = tidy(foot - own_foot(&shape).rotate_y(yaw.to_radians()));
    let mut obstacle = Obstacle::new(shape, position);
    obstacle.yaw = yaw;
    obstacle
}

/// The greatest distance in plan from its foot.
fn reach(shape: &ObstacleShape) -> f32 {
    match shape {
        ObstacleShape::Cylinder { radius, .. } => *radius,
        _ => shape.bounds().size().xz().length() / 2.0,
    }
}

/// In plan, but for a prop, which keeps its proportions.
pub fn scaled(shape: &ObstacleShape, factor: f32) -> ObstacleShape {
    let scale = |length: f32| (length * factor).max(LEAST_SIZE.min(length));
    match *shape {
        ObstacleShape::Cylinder { radius, height } => {
            ObstacleShape::Cylinder { radius: scale(radius), height }
        }
        ObstacleShape::Box { size } => ObstacleShape::Box { size: size.map(scale).with_y(size.y) },
        ObstacleShape::Hull(ref hull) => {
            let longest = shape.bounds().size().max_element();
            let points = hull.vertices().iter().map(|&point| point * (scale(longest) / longest));
            // A single point has no size to change, and one past all numbers stays as it is.
            let resized = Hull::new(&points.collect::<Vec<_>>());
            resized.map_or_else(|_| shape.clone(), |hull| ObstacleShape::Hull(Arc::new(hull)))
        }
        _ => shape.clone(),
    }
}

/// From −180° to 180°, and to a tenth of a degree.
pub fn tidy_yaw(yaw: f32) -> f32 {
    (((yaw + 180.0).rem_euclid(360.0) - 180.0) * 10.0).round() / 10.0 + 0.0
}

/// A cylinder has none, as it looks the same at any yaw.
pub fn ring(obstacle: &Obstacle) -> Option<Ring> {
    let can_turn = !matches!(obstacle.shape, ObstacleShape::Cylinder { .. });
    let radius = reach(&obstacle.shape) + RING_GAP;
    can_turn.then(|| Ring { centre: foot(obstacle), radius, grip: RING_GAP / 2.0 })
}

/// The nearest obstacle under the pointer, and where it is hit.
pub fn under(obstacles: &[Obstacle], pointer: Pointer) -> Option<(usize, Vec3)> {
    let distance = |obstacle: &Obstacle| {
        // Something too thin to hit is caught by the room around it.
        const THIN: f32 = 0.2;
        let size = obstacle.shape.bounds().size();
        let radius = reach(&obstacle.shape).max(THIN);
        let near = pointer.meets(foot(obstacle), radius, size.y.max(THIN))?;
        let triangles = obstacle.triangles();
        if triangles.is_empty() || size.min_element() < THIN {
            return Some(near);
        }
        let corners = (0..triangles.len() as u32).map(|i| [3 * i, 3 * i + 1, 3 * i + 2]);
        let solid = Level::new(triangles.concat(), corners.collect()).ok()?;
        Some(solid.raycast(pointer.ray)?.distance)
    };
    let hits = obstacles.iter().enumerate().filter_map(|(i, it)| Some((i, distance(it)?)));
    let (index, distance) = hits.min_by(|a, b| a.1.total_cmp(&b.1))?;
    Some((index, pointer.ray.at(distance)))
}

/// Whether a spot is on something that can be stood on, and not on the side of a wall. The navmesh
/// alone cannot say, since there is none where an obstacle stands.
fn is_ground(world: World<'_>, spot: &Pick, sight: Vec3) -> bool {
    let above = spot.position - sight * 0.02 + Vec3::Y * 0.1;
    let below = || world.level?.level.raycast(Ray { origin: above, direction: Vec3::NEG_Y });
    spot.polygon.is_some() || below().is_some_and(|hit| hit.distance < 0.2)
}

#[derive(Clone, Copy, PartialEq)]
pub enum Motion {
    Slide,
    Turn,
    Resize,
}

pub struct Drag {
    pub index: usize,
    pub motion: Motion,
    /// As it was when it was taken hold of, and where.
    pub before: Obstacle,
    pub held_at: Vec3,
    /// Where the drag has put it, which the world learns only at the end of the frame.
    pub now: Obstacle,
}

impl Drag {
    /// `None` while the pointer is off the plane that it moves in.
    pub fn follow(&self, world: World<'_>, pointer: Pointer) -> Option<Obstacle> {
        let (Obstacle { shape, yaw, .. }, centre) = (&self.before, foot(&self.before));
        let spot = || on_plane(pointer.ray, self.held_at, Vec3::Y);
        Some(match self.motion {
            Motion::Slide => {
                let last = foot(&self.now);
                let ground = pointer.spot.filter(|spot| {
                    (spot.position.y - last.y).abs() <= STEP
                        && is_ground(world, spot, pointer.ray.direction)
                });
                let level = || Some(on_plane(pointer.ray, last, Vec3::Y)?.with_y(last.y));
                standing_at(shape.clone(), ground.map(|it| it.position).or_else(level)?, *yaw)
            }
            Motion::Turn => {
                let turn = ring(&self.before)?.turn(self.held_at, spot()?);
                standing_at(shape.clone(), centre, tidy_yaw(yaw + turn))
            }
            Motion::Resize => {
                let from_foot = |point: Vec3| (point - centre).xz().length();
                let growth = from_foot(spot()?) - from_foot(self.held_at);
                let factor = 1.0 + growth / reach(shape).max(LEAST_SIZE);
                standing_at(scaled(shape, factor), centre, *yaw)
            }
        })
    }
}
