//! A whole request for a path: snapping, the search and the corners.

use std::cell::RefCell;

use glam::Vec3;

use super::astar::AStar;
use super::funnel::{Gate, pull_taut};
use super::{Path, PathResult};
use crate::nav::{MeshPoint, NavMesh};

/// Finds paths, and keeps its memory from one to the next. It has no limit on nodes or length.
#[derive(Default)]
pub struct Pathfinder {
    astar: AStar,
}

impl Pathfinder {
    /// Finds a path between the walkable spots nearest to `from` and `to`.
    pub fn find_path(&mut self, mesh: &NavMesh, from: Vec3, to: Vec3) -> PathResult {
        puffin::profile_scope!("find path");
        let (start, goal) = match (mesh.nearest_point(from), mesh.nearest_point(to)) {
            (Some(start), Some(goal)) => (start, goal),
            (start, goal) => {
                return PathResult::OffMesh { start: start.is_none(), goal: goal.is_none() };
            }
        };
        let island_of = |point: MeshPoint| mesh.at(point.polygon.into()).island();
        let island = island_of(start);
        if island_of(goal) == island
            && let Some(path) = self.path_between(mesh, start, goal)
        {
            return PathResult::Complete(path);
        }
        let nearest = mesh.closest_among(goal.position, |p| p.island() == island);
        let path = nearest.and_then(|end| self.path_between(mesh, start, end));
        PathResult::Partial(path.unwrap_or_else(|| Path {
            corridor: vec![start.polygon],
            corners: vec![start.position; 2],
            nodes_expanded: self.astar.expanded,
            corner_places: vec![0; 2],
        }))
    }

    fn path_between(&mut self, mesh: &NavMesh, start: MeshPoint, end: MeshPoint) -> Option<Path> {
        let [from, to] = [start, end].map(|point| (point.polygon.into(), point.position));
        let sides = self.astar.search(mesh, from, to)?;
        let sides = || sides.iter().map(|&side| mesh.side(side));
        let gates: Vec<_> =
            sides().map(|side| Gate { left: side.end, right: side.start }).collect();
        let entered = sides().filter_map(|side| Some(mesh.at(side.across?).id()));
        let corridor = std::iter::once(start.polygon).chain(entered).collect();
        let (corners, corner_places) =
            pull_taut(start.position, &gates, end.position).into_iter().unzip();
        Some(Path { corridor, corners, nodes_expanded: self.astar.expanded, corner_places })
    }
}

impl NavMesh {
    /// [`Pathfinder::find_path`], with memory that the calling thread keeps.
    pub fn find_path(&self, from: Vec3, to: Vec3) -> PathResult {
        thread_local! {
            static PATHFINDER: RefCell<Pathfinder> = RefCell::default();
        }
        PATHFINDER.with_borrow_mut(|pathfinder| pathfinder.find_path(self, from, to))
    }
}
