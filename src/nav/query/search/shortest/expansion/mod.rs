//! The successors of one node: what its root sees beyond the polygon, and what corners see.

mod successors;

use glam::DVec2;

use super::cone::Cone;
use super::{Shortest, View};
use crate::nav::geom::Segment;
use crate::nav::geom::plan::{plan, turn};
use crate::nav::mesh::{PolyRef, SideRecord, SideRef};
use crate::nav::query::ground::in_plan;
use crate::nav::query::search::frontier::{Frontier, Quest, Via};
use crate::nav::query::search::reach::usable_link;
use crate::nav::{Filter, Polygon};

impl Shortest {
    #[inline]
    pub(in crate::nav::query::search) fn expand<F: Filter + ?Sized>(
        &mut self,
        quest: &Quest<F>,
        frontier: &mut Frontier,
        index: u32,
    ) {
        let (node, view) = (frontier.nodes[index as usize], self.views[index as usize]);
        let entry = if let Via::Side(place) = node.via { Some(place as usize) } else { None };
        let polygon = quest.mesh.at(node.polygon);
        let mut expansion = Expansion {
            search: self,
            quest,
            frontier,
            index,
            polygon,
            root: view.root,
            stage: node.stage,
            sides: polygon.side_records(),
        };
        match (view.cone, entry) {
            (Some(cone), Some(entry)) => expansion.through_cone(cone, entry),
            _ => expansion.all_round(entry),
        }
    }
}

/// Whether a path turns at one end of the entry.
#[derive(Clone, Copy, PartialEq)]
enum Turn {
    None,
    /// It may, at the start of that side. No root is made until something is seen from there.
    Untried {
        place: usize,
    },
    At(u32),
}

/// A way out of the polygon.
struct Exit {
    place: usize,
    portal: Segment,
    beyond: PolyRef,
}

/// The making of one node's successors.
struct Expansion<'a, 'm, F: ?Sized> {
    search: &'a mut Shortest,
    quest: &'a Quest<'m, F>,
    frontier: &'a mut Frontier,
    index: u32,
    polygon: Polygon<'m>,
    root: u32,
    stage: u32,
    sides: &'m [SideRecord],
}

impl<F: Filter + ?Sized> Expansion<'_, '_, F> {
    fn all_round(&mut self, entry: Option<usize>) {
        if self.reach_points(|this, _| Some(this.root)) {
            return;
        }
        for place in (0..self.sides.len()).filter(|&place| Some(place) != entry) {
            if let Some(exit) = self.exit_at(place) {
                self.look_through(self.root, &exit, None, None);
            }
        }
    }

    #[inline]
    fn through_cone(&mut self, cone: Cone, entry: usize) {
        let root = self.search.roots[self.root as usize].point;
        // How far left of the right ray, and how far right of the left one: both positive inside.
        let depths =
            |point: DVec2| (cone.right.perp_dot(point - root), (point - root).perp_dot(cone.left));
        let sides = self.sides;
        let mut last = depths(plan(sides[entry].end));
        // A path can turn out of the cone only where a ray touches the entry's end.
        let corner_if =
            |touches: bool, place| if touches { Turn::Untried { place } } else { Turn::None };
        let mut right = corner_if(last.0 == 0.0, self.after(entry));
        let mut left = corner_if(depths(plan(sides[entry].start)).1 == 0.0, entry);
        let root_for = |this: &mut Self, point: DVec2| match depths(point) {
            (..0.0, _) => this.take_turn(&mut right),
            (_, ..0.0) => this.take_turn(&mut left),
            _ => Some(this.root),
        };
        if self.reach_points(root_for) {
            return;
        }

        // From the entry's right end round to its left.
        let mut place = entry;
        for _ in 1..sides.len() {
            place = self.after(place);
            let end = depths(plan(sides[place].end));
            let start = std::mem::replace(&mut last, end);
            if sides[place].across.is_none() {
                continue;
            }
            let is_seen = end.0 > 0.0 && start.1 > 0.0;
            let is_edge_on = start.0 == 0.0 && end.0 == 0.0 || start.1 == 0.0 && end.1 == 0.0;
            let is_right = right != Turn::None && (start.0 < 0.0 || end.0 < 0.0);
            let is_left = left != Turn::None && (start.1 < 0.0 || end.1 < 0.0);
            if !(is_seen || is_edge_on || is_right || is_left) {
                continue;
            }
            let Some(exit) = self.exit_at(place) else { continue };
            if is_seen {
                let rays =
                    ((start.0 < 0.0).then_some(cone.right), (end.1 < 0.0).then_some(cone.left));
                self.add_cone(self.root, &exit, rays.0, rays.1);
            } else if is_edge_on {
                self.graze(self.root, &exit);
            }
            if is_right && let Some(corner) = self.take_turn(&mut right) {
                self.look_through(corner, &exit, None, (end.0 > 0.0).then_some(cone.right));
            }
            if is_left && let Some(corner) = self.take_turn(&mut left) {
                self.look_through(corner, &exit, (start.1 > 0.0).then_some(cone.left), None);
            }
        }
    }

    #[inline]
    fn after(&self, place: usize) -> usize {
        if place + 1 == self.sides.len() { 0 } else { place + 1 }
    }

    /// A portal that the filter passes, unless it leads to a dead end with nothing in it.
    #[inline(always)]
    fn exit_at(&self, place: usize) -> Option<Exit> {
        let (quest, side) = (self.quest, &self.sides[place]);
        if quest.leads_away(self.polygon.side_ref(place)) {
            return None;
        }
        let polygon = quest.beyond(side)?;
        let beyond = polygon.reference();
        let is_empty =
            || quest.target_polygon != Some(beyond) && quest.mesh.hops_from(beyond).is_empty();
        (!(polygon.is_dead_end() && is_empty())).then(|| Exit {
            place,
            portal: in_plan(side),
            beyond,
        })
    }

    /// Goes to the target or to the links in the polygon, each from the root that `root_for` gives.
    /// Tells whether the target is in it, and so nothing beyond is worth a look.
    #[inline]
    fn reach_points(&mut self, mut root_for: impl FnMut(&mut Self, DVec2) -> Option<u32>) -> bool {
        let (mesh, here, target) = (self.quest.mesh, self.polygon.reference(), self.search.target);
        if self.quest.target_polygon == Some(here) {
            if let Some(root) = root_for(self, target) {
                let length = self.length_to(root, target);
                self.add(here, Via::Target, self.stage, View { root, cone: None }, |_| length);
            }
            return true;
        }
        for (place, hop) in (0..).zip(mesh.hops_from(here)) {
            let (leaves, lands) = (plan(hop.from.position), plan(hop.to.position));
            let usable = usable_link(mesh, self.quest.filter, hop);
            let Some(root) = usable.and_then(|_| root_for(self, leaves)) else { continue };
            let length = self.length_to(root, leaves) + leaves.distance(lands);
            let known = self.frontier.hops.get(&(hop.link, hop.backward)).copied();
            if let Some(root) = self.search.better_root(known, hop.to.position, length) {
                self.frontier.hops.insert((hop.link, hop.backward), root);
                let (landing, view) = (hop.to.polygon.into(), View { root, cone: None });
                self.add(landing, Via::Hop(place), self.stage, view, |aim| {
                    length + lands.distance(aim)
                });
            }
        }
        false
    }

    #[inline]
    fn length_to(&self, root: u32, point: DVec2) -> f64 {
        let root = &self.search.roots[root as usize];
        root.length + root.point.distance(point)
    }

    #[inline]
    fn take_turn(&mut self, turn: &mut Turn) -> Option<u32> {
        if let Turn::Untried { place } = *turn {
            *turn = self.root_at(self.root, place).map_or(Turn::None, Turn::At);
        }
        if let Turn::At(root) = *turn { Some(root) } else { None }
    }

    /// A root at the start of a side, if that is on a wall and no shorter way to it is known.
    fn root_at(&mut self, from: u32, place: usize) -> Option<u32> {
        let key = self.frontier.sides.key_of(self.quest.mesh, self.wall_at(place)?);
        let position = self.sides[place].start;
        let length = self.length_to(from, plan(position));
        let root = self.search.better_root(self.frontier.sides.get(key), position, length)?;
        self.frontier.sides.set(key, root);
        Some(root)
    }

    /// Goes round the start of a side to the wall that starts there; `None` for a vertex in the open.
    /// The wall names the corner: unlike a position, it tells apart storeys and corners that touch.
    #[inline]
    fn wall_at(&self, first_place: usize) -> Option<SideRef> {
        let (mut polygon, mut place) = (self.polygon, first_place);
        loop {
            let side = &polygon.side_records()[place];
            let Some(next) = self.quest.beyond(side) else { return Some(polygon.side_ref(place)) };
            let after = side.twin as usize + 1;
            (polygon, place) = (next, if after == next.side_records().len() { 0 } else { after });
            if place == first_place && polygon.reference() == self.polygon.reference() {
                return None;
            }
        }
    }

    /// Looks through a portal from a root in the polygon or on its outline.
    #[inline]
    fn look_through(&mut self, root: u32, exit: &Exit, right: Option<DVec2>, left: Option<DVec2>) {
        let (Segment { start, end }, point) = (exit.portal, self.search.roots[root as usize].point);
        if turn(start, end, point) > 0.0 {
            self.add_cone(root, exit, right, left);
        } else if (start - point).dot(end - point) <= 0.0 {
            self.add_whole(root, exit);
        } else {
            self.graze(root, exit);
        }
    }

    /// A portal that is seen edge on can only be entered by turning at its nearer end.
    fn graze(&mut self, root: u32, exit: &Exit) {
        let (Segment { start, end }, point) = (exit.portal, self.search.roots[root as usize].point);
        let start_is_nearer = start.distance_squared(point) < end.distance_squared(point);
        let corner = if start_is_nearer { exit.place } else { self.after(exit.place) };
        if let Some(corner) = self.root_at(root, corner) {
            self.add_whole(corner, exit);
        }
    }
}
