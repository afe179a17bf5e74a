//! Lines, triangles and points that show a mesh, a path or a stage of a build.
//!
//! Each shape says what it means and not how it looks, so any renderer can draw it in its own
//! colours.

mod adjacency;
mod ground_line;
mod link;
mod mesh;
mod path;
mod stage;

use glam::Vec3;

use super::explain::SpotReason;

pub use link::link;
pub use mesh::{MeshLayer, mesh};
pub use path::path;

#[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
pub(crate) use {
    super::build::surface::Cause,
    adjacency::{TileSide, adjacency},
    ground_line::ground_line,
    mesh::polygon,
    stage::{Stage, stage},
};

/// What a shape stands for. A number only tells one thing from the next.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Meaning {
    /// Walkable ground.
    Surface,
    /// Ground of another area than [`AreaId::GROUND`](crate::AreaId::GROUND), by its id.
    Area(u16),
    /// Ground with [`Flags::DISABLED`](crate::Flags::DISABLED).
    Disabled,
    /// An off-mesh link.
    Link,
    /// An off-mesh link with an end that found no mesh.
    FailedLink,
    /// An edge of the mesh that cannot be crossed.
    WallEdge,
    /// A portal between two polygons of one tile.
    InnerEdge,
    /// A portal between two tiles.
    TilePortal,
    /// The same, as the polygon that leaves its tile by that side has it.
    #[doc(hidden)]
    PortalTo(TileSide),
    /// An edge of a detail triangle.
    DetailEdge,
    /// A vertex of a polygon or a contour.
    Corner,
    /// The ground of one tile.
    Tile(u32),
    /// The box around a tile's polygons.
    TileOutline,
    /// The ground of one island.
    Island(u32),
    /// One polygon.
    Polygon(u32),
    /// The ground or the outline of one region.
    #[doc(hidden)]
    Region(u32),
    /// A face that cannot be stood on.
    #[doc(hidden)]
    SolidFace,
    /// A face that is flat enough to stand on.
    #[doc(hidden)]
    WalkableFace,
    /// Ground that is laid over a crack.
    #[doc(hidden)]
    Filler,
    /// A line that the radius is kept from.
    #[doc(hidden)]
    Barrier(Cause),
    /// Ground that has no mesh.
    #[doc(hidden)]
    Unwalkable(SpotReason),
    /// Ground that a rebuild added.
    #[doc(hidden)]
    Gained,
    /// Ground that a rebuild took away.
    #[doc(hidden)]
    Lost,
    /// A polygon that a path crosses.
    Corridor,
    /// A path along the ground.
    PathLine,
    /// A point where a path turns.
    PathCorner,
}

/// A triangle, counter-clockwise seen from its front.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Triangle {
    /// In world space.
    pub corners: [Vec3; 3],
    /// What it stands for.
    pub meaning: Meaning,
}

/// A straight line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Line {
    /// In world space.
    pub ends: [Vec3; 2],
    /// What it stands for.
    pub meaning: Meaning,
}

/// A dot.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    /// In world space.
    pub position: Vec3,
    /// What it stands for.
    pub meaning: Meaning,
}

/// A picture of something, in world space.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Shapes {
    /// The surfaces.
    pub triangles: Vec<Triangle>,
    /// The lines.
    pub lines: Vec<Line>,
    /// The dots.
    pub points: Vec<Point>,
}

impl Shapes {
    /// Moves another picture's shapes into this one.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn append(&mut self, mut other: Self) {
        self.triangles.append(&mut other.triangles);
        self.lines.append(&mut other.lines);
        self.points.append(&mut other.points);
    }

    fn add_triangles(&mut self, triangles: impl IntoIterator<Item = [Vec3; 3]>, meaning: Meaning) {
        self.triangles.extend(triangles.into_iter().map(|corners| Triangle { corners, meaning }));
    }

    fn add_polyline(&mut self, points: &[Vec3], meaning: Meaning) {
        self.lines.extend(points.windows(2).map(|leg| Line { ends: [leg[0], leg[1]], meaning }));
    }

    fn add_points(&mut self, points: impl IntoIterator<Item = Vec3>, meaning: Meaning) {
        self.points.extend(points.into_iter().map(|position| Point { position, meaning }));
    }
}
