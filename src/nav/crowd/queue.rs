//! Requests for paths, served a few nodes at a time.

use std::collections::BTreeMap;
use std::hash::Hash;

use glam::{Vec2, Vec3, Vec3Swizzles};
use rustc_hash::FxHashMap;

use super::Corridor;
use crate::nav::{
    Filter, MeshPoint, NavMesh, PathResult, PathSearch, QueryError, Scratch, SearchOptions,
    SearchState,
};

/// Snapping a goal, setting up its search and making its corridor take about as long as this many
/// nodes.
const OVERHEAD: usize = 8;

/// The answer to a request in a [`PathQueue`].
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub enum Planned {
    /// The corridor ends at the goal.
    Complete(Corridor),
    /// The corridor ends as near to the goal as it could get.
    Partial(Corridor),
    /// The goal has no walkable spot near it, or the start's polygon has left the mesh.
    OffMesh,
}

/// Plans corridors within a budget of nodes for each update, first come, first served.
///
/// A request is only a key of the caller's, such as an agent's id. Its ends are asked for when
/// they are needed, so both can move while it waits.
pub struct PathQueue<K> {
    /// By ticket.
    line: BTreeMap<u64, Request<K>>,
    tickets: FxHashMap<K, u64>,
    next_ticket: u64,
    /// Of the first in line.
    search: PathSearch,
    /// Its ends when the search started, then each place that they have been seen in since. It is
    /// empty when no search is under way.
    trail: Vec<(MeshPoint, Vec3)>,
}

#[derive(Clone, Copy)]
struct Request<K> {
    key: K,
    /// Whether an end has got away from one search already.
    is_retry: bool,
}

/// What came of a request's share of an update.
enum Outcome {
    Unfinished,
    Answered(Planned),
    Withdrawn,
    /// It goes to the back, so that it holds nobody up however often this happens.
    Again {
        is_retry: bool,
    },
}

impl<K> Default for PathQueue<K> {
    fn default() -> Self {
        Self {
            line: BTreeMap::new(),
            tickets: FxHashMap::default(),
            next_ticket: 0,
            search: PathSearch::default(),
            trail: Vec::new(),
        }
    }
}

/// A search that is over is left behind, which keeps snapshots small.
impl<K: Clone> Clone for PathQueue<K> {
    fn clone(&self) -> Self {
        Self {
            line: self.line.clone(),
            tickets: if self.line.is_empty() { FxHashMap::default() } else { self.tickets.clone() },
            next_ticket: self.next_ticket,
            search: if self.trail.is_empty() { PathSearch::default() } else { self.search.clone() },
            trail: self.trail.clone(),
        }
    }
}

impl<K: Copy + Eq + Hash> PathQueue<K> {
    /// Asks for a path. A key that waits already keeps its place. One that is being searched for
    /// starts again, from the back.
    pub fn request(&mut self, key: K) {
        if self.is_searching_for(key) || !self.contains(key) {
            self.send_to_back(Request { key, is_retry: false });
        }
    }

    /// Withdraws a request, if there is one.
    pub fn cancel(&mut self, key: K) {
        if self.is_searching_for(key) {
            self.trail.clear();
        }
        if let Some(ticket) = self.tickets.remove(&key) {
            self.line.remove(&ticket);
        }
    }

    /// How many requests have no answer yet.
    pub fn len(&self) -> usize {
        self.line.len()
    }

    /// Whether every request has been answered.
    pub fn is_empty(&self) -> bool {
        self.line.is_empty()
    }

    /// Whether a key has a request with no answer yet.
    pub fn contains(&self, key: K) -> bool {
        self.tickets.contains_key(&key)
    }

    /// Spends up to `nodes` nodes, adds the answers to `done`, and returns how many it spent.
    ///
    /// `ends` gives a request's present start and goal, or `None` to withdraw it. It is asked in
    /// each update that works on the request, and the corridor starts exactly at the last start
    /// that it gave. A search that the mesh changes under starts again. After a change of filter,
    /// request again. On an error the request keeps its place.
    pub fn update(
        &mut self,
        mesh: &NavMesh,
        filter: &(impl Filter + ?Sized),
        nodes: usize,
        mut ends: impl FnMut(K) -> Option<(MeshPoint, Vec3)>,
        scratch: &mut Scratch,
        done: &mut Vec<(K, Planned)>,
    ) -> Result<usize, QueryError> {
        let mut left = nodes;
        while let Some(&request) = self.line.values().next().filter(|_| left > 0) {
            if self.trail.is_empty() {
                left = left.saturating_sub(OVERHEAD);
            }
            let outcome = match ends(request.key) {
                Some(ends) => self.serve(mesh, filter, request, ends, &mut left, scratch),
                None => Ok(Outcome::Withdrawn),
            };
            match outcome {
                Ok(Outcome::Unfinished) => break,
                Ok(Outcome::Answered(planned)) => {
                    self.cancel(request.key);
                    done.push((request.key, planned));
                }
                Ok(Outcome::Withdrawn) => self.cancel(request.key),
                Ok(Outcome::Again { is_retry }) => {
                    self.send_to_back(Request { is_retry, ..request });
                }
                Err(error) => {
                    self.trail.clear();
                    return Err(error);
                }
            }
        }
        Ok(nodes - left)
    }

    /// About how many bytes a clone holds on the heap.
    pub(crate) fn memory(&self) -> usize {
        let search = if self.trail.is_empty() { 0 } else { self.search.memory() };
        search + self.len() * size_of::<(u64, Request<K>, K, u64)>() + size_of_val(&*self.trail)
    }

    fn is_searching_for(&self, key: K) -> bool {
        !self.trail.is_empty() && self.line.values().next().is_some_and(|first| first.key == key)
    }

    fn send_to_back(&mut self, request: Request<K>) {
        self.cancel(request.key);
        self.line.insert(self.next_ticket, request);
        self.tickets.insert(request.key, self.next_ticket);
        self.next_ticket += 1;
    }

    /// Works on the first in line, and takes the nodes that it spends from `left`.
    fn serve(
        &mut self,
        mesh: &NavMesh,
        filter: &(impl Filter + ?Sized),
        request: Request<K>,
        (start, goal): (MeshPoint, Vec3),
        left: &mut usize,
        scratch: &mut Scratch,
    ) -> Result<Outcome, QueryError> {
        if mesh.polygon(start.polygon).is_none() || !goal.is_finite() {
            return Ok(Outcome::Answered(Planned::OffMesh));
        }
        if self.trail.is_empty() {
            let Some(goal) = mesh.nearest_point_with(goal, filter) else {
                return Ok(Outcome::Answered(Planned::OffMesh));
            };
            self.search.start_between(mesh, [start, goal], filter, SearchOptions::default())?;
        }
        if self.trail.last() != Some(&(start, goal)) {
            self.trail.push((start, goal));
        }
        let before = self.search.nodes_expanded();
        let state = self.search.advance(mesh, filter, *left);
        *left -= self.search.nodes_expanded() - before;
        match state {
            Ok(SearchState::Running) => Ok(Outcome::Unfinished),
            Ok(SearchState::Done) => self.answer(mesh, filter, request, scratch),
            Err(QueryError::MeshChanged) => Ok(Outcome::Again { is_retry: request.is_retry }),
            Err(error) => Err(error),
        }
    }

    /// Takes the finished search's corridor, and leads its ends along the trail.
    fn answer(
        &self,
        mesh: &NavMesh,
        filter: &(impl Filter + ?Sized),
        request: Request<K>,
        scratch: &mut Scratch,
    ) -> Result<Outcome, QueryError> {
        let result = self.search.best_so_far(mesh, filter)?;
        let Some(path) = result.path() else { return Ok(Outcome::Answered(Planned::OffMesh)) };
        let mut corridor = Corridor::from_path(mesh, path)?;
        let mut is_complete = matches!(result, PathResult::Complete(_));
        let (mut has_start, mut last_goal, mut has_goal_moved) = (true, self.trail[0].1, false);
        for &(start, goal) in &self.trail {
            has_start =
                corridor.position() == start || corridor.catch_up(mesh, start, filter, scratch)?;
            if goal != last_goal {
                let aim = mesh.nearest_point_with(goal, filter).map_or(goal, |spot| spot.position);
                corridor.move_target(mesh, aim, filter, scratch)?;
                (last_goal, has_goal_moved) = (goal, true);
            }
        }
        if has_goal_moved {
            let Some(goal) = mesh.nearest_point_with(last_goal, filter) else {
                return Ok(Outcome::Answered(Planned::OffMesh));
            };
            let offset = corridor.target().position - goal.position;
            is_complete = offset.xz() == Vec2::ZERO && offset.y.abs() < mesh.agent().height / 2.0;
        }
        // A goal that gets away twice is not chased for ever.
        if !has_start || has_goal_moved && !is_complete && !request.is_retry {
            return Ok(Outcome::Again { is_retry: true });
        }
        let answer = if is_complete { Planned::Complete } else { Planned::Partial };
        Ok(Outcome::Answered(answer(corridor)))
    }
}

impl<K> std::fmt::Debug for PathQueue<K> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("PathQueue")
            .field("waiting", &self.line.len())
            .finish_non_exhaustive()
    }
}
