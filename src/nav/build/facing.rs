//! Which way a level's faces look, and so whether it is upside down or lies on its side.

use glam::DVec3;

use super::BuildError;
use crate::nav::{Agent, Level};

/// A level looks Z-up when this many times as much of it faces +Z as faces either up or −Z.
const Z_UP_RATIO: f64 = 2.0;

/// How much of a level, in square metres, would be walkable with each direction up.
#[derive(Default)]
pub(super) struct Facing {
    total: f64,
    up: f64,
    pub down: f64,
    plus_z: f64,
    minus_z: f64,
    /// The sum of the faces' normals, each as long as its area.
    net: DVec3,
    greatest_normal_y: f64,
    max_slope: f32,
}

impl Facing {
    pub(super) fn of(level: &Level, agent: Agent) -> Self {
        let least = f64::from(agent.min_normal_y());
        let mut facing = Self { max_slope: agent.max_slope, ..Self::default() };
        for triangle in 0..level.triangles().len() {
            let vector = level.area_vector(triangle) / 2.0;
            let area = vector.length();
            let normal = if area > 0.0 { vector / area } else { vector };
            let area_if = |component: f64| if component >= least { area } else { 0.0 };
            facing.total += area;
            facing.up += area_if(normal.y);
            facing.down += area_if(-normal.y);
            facing.plus_z += area_if(normal.z);
            facing.minus_z += area_if(-normal.z);
            facing.net += vector;
            facing.greatest_normal_y = facing.greatest_normal_y.max(normal.y);
        }
        facing
    }

    /// The share of the level that faces +Z in percent, if that looks like its floor.
    pub(super) fn z_up_share(&self) -> Option<f32> {
        let is_ramp = self.net.z <= Z_UP_RATIO * self.net.y.abs();
        let prevails = self.plus_z > Z_UP_RATIO * self.up.max(self.minus_z).max(self.down);
        (prevails && !is_ramp).then(|| self.plus_z_percent())
    }

    /// For a level that gave no mesh: the cause, if it is the way that the faces look. There is
    /// always one when no face is flat enough.
    pub(super) fn fault(&self) -> Option<BuildError> {
        // A Z-up level of closed slabs faces −Z as much as +Z, and has next to nothing that faces up.
        let is_z_up_slabs = self.plus_z > (10.0 * self.up).max(0.4 * self.total)
            && Z_UP_RATIO * self.minus_z >= self.plus_z;
        Some(if self.total == 0.0 {
            BuildError::NoFaces
        } else if self.down > Z_UP_RATIO * self.up && self.down >= self.plus_z {
            BuildError::FacesDown
        } else if is_z_up_slabs || self.z_up_share().is_some() {
            BuildError::LooksZUp { share: self.plus_z_percent() }
        } else if self.up > 0.0 {
            return None;
        } else if self.down > 0.0 {
            BuildError::FacesDown
        } else if self.greatest_normal_y == 0.0 {
            BuildError::AllUpright
        } else {
            let flattest = self.greatest_normal_y.acos().to_degrees() as f32;
            BuildError::TooSteep { flattest, max_slope: self.max_slope }
        })
    }

    fn plus_z_percent(&self) -> f32 {
        (100.0 * self.plus_z / self.total) as f32
    }
}
