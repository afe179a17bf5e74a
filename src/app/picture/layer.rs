//! The views of a build that can be drawn over the level, from voxels to islands.

use navscope::draw::{MeshLayer, Stage};

pub struct Layer {
    /// On the command line.
    pub id: &'static str,
    pub name: &'static str,
    pub tooltip: &'static str,
    pub kind: LayerKind,
}

#[derive(Clone, Copy)]
pub enum LayerKind {
    Stage(Stage),
    Mesh(MeshLayer),
    Unwalkable,
    Change,
}

const fn stage(id: &'static str, name: &'static str, stage: Stage, tooltip: &'static str) -> Layer {
    Layer { id, name, tooltip, kind: LayerKind::Stage(stage) }
}

const fn mesh(
    id: &'static str,
    name: &'static str,
    layer: MeshLayer,
    tooltip: &'static str,
) -> Layer {
    Layer { id, name, tooltip, kind: LayerKind::Mesh(layer) }
}

impl Layer {
    /// In the order of the build, and then the overlays.
    pub const ALL: [Self; 13] = [
        stage(
            "voxels",
            "Faces",
            Stage::Faces,
            "The level's faces: those flat enough to stand on, and the rest.",
        ),
        stage(
            "walkable",
            "Walkable",
            Stage::Ground,
            "The faces that are flat enough, and what fills their cracks.",
        ),
        stage(
            "distance",
            "Lines",
            Stage::Lines,
            "The lines that the radius is kept from, by their causes.",
        ),
        stage(
            "regions",
            "Regions",
            Stage::Regions,
            "The ground that the radius leaves, in parts that do not overlap.",
        ),
        stage(
            "raw-contours",
            "Raw contours",
            Stage::RawContours,
            "The exact outline of each region.",
        ),
        stage(
            "contours",
            "Contours",
            Stage::SimpleContours,
            "The outlines after they are simplified.",
        ),
        mesh(
            "polygons",
            "Polygons",
            MeshLayer::Polygons,
            "The convex polygons that searches run over.",
        ),
        mesh(
            "detail",
            "Detail",
            MeshLayer::Detail,
            "The triangles that make polygons follow the ground.",
        ),
        mesh(
            "tiles",
            "Tiles",
            MeshLayer::Tiles,
            "The squares that are built apart and then joined.",
        ),
        mesh(
            "islands",
            "Islands",
            MeshLayer::Islands,
            "The parts of the mesh with no path between them.",
        ),
        mesh(
            "navmesh",
            "Navmesh",
            MeshLayer::Surface,
            "The finished mesh: where the agent's centre can be.",
        ),
        Self {
            id: "unwalkable",
            name: "Unwalkable",
            tooltip: "The ground that has no mesh, coloured by the reason.",
            kind: LayerKind::Unwalkable,
        },
        Self {
            id: "changes",
            name: "Gained and lost",
            tooltip: "The ground that the last rebuild added or took away.",
            kind: LayerKind::Change,
        },
    ];
    pub const ISLANDS: usize = Self::NAVMESH - 1;
    pub const NAVMESH: usize = Self::ALL.len() - 3;
    pub const CHANGE: usize = Self::ALL.len() - 1;

    /// Whether it goes over the others, and not in their place.
    pub fn is_overlay(&self) -> bool {
        matches!(self.kind, LayerKind::Unwalkable | LayerKind::Change)
    }
}
