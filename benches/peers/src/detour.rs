//! Detour's path query: snapping both ends, A*, and straightening.

use std::ptr;

use anyhow::{Context, ensure};
use navscope::Flags;
use navscope::glam::Vec3;
use recastnavigation_sys::*;

use crate::pairs::Pair;
use crate::recast::{Owned, Tile};

/// How far an end may be from the mesh, in metres: the same as in navscope.
const SNAP: [f32; 3] = [2.0, 4.0, 2.0];
const FILTER: dtQueryFilter = dtQueryFilter {
    m_areaCost: [1.0; 64],
    m_includeFlags: u16::MAX,
    m_excludeFlags: Flags::DISABLED.0,
};

/// A polygon, and a point on it.
pub type Snapped = (dtPolyRef, [f32; 3]);

pub struct Detour {
    // Each of these three points into the next, so they are dropped in this order.
    query: Owned<dtNavMeshQuery>,
    pub mesh: Owned<dtNavMesh>,
    tiles: Vec<Tile>,
    corridor: Vec<dtPolyRef>,
    corners: Vec<Vec3>,
}

pub fn check(status: dtStatus) -> anyhow::Result<dtStatus> {
    let faults = DT_FAILURE | DT_OUT_OF_NODES | DT_BUFFER_TOO_SMALL;
    ensure!(status & faults == 0, "Detour gave the status {status:#x}");
    Ok(status)
}

impl Detour {
    /// `tile_side` is in metres, and tile (0, 0) starts at `origin`.
    pub fn new(tiles: Vec<Tile>, origin: Vec3, tile_side: f32) -> anyhow::Result<Self> {
        let parameters = dtNavMeshParams {
            orig: origin.to_array(),
            tileWidth: tile_side,
            tileHeight: tile_side,
            maxTiles: tiles.len().try_into()?,
            maxPolys: tiles.iter().map(|tile| tile.polygons).max().unwrap_or(0).try_into()?,
        };
        Self::of(&parameters, tiles, &[])
    }

    /// Loads a set as RecastDemo does, with none of navscope's reader, but no tile may be refused.
    pub fn load(bytes: &[u8]) -> anyhow::Result<Self> {
        let (header, mut rest) = bytes.split_at_checked(40).context("the set has no header")?;
        let word =
            |bytes: &[u8], at: usize| u32::from_le_bytes([0, 1, 2, 3].map(|i| bytes[at + i]));
        ensure!(header.starts_with(b"TESM") && word(header, 4) == 1, "it is no set of version 1");
        // SAFETY: the header ends with these 28 bytes, which are numbers that may have any bits.
        let parameters =
            unsafe { header[12..].as_ptr().cast::<dtNavMeshParams>().read_unaligned() };
        let (mut tiles, mut references) = (Vec::new(), Vec::new());
        for _ in 0..word(header, 8) {
            let (size, blob) = (word(rest, 4) as usize, &rest[8..]);
            references.push(word(rest, 0));
            let (blob, after) = blob.split_at_checked(size).context("the set is cut short")?;
            // SAFETY: `dtFree` frees what `dtAlloc` gives, which has room for the copy.
            let data = unsafe {
                let data = Owned::new(dtAlloc(size, dtAllocHint_DT_ALLOC_PERM), dtFree)?;
                data.get().cast::<u8>().copy_from_nonoverlapping(blob.as_ptr(), size);
                data
            };
            tiles.push(Tile { data, size: size.try_into()?, polygons: word(blob, 24) as usize });
            rest = after;
        }
        Self::of(&parameters, tiles, &references)
    }

    /// A tile with no reference takes the next free slot.
    fn of(
        parameters: &dtNavMeshParams,
        tiles: Vec<Tile>,
        references: &[dtTileRef],
    ) -> anyhow::Result<Self> {
        let polygons: usize = tiles.iter().map(|tile| tile.polygons).sum();
        // Each search clears a table that grows with the pool, so a huge one would be unfair.
        // An export in small tiles is not timed, and needs a node for each side that a search enters by.
        let nodes_each = if references.len() > 1 { 4 } else { 2 };
        let nodes = (nodes_each * polygons + 16).min(u16::MAX.into());
        // SAFETY: each object is paired with its own way to free it. Each tile's data is Detour's
        // own, of that size, and outlives the mesh, which is not asked to free it.
        let (mesh, query) = unsafe {
            let mesh = Owned::new(dtAllocNavMesh(), dtFreeNavMesh)?;
            check(dtNavMesh_init(mesh.get(), parameters))?;
            for (place, Tile { data, size, .. }) in tiles.iter().enumerate() {
                check(dtNavMesh_addTile(
                    mesh.get(),
                    data.get().cast(),
                    *size,
                    0,
                    references.get(place).copied().unwrap_or(0),
                    ptr::null_mut(),
                ))?;
            }
            let query = Owned::new(dtAllocNavMeshQuery(), dtFreeNavMeshQuery)?;
            check(dtNavMeshQuery_init(query.get(), mesh.get(), nodes as i32))?;
            (mesh, query)
        };
        let (corridor, corners) = (vec![0; nodes], vec![Vec3::ZERO; nodes]);
        Ok(Self { query, mesh, tiles, corridor, corners })
    }

    pub fn polygon_count(&self) -> usize {
        self.tiles.iter().map(|tile| tile.polygons).sum()
    }

    /// A point on the mesh, uniform by area within a tile. `random` gives numbers from 0 to 1.
    pub fn random_point(&self, random: extern "C" fn() -> f32) -> anyhow::Result<Vec3> {
        let (mut polygon, mut point) = (0, [0.0; 3]);
        // SAFETY: each pointer is to a live value of the size that Detour expects.
        check(unsafe {
            let (query, point) = (self.query.get(), point.as_mut_ptr());
            dtNavMeshQuery_findRandomPoint(query, &FILTER, Some(random), &mut polygon, point)
        })?;
        Ok(point.into())
    }

    /// The corners of the path, if it is complete.
    pub fn corners(&mut self, ends: Pair) -> anyhow::Result<Option<&[Vec3]>> {
        let found = self.corners_towards(ends)?;
        Ok(found.and_then(|(corners, is_complete)| is_complete.then_some(corners)))
    }

    /// The corners of the path and whether it is complete, if both ends are on the mesh.
    pub fn corners_towards(&mut self, ends: Pair) -> anyhow::Result<Option<(&[Vec3], bool)>> {
        let (query, room) = (self.query.get(), self.corridor.len() as i32);
        let (Some((first, from)), Some((last, to))) = (self.snap(ends[0])?, self.snap(ends[1])?)
        else {
            return Ok(None);
        };
        let (polygons, is_complete) = self.route((first, from), (last, to))?;
        let (corridor, polygons, mut count) = (polygons.as_ptr(), polygons.len() as i32, 0);
        let (from, to) = (from.as_ptr(), to.as_ptr());
        // SAFETY: the corridor is as long as its count says, the corners have `room` items,
        // a `Vec3` is three floats, and the outputs that are null are optional.
        unsafe {
            let (corners, flags, ids) =
                (self.corners.as_mut_ptr().cast(), ptr::null_mut(), ptr::null_mut());
            check(dtNavMeshQuery_findStraightPath(
                query, from, to, corridor, polygons, corners, flags, ids, &mut count, room, 0,
            ))?;
        }
        Ok(Some((&self.corners[..count as usize], is_complete)))
    }

    /// The polygons on the way, and whether they reach the goal.
    pub fn route(&mut self, from: Snapped, to: Snapped) -> anyhow::Result<(&[dtPolyRef], bool)> {
        let (room, mut count) = (self.corridor.len() as i32, 0);
        // SAFETY: the points are three floats each, and the list has `room` items.
        let status = check(unsafe {
            dtNavMeshQuery_findPath(
                self.query.get(),
                from.0,
                to.0,
                from.1.as_ptr(),
                to.1.as_ptr(),
                &FILTER,
                self.corridor.as_mut_ptr(),
                &mut count,
                room,
            )
        })?;
        Ok((&self.corridor[..count as usize], status & DT_PARTIAL_RESULT == 0))
    }

    pub fn snap(&self, point: Vec3) -> anyhow::Result<Option<Snapped>> {
        let (point, mut polygon, mut nearest) = (point.to_array(), 0, [0.0; 3]);
        // SAFETY: each pointer is to a live value of the size that Detour expects.
        check(unsafe {
            dtNavMeshQuery_findNearestPoly(
                self.query.get(),
                point.as_ptr(),
                SNAP.as_ptr(),
                &FILTER,
                &mut polygon,
                nearest.as_mut_ptr(),
            )
        })?;
        Ok((polygon != 0).then_some((polygon, nearest)))
    }
}
