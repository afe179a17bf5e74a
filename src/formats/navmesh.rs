//! The `.navmesh` file. docs/formats.md gives its layout.
//!
//! It holds only polygons, links and the feet of walls. Portals, islands and indices are worked out
//! again on loading, so no file can make them disagree.

use glam::Vec3;

use crate::nav::geom::plan::is_convex;
use crate::nav::mesh::{Corner, Detail, TileAssembler, TileShape};
use crate::{AreaId, BuildSettings, Flags, NavMesh, OffMeshLink, Traits};

const MAGIC: &[u8; 8] = b"NAVSCOPE";
const VERSION: u32 = 1;
const WALLS_TAG: [u8; 4] = *b"WALL";

/// Why some bytes are no navmesh.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    /// They do not start with the magic number.
    #[error("it is not a navscope navmesh; make one with `navscope build LEVEL -o OUT.navmesh`")]
    NotANavMesh,
    /// They are in a version that this release does not know.
    #[error(
        "it is in version {version} of the format, and this navscope reads up to version \
         {VERSION}; update navscope, or build the mesh again"
    )]
    UnknownVersion {
        /// The version that the file names.
        version: u32,
    },
    /// They end early.
    #[error("it is cut short; copy it again, or build the mesh again")]
    CutShort,
    /// They were changed after they were written.
    #[error("it is damaged ({fault}); copy it again, or build the mesh again")]
    Damaged {
        /// What is wrong, in words.
        fault: &'static str,
    },
}

/// A mesh as the bytes of a `.navmesh` file. Equal meshes give equal bytes.
pub fn encode(mesh: &NavMesh) -> Vec<u8> {
    let mut body = Writer::default();
    let agent = mesh.agent();
    for value in [agent.radius, agent.height, agent.max_climb, agent.max_slope] {
        body.float(value);
    }
    body.count(mesh.tile_count());
    for tile in mesh.tiles() {
        body.count(tile.shape.polygon_count());
        (0..tile.shape.polygon_count() as u32).for_each(|index| body.polygon(&tile.shape, index));
    }
    body.count(mesh.links().count());
    mesh.links().for_each(|link| body.link(link.request));
    if let feet @ [_, ..] = mesh.level_walls() {
        body.0.extend(WALLS_TAG);
        body.count(size_of_val(feet));
        feet.as_flattened().iter().for_each(|&end| body.point(end));
    }
    let (length, checksum) = (body.0.len() as u64, crc32fast::hash(&body.0));
    let header =
        [&MAGIC[..], &VERSION.to_le_bytes(), &checksum.to_le_bytes(), &length.to_le_bytes()];
    [&header.concat(), &body.0[..]].concat()
}

/// The mesh in the bytes of a `.navmesh` file.
pub fn decode(bytes: &[u8]) -> Result<NavMesh, DecodeError> {
    let mut reader = Reader(bytes.strip_prefix(MAGIC).ok_or(DecodeError::NotANavMesh)?);
    let version = reader.integer()?;
    if version != VERSION {
        return Err(DecodeError::UnknownVersion { version });
    }
    let (checksum, length) = (reader.integer()?, u64::from_le_bytes(reader.bytes()?));
    if (reader.0.len() as u64) < length {
        return Err(DecodeError::CutShort);
    }
    require(reader.0.len() as u64 == length, "it has bytes after its end")?;
    require(crc32fast::hash(reader.0) == checksum, "its checksum does not match")?;

    let mut settings = BuildSettings::default();
    let agent = &mut settings.agent;
    for value in [&mut agent.radius, &mut agent.height, &mut agent.max_climb, &mut agent.max_slope]
    {
        *value = reader.float()?;
    }
    require(settings.validate().is_ok(), "its agent has an impossible size")?;
    let tiles = reader.list(Reader::tile)?;
    let links = reader.list(Reader::link)?;
    let mut feet = Vec::new();
    while !reader.0.is_empty() {
        let (tag, mut section) = reader.section()?;
        while tag == WALLS_TAG && !section.0.is_empty() {
            feet.push([section.point()?, section.point()?]);
        }
    }
    let mut mesh = NavMesh::new(settings.agent, tiles).with_level_walls(feet);
    for link in links {
        mesh.add_link(link);
    }
    Ok(mesh)
}

fn require(holds: bool, fault: &'static str) -> Result<(), DecodeError> {
    if holds { Ok(()) } else { Err(DecodeError::Damaged { fault }) }
}

#[derive(Default)]
struct Writer(Vec<u8>);

impl Writer {
    fn count(&mut self, count: usize) {
        self.0.extend((count as u32).to_le_bytes());
    }

    fn float(&mut self, value: f32) {
        self.0.extend(value.to_le_bytes());
    }

    fn point(&mut self, point: Vec3) {
        point.to_array().into_iter().for_each(|value| self.float(value));
    }

    fn traits(&mut self, traits: Traits) {
        self.0.extend([traits.area.0, traits.flags.0].into_iter().flat_map(u16::to_le_bytes));
    }

    fn link(&mut self, link: OffMeshLink) {
        self.traits(link.traits);
        self.point(link.from);
        self.point(link.to);
        self.0.push(link.two_way.into());
    }

    fn polygon(&mut self, shape: &TileShape, index: u32) {
        self.traits(shape.traits(index));
        self.count(shape.corners(index).count());
        for corner in shape.corners(index) {
            self.point(corner.position);
            self.0.push(corner.open.into());
        }
        let (vertices, triangles) = shape.detail(index);
        self.count(vertices.len());
        vertices.iter().for_each(|&vertex| self.point(vertex));
        self.count(triangles.len());
        triangles.iter().flatten().for_each(|&vertex| self.count(vertex as usize));
    }
}

struct Reader<'a>(&'a [u8]);

impl Reader<'_> {
    fn bytes<const N: usize>(&mut self) -> Result<[u8; N], DecodeError> {
        let (bytes, rest) = self.0.split_first_chunk().ok_or(DecodeError::CutShort)?;
        self.0 = rest;
        Ok(*bytes)
    }

    fn integer(&mut self) -> Result<u32, DecodeError> {
        self.bytes().map(u32::from_le_bytes)
    }

    fn float(&mut self) -> Result<f32, DecodeError> {
        self.bytes().map(f32::from_le_bytes)
    }

    fn switch(&mut self) -> Result<bool, DecodeError> {
        let [byte] = self.bytes()?;
        require(byte <= 1, "a byte that must be 0 or 1 is neither").map(|()| byte == 1)
    }

    /// A later release may add what a reader can do without, and stay at this version.
    fn section(&mut self) -> Result<([u8; 4], Self), DecodeError> {
        let (tag, length) = (self.bytes()?, self.integer()? as usize);
        let (section, rest) = self.0.split_at_checked(length).ok_or(DecodeError::CutShort)?;
        self.0 = rest;
        Ok((tag, Self(section)))
    }

    fn point(&mut self) -> Result<Vec3, DecodeError> {
        let point = self.any_point()?;
        require(point.is_finite(), "a number is not finite").map(|()| point)
    }

    fn any_point(&mut self) -> Result<Vec3, DecodeError> {
        Ok(Vec3::new(self.float()?, self.float()?, self.float()?))
    }

    /// Memory is taken as items are read, so a count that lies costs nothing.
    fn list<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Result<T, DecodeError>,
    ) -> Result<Vec<T>, DecodeError> {
        (0..self.integer()?).map(|_| item(self)).collect()
    }

    fn traits(&mut self) -> Result<Traits, DecodeError> {
        let mut number = || self.bytes().map(u16::from_le_bytes);
        Ok(Traits { area: AreaId(number()?), flags: Flags(number()?) })
    }

    /// A link's ends may be anything: one that is not finite fails as it did before it was saved.
    fn link(&mut self) -> Result<OffMeshLink, DecodeError> {
        let traits = self.traits()?;
        let (from, to) = (self.any_point()?, self.any_point()?);
        Ok(OffMeshLink { from, to, two_way: self.switch()?, traits })
    }

    fn tile(&mut self) -> Result<TileShape, DecodeError> {
        let mut assembler = TileAssembler::default();
        self.list(|reader| reader.polygon(&mut assembler))?;
        Ok(assembler.finish())
    }

    fn polygon(&mut self, assembler: &mut TileAssembler) -> Result<(), DecodeError> {
        let traits = self.traits()?;
        let corners =
            self.list(|reader| Ok(Corner { position: reader.point()?, open: reader.switch()? }))?;
        let positions: Vec<_> = corners.iter().map(|corner| corner.position).collect();
        require(is_convex(&positions), "a polygon is not convex")?;
        let vertices = self.list(Self::point)?;
        let triangles = self.list(|r| Ok([r.integer()?, r.integer()?, r.integer()?]))?;
        let in_range = triangles.iter().flatten().all(|&vertex| (vertex as usize) < vertices.len());
        require(in_range, "a triangle names a vertex that is not there")?;
        assembler.add(&corners, Detail { vertices, triangles }, traits);
        Ok(())
    }
}
