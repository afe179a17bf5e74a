//! Small labels, of which there may be a million. The view shows those that there is room for.

use glam::Vec3;
use navscope::PolyId;

use super::{Shared, Tag};

pub type Notes = Shared<Vec<Note>>;

#[derive(Clone, Copy, Debug)]
pub struct Note {
    pub subject: Subject,
    pub position: Vec3,
    /// The label stands a little way toward this point, to be clear of the edge that it names.
    pub toward: Vec3,
    /// Of what it names, in metres. What looks small from the camera gets no label.
    pub size: f32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Subject {
    Polygon(PolyId),
    /// By its number in its tile.
    Vertex(u32),
    /// The polygon beyond a portal.
    Neighbour(PolyId),
    /// By its number in its piece.
    Triangle(u32),
}

impl Subject {
    pub fn text(self) -> String {
        match self {
            Self::Polygon(id) | Self::Neighbour(id) => id.to_string(),
            Self::Vertex(number) | Self::Triangle(number) => number.to_string(),
        }
    }

    pub fn tag(self) -> Tag {
        match self {
            Self::Polygon(_) => Tag::PolygonNote,
            Self::Vertex(_) => Tag::VertexNote,
            Self::Neighbour(_) => Tag::NeighbourNote,
            Self::Triangle(_) => Tag::TriangleNote,
        }
    }
}
