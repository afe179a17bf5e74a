//! What a question gives back.

use glam::{DVec3, Vec3};

use super::legs::Leg;
use crate::nav::PolyId;
use crate::nav::geom::plan::in_world;

/// Why a spot is or is not walkable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SpotReason {
    /// There is mesh.
    Walkable,
    /// No face lies within 4 m above or below.
    NoSurface,
    /// The face looks down.
    FacesDown,
    /// Measures the slope in degrees.
    TooSteep,
    /// Measures the headroom.
    LowCeiling,
    /// The spot is on the brink of a drop. Measures the drop, if it has a bottom.
    Ledge,
    /// Measures the distance to the nearest edge, against the agent's radius.
    TooNarrow,
    /// Measures the island's area in square metres.
    SmallRegion,
    /// The spot is inside a solid.
    InsideSolid,
    /// An obstacle stands there, or the ground is marked impassable.
    Obstacle,
}

impl SpotReason {
    /// Every reason.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) const ALL: &[Self] = &[
        Self::Walkable,
        Self::NoSurface,
        Self::FacesDown,
        Self::TooSteep,
        Self::LowCeiling,
        Self::Ledge,
        Self::TooNarrow,
        Self::SmallRegion,
        Self::InsideSolid,
        Self::Obstacle,
    ];

    /// Its name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Walkable => "walkable",
            Self::NoSurface => "no_surface",
            Self::FacesDown => "faces_down",
            Self::TooSteep => "too_steep",
            Self::LowCeiling => "low_ceiling",
            Self::Ledge => "ledge",
            Self::TooNarrow => "too_narrow",
            Self::SmallRegion => "small_region",
            Self::InsideSolid => "inside_solid",
            Self::Obstacle => "obstacle",
        }
    }

    /// The unit of what it measures.
    pub fn unit(self) -> &'static str {
        match self {
            Self::TooSteep => "°",
            Self::SmallRegion => "m²",
            _ => "m",
        }
    }
}

/// Why two points do or do not have a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PairReason {
    /// There is a path.
    Connected,
    /// An end has no walkable spot within 2 m in plan and 4 m in height.
    OffMesh,
    /// Measures the opening's width, against the agent's diameter.
    TooNarrow,
    /// Measures the step or the drop.
    StepTooHigh,
    /// Measures the slope in degrees.
    TooSteep,
    /// Measures the headroom.
    LowCeiling,
    /// Measures the gap in plan, against the widest crack that is walked over.
    Gap,
    /// An obstacle is in the way, or ground that is marked impassable.
    Obstacle,
    /// The filter refuses a polygon or a link on the way.
    Filtered,
    /// A link on the way runs only in the other direction.
    OneWay,
    /// A wall stands between the two sides. Measures its height. No setting cures it.
    Wall,
}

impl PairReason {
    /// Its name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Connected => "connected",
            Self::OffMesh => "off_mesh",
            Self::TooNarrow => "too_narrow",
            Self::StepTooHigh => "step_too_high",
            Self::TooSteep => "too_steep",
            Self::LowCeiling => "low_ceiling",
            Self::Gap => "gap",
            Self::Obstacle => "obstacle",
            Self::Filtered => "filtered",
            Self::OneWay => "one_way",
            Self::Wall => "wall",
        }
    }

    /// The unit of what it measures.
    pub fn unit(self) -> &'static str {
        if self == Self::TooSteep { "°" } else { "m" }
    }
}

/// The mesh at a walkable spot.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Footing {
    /// The polygon.
    pub polygon: PolyId,
    /// The area of its island, in square metres.
    pub island_area: f32,
    /// Whether no path leads to it from the largest island, by any link.
    pub is_cut_off: bool,
    /// How far the spot is from the point that was asked about.
    pub moved: f32,
}

/// A reason, with its evidence.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Answer<Reason> {
    /// What kind of fault it is, if any.
    pub reason: Reason,
    /// The fault and its cure, in a sentence or two.
    pub message: String,
    /// What the level has, in the reason's unit.
    pub measured: Option<f32>,
    /// What the settings allow.
    pub limit: Option<f32>,
    /// Where the fault is.
    pub position: Option<Vec3>,
    /// The ends of the line that was measured.
    pub span: Option<[Vec3; 2]>,
    /// The triangles at fault, as indices into [`Level::triangles`](crate::Level::triangles).
    pub culprits: Vec<usize>,
    /// The names of the objects or groups that hold the culprits, each once.
    pub objects: Vec<String>,
    /// For a walkable spot, the mesh that is there.
    pub footing: Option<Footing>,
    pub(super) legs: Vec<Leg>,
    /// A pair's ends, on the mesh.
    pub(super) ends: Option<[Vec3; 2]>,
}

impl<Reason> Answer<Reason> {
    pub(super) fn new(reason: Reason, message: impl Into<String>) -> Self {
        let (measured, limit, position, span, culprits, legs, ends) = Default::default();
        let (message, objects, footing) = (message.into(), Vec::new(), None);
        Self {
            reason,
            message,
            measured,
            limit,
            position,
            span,
            culprits,
            objects,
            footing,
            legs,
            ends,
        }
    }

    pub(super) fn measuring(self, measured: f64, limit: f64) -> Self {
        Self { measured: Some(measured as f32), limit: Some(limit as f32), ..self }
    }

    pub(super) fn at(self, position: DVec3) -> Self {
        Self { position: Some(in_world(position)), ..self }
    }

    pub(super) fn spanning(self, span: [DVec3; 2]) -> Self {
        Self { span: Some(span.map(in_world)), ..self }
    }

    pub(super) fn blaming(mut self, triangles: impl IntoIterator<Item = u32>) -> Self {
        self.culprits.extend(triangles.into_iter().map(|triangle| triangle as usize));
        self.culprits.sort_unstable();
        self.culprits.dedup();
        self
    }
}

impl Answer<PairReason> {
    /// The way that the least change would open: a line over the level for each stretch that has
    /// no mesh. There are none unless the fault is in the level's shape.
    pub fn way(&self) -> impl Iterator<Item = Vec<Vec3>> {
        self.legs.iter().map(|leg| leg.points.iter().copied().map(in_world).collect())
    }
}
