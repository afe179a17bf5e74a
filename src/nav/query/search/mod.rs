//! The search for a path, in slices or all at once. docs/searches.md describes it.

mod astar;
mod course;
mod frontier;
pub(super) mod funnel;
mod guide;
mod inspect;
mod options;
pub(super) mod reach;
mod refract;
mod route;
mod shortest;
mod side_table;

use std::cell::Cell;

use glam::Vec3;

pub use inspect::{NodeState, SearchNode};
pub use options::{Algorithm, NodePlacement, SearchOptions};

use self::course::{Course, Phase};
use self::frontier::Frontier;
use self::guide::Guidance;
use super::{AreaFilter, Filter, PathResult, QueryError};
use crate::nav::geom::plan::plan;
use crate::nav::mesh::Revision;
use crate::nav::{MeshPoint, NavMesh};

/// Whether a search has more to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum SearchState {
    /// It can be advanced further.
    Running,
    /// [`PathSearch::finish`] will give its result at once.
    Done,
}

/// A search for a path that can be run a few nodes at a time. Any number can be under way on one
/// mesh. Starting one again reuses its memory.
///
/// Each call takes the mesh and the filter that it was started with. If a tile that it has been in
/// is replaced or has its traits or links changed, the next call gives [`QueryError::MeshChanged`].
#[derive(Clone, Default)]
pub struct PathSearch {
    phase: Phase,
    /// With the algorithm that really runs.
    options: SearchOptions,
    /// The least and the greatest.
    costs: (f32, f32),
    guidance: Guidance,
    frontier: Frontier,
    astar: astar::AStar,
    shortest: shortest::Shortest,
    current: Option<u32>,
    nodes_expanded: usize,
    /// Of the mesh when it was last seen to be as the search left it.
    revision: Revision,
}

impl PathSearch {
    /// Starts a search between the nearest spots to `from` and `to` that the filter passes.
    pub fn start(
        &mut self,
        mesh: &NavMesh,
        from: Vec3,
        to: Vec3,
        filter: &(impl Filter + ?Sized),
        options: SearchOptions,
    ) -> Result<(), QueryError> {
        self.prepare(mesh, filter, options)?;
        if !from.is_finite() || !to.is_finite() {
            return Err(QueryError::BadArgument { name: "a path's ends", allowed: "finite" });
        }
        match (mesh.nearest_point_with(from, filter), mesh.nearest_point_with(to, filter)) {
            (Some(start), Some(goal)) => self.set_out(mesh, filter, [start, goal]),
            (start, goal) => {
                self.phase = Phase::OffMesh { start: start.is_none(), goal: goal.is_none() }
            }
        }
        Ok(())
    }

    /// Starts a search between points that are on the mesh already. The start's polygon need not
    /// pass the filter.
    pub(crate) fn start_between(
        &mut self,
        mesh: &NavMesh,
        ends: [MeshPoint; 2],
        filter: &(impl Filter + ?Sized),
        options: SearchOptions,
    ) -> Result<(), QueryError> {
        self.prepare(mesh, filter, options)?;
        for end in ends {
            mesh.checked(end.polygon)?;
        }
        self.set_out(mesh, filter, ends);
        Ok(())
    }

    /// Expands up to `nodes` more nodes.
    pub fn advance(
        &mut self,
        mesh: &NavMesh,
        filter: &(impl Filter + ?Sized),
        nodes: usize,
    ) -> Result<SearchState, QueryError> {
        self.check_mesh(mesh)?;
        // The choice of search and its estimates rest on the costs of the whole mesh.
        if matches!(self.phase, Phase::Running(_))
            && mesh.revision() != self.revision
            && filter.cost_range(mesh).into_inner() != self.costs
        {
            return Err(QueryError::MeshChanged);
        }
        self.revision = mesh.revision();
        // A change that the search has not met may have opened a way round a choke.
        if let (Phase::Running(course), Guidance::On(layout)) = (self.phase, self.guidance)
            && layout != mesh.layout()
        {
            self.guidance = Guidance::Off;
            self.set_course(mesh, course);
        }
        let budget = self.options.node_budget.unwrap_or(usize::MAX);
        let limit = self.nodes_expanded.saturating_add(nodes).min(budget);
        while let Phase::Running(course) = self.phase {
            if self.nodes_expanded < limit {
                let Guidance::After(count) = self.guidance else {
                    self.run(mesh, filter, course, limit);
                    continue;
                };
                if self.nodes_expanded < count {
                    self.run(mesh, filter, course, limit.min(count));
                } else {
                    self.guidance = Guidance::On(mesh.layout());
                    self.set_course(mesh, course);
                }
            } else if limit == budget {
                self.phase = Phase::Stopped(course);
            } else {
                return Ok(SearchState::Running);
            }
        }
        Ok(SearchState::Done)
    }

    /// Runs the search to its end. The result is the same however it was sliced.
    pub fn finish(
        &mut self,
        mesh: &NavMesh,
        filter: &(impl Filter + ?Sized),
    ) -> Result<PathResult, QueryError> {
        let (SearchState::Done | SearchState::Running) = self.advance(mesh, filter, usize::MAX)?;
        self.best_so_far(mesh, filter)
    }

    /// The result without any more searching: if the search is not done, [`PathResult::Unfinished`]
    /// with the path to the node that is nearest to the goal.
    pub fn best_so_far(
        &self,
        mesh: &NavMesh,
        filter: &(impl Filter + ?Sized),
    ) -> Result<PathResult, QueryError> {
        self.check_mesh(mesh)?;
        let path_to = |last: u32, course: Course, end: Vec3| {
            let ends = [course.start.position, end];
            let mut path =
                route::path_to(mesh, filter, self.only_rate(), &self.frontier, last, ends);
            (path.algorithm, path.nodes_expanded) = (self.algorithm(), self.nodes_expanded);
            path
        };
        Ok(match self.phase {
            Phase::Unstarted => {
                return Err(QueryError::BadArgument { name: "a search", allowed: "started first" });
            }
            Phase::OffMesh { start, goal } => PathResult::OffMesh { start, goal },
            Phase::Arrived(course, last) => {
                let path = path_to(last, course, course.target.position);
                if course.target == course.goal {
                    PathResult::Complete(path)
                } else {
                    PathResult::Partial(path)
                }
            }
            Phase::Running(course) | Phase::Stopped(course) => {
                let last = self.nearest_node(mesh);
                let polygon = mesh.at(self.frontier.nodes[last as usize].polygon);
                let end = polygon.nearest_spot(plan(course.target.position));
                PathResult::Unfinished(path_to(last, course, end))
            }
        })
    }

    /// The search that runs, which is A* where costs differ whatever was asked for.
    pub fn algorithm(&self) -> Algorithm {
        self.options.algorithm
    }

    /// How many nodes have been expanded.
    pub fn nodes_expanded(&self) -> usize {
        self.nodes_expanded
    }

    /// About how many bytes a clone holds on the heap.
    pub(crate) fn memory(&self) -> usize {
        self.frontier.memory() + self.astar.memory() + self.shortest.memory()
    }
}

impl NavMesh {
    /// The shortest path between the walkable spots nearest to `from` and `to`, by any polygons and
    /// links that are not disabled. An end that is not finite is off the mesh.
    pub fn find_path(&self, from: Vec3, to: Vec3) -> PathResult {
        let result =
            self.find_path_with(from, to, &AreaFilter::default(), SearchOptions::default());
        result.unwrap_or(PathResult::OffMesh { start: !from.is_finite(), goal: !to.is_finite() })
    }

    /// A whole [`PathSearch`] in one call, with memory that the calling thread keeps.
    pub fn find_path_with(
        &self,
        from: Vec3,
        to: Vec3,
        filter: &(impl Filter + ?Sized),
        options: SearchOptions,
    ) -> Result<PathResult, QueryError> {
        thread_local! {
            static SPARE: Cell<Option<Box<PathSearch>>> = const { Cell::new(None) };
        }
        puffin::profile_scope!("find path");
        // It is taken and not borrowed, since a game's filter may itself ask for a path.
        let mut search = SPARE.take().unwrap_or_default();
        let result = search
            .start(self, from, to, filter, options)
            .and_then(|()| search.finish(self, filter));
        SPARE.set(Some(search));
        result
    }
}

impl std::fmt::Debug for PathSearch {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("PathSearch")
            .field("nodes_expanded", &self.nodes_expanded)
            .finish_non_exhaustive()
    }
}
