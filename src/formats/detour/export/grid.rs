//! The cells that become tiles.

use glam::{Vec2, Vec3, Vec3Swizzles};

use crate::NavMesh;
use crate::formats::detour::DetourError;
use crate::formats::detour::detail::rounding_at;

/// In metres.
const SMALLEST_TILE: f32 = 1.0;
/// A tile size that would make more tiles than about this is taken for a slip.
const MOST_TILES: f64 = 1e6;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Grid {
    pub origin: Vec3,
    pub size: Vec2,
}

impl Grid {
    /// Without a size, one cell holds the whole mesh.
    pub(super) fn new(mesh: &NavMesh, size: Option<f32>) -> Result<Self, DetourError> {
        let bounds = mesh.bounds().ok_or(DetourError::Empty)?;
        let rounding = rounding_at(bounds.min).max(rounding_at(bounds.max));
        let Some(size) = size else {
            let margin = (4.0 * rounding).ceil();
            let origin = (bounds.min - margin).floor();
            return Ok(Self { origin, size: (bounds.max + margin - origin).xz().ceil() });
        };
        let by_area = (mesh.walkable_area() / MOST_TILES).sqrt() as f32;
        let least = by_area.max(8.0 * rounding).max(SMALLEST_TILE).ceil();
        if !(size >= least && size.is_finite()) {
            return Err(DetourError::BadTileSize { size, least });
        }
        let origin = ((bounds.min / size).floor() * size).with_y(bounds.min.y);
        Ok(Self { origin, size: Vec2::splat(size) })
    }

    pub(super) fn halved(self) -> Option<Self> {
        let is_long = self.size.cmpgt(Vec2::splat(self.size.max_element() / 2.0));
        let size = Vec2::select(is_long, self.size / 2.0, self.size);
        let least = SMALLEST_TILE.max(8.0 * rounding_at(self.origin));
        (size.max_element() >= least).then_some(Self { size, ..self })
    }

    /// Where a cell starts. `axis` is 0 for x and 2 for z.
    pub(super) fn line(self, axis: usize, cell: i32) -> f32 {
        self.origin[axis] + cell as f32 * self.size[axis / 2]
    }

    fn nearest_line(self, axis: usize, value: f32) -> i32 {
        ((value - self.origin[axis]) / self.size[axis / 2]).round() as i32
    }

    pub(super) fn cell(self, axis: usize, value: f32) -> i32 {
        let nearest = self.nearest_line(axis, value);
        nearest - i32::from(value < self.line(axis, nearest))
    }

    /// A point that misses a line by rounding is put on it, or the cut would leave a sliver.
    pub(super) fn snapped(self, mut point: Vec3) -> Vec3 {
        for axis in [0, 2] {
            let line = self.line(axis, self.nearest_line(axis, point[axis]));
            if (point[axis] - line).abs() <= rounding_at(Vec3::splat(line)) {
                point[axis] = line;
            }
        }
        point
    }
}
