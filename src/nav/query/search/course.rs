//! Sets a search on its way, and runs it until it arrives or must set out again.

use super::frontier::{Quest, Via};
use super::guide::Guidance;
use super::{Algorithm, PathSearch, SearchOptions, reach};
use crate::nav::query::filter::check_cost;
use crate::nav::{Filter, MeshPoint, NavMesh, QueryError};

#[derive(Clone, Copy, Default)]
pub(super) enum Phase {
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
pub(super) struct Course {
    pub start: MeshPoint,
    pub goal: MeshPoint,
    /// The goal, or the nearest point to it that may be within reach.
    pub target: MeshPoint,
    /// Whether the target is known to be within reach.
    is_sure: bool,
}

impl PathSearch {
    /// Forgets the last search, and chooses the algorithm.
    pub(super) fn prepare(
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
        self.guidance = match options {
            SearchOptions { ignore_chokes: true, .. } => Guidance::Off,
            // Starting again would waste the budget.
            SearchOptions { node_budget: Some(_), .. } => Guidance::On(mesh.layout()),
            _ => Guidance::when_worthwhile(mesh),
        };
        Ok(())
    }

    pub(super) fn set_out(
        &mut self,
        mesh: &NavMesh,
        filter: &(impl Filter + ?Sized),
        ends: [MeshPoint; 2],
    ) {
        let [start, goal] = ends;
        let target = reach::nearest_by_islands(mesh, filter, ends).unwrap_or(goal);
        self.guidance = self.guidance.between(mesh, [start, target]);
        self.set_course(mesh, Course { start, goal, target, is_sure: false });
    }

    pub(super) fn check_mesh(&self, mesh: &NavMesh) -> Result<(), QueryError> {
        let holds = mesh.revision() == self.revision || self.frontier.sides.still_holds(mesh);
        if holds { Ok(()) } else { Err(QueryError::MeshChanged) }
    }

    pub(super) fn set_course(&mut self, mesh: &NavMesh, course: Course) {
        let (frontier, ends) = (&mut self.frontier, [course.start, course.target]);
        frontier.clear();
        frontier.guide.plan(mesh, ends, self.guidance);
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

    pub(super) fn quest<'a, F: Filter + ?Sized>(
        &self,
        mesh: &'a NavMesh,
        filter: &'a F,
    ) -> Option<Quest<'a, F>> {
        let Phase::Running(Course { target, .. }) = self.phase else { return None };
        let rooms = self.frontier.guide.target_room.map(|room| (mesh.rooms(), room));
        let target_polygon = Some(target.polygon.into());
        Some(Quest { mesh, filter, target_polygon, only_rate: self.only_rate(), rooms })
    }

    pub(super) fn only_rate(&self) -> Option<f32> {
        (self.costs.0 == self.costs.1).then_some(self.costs.0)
    }

    /// Expands nodes until `limit` have been, or the phase changes.
    pub(super) fn run(
        &mut self,
        mesh: &NavMesh,
        filter: &(impl Filter + ?Sized),
        course: Course,
        limit: usize,
    ) {
        let Some(quest) = self.quest(mesh, filter) else { return };
        match self.options.algorithm {
            Algorithm::Shortest => self.expand_until::<true, _>(&quest, course, limit),
            Algorithm::AStar => self.expand_until::<false, _>(&quest, course, limit),
        }
    }

    #[inline(never)]
    fn expand_until<const IS_EXACT: bool, F: Filter + ?Sized>(
        &mut self,
        quest: &Quest<F>,
        course: Course,
        limit: usize,
    ) {
        while self.nodes_expanded < limit {
            let Some(index) = self.frontier.close_next() else {
                return self.settle_for_less(quest.mesh, quest.filter, course);
            };
            let has_arrived = self.frontier.nodes[index as usize].via == Via::Target;
            if IS_EXACT && !has_arrived && self.shortest.is_needless(&self.frontier, index) {
                continue;
            }
            (self.current, self.nodes_expanded) = (Some(index), self.nodes_expanded + 1);
            if has_arrived {
                self.phase = Phase::Arrived(course, index);
                return;
            } else if IS_EXACT {
                self.shortest.expand(quest, &mut self.frontier, index);
            } else {
                self.astar.expand(quest, &mut self.frontier, index);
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

    pub(super) fn nearest_node(&self, mesh: &NavMesh) -> u32 {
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
