//! The exact shortest path in plan, by the method of Polyanya (Cui, Harabor and Grastien, 2017).
//!
//! A node is a root, where the path last turned, and the cone that the root sees through a portal.
//! The search works on portals alone and never on positions, so storeys may overlap.

mod cone;
mod expansion;

use glam::{DVec2, Vec3};

use self::cone::Cone;
use super::frontier::{Frontier, Step};
use super::inspect::Figure;
use crate::nav::geom::Segment;
use crate::nav::geom::plan::{lift, plan};
use crate::nav::query::ground::in_plan;
use crate::nav::{MeshPoint, NavMesh};

/// A way to a corner must be shorter than the last by this much to count, in metres.
const SHORTER: f64 = 1e-9;

/// The start, a corner of the walls, or the end of a link.
#[derive(Clone, Copy)]
struct Root {
    point: DVec2,
    height: f32,
    /// The length of the path to it.
    length: f64,
    /// Whether a shorter way to the same place has been found since.
    superseded: bool,
}

#[derive(Clone, Copy)]
struct View {
    root: u32,
    /// `None` when the root is in the node's polygon or on its outline, and sees all of it.
    cone: Option<Cone>,
}

#[derive(Clone, Default)]
pub(super) struct Shortest {
    roots: Vec<Root>,
    /// One for each of the frontier's nodes.
    views: Vec<View>,
    target: DVec2,
    /// The cost of a metre, which is the same everywhere.
    rate: f64,
}

impl Shortest {
    pub(super) fn start(
        &mut self,
        mesh: &NavMesh,
        frontier: &mut Frontier,
        [start, target]: [MeshPoint; 2],
        rate: f32,
    ) {
        (self.target, self.rate) = (plan(target.position), rate.into());
        self.roots.clear();
        self.views.clear();
        let root = self.add_root(start.position, 0.0);
        self.views.push(View { root, cone: None });
        let aim = frontier.guide.aims[0];
        let estimate = self.estimate(plan(start.position).distance(aim.point) + aim.rest);
        frontier.add(mesh, Step::start(start.polygon.into()), estimate);
    }

    #[inline]
    fn estimate(&self, length: f64) -> f32 {
        (length.max(0.0) * self.rate) as f32
    }

    /// Whether a shorter way is known to a node's root, or to all of the choke that it heads for.
    #[inline]
    pub(super) fn is_needless(&self, frontier: &Frontier, index: u32) -> bool {
        let node = &frontier.nodes[index as usize];
        self.roots[self.views[index as usize].root as usize].superseded
            || node.estimate > frontier.guide.aims[node.stage as usize].cutoff
    }

    pub(super) fn memory(&self) -> usize {
        size_of_val(&*self.roots) + size_of_val(&*self.views)
    }

    fn add_root(&mut self, position: Vec3, length: f64) -> u32 {
        self.roots.push(Root {
            point: plan(position),
            height: position.y,
            length,
            superseded: false,
        });
        self.roots.len() as u32 - 1
    }

    /// A root to take the place of `known`, if the way to it is shorter.
    #[inline]
    fn better_root(&mut self, known: Option<u32>, position: Vec3, length: f64) -> Option<u32> {
        if let Some(known) = known.map(|known| &mut self.roots[known as usize]) {
            // A length can be too great for `SHORTER` to change it, and a tie must still lose.
            if length >= known.length - SHORTER {
                return None;
            }
            known.superseded = true;
        }
        Some(self.add_root(position, length))
    }

    fn interval(&self, mesh: &NavMesh, frontier: &Frontier, index: usize) -> Option<Segment> {
        let portal = in_plan(frontier.side_into(mesh, &frontier.nodes[index])?);
        let View { root, cone } = self.views[index];
        Some(cone.map_or(portal, |cone| cone.interval(self.roots[root as usize].point, portal)))
    }

    pub(super) fn figure(&self, mesh: &NavMesh, frontier: &Frontier, index: usize) -> Figure {
        let root = &self.roots[self.views[index].root as usize];
        let polygon = mesh.at(frontier.nodes[index].polygon);
        let interval = self.interval(mesh, frontier, index);
        let interval =
            interval.map(|i| [i.start, i.end].map(|end| lift(end, polygon.height_at(end))));
        Figure {
            position: lift(root.point, root.height),
            interval,
            cost: (root.length * self.rate) as f32,
        }
    }

    /// How far a node's interval is from the target in plan.
    pub(super) fn distance_left(&self, mesh: &NavMesh, frontier: &Frontier, index: usize) -> f32 {
        let root = self.roots[self.views[index].root as usize].point;
        let interval =
            self.interval(mesh, frontier, index).unwrap_or(Segment { start: root, end: root });
        interval.distance_squared(self.target).sqrt() as f32
    }
}
