//! Finding spots on the navmesh where a new agent overlaps no other.

use glam::{IVec2, Vec2, Vec3, Vec3Swizzles};
use navscope::{AreaFilter, MeshPoint, NavMesh, RayEnd, Scratch};
use rustc_hash::FxHashMap;

/// How much further apart than touching new agents stand.
const ELBOW_ROOM: f32 = 1.15;

/// The space that an agent takes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Size {
    pub radius: f32,
    pub height: f32,
}

/// The spots that are taken, for placing agents of one size.
pub struct Room {
    size: Size,
    /// Each body is listed in every cell where it would be in a newcomer's way.
    cells: FxHashMap<IVec2, Vec<(Vec3, Size)>>,
}

impl Room {
    pub fn new(size: Size) -> Self {
        Self { size, cells: FxHashMap::default() }
    }

    fn cell(&self, point: Vec2) -> IVec2 {
        (point / (4.0 * self.size.radius)).floor().as_ivec2()
    }

    fn distance_from(&self, other: Size) -> f32 {
        (self.size.radius + other.radius) * ELBOW_ROOM
    }

    pub fn occupy(&mut self, foot: Vec3, size: Size) {
        let reach = self.distance_from(size);
        let [min, max] = [-reach, reach].map(|reach| self.cell(foot.xz() + reach));
        for x in min.x..=max.x {
            for y in min.y..=max.y {
                self.cells.entry(IVec2::new(x, y)).or_default().push((foot, size));
            }
        }
    }

    pub fn is_free(&self, foot: Vec3) -> bool {
        self.cells.get(&self.cell(foot.xz())).into_iter().flatten().all(|&(other, size)| {
            let same_storey = (-self.size.height..size.height).contains(&(foot.y - other.y));
            !same_storey || foot.xz().distance(other.xz()) >= self.distance_from(size)
        })
    }

    /// Takes the spot if it is free, and says whether it was.
    pub fn claim(&mut self, foot: Vec3) -> bool {
        let is_free = self.is_free(foot);
        if is_free {
            self.occupy(foot, self.size);
        }
        is_free
    }
}

/// The walkable ground, for queries that start from points which came from it.
pub struct Ground<'a> {
    pub mesh: &'a NavMesh,
    pub filter: &'a AreaFilter,
    scratch: Scratch,
}

impl<'a> Ground<'a> {
    pub fn new(mesh: &'a NavMesh, filter: &'a AreaFilter) -> Self {
        Self { mesh, filter, scratch: Scratch::default() }
    }

    pub fn snap(&self, point: Vec3) -> Option<MeshPoint> {
        self.mesh.nearest_point_with(point, self.filter)
    }

    fn cast(&mut self, from: MeshPoint, by: Vec3) -> Option<RayEnd> {
        let ray = self.mesh.raycast(from, from.position + by, self.filter, &mut self.scratch);
        ray.ok().map(|ray| ray.end)
    }

    /// The end of a straight walk, unless a wall is in the way.
    pub fn walk(&mut self, from: MeshPoint, by: Vec3) -> Option<MeshPoint> {
        let RayEnd::Reached(end) = self.cast(from, by)? else { return None };
        Some(end)
    }

    /// How far off the wall is that stops a straight walk, if one does.
    pub fn wall_within(&mut self, from: MeshPoint, by: Vec3) -> Option<f32> {
        let RayEnd::Hit { point, .. } = self.cast(from, by)? else { return None };
        Some(point.position.xz().distance(from.position.xz()))
    }

    /// The distance to the nearest wall, and the direction away from it.
    pub fn clearance(&mut self, at: MeshPoint) -> (f32, Vec3) {
        let wall = self.mesh.nearest_wall(at, f32::INFINITY, self.filter, &mut self.scratch);
        wall.ok().flatten().map_or((0.0, Vec3::X), |wall| (wall.distance, wall.normal))
    }

    /// Spots about `spacing` apart that can be walked to straight from `centre`, nearest first.
    pub fn spots_around(&mut self, centre: MeshPoint, reach: f32, spacing: f32) -> Vec<MeshPoint> {
        // As in a sunflower's head, which is even without being in rows.
        const GOLDEN_ANGLE: f32 = 2.399_963;
        const GROWTH: f32 = 0.62;
        let ranges = (0u32..).map(|seed| (seed as f32, GROWTH * spacing * (seed as f32).sqrt()));
        let offsets = ranges
            .take_while(|&(_, range)| range <= reach)
            .map(|(seed, range)| level(Vec2::from_angle(seed * GOLDEN_ANGLE) * range));
        offsets.filter_map(|offset| self.walk(centre, offset)).collect()
    }
}

/// A direction in plan as one in space.
pub fn level(direction: Vec2) -> Vec3 {
    Vec3::new(direction.x, 0.0, direction.y)
}
