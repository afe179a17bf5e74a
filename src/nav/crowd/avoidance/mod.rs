//! Picks a velocity that keeps clear of moving discs and of walls. It knows nothing of meshes.
//!
//! Every vector is (x, z), so `perp` turns it to the right as seen from above.

mod barrier;
mod orca;
mod penalty;
mod program;
mod sampling;
mod situation;
mod space;

use glam::Vec2;
use smallvec::SmallVec;

pub use situation::{Barrier, Disc, Mover, Situation};
pub use space::{HalfPlane, Obstacle, Sample, VelocitySpace};

/// Stays on the stack for as many obstacles as a mover usually has, and grows beyond that.
type Few<T> = SmallVec<[T; 32]>;

/// A way to pick a velocity that keeps clear of other agents and of walls.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Avoidance {
    /// Takes the desired velocity, whatever is in the way.
    None,
    /// Scores the velocities of a square grid.
    Grid,
    /// Scores two rings of seven velocities and their centre, turned to the desired velocity, and
    /// then ever smaller rings around the best.
    Adaptive,
    /// Optimal reciprocal collision avoidance: each obstacle rules out half of the plane, and the
    /// nearest velocity that is left wins. Where none is left, the furthest discs are dropped.
    #[default]
    Orca,
}

impl Avoidance {
    /// Every method.
    pub const ALL: &[Self] = &[Self::None, Self::Grid, Self::Adaptive, Self::Orca];

    /// Its name in lower case, as scenes and the command line spell it.
    pub fn name(self) -> &'static str {
        match self {
            Self::None => "none",
            Self::Grid => "grid",
            Self::Adaptive => "adaptive",
            Self::Orca => "orca",
        }
    }

    /// The velocity to take, no faster than the mover's top speed. It is exactly the desired one
    /// when that is free. It allocates only when more than 32 obstacles are within reach.
    pub fn choose(self, situation: &Situation) -> Vec2 {
        self.decide(situation, None)
    }

    /// The same choice as [`choose`](Self::choose) makes, with its working.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn explain(self, situation: &Situation) -> VelocitySpace {
        let mut space = VelocitySpace::default();
        space.chosen = self.decide(situation, Some(&mut space));
        space
    }

    fn decide(self, situation: &Situation, mut working: Option<&mut VelocitySpace>) -> Vec2 {
        let Some(situation) = situation.tamed() else { return Vec2::ZERO };
        let desired = situation.mover.desired;
        if let Some(space) = &mut working {
            space.aim = desired;
        }
        match self {
            Self::None => desired,
            _ if working.is_none() && situation.is_empty() => desired,
            Self::Grid => sampling::choose(&situation, sampling::grid, working),
            Self::Adaptive => sampling::choose(&situation, sampling::adaptive, working),
            Self::Orca => orca::choose(&situation, working),
        }
    }
}
