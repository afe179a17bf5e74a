//! Recast's whole pipeline, from triangles to Detour's tile data, with RecastDemo's defaults.

use std::ptr::{self, NonNull};

use anyhow::{Context, ensure};
use navscope::glam::{IVec2, Vec3, Vec3Swizzles};
use navscope::{Bounds, BuildSettings, Level};
use recastnavigation_sys::*;

/// In cells.
pub const MIN_REGION_AREA: i32 = 8 * 8;
const MERGED_REGION_AREA: i32 = 20 * 20;
pub const MAX_EDGE_ERROR: f32 = 1.3;
const DETAIL_SPACING: f32 = 6.0;
/// In cell heights.
const MAX_DETAIL_ERROR: f32 = 1.0;
/// In metres.
const MAX_EDGE_LENGTH: f32 = 12.0;
const CORNERS_PER_POLYGON: i32 = 6;

/// Something that C++ allocated, and the function that frees it.
pub struct Owned<T>(NonNull<T>, unsafe extern "C" fn(*mut T));

impl<T> Owned<T> {
    /// # Safety
    /// `free` must be the way to free `pointer`, which nothing else may own.
    pub unsafe fn new(pointer: *mut T, free: unsafe extern "C" fn(*mut T)) -> anyhow::Result<Self> {
        Ok(Self(NonNull::new(pointer).context("Recast ran out of memory")?, free))
    }

    pub fn get(&self) -> *mut T {
        self.0.as_ptr()
    }
}

impl<T> Drop for Owned<T> {
    fn drop(&mut self) {
        // SAFETY: `new`'s caller paired the pointer with this function.
        unsafe { (self.1)(self.get()) }
    }
}

/// What `dtNavMesh::addTile` takes.
pub struct Tile {
    pub data: Owned<std::ffi::c_void>,
    pub size: i32,
    pub polygons: usize,
}

impl Tile {
    /// # Safety
    /// The parameters must point at live arrays that are as long as their counts say.
    pub unsafe fn new(parameters: &mut dtNavMeshCreateParams) -> anyhow::Result<Self> {
        let (mut data, mut size, polygons) = (ptr::null_mut(), 0, parameters.polyCount as usize);
        // SAFETY: the caller vouches for the parameters, and `dtFree` frees what Detour returns.
        unsafe {
            ensure!(dtCreateNavMeshData(parameters, &mut data, &mut size));
            Ok(Self { data: Owned::new(data.cast(), dtFree)?, size, polygons })
        }
    }
}

/// The settings in Recast's units, and the grid of tiles over a level.
struct Grid {
    settings: BuildSettings,
    bounds: Bounds,
    height: i32,
    climb: i32,
    radius: i32,
    border: i32,
    tile_cells: IVec2,
    tiles: IVec2,
}

pub fn build(level: &Level, settings: &BuildSettings) -> anyhow::Result<Vec<Tile>> {
    let grid = Grid::new(level.bounds().context("the level is empty")?, *settings);
    let mut tiles = Vec::new();
    grid.for_each_field(level, |context, at, field| {
        tiles.extend(grid.finish_tile(context, at, field)?);
        Ok(())
    })?;
    Ok(tiles)
}

/// What DetourTileCache keeps: each tile's eroded ground, split into layers that do not overlap.
pub struct Layers {
    /// Where tile (0, 0) starts.
    pub origin: Vec3,
    pub tiles: Vec<(IVec2, Owned<rcHeightfieldLayerSet>)>,
    /// How many tiles had more regions or layers than Recast can number.
    pub failures: usize,
}

pub fn build_layers(level: &Level, settings: &BuildSettings) -> anyhow::Result<Layers> {
    let grid = Grid::new(level.bounds().context("the level is empty")?, *settings);
    let mut layers = Layers { origin: grid.bounds.min, tiles: Vec::new(), failures: 0 };
    grid.for_each_field(level, |context, at, field| {
        let (cx, chf) = (context.get(), field.get());
        // SAFETY: the heightfield is filled, and the set is paired with its own way to free it.
        unsafe {
            ensure!(rcErodeWalkableArea(cx, grid.radius, chf));
            let set = Owned::new(rcAllocHeightfieldLayerSet(), rcFreeHeightfieldLayerSet)?;
            if rcBuildHeightfieldLayers(cx, chf, grid.border, grid.height, set.get()) {
                layers.tiles.push((at, set));
            } else {
                layers.failures += 1;
            }
        }
        Ok(())
    })?;
    Ok(layers)
}

impl Grid {
    fn new(bounds: Bounds, settings: BuildSettings) -> Self {
        let BuildSettings { agent, cell_size, cell_height, tile_size, .. } = settings;
        let cells = (bounds.size().xz() / cell_size).round().as_ivec2().max(IVec2::ONE);
        let radius = (agent.radius / cell_size).ceil() as i32;
        let (tile_cells, border) =
            if tile_size == 0 { (cells, 0) } else { (IVec2::splat(tile_size as i32), radius + 3) };
        Self {
            settings,
            bounds,
            height: (agent.height / cell_height).ceil() as i32,
            climb: (agent.max_climb / cell_height).floor() as i32,
            radius,
            border,
            tile_cells,
            tiles: (cells + tile_cells - 1) / tile_cells,
        }
    }

    /// Rasterises each tile that has triangles.
    fn for_each_field(
        &self,
        level: &Level,
        mut visit: impl FnMut(
            &Owned<rcContext>,
            IVec2,
            &Owned<rcCompactHeightfield>,
        ) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        // SAFETY: these two make and free a context.
        let context = unsafe { Owned::new(CreateContext(false), DeleteContext)? };
        for (index, triangles) in (0..).zip(self.sort_into_tiles(level)) {
            if !triangles.is_empty() {
                let at = IVec2::new(index % self.tiles.x, index / self.tiles.x);
                visit(&context, at, &self.rasterise(&context, at, level.vertices(), &triangles)?)?;
            }
        }
        Ok(())
    }

    /// For each tile, row by row, the triangles whose boxes meet it or its border.
    fn sort_into_tiles(&self, level: &Level) -> Vec<Vec<[i32; 3]>> {
        let tile_at = |point: Vec3, margin: i32| {
            let cell = ((point - self.bounds.min).xz() / self.settings.cell_size).as_ivec2();
            ((cell + margin) / self.tile_cells).clamp(IVec2::ZERO, self.tiles - 1)
        };
        let mut tiles = vec![Vec::new(); self.tiles.element_product() as usize];
        for (index, triangle) in level.triangles().iter().enumerate() {
            let [a, b, c] = level.corners(index);
            let first = tile_at(a.min(b).min(c), -self.border);
            let last = tile_at(a.max(b).max(c), self.border);
            for row in first.y..=last.y {
                for column in first.x..=last.x {
                    tiles[(row * self.tiles.x + column) as usize].push(triangle.map(|v| v as i32));
                }
            }
        }
        tiles
    }

    /// The stages up to the compact heightfield.
    fn rasterise(
        &self,
        context: &Owned<rcContext>,
        tile: IVec2,
        vertices: &[Vec3],
        triangles: &[[i32; 3]],
    ) -> anyhow::Result<Owned<rcCompactHeightfield>> {
        let BuildSettings { agent, cell_size, cell_height, .. } = self.settings;
        let size = self.tile_cells + 2 * self.border;
        let low =
            self.bounds.min.xz() + (tile * self.tile_cells - self.border).as_vec2() * cell_size;
        let high = low + size.as_vec2() * cell_size;
        let (min, max) = ([low.x, self.bounds.min.y, low.y], [high.x, self.bounds.max.y, high.y]);

        let (cx, height, climb) = (context.get(), self.height, self.climb);
        let (verts, nv) = (vertices.as_ptr().cast::<f32>(), i32::try_from(vertices.len())?);
        let (tris, nt) = (triangles.as_flattened().as_ptr(), i32::try_from(triangles.len())?);
        let mut areas = vec![0_u8; triangles.len()];
        let areas = areas.as_mut_ptr();
        // SAFETY: each array outlives the calls and is as long as its count says, a `Vec3` is three
        // floats, and a level's triangles name only vertices that it has. Each stage runs only if
        // the last succeeded.
        unsafe {
            let solid = Owned::new(rcAllocHeightfield(), rcFreeHeightField)?;
            let (hf, min, max) = (solid.get(), min.as_ptr(), max.as_ptr());
            ensure!(rcCreateHeightfield(cx, hf, size.x, size.y, min, max, cell_size, cell_height));
            rcMarkWalkableTriangles(cx, agent.max_slope, verts, nv, tris, nt, areas);
            ensure!(rcRasterizeTriangles(cx, verts, nv, tris, areas, nt, hf, climb));
            rcFilterLowHangingWalkableObstacles(cx, climb, hf);
            rcFilterLedgeSpans(cx, height, climb, hf);
            rcFilterWalkableLowHeightSpans(cx, height, hf);
            let compact = Owned::new(rcAllocCompactHeightfield(), rcFreeCompactHeightfield)?;
            ensure!(rcBuildCompactHeightfield(cx, height, climb, hf, compact.get()));
            Ok(compact)
        }
    }

    /// The stages from erosion on; `None` if nothing is left to walk on.
    fn finish_tile(
        &self,
        context: &Owned<rcContext>,
        tile: IVec2,
        field: &Owned<rcCompactHeightfield>,
    ) -> anyhow::Result<Option<Tile>> {
        let BuildSettings { cell_size, cell_height, .. } = self.settings;
        let (cx, chf) = (context.get(), field.get());
        let longest = (MAX_EDGE_LENGTH / cell_size) as i32;
        let split_walls = rcBuildContoursFlags_RC_CONTOUR_TESS_WALL_EDGES as i32;
        let (spacing, error) = (DETAIL_SPACING * cell_size, MAX_DETAIL_ERROR * cell_height);
        // SAFETY: each stage gets what the one before it filled, and runs only if that succeeded.
        unsafe {
            ensure!(rcErodeWalkableArea(cx, self.radius, chf));
            ensure!(rcBuildDistanceField(cx, chf));
            ensure!(rcBuildRegions(cx, chf, self.border, MIN_REGION_AREA, MERGED_REGION_AREA));
            let contours = Owned::new(rcAllocContourSet(), rcFreeContourSet)?;
            ensure!(rcBuildContours(cx, chf, MAX_EDGE_ERROR, longest, contours.get(), split_walls));
            if (*contours.get()).nconts == 0 {
                return Ok(None);
            }
            let mesh = Owned::new(rcAllocPolyMesh(), rcFreePolyMesh)?;
            ensure!(rcBuildPolyMesh(cx, contours.get(), CORNERS_PER_POLYGON, mesh.get()));
            let detail = Owned::new(rcAllocPolyMeshDetail(), rcFreePolyMeshDetail)?;
            ensure!(rcBuildPolyMeshDetail(cx, mesh.get(), chf, spacing, error, detail.get()));
            self.detour_tile(tile, mesh.0.as_ref(), detail.0.as_ref())
        }
    }

    /// # Safety
    /// Recast must have built `mesh`, and `detail` from it.
    unsafe fn detour_tile(
        &self,
        tile: IVec2,
        mesh: &rcPolyMesh,
        detail: &rcPolyMeshDetail,
    ) -> anyhow::Result<Option<Tile>> {
        if mesh.npolys == 0 {
            return Ok(None);
        }
        let walkable = vec![1_u16; mesh.npolys as usize];
        let mut parameters = dtNavMeshCreateParams {
            verts: mesh.verts,
            vertCount: mesh.nverts,
            polys: mesh.polys,
            polyFlags: walkable.as_ptr(),
            polyAreas: mesh.areas,
            polyCount: mesh.npolys,
            nvp: mesh.nvp,
            detailMeshes: detail.meshes,
            detailVerts: detail.verts,
            detailVertsCount: detail.nverts,
            detailTris: detail.tris,
            detailTriCount: detail.ntris,
            tileX: tile.x,
            tileY: tile.y,
            bmin: mesh.bmin,
            bmax: mesh.bmax,
            walkableHeight: self.settings.agent.height,
            walkableRadius: self.settings.agent.radius,
            walkableClimb: self.settings.agent.max_climb,
            cs: mesh.cs,
            ch: mesh.ch,
            buildBvTree: true,
            // SAFETY: the rest are numbers and pointers, and zeros mean no off-mesh links.
            ..unsafe { std::mem::zeroed() }
        };
        // SAFETY: the parameters point at Recast's arrays, and at one flag for each polygon.
        unsafe { Tile::new(&mut parameters).map(Some) }
    }
}
