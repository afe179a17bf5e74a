//! What stitching is asked for.

use glam::Vec3;

/// How the stitches between two components are chosen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum StitchMethod {
    /// Pairs by rank the nodes of each that are nearest the other's centre.
    #[default]
    Centres,
    /// Finds the shortest pairs that share no node, with a k-d tree.
    KdTree,
    /// Finds the same pairs by measuring from every node to every other.
    BruteForce,
}

impl StitchMethod {
    /// Every method, the default first.
    pub const ALL: &[Self] = &[Self::Centres, Self::KdTree, Self::BruteForce];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Centres => "centres",
            Self::KdTree => "kd-tree",
            Self::BruteForce => "brute-force",
        }
    }
}

/// Settings of seams and stitches. Start from the default and change fields.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct StitchSettings {
    /// Borders this close in plan become one seam, in metres. 0 or more; by default 0.05.
    pub tolerance: f32,
    /// The longest link between ground islands, in metres; by default 0, for no links. It does not
    /// limit the stitches of a flight graph.
    pub max_length: f32,
    /// How many candidate pairs [`StitchMethod::Centres`] starts with. 1 or more; by default 64.
    pub k1: usize,
    /// The most stitches kept between two components. From 1 to 256; by default 8.
    pub k2: usize,
    /// How they are chosen.
    pub method: StitchMethod,
    /// Whether the result holds every round.
    #[doc(hidden)]
    pub record: bool,
}

impl Default for StitchSettings {
    fn default() -> Self {
        Self {
            tolerance: 0.05,
            max_length: 0.0,
            k1: 64,
            k2: 8,
            method: StitchMethod::default(),
            record: false,
        }
    }
}

impl StitchSettings {
    /// Checks each setting's range, as stitching does first.
    pub fn validate(&self) -> Result<(), StitchError> {
        const LENGTH: &str = "a number of metres, 0 or more";

        let checks = [
            ("tolerance", self.tolerance, 0.0..=f32::MAX, LENGTH),
            ("max length", self.max_length, 0.0..=f32::MAX, LENGTH),
            ("k1", self.k1 as f32, 1.0..=f32::MAX, "1 or more"),
            // Every node may try as many partners as there are stitches.
            ("k2", self.k2 as f32, 1.0..=256.0, "from 1 to 256"),
        ];
        match checks.into_iter().find(|(_, value, range, _)| !range.contains(value)) {
            Some((name, value, _, allowed)) => {
                Err(StitchError::BadSetting { name, value, allowed })
            }
            None => Ok(()),
        }
    }
}

/// Why stitching could not start. Components that cannot be joined are a result, not an error.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum StitchError {
    /// A setting is out of its range.
    #[error("the stitch setting {name} is {value}; it must be {allowed}")]
    BadSetting {
        /// Which setting.
        name: &'static str,
        /// What it is.
        value: f32,
        /// What it may be.
        allowed: &'static str,
    },
    /// The islands' walls would need more than ten million nodes.
    #[error(
        "the islands have {kilometres:.0} km of walls, too long to search for links; pass `--scale` if \
         the level is not in metres, or set the max length to 0"
    )]
    WallsTooLong {
        /// Their length in plan.
        kilometres: f32,
    },
    /// A component has no nodes.
    #[error("component {component} has no nodes; leave it out")]
    EmptyComponent {
        /// Its index.
        component: usize,
    },
    /// A coordinate is infinite or NaN.
    #[error("a node of component {component} is at {position}; every coordinate must be finite")]
    NotFinite {
        /// The index of its component.
        component: usize,
        /// Where it is.
        position: Vec3,
    },
}
