//! The search for a path, in slices or all at once. docs/searches.md describes it.

mod astar;
mod frontier;
pub(super) mod funnel;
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

use self::frontier::{Frontier, Quest, Via};
use super::filter::check_cost;
use super::{AreaFilter, Filter, Path, PathResult, QueryError};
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
    frontier: Frontier,
    astar: astar::AStar,
    shortest: shortest::Shortest,
    current: Option<u32>,
    nodes_expanded: usize,
    /// Of the mesh when it was last seen to be as the search left it.
    revision: Revision,
}

#[derive(Clone, Copy, Default)]
enum Phase {
    #[default]
    Unstarted,
    OffMesh {
        start: bool,
        goal: bool,
    },
    Running(Course),
    /// With the target's node.
    Arrived(Course, u32),
    Stopped(Course),
}

#[derive(Clone, Copy)]
struct Course {
    start: MeshPoint,
    goal: MeshPoint,
    /// The goal, or the nearest point to it that may be within reach.
    target: MeshPoint,
    /// Whether the target is known to be within reach.
    is_sure: bool,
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
        let budget = self.options.node_budget.unwrap_or(usize::MAX);
        let limit = self.nodes_expanded.saturating_add(nodes).min(budget);
        while let Phase::Running(course) = self.phase {
            if self.nodes_expanded < limit {
                self.run(mesh, filter, course, limit);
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
        let path_to = |last: u32, course: Course, end: Vec3| Path {
            algorithm: self.algorithm(),
            nodes_expanded: self.nodes_expanded,
            ..route::path_to(mesh, filter, &self.frontier, last, [course.start.position, end])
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

    /// Forgets the last search, and chooses the algorithm.
    fn prepare(
        &mut self,
        mesh: &NavMesh,
        filter: &(impl Filter + ?Sized),
        options: SearchOptions,
    ) -> Result<(), QueryError> {
        self.frontier.clear();
        (self.phase, self.current, self.nodes_expanded) = (Phase::Unstarted, None, 0);
        let (least, greatest) = filter.cost_range(mesh).into_inner();
        check_cost(least).and(check_cost(greatest))?;
        let algorithm = if least < greatest { Algorithm::AStar } else { options.algorithm };
        (self.options, self.costs) = (SearchOptions { algorithm, ..options }, (least, greatest));
        self.revision = mesh.revision();
        Ok(())
    }

    fn set_out(&mut self, mesh: &NavMesh, filter: &(impl Filter + ?Sized), ends: [MeshPoint; 2]) {
        let [start, goal] = ends;
        let target = reach::nearest_by_islands(mesh, filter, ends).unwrap_or(goal);
        self.set_course(mesh, Course { start, goal, target, is_sure: false });
    }

    fn check_mesh(&self, mesh: &NavMesh) -> Result<(), QueryError> {
        let holds = mesh.revision() == self.revision || self.frontier.sides.still_holds(mesh);
        if holds { Ok(()) } else { Err(QueryError::MeshChanged) }
    }

    fn set_course(&mut self, mesh: &NavMesh, course: Course) {
        let (frontier, ends) = (&mut self.frontier, [course.start, course.target]);
        frontier.clear();
        for end in [course.goal, course.target] {
            frontier.sides.enter(mesh, end.polygon.tile().slot);
        }
        match self.options.algorithm {
            Algorithm::Shortest => self.shortest.start(mesh, frontier, ends, self.costs.0),
            Algorithm::AStar => {
                self.astar.start(mesh, frontier, ends, self.options.placement, self.costs.0)
            }
        }
        (self.phase, self.current) = (Phase::Running(course), None);
    }

    fn quest<'a, F: Filter + ?Sized>(
        &self,
        mesh: &'a NavMesh,
        filter: &'a F,
    ) -> Option<Quest<'a, F>> {
        let Phase::Running(Course { target, .. }) = self.phase else { return None };
        Some(Quest { mesh, filter, target_polygon: Some(target.polygon.into()) })
    }

    /// Expands nodes until `limit` have been, or the phase changes.
    fn run(
        &mut self,
        mesh: &NavMesh,
        filter: &(impl Filter + ?Sized),
        course: Course,
        limit: usize,
    ) {
        let Some(quest) = self.quest(mesh, filter) else { return };
        let is_exact = self.options.algorithm == Algorithm::Shortest;
        while self.nodes_expanded < limit {
            let Some(index) = self.frontier.close_next() else {
                return self.settle_for_less(mesh, filter, course);
            };
            let has_arrived = self.frontier.nodes[index as usize].via == Via::Target;
            if is_exact && !has_arrived && self.shortest.is_superseded(index) {
                continue;
            }
            (self.current, self.nodes_expanded) = (Some(index), self.nodes_expanded + 1);
            if has_arrived {
                self.phase = Phase::Arrived(course, index);
                return;
            } else if is_exact {
                self.shortest.expand(&quest, &mut self.frontier, index);
            } else {
                self.astar.expand(&quest, &mut self.frontier, index);
            }
        }
    }

    /// The filter or a one-way link shuts the target off, so the search starts again for the nearest
    /// point that it can reach. Should that fail too, the filter has changed its mind.
    fn settle_for_less(&mut self, mesh: &NavMesh, filter: &(impl Filter + ?Sized), course: Course) {
        let nearest = || reach::nearest_by_polygons(mesh, filter, [course.start, course.goal]);
        match (!course.is_sure).then(nearest).flatten() {
            Some(target) => self.set_course(mesh, Course { target, is_sure: true, ..course }),
            None => self.phase = Phase::Stopped(course),
        }
    }

    fn nearest_node(&self, mesh: &NavMesh) -> u32 {
        let rank = |&index: &usize| {
            let distance = match self.options.algorithm {
                Algorithm::Shortest => self.shortest.distance_left(mesh, &self.frontier, index),
                Algorithm::AStar => self.astar.distance_left(index),
            };
            let node = &self.frontier.nodes[index];
            (node.via != Via::Target, distance.to_bits(), node.estimate.to_bits())
        };
        (0..self.frontier.nodes.len()).min_by_key(rank).unwrap_or(0) as u32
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
