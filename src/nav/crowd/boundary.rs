//! The walls around an agent, kept until it has moved on.

use glam::{Vec2, Vec3Swizzles};

use crate::nav::{Filter, MeshPoint, NavMesh, QueryError, Scratch, Wall};

/// How far an agent moves before its walls are gathered again, as a share of its range.
const SLACK: f32 = 0.6;

#[derive(Clone, Debug, Default)]
pub(super) struct Boundary {
    centre: Option<Vec2>,
    walls: Vec<Wall>,
}

impl Boundary {
    /// At least the walls within `range` of a point.
    pub(super) fn walls_near(
        &mut self,
        mesh: &NavMesh,
        point: MeshPoint,
        range: f32,
        filter: &(impl Filter + ?Sized),
        scratch: &mut Scratch,
    ) -> Result<&[Wall], QueryError> {
        let (here, slack) = (point.position.xz(), range * SLACK);
        if self.centre.is_none_or(|centre| centre.distance_squared(here) > slack * slack) {
            let found = mesh.neighbourhood(point, range + slack, filter, scratch)?;
            found.walls.clone_into(&mut self.walls);
            self.centre = Some(here);
        }
        Ok(&self.walls)
    }

    pub(super) fn forget(&mut self) {
        self.centre = None;
    }

    pub(super) fn memory(&self) -> usize {
        size_of_val(self.walls.as_slice())
    }
}
