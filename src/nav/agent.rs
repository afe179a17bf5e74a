//! Who a navmesh is for.

/// A face may be this much steeper than the limit, in degrees, so that rounding in a level's file
/// does not shut a ramp that was made exactly at it.
const SLOPE_SLACK: f32 = 0.05;

/// The upright cylinder that a navmesh is built for.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Agent {
    /// The distance kept from walls and ledges, in metres. 0 or more; by default 0.6.
    pub radius: f32,
    /// The headroom needed, in metres. 0.0001 or more; by default 2.
    pub height: f32,
    /// The highest step taken up or down, in metres. 0 or more; by default 0.9.
    pub max_climb: f32,
    /// The steepest ground walked on, in degrees. From 0 to below 90; by default 45.
    pub max_slope: f32,
}

impl Default for Agent {
    fn default() -> Self {
        Self { radius: 0.6, height: 2.0, max_climb: 0.9, max_slope: 45.0 }
    }
}

impl Agent {
    /// The least Y of the unit normal of a face that this agent can stand on.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn min_normal_y(&self) -> f32 {
        (self.max_slope + SLOPE_SLACK).to_radians().cos().max(1e-4)
    }

    /// The highest step between two borders that is joined. The mesh takes borders that are half
    /// the agent's height apart for different storeys.
    pub(crate) fn highest_joined_step(&self) -> f32 {
        self.max_climb.min(self.height * 0.49)
    }
}
