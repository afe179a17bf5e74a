//! A* (Hart, Nilsson and Raphael, 1968) with a node on each portal and link, measured in plan.

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::NodePlacement;
use super::frontier::{Frontier, Quest, Step, Via};
use super::inspect::Figure;
use crate::nav::geom::plan::{lift, plan};
use crate::nav::mesh::SideRecord;
use crate::nav::{Filter, MeshPoint, NavMesh};

/// Under [`NodePlacement::Visibility`], a node keeps this share of its portal from either end.
const END_MARGIN: f32 = 0.1;

#[derive(Clone, Copy)]
struct Spot {
    /// X and z from the start: small numbers, however far the level is from the origin.
    position: Vec2,
    cost: f32,
}

#[derive(Clone, Default)]
pub(super) struct AStar {
    /// One for each of the frontier's nodes.
    spots: Vec<Spot>,
    origin: Vec2,
    target: Vec2,
    /// The guide's, each as a point from the start and the rest of the way.
    aims: Vec<(Vec2, f32)>,
    /// The latest that a node has been expanded in.
    stage: u32,
    placement: NodePlacement,
    /// The least cost of a metre, which keeps the estimates from being too high.
    least_cost: f32,
}

impl AStar {
    pub(super) fn start(
        &mut self,
        mesh: &NavMesh,
        frontier: &mut Frontier,
        [start, target]: [MeshPoint; 2],
        placement: NodePlacement,
        least_cost: f32,
    ) {
        (self.placement, self.least_cost) = (placement, least_cost);
        (self.origin, self.target) = (start.position.xz(), (target.position - start.position).xz());
        let aims = frontier.guide.aims.iter();
        let from_start = |point| lift(point - plan(start.position), 0.0).xz();
        self.aims.clear();
        self.aims.extend(aims.map(|aim| (from_start(aim.point), aim.rest as f32)));
        self.spots.clear();
        self.stage = 0;
        let spot = Spot { position: Vec2::ZERO, cost: 0.0 };
        self.offer(mesh, frontier, None, Step::start(start.polygon.into()), spot);
    }

    #[inline]
    pub(super) fn expand<F: Filter + ?Sized>(
        &mut self,
        quest: &Quest<F>,
        frontier: &mut Frontier,
        index: u32,
    ) {
        let (mesh, node, from) =
            (quest.mesh, frontier.nodes[index as usize], self.spots[index as usize]);
        if node.stage > self.stage {
            // A choke has one node, so nothing behind it can matter any more.
            self.stage = node.stage;
            frontier.close_all();
        }
        let step = |polygon, via| Step { polygon, via, parent: index, stage: node.stage };
        let polygon = mesh.at(node.polygon);
        let rate = quest.rate_on(polygon);
        let walk_to = |position: Vec2| Spot {
            position,
            cost: from.cost + from.position.distance(position) * rate,
        };
        if quest.target_polygon == Some(node.polygon) {
            self.offer(mesh, frontier, None, step(node.polygon, Via::Target), walk_to(self.target));
            // Only cheaper ground elsewhere can beat the straight line.
            if rate <= self.least_cost {
                return;
            }
        }

        let first_key = frontier.sides.key_of(mesh, polygon.side_ref(0));
        let entry = if let Via::Side(entry) = node.via { Some(entry) } else { None };
        if let Some(entry) = entry {
            // No path gains by going back through a portal that a cheaper one has come by.
            let key = first_key + entry as usize;
            if let Some(back) = frontier.sides.get(key) {
                frontier.close(back);
            }
            frontier.sides.set(key, index);
        }
        let sides = polygon.side_records();
        let rooms = quest.rooms.map(|(all, own)| (all.beyond_sides_from(polygon.side_ref(0)), own));
        for place in polygon.likely_exits(entry) {
            if rooms.is_some_and(|(beyond, target)| !beyond[place].holds(target)) {
                continue;
            }
            let (side, key, way_out) = (&sides[place], first_key + place, polygon.side_ref(place));
            let Some(across) = side.across else { continue };
            let known = frontier.sides.get(key);
            if known.is_some_and(|known| frontier.nodes[known as usize].closed) {
                continue;
            }
            let Some(beyond) = quest.beyond(side) else { continue };
            // Dearer ground beyond may be only a strip, unless the target is in it.
            let dearer = quest.rate_on(beyond);
            let is_plain = dearer == rate || dearer > rate && quest.target_polygon != Some(across);
            let pull = if is_plain { 1.0 } else { dearer / rate };
            let spot = walk_to(self.place_on(side, from.position, pull));
            let stage = frontier.guide.stage_beyond(node.stage, way_out);
            let step = Step { stage, ..step(across, Via::Side(side.twin)) };
            let reached = self.offer(mesh, frontier, known, step, spot);
            frontier.sides.set(key, reached);
        }

        for (place, hop) in (0..).zip(mesh.hops_from(node.polygon)) {
            let Some(link) = super::reach::usable_link(mesh, quest.filter, hop) else { continue };
            let [leaves, lands] = [hop.from, hop.to].map(|end| end.position.xz() - self.origin);
            let cost =
                walk_to(leaves).cost + leaves.distance(lands) * quest.filter.link_cost(&link);
            let known = frontier.hops.get(&(hop.link, hop.backward)).copied();
            let step = step(hop.to.polygon.into(), Via::Hop(place));
            let reached = self.offer(mesh, frontier, known, step, Spot { position: lands, cost });
            frontier.hops.insert((hop.link, hop.backward), reached);
        }
    }

    /// Makes a node, or improves the one that is `known`. Returns its index.
    #[inline(always)]
    fn offer(
        &mut self,
        mesh: &NavMesh,
        frontier: &mut Frontier,
        known: Option<u32>,
        step: Step,
        spot: Spot,
    ) -> u32 {
        let (aim, rest) = self.aims[step.stage as usize];
        let left = spot.position.distance(aim) + rest;
        let estimate = spot.cost + if left > 0.0 { left * self.least_cost } else { 0.0 };
        let Some(known) = known else {
            self.spots.push(spot);
            return frontier.add(mesh, step, estimate);
        };
        let old = &frontier.nodes[known as usize];
        if !old.closed && estimate < old.estimate {
            self.spots[known as usize] = spot;
            frontier.improve(known, step.parent, estimate);
        }
        known
    }

    /// `pull` is the cost beyond the portal over the cost before it.
    #[inline]
    fn place_on(&self, side: &SideRecord, from: Vec2, pull: f32) -> Vec2 {
        let (start, along) = (side.start.xz() - self.origin, side.end.xz() - side.start.xz());
        let ahead = |point: Vec2| (point - start).dot(along);
        let share = match self.placement {
            NodePlacement::Midpoint => 0.5,
            NodePlacement::Nearest => (ahead(from) / along.length_squared()).clamp(0.0, 1.0),
            NodePlacement::Visibility => {
                // A target on the near side of the portal counts as its mirror image.
                let off = |point: Vec2| (point - start).perp_dot(along).abs();
                let (near, far) = (off(from) * pull, off(self.target) + 1e-12);
                let crossing = (ahead(from) * far + ahead(self.target) * near)
                    / ((near + far) * along.length_squared());
                crossing.clamp(END_MARGIN, 1.0 - END_MARGIN)
            }
        };
        start + along * share
    }

    pub(super) fn memory(&self) -> usize {
        size_of_val(&*self.spots) + size_of_val(&*self.aims)
    }

    pub(super) fn figure(&self, mesh: &NavMesh, frontier: &Frontier, index: usize) -> Figure {
        let Spot { position, cost } = self.spots[index];
        let [x, z] = (position + self.origin).to_array();
        let height = mesh.at(frontier.nodes[index].polygon).height_at(plan(Vec3::new(x, 0.0, z)));
        Figure { position: Vec3::new(x, height, z), interval: None, cost }
    }

    /// How far a node is from the target in plan.
    pub(super) fn distance_left(&self, index: usize) -> f32 {
        self.spots[index].position.distance(self.target)
    }
}
