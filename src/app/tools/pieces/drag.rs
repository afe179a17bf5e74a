//! Taking hold of a piece, and where the pointer then puts it.

use glam::Vec3;
use navscope::stitch::Piece;
use navscope::{Bounds, Ray};

use super::snap::{Edges, Snapping};
use crate::app::tools::numbering::Numbering;
use crate::app::tools::ring::{Ring, on_plane, tidy};
use crate::app::tools::{Pointer, World};
use crate::app::work::Layout;

/// The nearest piece under the pointer, and where it is hit.
pub fn piece_under(world: World<'_>, pointer: Pointer) -> Option<(usize, Vec3)> {
    // What the view sees through, such as the back of a roof, lies well before the visible spot.
    let visible = pointer.spot?.position.distance(pointer.ray.origin);
    // The level on show is indexed already. A piece's own would be indexed now, and stall the frame.
    let hit = world.level?.level.raycast_where(pointer.ray, |hit| {
        hit.distance >= visible - 1.0 && hit.position.y <= pointer.ceiling
    })?;
    Some((Numbering::of(world.pieces).source(hit.triangle)?.0, hit.position))
}

/// At the height of the piece's origin, if that is within the piece.
pub fn ring_around(layout: &Layout, piece: &Piece) -> Option<Ring> {
    let corners = layout.model(piece)?.corners_at(piece);
    let bounds = Bounds::of_points(corners)?;
    let centre = bounds.centre().with_y(piece.position.y.clamp(bounds.min.y, bounds.max.y));
    let radii = corners.map(|corner| (corner - centre).with_y(0.0).length());
    let radius = 1.08 * radii.into_iter().fold(0.1, f32::max);
    Some(Ring { centre, radius, grip: 0.07 * radius })
}

/// `piece` with another yaw, and its middle where it was.
pub fn turned(ring: Ring, piece: &Piece, yaw: f32) -> Piece {
    let centre_in_piece = piece.world_from_piece().inverse().transform_point3(ring.centre);
    let mut turned = piece.clone();
    turned.yaw = yaw;
    let arm = turned.world_from_piece().transform_vector3(centre_in_piece);
    turned.position = tidy(ring.centre - arm);
    turned
}

pub enum Motion {
    Slide(Edges),
    /// In the upright plane that faces this way.
    Raise(Edges, Vec3),
    Turn(Ring),
}

pub struct Drag {
    pub index: usize,
    /// As it was when it was taken hold of, and where.
    pub before: Piece,
    pub held_at: Vec3,
    pub motion: Motion,
}

impl Drag {
    /// `None` while the pointer is off the plane that the piece moves in.
    pub fn follow(&self, ray: Ray, snapping: Snapping) -> Option<Piece> {
        let mut piece = self.before.clone();
        let shift = |normal| Some(on_plane(ray, self.held_at, normal)? - self.held_at);
        piece.position = tidy(match &self.motion {
            Motion::Slide(edges) => {
                snapping.in_plan(piece.position + shift(Vec3::Y)?.with_y(0.0), edges)
            }
            Motion::Raise(edges, facing) => {
                snapping.in_height(piece.position + shift(*facing)? * Vec3::Y, edges)
            }
            Motion::Turn(ring) => {
                let turn = ring.turn(self.held_at, self.held_at + shift(Vec3::Y)?);
                return Some(turned(*ring, &piece, snapping.yaw(piece.yaw + turn)));
            }
        });
        Some(piece)
    }
}
