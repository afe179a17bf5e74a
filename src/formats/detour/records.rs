//! A set as the file has it, with its packed numbers unpacked.

use glam::{IVec2, Vec2, Vec3, ivec2};

use super::References;
use crate::{OffMeshLink, Traits};

pub(super) const SET_MAGIC: &[u8; 4] = b"TESM";
pub(super) const SET_VERSION: i32 = 1;
pub(super) const TILE_MAGIC: &[u8; 4] = b"VAND";
pub(super) const TILE_VERSION: i32 = 7;

pub(super) const MOST_CORNERS: usize = 6;
/// A neighbour with this bit is a side of the tile, so it also limits the polygons of one.
pub(super) const BORDER_BIT: u16 = 0x8000;
pub(super) const MOST_VERTICES: usize = 0xfffe;
pub(super) const LAST_AREA: u16 = 63;
/// In the byte that also holds the area.
pub(super) const OFF_MESH_TYPE: u8 = 1 << 6;
/// What a 32-bit reference has for the tile and the polygon together.
pub(super) const NARROW_BITS: u32 = 22;
/// What a 64-bit reference has for the tile, and for the polygon.
pub(super) const WIDE_BITS: [u32; 2] = [28, 20];

/// The way to the next cell, by Detour's number for that side of a tile.
pub(super) const SIDES: [IVec2; 8] = [
    ivec2(1, 0),
    ivec2(1, 1),
    ivec2(0, 1),
    ivec2(-1, 1),
    ivec2(-1, 0),
    ivec2(-1, -1),
    ivec2(0, -1),
    ivec2(1, -1),
];

pub(super) struct Set {
    pub references: References,
    pub origin: Vec3,
    pub tile_size: Vec2,
    pub tiles: Vec<Tile>,
}

#[derive(Default)]
pub(super) struct Tile {
    pub cell: IVec2,
    pub layer: i32,
    pub agent_height: f32,
    pub agent_radius: f32,
    pub climb: f32,
    /// Those of the ground, and perhaps more.
    pub vertices: Vec<Vec3>,
    pub polygons: Vec<Poly>,
    pub connections: Vec<Connection>,
}

pub(super) struct Poly {
    /// Each corner's vertex, and what lies across the edge from it to the next.
    pub corners: Vec<(u16, Beyond)>,
    pub traits: Traits,
    pub detail: PackedDetail,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Beyond {
    Wall,
    /// Of the same tile.
    Polygon(u16),
    /// The way to the tile that may join it.
    Border(IVec2),
}

#[derive(Clone, Default)]
pub(super) struct PackedDetail {
    /// They are numbered after the polygon's corners.
    pub vertices: Vec<Vec3>,
    /// Three vertices, and flags for the edges that are on the outline.
    pub triangles: Vec<[u8; 4]>,
}

pub(super) struct Connection {
    pub link: OffMeshLink,
    pub radius: f32,
    pub user_id: u32,
    /// The way to the cell of its end; zero for its own.
    pub toward: IVec2,
}

impl Tile {
    pub(super) fn outline(&self, polygon: &Poly) -> Vec<Vec3> {
        polygon.corners.iter().map(|&(vertex, _)| self.vertices[usize::from(vertex)]).collect()
    }
}

impl References {
    /// The size of one record of a tile's working space.
    pub(super) fn link_bytes(self) -> usize {
        match self {
            Self::Bits32 => 12,
            Self::Bits64 => 16,
        }
    }
}

/// How many bits number so many things.
pub(super) fn bits_for(count: usize) -> u32 {
    count.next_power_of_two().trailing_zeros()
}
