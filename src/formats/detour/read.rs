//! From bytes to records. Every count and index is checked here, and trusted afterwards.

use glam::{IVec2, Vec2, Vec3};
use rustc_hash::FxHashSet;

use super::records::{
    BORDER_BIT, Beyond, Connection, LAST_AREA, MOST_CORNERS, OFF_MESH_TYPE, PackedDetail, Poly,
    SET_MAGIC, SET_VERSION, SIDES, Set, TILE_MAGIC, TILE_VERSION, Tile, WIDE_BITS, bits_for,
};
use super::{DetourError, References};
use crate::nav::geom::FARTHEST;
use crate::{AreaId, Bounds, Flags, OffMeshLink, Traits, Warning};

const SET_HEADER: usize = 40;
const TILE_HEADER: usize = 100;
const SAVE_AS_SET: &str = "add the tiles to a dtNavMesh, and save that as RecastDemo does";

/// A record, whose length has been checked.
#[derive(Clone, Copy)]
struct Fields<'a>(&'a [u8]);

impl Fields<'_> {
    fn bytes<const N: usize>(self, at: usize) -> [u8; N] {
        std::array::from_fn(|place| self.0[at + place])
    }

    fn short(self, at: usize) -> u16 {
        u16::from_le_bytes(self.bytes(at))
    }

    fn integer(self, at: usize) -> i32 {
        i32::from_le_bytes(self.bytes(at))
    }

    /// One that is negative becomes too large to fit anything.
    fn count(self, at: usize) -> usize {
        u32::from_le_bytes(self.bytes(at)) as usize
    }

    fn float(self, at: usize) -> f32 {
        f32::from_le_bytes(self.bytes(at))
    }

    fn point(self, at: usize) -> Vec3 {
        Vec3::from([0, 4, 8].map(|axis| self.float(at + axis)))
    }
}

fn require(holds: bool, fault: &str) -> Result<(), String> {
    if holds { Ok(()) } else { Err(fault.to_owned()) }
}

fn check_kind(bytes: &[u8]) -> Result<(), DetourError> {
    let (kind, cure) = match bytes {
        [b'T', b'E', b'S', b'M', 1 | 2, 0x88, 0, 0, ..]
        | [b'M', b'S', b'E', b'T', 0, 0, 0x88, 1 | 2, ..] => (
            "a set in recast4j's or DotRecast's own layout",
            "write it little-endian, with C compatibility switched on",
        ),
        [b'M', b'S', b'E', b'T', ..] => ("a big-endian set", "save it little-endian"),
        [b'T', b'E', b'S', b'T', ..] => ("a compressed tile cache", SAVE_AS_SET),
        _ if bytes.starts_with(TILE_MAGIC) => ("a single Detour tile", SAVE_AS_SET),
        _ if bytes.starts_with(SET_MAGIC) || SET_MAGIC.starts_with(bytes) => return Ok(()),
        _ => return Err(DetourError::NotASet),
    };
    Err(DetourError::LookAlike { kind, cure })
}

pub(super) fn set(bytes: &[u8]) -> Result<(Set, Vec<Warning>), DetourError> {
    check_kind(bytes)?;
    let part = "the set's header".to_owned();
    let Some((header, mut rest)) = bytes.split_at_checked(SET_HEADER) else {
        return Err(DetourError::CutShort { part });
    };
    let header = Fields(header);
    let (version, count) = (header.integer(4), header.integer(8));
    if version != SET_VERSION {
        let part = "the set".to_owned();
        return Err(DetourError::UnknownVersion { part, version, known: SET_VERSION });
    }
    let (origin, tile_size) = (header.point(12), Vec2::new(header.float(24), header.float(28)));
    let has_grid = origin.is_finite() && tile_size.is_finite() && tile_size.min_element() > 0.0;
    require(count >= 0, "it counts fewer than no tiles")
        .and(require(has_grid, "its origin or its tile size is impossible"))
        .map_err(|fault| DetourError::Damaged { part, fault })?;

    // No field tells the width, but the first tile starts after one reference.
    let is_wide = rest.get(8..12) != Some(TILE_MAGIC) && rest.get(16..20) == Some(TILE_MAGIC);
    let (references, width) =
        if is_wide { (References::Bits64, 8) } else { (References::Bits32, 4) };
    let (most_tiles, most_polygons) = (header.count(32), header.count(36));
    let [tile_bits, polygon_bits] =
        if is_wide { WIDE_BITS } else { [most_tiles, most_polygons].map(bits_for) };

    let (mut tiles, mut warnings) = (Vec::new(), Vec::new());
    let (mut places, mut slots) = (FxHashSet::default(), FxHashSet::default());
    for number in 1..=count {
        let part = || format!("tile {number} of {count}");
        let cut_short = || DetourError::CutShort { part: part() };
        let (entry, after) = rest.split_at_checked(2 * width).ok_or_else(cut_short)?;
        let reference = entry[..width].iter().rev().fold(0, |all, &low| all << 8 | u64::from(low));
        let size = Fields(entry).count(width);
        if reference == 0 || size == 0 {
            let message =
                format!("the list of tiles ends early, at {}; save the file again", part());
            warnings.push(Warning::new(message, None));
            rest = &[];
            break;
        }
        let blob;
        (blob, rest) = after.split_at_checked(size).ok_or_else(cut_short)?;
        let tile = checked_tile(blob, references, part())?;
        let slot = reference >> polygon_bits & ((1 << tile_bits) - 1);
        let refusal = if !places.insert((tile.cell, tile.layer)) {
            "an earlier tile has its cell and layer"
        } else if slot >= most_tiles as u64 || !slots.insert(slot) {
            "its slot is taken, or beyond maxTiles"
        } else if bits_for(tile.polygons.len() + tile.connections.len()) > polygon_bits {
            "it has more polygons than maxPolys allows"
        } else {
            tiles.push(tile);
            continue;
        };
        let message = format!("{} is left out, as Detour would refuse it: {refusal}", part());
        warnings.push(Warning::new(message, Bounds::of_points(tile.vertices)));
    }
    if !rest.is_empty() {
        let message = format!(
            "ignoring {} bytes after the last tile; the header counts {count} tiles",
            rest.len()
        );
        warnings.push(Warning::new(message, None));
    }
    Ok((Set { references, origin, tile_size, tiles }, warnings))
}

fn checked_tile(blob: &[u8], references: References, part: String) -> Result<Tile, DetourError> {
    if blob.len() < TILE_HEADER || !blob.starts_with(TILE_MAGIC) {
        let fault = "it does not start with a tile's header".to_owned();
        return Err(DetourError::Damaged { part, fault });
    }
    match Fields(blob).integer(4) {
        TILE_VERSION => {
            tile(blob, references).map_err(|fault| DetourError::Damaged { part, fault })
        }
        version => Err(DetourError::UnknownVersion { part, version, known: TILE_VERSION }),
    }
}

fn tile(blob: &[u8], references: References) -> Result<Tile, String> {
    let header = Fields(blob);
    // For each section, where the header counts its records, and the size of one.
    let link = references.link_bytes();
    let layout = [(28, 12), (24, 32), (32, link), (36, 12), (40, 12), (44, 4), (48, 16), (52, 36)];
    let needed: u64 = layout.iter().map(|&(at, size)| header.count(at) as u64 * size as u64).sum();
    let (needed, length) = (needed + TILE_HEADER as u64, blob.len());
    if needed != length as u64 {
        return Err(format!("its counts add up to {needed} bytes, but it has {length}"));
    }
    let mut rest = &blob[TILE_HEADER..];
    let [vertices, polygons, _, meshes, detail_vertices, triangles, _, connections] =
        layout.map(|(at, size)| {
            let section;
            (section, rest) = rest.split_at(header.count(at) * size);
            section.chunks_exact(size)
        });
    let (vertices, detail_vertices) = (points(vertices)?, points(detail_vertices)?);
    let triangles: Vec<[u8; 4]> = triangles.map(|record| Fields(record).bytes(0)).collect();
    let records: Vec<_> = polygons.map(Fields).collect();
    let (ground, off_mesh) =
        records.split_at(records.iter().take_while(|record| record.0[31] < OFF_MESH_TYPE).count());
    require(off_mesh.len() == connections.len(), "its off-mesh polygons and connections differ")?;
    require(meshes.len() >= ground.len(), "it has fewer detail meshes than polygons")?;
    let claimed: usize = meshes.clone().map(|mesh| usize::from(mesh[9])).sum();
    require(claimed <= triangles.len(), "its polygons claim more detail triangles than it has")?;

    let polygons = ground.iter().zip(meshes).enumerate().map(|(number, (&record, mesh))| {
        let polygon = corners(record, vertices.len(), ground.len()).and_then(|corners| {
            let detail = detail(Fields(mesh), corners.len(), &detail_vertices, &triangles)?;
            Ok(Poly { corners, traits: traits(record), detail })
        });
        polygon.map_err(|fault| format!("polygon {number} {fault}"))
    });
    let connections = connections.enumerate().map(|(number, record)| {
        connection(Fields(record), &records, &vertices)
            .ok_or_else(|| format!("off-mesh connection {number} names no polygon with two ends"))
    });
    Ok(Tile {
        cell: IVec2::new(header.integer(8), header.integer(12)),
        layer: header.integer(16),
        agent_height: header.float(60),
        agent_radius: header.float(64),
        climb: header.float(68),
        polygons: polygons.collect::<Result<_, _>>()?,
        connections: connections.collect::<Result<_, _>>()?,
        vertices,
    })
}

fn points<'a>(records: impl Iterator<Item = &'a [u8]>) -> Result<Vec<Vec3>, String> {
    let points: Vec<_> = records.map(|record| Fields(record).point(0)).collect();
    let in_range = points.iter().all(|point| point.abs().cmple(Vec3::splat(FARTHEST)).all());
    require(in_range, "a vertex is not a number, or impossibly far out").map(|()| points)
}

fn traits(polygon: Fields) -> Traits {
    Traits { area: AreaId(u16::from(polygon.0[31]) & LAST_AREA), flags: Flags(polygon.short(28)) }
}

fn corners(record: Fields, vertices: usize, polygons: usize) -> Result<Vec<(u16, Beyond)>, String> {
    let count = usize::from(record.0[30]);
    if !(3..=MOST_CORNERS).contains(&count) {
        return Err(format!("has {count} corners, not 3 to {MOST_CORNERS}"));
    }
    let corner = |place: usize| {
        let vertex = record.short(4 + 2 * place);
        require(usize::from(vertex) < vertices, "names a vertex that is not there")?;
        let beyond = match record.short(16 + 2 * place) {
            0 => Beyond::Wall,
            side @ BORDER_BIT.. => {
                let way = SIDES.get(usize::from(side - BORDER_BIT));
                Beyond::Border(*way.ok_or("names a side that no tile has")?)
            }
            next if usize::from(next) <= polygons => Beyond::Polygon(next - 1),
            _ => return Err("names a neighbour that is not there".to_owned()),
        };
        Ok((vertex, beyond))
    };
    (0..count).map(corner).collect()
}

fn detail(
    mesh: Fields,
    corners: usize,
    vertices: &[Vec3],
    triangles: &[[u8; 4]],
) -> Result<PackedDetail, String> {
    fn stretch<T>(list: &[T], first: usize, count: u8) -> Result<&[T], &'static str> {
        let stretch = list.get(first..).and_then(|rest| rest.get(..count.into()));
        stretch.or((count == 0).then_some(&[])).ok_or("has detail that is not there")
    }
    let vertices = stretch(vertices, mesh.count(0), mesh.0[8])?.to_vec();
    let triangles = stretch(triangles, mesh.count(4), mesh.0[9])?.to_vec();
    let mut indices = triangles.iter().flat_map(|triangle| &triangle[..3]);
    let in_range = indices.all(|&index| usize::from(index) < corners + vertices.len());
    require(in_range, "has a detail triangle with a vertex that is not there")?;
    Ok(PackedDetail { vertices, triangles })
}

/// Its ends are its polygon's, which Detour has moved onto the ground if it attached them.
fn connection(record: Fields, polygons: &[Fields], vertices: &[Vec3]) -> Option<Connection> {
    let polygon = *polygons.get(usize::from(record.short(28))).filter(|p| p.0[30] == 2)?;
    let [from, to] = [4, 6].map(|at| vertices.get(usize::from(polygon.short(at))).copied());
    let two_way = record.0[30] & 1 != 0;
    Some(Connection {
        link: OffMeshLink { from: from?, to: to?, two_way, traits: traits(polygon) },
        radius: record.float(24),
        user_id: u32::from_le_bytes(record.bytes(32)),
        toward: SIDES.get(usize::from(record.0[31])).copied().unwrap_or_default(),
    })
}
