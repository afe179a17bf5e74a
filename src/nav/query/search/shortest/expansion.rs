//! The successors of one node: what its root sees beyond the polygon, and what corners see.

use glam::DVec2;

use super::cone::Cone;
use super::{Root, Shortest, View, portal_of};
use crate::nav::geom::plan::{plan, turn};
use crate::nav::mesh::{SideRecord, SideRef};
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
        let entry = frontier.side_into(quest.mesh, &node).map(|side| side.twin as usize);
        let polygon = quest.mesh.at(node.polygon);
        let mut expansion = Expansion {
            search: self,
            quest,
            frontier,
            index,
            polygon,
            root: view.root,
            turns: [None; 2],
        };
        match (view.cone, entry) {
            (Some(cone), Some(entry)) => expansion.through_cone(cone, entry),
            _ => expansion.all_round(entry),
        }
    }
}

#[derive(Clone, Copy)]
enum Hand {
    Right,
    Left,
}

/// The making of one node's successors.
struct Expansion<'a, 'm, F: ?Sized> {
    search: &'a mut Shortest,
    quest: &'a Quest<'m, F>,
    frontier: &'a mut Frontier,
    index: u32,
    polygon: Polygon<'m>,
    root: u32,
    /// By hand, once it has been asked for: the root at that end of the entry, if a path turns there.
    turns: [Option<Option<u32>>; 2],
}

impl<'m, F: Filter + ?Sized> Expansion<'_, 'm, F> {
    fn all_round(&mut self, entry: Option<usize>) {
        if self.reach_points(|this, _| Some(this.root)) {
            return;
        }
        for (place, side) in self.polygon.side_records().iter().enumerate() {
            if Some(place) != entry && self.quest.beyond(side).is_some() {
                self.look_through(self.root, place, None, None);
            }
        }
    }

    #[inline]
    fn through_cone(&mut self, cone: Cone, entry: usize) {
        let root = self.search.roots[self.root as usize].point;
        // How far left of the right ray, and how far right of the left one: both positive inside.
        let depths =
            |point: DVec2| (cone.right.perp_dot(point - root), (point - root).perp_dot(cone.left));
        let sides = self.polygon.side_records();
        let root_for = |this: &mut Self, point: DVec2| match depths(point) {
            (..0.0, _) => this.turn(Hand::Right, cone, entry),
            (_, ..0.0) => this.turn(Hand::Left, cone, entry),
            _ => Some(this.root),
        };
        if self.reach_points(root_for) {
            return;
        }

        // From the entry's right end round to its left.
        let (mut place, mut start) = (entry, depths(plan(sides[entry].end)));
        for _ in 1..sides.len() {
            place = if place + 1 == sides.len() { 0 } else { place + 1 };
            let side = &sides[place];
            let end = depths(plan(side.end));
            let (start, end) = (std::mem::replace(&mut start, end), end);
            if self.quest.beyond(side).is_none() {
                continue;
            }
            if end.0 > 0.0 && start.1 > 0.0 {
                let (right, left) =
                    ((start.0 < 0.0).then_some(cone.right), (end.1 < 0.0).then_some(cone.left));
                self.add_cone(self.root, place, right, left);
            } else if start.0 == 0.0 && end.0 == 0.0 || start.1 == 0.0 && end.1 == 0.0 {
                self.graze(self.root, place);
            }
            if (start.0 < 0.0 || end.0 < 0.0)
                && let Some(corner) = self.turn(Hand::Right, cone, entry)
            {
                self.look_through(corner, place, None, (end.0 > 0.0).then_some(cone.right));
            }
            if (start.1 < 0.0 || end.1 < 0.0)
                && let Some(corner) = self.turn(Hand::Left, cone, entry)
            {
                self.look_through(corner, place, (start.1 > 0.0).then_some(cone.left), None);
            }
        }
    }

    /// Goes to the target or to the links in the polygon, each from the root that `root_for` gives.
    /// Tells whether the target is in it, and so nothing beyond is worth a look.
    #[inline]
    fn reach_points(&mut self, root_for: impl Fn(&mut Self, DVec2) -> Option<u32>) -> bool {
        let (mesh, here, target) = (self.quest.mesh, self.polygon.reference(), self.search.target);
        if self.quest.target_polygon == Some(here) {
            if let Some(root) = root_for(self, target) {
                let length = self.length_to(root, target);
                self.add(self.polygon, Via::Target, View { root, cone: None }, length);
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
                let (landing, view) = (mesh.at(hop.to.polygon.into()), View { root, cone: None });
                self.add(landing, Via::Hop(place), view, length + lands.distance(target));
            }
        }
        false
    }

    #[inline]
    fn length_to(&self, root: u32, point: DVec2) -> f64 {
        let root = &self.search.roots[root as usize];
        root.length + root.point.distance(point)
    }

    /// A path can turn out of the cone only where a ray touches the entry's end.
    #[inline]
    fn turn(&mut self, hand: Hand, cone: Cone, entry: usize) -> Option<u32> {
        if let Some(known) = self.turns[hand as usize] {
            return known;
        }
        let sides = self.polygon.side_records();
        let (ray, place) = match hand {
            Hand::Right => (cone.right, (entry + 1) % sides.len()),
            Hand::Left => (cone.left, entry),
        };
        let root = self.search.roots[self.root as usize].point;
        let touches = ray.perp_dot(plan(sides[place].start) - root) == 0.0;
        let corner = if touches { self.root_at(self.root, place) } else { None };
        *self.turns[hand as usize].insert(corner)
    }

    /// A root at the start of a side, if that is on a wall and no shorter way to it is known.
    fn root_at(&mut self, from: u32, place: usize) -> Option<u32> {
        let key = self.frontier.sides.key_of(self.quest.mesh, self.wall_at(place)?);
        let position = self.polygon.side_records()[place].start;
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
    fn look_through(&mut self, root: u32, place: usize, right: Option<DVec2>, left: Option<DVec2>) {
        let portal = portal_of(&self.polygon.side_records()[place]);
        let point = self.search.roots[root as usize].point;
        if turn(portal.start, portal.end, point) > 0.0 {
            self.add_cone(root, place, right, left);
        } else if (portal.start - point).dot(portal.end - point) <= 0.0 {
            self.add_whole(root, place);
        } else {
            self.graze(root, place);
        }
    }

    /// A portal that is seen edge on can only be entered by turning at its nearer end.
    fn graze(&mut self, root: u32, place: usize) {
        let sides = self.polygon.side_records();
        let (portal, point) = (portal_of(&sides[place]), self.search.roots[root as usize].point);
        let start_is_nearer =
            portal.start.distance_squared(point) < portal.end.distance_squared(point);
        let corner = if start_is_nearer { place } else { (place + 1) % sides.len() };
        if let Some(corner) = self.root_at(root, corner) {
            self.add_whole(corner, place);
        }
    }

    /// The rays go through the portal's ends unless others are given.
    #[inline]
    fn add_cone(&mut self, root: u32, place: usize, right: Option<DVec2>, left: Option<DVec2>) {
        let side = &self.polygon.side_records()[place];
        let Some(beyond) = self.worth_entering(side) else { return };
        let (portal, Root { point, length, .. }) =
            (portal_of(side), self.search.roots[root as usize]);
        let cone = Cone {
            right: right.unwrap_or(portal.start - point),
            left: left.unwrap_or(portal.end - point),
        };
        let length = length + cone.least_length(point, portal, self.search.target);
        self.add(beyond, Via::Side(place as u32), View { root, cone: Some(cone) }, length);
    }

    /// Passes through a portal that the root is on.
    fn add_whole(&mut self, root: u32, place: usize) {
        let Some(beyond) = self.worth_entering(&self.polygon.side_records()[place]) else { return };
        // A root on a vertex in the open would otherwise be circled for ever.
        let same_root = |&(index, _): &(u32, _)| self.search.views[index as usize].root == root;
        if !self
            .frontier
            .trail(self.index)
            .take_while(same_root)
            .any(|(_, n)| n.polygon == beyond.reference())
        {
            let length = self.length_to(root, self.search.target);
            self.add(beyond, Via::Side(place as u32), View { root, cone: None }, length);
        }
    }

    #[inline]
    fn add(&mut self, polygon: Polygon, via: Via, view: View, least_length: f64) {
        let estimate = (least_length * self.search.rate) as f32;
        self.search.views.push(view);
        self.frontier.add(self.quest.mesh, polygon.reference(), via, self.index, estimate);
    }

    /// The polygon beyond a portal, unless it is a dead end with nothing in it.
    #[inline]
    fn worth_entering(&self, side: &SideRecord) -> Option<Polygon<'m>> {
        let (mesh, across) = (self.quest.mesh, side.across?);
        let beyond = mesh.at(across);
        let is_empty =
            || self.quest.target_polygon != Some(across) && mesh.hops_from(across).is_empty();
        (!(beyond.is_dead_end() && is_empty())).then_some(beyond)
    }
}
