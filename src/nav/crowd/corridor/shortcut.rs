//! Shortcuts, which undo the detours that pushes and patches leave in a corridor.
//!
//! Both kinds propose other polygons for its start. They are taken only if the taut line through
//! them is shorter, so no two shortcuts can undo each other.

use std::collections::VecDeque;

use glam::{Vec3, Vec3Swizzles};

use super::Corridor;
use super::corners::Bend;
use super::step::Step;
use crate::nav::geom::Segment;
use crate::nav::geom::plan::{lift, plan};
use crate::nav::mesh::SideRecord;
use crate::nav::{
    Filter, NavMesh, PathSearch, PolyId, Polygon, QueryError, Scratch, SearchOptions,
};

/// A shortcut must save more than rounding could, in metres.
const LEAST_SAVING: f64 = 1e-4;
/// About how many nodes a search spends for each polygon of the way that it finds.
const NODES_PER_STEP: usize = 2;

/// What [`Corridor::shortcut_by_sight`] saw.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sight {
    /// Where the ray ended, on the straight line from the agent to the point that it was aimed at.
    pub end: Vec3,
    /// Whether the corridor changed.
    pub taken: bool,
}

impl Corridor {
    /// Casts a ray of up to `reach` metres toward a point, usually the corner after next. If nothing
    /// stops it, the corridor takes its polygons where that is shorter. No link is skipped, and no
    /// ground is traded for dearer.
    pub fn shortcut_by_sight(
        &mut self,
        mesh: &NavMesh,
        toward: Vec3,
        reach: f32,
        filter: &(impl Filter + ?Sized),
        scratch: &mut Scratch,
    ) -> Result<Sight, QueryError> {
        if reach.is_nan() || reach < 0.0 {
            return Err(QueryError::BadArgument { name: "reach", allowed: "0 or more metres" });
        }
        let start = self.position.position;
        let distance = (toward - start).xz().length();
        let end = if distance > reach { start.lerp(toward, reach / distance) } else { toward };
        let ray = Segment { start: plan(start), end: plan(end) };
        let polygons = match mesh.look(self.position, end, filter, scratch)? {
            Ok(polygons) => polygons,
            Err(stop) => {
                let height = start.y + (end.y - start.y) * ray.nearest_share(stop) as f32;
                return Ok(Sight { end: lift(stop, height), taken: false });
            }
        };
        self.join_round_corner(mesh, filter, polygons, end);
        let Some((seen, replaced)) = self.rejoining(polygons) else {
            return Ok(Sight { end, taken: false });
        };
        let step =
            |pair: &[PolyId]| Step::by_portal(mesh.polygon(pair[0])?, mesh.polygon(pair[1])?, ray);
        let steps = polygons[..=seen].windows(2).map(step).collect::<Option<_>>();
        let taken = steps.is_some_and(|steps| self.take_if_better(mesh, filter, steps, replaced));
        Ok(Sight { end, taken })
    }

    /// Searches up to `nodes` nodes for a shorter way to a corner some way ahead, and returns
    /// whether the corridor took one. It finds the other side of an obstacle, which a ray cannot.
    /// No link is skipped or added, and no ground is traded for dearer.
    pub fn shortcut_by_search(
        &mut self,
        mesh: &NavMesh,
        filter: &(impl Filter + ?Sized),
        nodes: usize,
        search: &mut PathSearch,
    ) -> Result<bool, QueryError> {
        // The way to the first corner is straight already.
        let is_near =
            |(index, bend): &(usize, Bend)| *index == 0 || bend.passed <= nodes / NODES_PER_STEP;
        let aim = self.bends().skip(1).enumerate().take_while(is_near).last();
        let Some((_, aim)) = aim else { return Ok(false) };
        let options = SearchOptions { node_budget: Some(nodes), ..SearchOptions::default() };
        search.start_between(mesh, [self.position, self.point_at(aim)], filter, options)?;
        let result = search.finish(mesh, filter)?;
        let Some(path) = result.path() else { return Ok(false) };
        let mut found = Self::from_path(mesh, path)?;
        let walk = &path.corridor[..=found.first_walk().count()];
        let Some((searched, replaced)) = self.rejoining(walk) else { return Ok(false) };
        found.steps.truncate(searched);
        Ok(self.take_if_better(mesh, filter, found.steps, replaced))
    }

    /// A ray to a corner may end in any polygon that meets there. If that is not in the corridor,
    /// this adds those that lead round the corner to one that is.
    fn join_round_corner(
        &self,
        mesh: &NavMesh,
        filter: &(impl Filter + ?Sized),
        polygons: &mut Vec<PolyId>,
        corner: Vec3,
    ) {
        let count = polygons.len();
        let ends: [fn(&SideRecord) -> Vec3; 2] = [|side| side.start, |side| side.end];
        for end_of in ends {
            let next_round = |id: PolyId| {
                let sides = mesh.polygon(id)?.side_records();
                let side = sides.iter().find(|side| end_of(side).xz() == corner.xz())?;
                Some(mesh.at(side.across?)).filter(|&next| filter.passes(next)).map(Polygon::id)
            };
            let mut last = polygons[count - 1];
            while let Some(next) = next_round(last).filter(|next| !polygons.contains(next)) {
                if self.steps_to(last).is_some() {
                    break;
                }
                polygons.push(next);
                last = next;
            }
            if polygons.len() > count && self.steps_to(last).is_some() {
                return;
            }
            polygons.truncate(count);
        }
    }

    /// How many steps of another way from the agent, and how many of the corridor, lead to the
    /// corridor's last polygon on that way. `None` if they are the same up to there.
    fn rejoining(&self, way: &[PolyId]) -> Option<(usize, usize)> {
        let same = self.first_walk().zip(&way[1..]).take_while(|(a, b)| a.polygon == **b).count();
        let shared =
            (same + 1..way.len()).filter_map(|place| Some((place, self.steps_to(way[place])?)));
        shared.filter(|&(_, own)| own > same).max_by_key(|&(_, own)| own)
    }

    /// Puts `steps` in the place of the first `replaced`, which lead to the same polygon.
    fn take_if_better(
        &mut self,
        mesh: &NavMesh,
        filter: &(impl Filter + ?Sized),
        steps: VecDeque<Step>,
        replaced: usize,
    ) -> bool {
        let cost = |id| mesh.polygon(id).map_or(f32::INFINITY, |polygon| filter.cost(polygon));
        let cheapest = self.polygons().take(replaced + 1).map(cost).fold(f32::INFINITY, f32::min);
        let mut other = Self { steps, ..*self };
        if other.polygons().any(|polygon| cost(polygon) > cheapest) {
            return false;
        }
        other.steps.extend(self.steps.range(replaced..));
        let is_better = self.excess_over(&other, self.steps.len() - replaced) > LEAST_SAVING;
        if is_better {
            *self = other;
        }
        is_better
    }

    /// How much longer it is than a corridor with the same ends and the same last `shared` steps.
    /// Both are followed only until they turn at one corner there.
    fn excess_over(&self, other: &Self, shared: usize) -> f64 {
        let mut lines = [self, other].map(|corridor| {
            let (mut last, mut length) = (plan(corridor.position.position), 0.0);
            corridor.bends().map(move |bend| {
                length += last.distance(plan(bend.corner.position));
                last = plan(bend.corner.position);
                (corridor.steps.len() - bend.passed, last, length)
            })
        });
        let mut reached = [(usize::MAX, plan(self.position.position), 0.0); 2];
        loop {
            let [(own_left, own_corner, own), (other_left, other_corner, other)] = reached;
            if own_left == other_left && own_left <= shared && own_corner == other_corner {
                return own - other;
            }
            let behind = usize::from(other_left > own_left);
            let advance = |line: usize| lines[line].next().map(|corner| (line, corner));
            match [behind, 1 - behind].into_iter().find_map(advance) {
                Some((line, corner)) => reached[line] = corner,
                None => return own - other,
            }
        }
    }
}
