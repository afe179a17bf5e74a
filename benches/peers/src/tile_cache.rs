//! DetourTileCache over a level, with the navmesh that it keeps up to date.

use std::collections::BTreeSet;
use std::ffi::c_void;
use std::ptr;

use anyhow::ensure;
use navscope::glam::{IVec2, Vec3};
use navscope::{BuildSettings, Level};
use recastnavigation_sys::*;

use crate::detour::check;
use crate::recast::{self, MAX_EDGE_ERROR, Owned};

/// A polygon's reference has this many bits for its tile and its place in the tile.
const REFERENCE_BITS: u32 = 22;

pub struct TileCache {
    // The cache points at the three after the mesh, so it is dropped first.
    cache: Owned<dtTileCache>,
    mesh: Owned<dtNavMesh>,
    _allocator: Owned<dtTileCacheAlloc>,
    _compressor: Owned<dtTileCacheCompressor>,
    _process: Owned<dtTileCacheMeshProcess>,
    /// Tiles that Recast could not split into layers, and layers that Detour could not build.
    pub failures: usize,
}

extern "C" fn same_size(_: *mut c_void, size: i32) -> i32 {
    size
}

/// Stands for both halves of a compressor, so that Detour pays nothing to decompress.
unsafe extern "C" fn copy(
    _: *mut c_void,
    from: *const u8,
    size: i32,
    to: *mut u8,
    room: i32,
    written: *mut i32,
) -> dtStatus {
    let size = size.min(room);
    // SAFETY: Detour gives two separate buffers of at least that size, and a place for the count.
    unsafe {
        ptr::copy_nonoverlapping(from, to, size as usize);
        *written = size;
    }
    DT_SUCCESS
}

unsafe extern "C" fn flag_walkable(
    _: *mut c_void,
    parameters: *mut dtNavMeshCreateParams,
    _areas: *mut u8,
    flags: *mut u16,
) {
    // SAFETY: Detour gives its parameters, and one flag for each of their polygons.
    unsafe { std::slice::from_raw_parts_mut(flags, (*parameters).polyCount as usize).fill(1) }
}

impl TileCache {
    pub fn new(level: &Level, settings: &BuildSettings) -> anyhow::Result<Self> {
        let BuildSettings { agent, cell_size, cell_height, tile_size, .. } = *settings;
        let recast::Layers { origin, tiles, failures } = recast::build_layers(level, settings)?;
        // SAFETY: Recast has filled each set.
        let count: i32 = tiles.iter().map(|(_, set)| unsafe { (*set.get()).nlayers }).sum();
        let tile_bits = (count.max(1) as u32).next_power_of_two().ilog2();
        ensure!(tile_bits < REFERENCE_BITS, "too many layers for Detour's references");
        let cache_parameters = dtTileCacheParams {
            orig: origin.to_array(),
            cs: cell_size,
            ch: cell_height,
            width: tile_size as i32,
            height: tile_size as i32,
            walkableHeight: agent.height,
            walkableRadius: agent.radius,
            walkableClimb: agent.max_climb,
            maxSimplificationError: MAX_EDGE_ERROR,
            maxTiles: 1 << tile_bits,
            // One that touches nothing keeps its slot until some layer is next rebuilt.
            maxObstacles: 128,
        };
        let mesh_parameters = dtNavMeshParams {
            orig: origin.to_array(),
            tileWidth: tile_size as f32 * cell_size,
            tileHeight: tile_size as f32 * cell_size,
            maxTiles: 1 << tile_bits,
            maxPolys: 1 << (REFERENCE_BITS - tile_bits),
        };
        let none = ptr::null_mut();
        // SAFETY: each object is paired with its own way to free it, and the helpers outlive the
        // cache. A set holds as many layers as it says.
        unsafe {
            let allocator = Owned::new(CreateDefaultTileCacheAlloc(), DeleteTileCacheAlloc)?;
            let copier =
                CreateForwardedTileCacheCompressor(none, Some(same_size), Some(copy), Some(copy));
            let compressor = Owned::new(copier, DeleteTileCacheCompressor)?;
            let flagger = CreateForwardedTileCacheMeshProcess(none, Some(flag_walkable));
            let process = Owned::new(flagger, DeleteTileCacheMeshProcess)?;
            let cache = Owned::new(dtAllocTileCache(), dtFreeTileCache)?;
            check(dtTileCache_init(
                cache.get(),
                &cache_parameters,
                allocator.get(),
                copier,
                flagger,
            ))?;
            let mesh = Owned::new(dtAllocNavMesh(), dtFreeNavMesh)?;
            check(dtNavMesh_init(mesh.get(), &mesh_parameters))?;
            let mut failures = failures;
            for (at, set) in &tiles {
                let rcHeightfieldLayerSet { layers, nlayers } = *set.get();
                for index in 0..nlayers {
                    let layer =
                        add_layer(&cache, copier, *at, index, &*layers.add(index as usize))?;
                    let status = dtTileCache_buildNavMeshTile(cache.get(), layer, mesh.get());
                    failures += usize::from(check(status).is_err());
                }
            }
            let (_allocator, _compressor, _process) = (allocator, compressor, process);
            Ok(Self { cache, mesh, _allocator, _compressor, _process, failures })
        }
    }

    /// Adds a cylinder, and rebuilds all that it touches.
    pub fn add(&mut self, base: Vec3, radius: f32, height: f32) -> anyhow::Result<Added> {
        let (base, mut obstacle) = (base.to_array(), 0);
        // SAFETY: the cache is live, and the position is three numbers.
        check(unsafe {
            dtTileCache_addObstacle(self.cache.get(), base.as_ptr(), radius, height, &mut obstacle)
        })?;
        Ok(Added { obstacle, is_built: self.update() })
    }

    /// Takes it away again. Returns in how many tiles it had layers rebuilt.
    pub fn remove(&mut self, Added { obstacle, .. }: Added) -> anyhow::Result<usize> {
        let cache = self.cache.get();
        // SAFETY: the obstacle is in the cache, and so is each layer that it touches.
        let tiles: BTreeSet<_> = unsafe {
            let found = &*dtTileCache_getObstacleByRef(cache, obstacle);
            let touched = found.touched[..found.ntouched.into()].iter();
            let headers = touched.map(|&layer| &*(*dtTileCache_getTileByRef(cache, layer)).header);
            headers.map(|header| (header.tx, header.ty)).collect()
        };
        // SAFETY: the cache is live.
        check(unsafe { dtTileCache_removeObstacle(cache, obstacle) })?;
        self.update();
        Ok(tiles.len())
    }

    /// Returns whether every layer was built.
    fn update(&mut self) -> bool {
        let (mut is_up_to_date, mut is_built) = (false, true);
        while !is_up_to_date {
            let (cache, mesh) = (self.cache.get(), self.mesh.get());
            // SAFETY: both are live.
            let status = unsafe { dtTileCache_update(cache, 0.0, mesh, &mut is_up_to_date) };
            is_built &= check(status).is_ok();
        }
        is_built
    }
}

pub struct Added {
    obstacle: dtObstacleRef,
    /// Whether every layer that it touches was rebuilt without a failure.
    pub is_built: bool,
}

/// # Safety
/// Recast must have built `layer`, and `compressor` must be live.
unsafe fn add_layer(
    cache: &Owned<dtTileCache>,
    compressor: *mut dtTileCacheCompressor,
    tile: IVec2,
    index: i32,
    layer: &rcHeightfieldLayer,
) -> anyhow::Result<dtCompressedTileRef> {
    let mut header = dtTileCacheLayerHeader {
        magic: DT_TILECACHE_MAGIC,
        version: DT_TILECACHE_VERSION,
        tx: tile.x,
        ty: tile.y,
        tlayer: index,
        bmin: layer.bmin,
        bmax: layer.bmax,
        hmin: layer.hmin.try_into()?,
        hmax: layer.hmax.try_into()?,
        width: layer.width.try_into()?,
        height: layer.height.try_into()?,
        minx: layer.minx.try_into()?,
        maxx: layer.maxx.try_into()?,
        miny: layer.miny.try_into()?,
        maxy: layer.maxy.try_into()?,
    };
    let rcHeightfieldLayer { heights, areas, cons, .. } = *layer;
    let (mut data, mut size, mut added) = (ptr::null_mut(), 0, 0);
    let owned = dtCompressedTileFlags_DT_COMPRESSEDTILE_FREE_DATA as u8;
    // SAFETY: the layer's arrays are as large as its header says, and the cache frees the data.
    unsafe {
        let (header, out) = (&raw mut header, &raw mut data);
        check(dtBuildTileCacheLayer(compressor, header, heights, areas, cons, out, &mut size))?;
        check(dtTileCache_addTile(cache.get(), data, size, owned, &mut added))?;
    }
    Ok(added)
}
