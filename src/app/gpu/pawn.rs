//! The model that every agent is an instance of: a pawn of radius 1 and height 1 that faces +X.

use std::f32::consts::{PI, TAU};

use glam::{Vec2, Vec3};
use three_d::{Context, ElementBuffer, VertexBuffer};

/// Radius and height, from the ground to the neck.
const BODY: [[f32; 2]; 7] =
    [[0.97, 0.0], [1.0, 0.05], [0.95, 0.16], [0.78, 0.42], [0.66, 0.55], [0.48, 0.62], [0.2, 0.66]];
const COARSE_BODY: [[f32; 2]; 2] = [[1.0, 0.0], [0.55, 0.64]];
/// The head is round on an agent of the usual build. `figures.frag` paints the visor at its height.
const HEAD_CENTRE: f32 = 0.82;
const HEAD_SIZE: Vec2 = Vec2::new(0.62, 0.18);

pub struct Pawn {
    pub positions: VertexBuffer<[f32; 3]>,
    pub normals: VertexBuffer<[f32; 3]>,
    pub corners: ElementBuffer<u16>,
}

impl Pawn {
    pub fn fine(context: &Context) -> Self {
        Self::new(context, 18, [&BODY, &head(8)])
    }

    /// For figures a few pixels wide, of which there may be very many.
    pub fn coarse(context: &Context) -> Self {
        Self::new(context, 6, [&COARSE_BODY, &head(3)[1..]])
    }

    /// Turns each profile about the Y axis.
    fn new(context: &Context, sides: u16, profiles: [&[[f32; 2]]; 2]) -> Self {
        let (mut positions, mut normals, mut corners) = (Vec::new(), Vec::new(), Vec::new());
        for profile in profiles {
            let at = |ring: usize| Vec2::from(profile[ring.min(profile.len() - 1)]);
            for ring in 0..profile.len() {
                let (point, first) = (at(ring), positions.len() as u16);
                let outward = -(at(ring + 1) - at(ring.saturating_sub(1))).perp();
                let outward = if point.x < 1e-3 { Vec2::Y * outward.y.signum() } else { outward };
                for side in 0..sides {
                    let around = Vec2::from_angle(f32::from(side) / f32::from(sides) * TAU);
                    let turned = |v: Vec2| Vec3::new(around.x * v.x, v.y, around.y * v.x);
                    positions.push(turned(point).to_array());
                    normals.push(turned(outward).normalize().to_array());
                    if ring > 0 {
                        let [here, next] = [first + side, first + (side + 1) % sides];
                        corners.extend([here - sides, here, next]);
                        corners.extend([here - sides, next, next - sides]);
                    }
                }
            }
        }
        Self {
            positions: VertexBuffer::new_with_data(context, &positions),
            normals: VertexBuffer::new_with_data(context, &normals),
            corners: ElementBuffer::new_with_data(context, &corners),
        }
    }
}

fn head(bands: u8) -> Vec<[f32; 2]> {
    let ring = |band| {
        let (sin, cos) = (f32::from(band) / f32::from(bands) * PI).sin_cos();
        [sin.abs() * HEAD_SIZE.x, HEAD_CENTRE - cos * HEAD_SIZE.y]
    };
    (0..=bands).map(ring).collect()
}
