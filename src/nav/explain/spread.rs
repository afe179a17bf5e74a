//! Spreads from one island to the others by the ways whose worst faults are least.
//!
//! It is Dijkstra's search with the worst fault as the cost (Pollack, 1960), over a lattice of points
//! on the ground that has no mesh. Mesh is crossed for nothing: reaching an island puts its whole
//! border in the queue.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::{DVec2, DVec3, IVec2, IVec3, Vec3Swizzles};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::fault::{Fault, Severity, worse};
use super::ground::Ground;
use super::leap::{Brink, Leap, brink};
use super::legs::{Leg, legs_to};
use super::place::{height_slack, mesh_near};
use super::points::{Cost, Point, PointKind};
use super::section::Section;
use super::stride::{Stand, barred, stride};
use crate::nav::geom::plan::plan_with_height;
use crate::nav::{IslandId, MeshPoint, NavMesh};

/// Keeps the lattice's points and lines off the edges of a tidy level.
const LATTICE_OFFSET: DVec2 = DVec2::new(0.213_719_483, 0.429_137_465);
/// A slit narrower than this share of the spacing is a flaw in a wall, and no way through.
const LEAST_OPENING: f64 = 0.25;
/// How far a leap looks at each try, in metres.
const LEAP_REACHES: [f64; 5] = [0.5, 1.5, 4.0, 8.0, 16.0];
/// Leaps in one direction set out this many spacings apart.
const LEAP_SPACINGS: f64 = 3.0;
/// Two heights in one column that are closer than this are one floor, in metres.
const SAME_FLOOR: f64 = 0.02;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Task {
    Visit(usize),
    Leap { brink: usize, attempt: usize },
}

pub(super) struct Search<'a> {
    ground: &'a Ground<'a>,
    mesh: &'a NavMesh,
    spacing: f64,
    ends: [DVec3; 2],
    is_backward: bool,
    /// By island.
    borders: &'a [Vec<[DVec3; 2]>],
    /// By island, the point at which it was entered.
    entered: Vec<Option<usize>>,
    points: Vec<Point>,
    columns: FxHashMap<IVec2, SmallVec<[usize; 2]>>,
    brinks: Vec<(usize, Brink)>,
    /// By place and heading, the cost of the last brink there.
    take_offs: FxHashMap<(IVec3, IVec2), Cost>,
    landings: FxHashMap<IVec3, Cost>,
    queue: BinaryHeap<Reverse<(Cost, Task)>>,
    /// How often it has cut the level, which is most of its work.
    pub sections: usize,
}

impl<'a> Search<'a> {
    /// From the first of `ends`, with `paid` spent already.
    pub(super) fn new(
        ground: &'a Ground<'a>,
        mesh: &'a NavMesh,
        borders: &'a [Vec<[DVec3; 2]>],
        (ends, is_backward): ([MeshPoint; 2], bool),
        paid: Cost,
        spacing: f64,
    ) -> Self {
        let (points, columns, brinks, take_offs, landings, queue) = Default::default();
        let mut search = Self {
            ground,
            mesh,
            spacing,
            ends: ends.map(|end| plan_with_height(end.position)),
            is_backward,
            entered: vec![None; borders.len()],
            borders,
            points,
            columns,
            brinks,
            take_offs,
            landings,
            queue,
            sections: 0,
        };
        let island = mesh.at(ends[0].polygon.into()).island();
        search.add(None, Stand::new(search.ends[0]), PointKind::Island(island), paid, None);
        search
    }

    pub(super) fn point_count(&self) -> usize {
        self.points.len()
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.queue.is_empty()
    }

    pub(super) fn has_entered(&self, island: IslandId) -> bool {
        self.entered[island.0 as usize].is_some()
    }

    /// Does the cheapest task, and gives the island that it came to, if any.
    pub(super) fn advance(&mut self) -> Option<IslandId> {
        match self.queue.pop()?.0.1 {
            Task::Leap { brink, attempt } => self.leap(brink, attempt),
            Task::Visit(point) => {
                self.visit(point);
                if let PointKind::Island(island) = self.points[point].kind {
                    return Some(island);
                }
            }
        }
        None
    }

    /// From an island that it has entered back to its own.
    pub(super) fn legs_from(&self, island: IslandId) -> Vec<Leg> {
        let legs = |last| legs_to(&self.points, last, self.ground, self.spacing);
        self.entered[island.0 as usize].map(legs).unwrap_or_default()
    }

    fn add(
        &mut self,
        parent: Option<usize>,
        stand: Stand,
        kind: PointKind,
        cost: Cost,
        fault: Option<Fault>,
    ) {
        self.queue.push(Reverse((cost, Task::Visit(self.points.len()))));
        self.points.push(Point { stand, kind, cost, parent, fault: fault.map(Box::new) });
    }

    fn visit(&mut self, point: usize) {
        let Point { stand, kind, .. } = self.points[point];
        let in_lattice = stand.at.xy() / self.spacing - LATTICE_OFFSET;
        match kind {
            PointKind::Bettered => {}
            PointKind::Island(island) => self.enter(point, island),
            PointKind::Border(outward) => {
                self.step(point, (in_lattice + outward).round().as_ivec2())
            }
            PointKind::Landing => {
                self.look_for_mesh(point);
                for corner in [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE] {
                    self.step(point, in_lattice.floor().as_ivec2() + corner);
                }
            }
            PointKind::Lattice(column) => {
                self.look_for_mesh(point);
                for offset in [(1, 0), (0, 1), (1, 1), (1, -1)].map(IVec2::from) {
                    self.step(point, column + offset);
                    self.step(point, column - offset);
                }
            }
        }
    }

    fn enter(&mut self, point: usize, island: IslandId) {
        if self.has_entered(island) {
            return;
        }
        self.entered[island.0 as usize] = Some(point);
        let (mesh, cost) = (self.mesh, self.points[point].cost);
        let island_of = |end: MeshPoint| mesh.at(end.polygon.into()).island();
        for hop in mesh.hops() {
            let (from, to) = if self.is_backward { (hop.to, hop.from) } else { (hop.from, hop.to) };
            if island_of(from) == island {
                let stand = Stand::new(plan_with_height(to.position));
                self.add(Some(point), stand, PointKind::Island(island_of(to)), cost, None);
            }
        }
        for &[start, end] in &self.borders[island.0 as usize] {
            let outward = -(end - start).xy().perp().normalize_or_zero();
            let count = (start.xy().distance(end.xy()) / self.spacing).ceil();
            for step in 0..count as u32 {
                // A hair inside, for a mesh that runs to the very edge of the ground.
                let at =
                    start.lerp(end, (f64::from(step) + 0.47) / count) - outward.extend(0.0) * 0.01;
                // Of faults that are equal, the one nearest to the straight way is named.
                let detour = at.distance(self.ends[0]) + at.distance(self.ends[1]);
                let cost = cost.plus(0.2 * (detour - self.ends[0].distance(self.ends[1])), None);
                self.add(Some(point), Stand::new(at), PointKind::Border(outward), cost, None);
            }
        }
    }

    fn look_for_mesh(&mut self, point: usize) {
        let Point { stand, cost, .. } = self.points[point];
        // No wall is within half the radius of the mesh.
        let reach = self.spacing.min(self.ground.rules.radius / 2.0);
        if let Some((polygon, at)) = mesh_near(self.mesh, stand.at, reach)
            && !self.has_entered(polygon.island())
        {
            let fault = self.ground.narrowest([stand.at, at.with_z(stand.at.z)], 0.0);
            let cost = cost.plus(0.0, fault.as_ref());
            self.add(Some(point), Stand::new(at), PointKind::Island(polygon.island()), cost, fault);
        }
    }

    fn step(&mut self, point: usize, column: IVec2) {
        let Point { stand, cost, kind, .. } = self.points[point];
        let (ground, target) = (self.ground, (column.as_dvec2() + LATTICE_OFFSET) * self.spacing);
        let is_reached = |&other: &usize| {
            let other = &self.points[other];
            other.cost.matches(cost) && (other.stand.at.z - stand.at.z).abs() <= self.spacing
        };
        if self.columns.get(&column).is_some_and(|points| points.iter().any(is_reached))
            || mesh_near(self.mesh, target.extend(stand.at.z), 0.0)
                .is_some_and(|(polygon, _)| self.has_entered(polygon.island()))
        {
            return;
        }
        let is_on_mesh = matches!(kind, PointKind::Border(_));
        let slack = if is_on_mesh { height_slack(self.mesh) } else { SAME_FLOOR };
        self.sections += 1;
        let section = Section::new(ground, stand.at.xy(), target);
        let heading = (section.direction * 1.3).round().as_ivec2();
        let place = (stand.at / (LEAP_SPACINGS * self.spacing)).floor().as_ivec3();
        if self.take_offs.get(&(place, heading)).is_none_or(|known| !known.matches(cost))
            && let Some(brink) = brink(ground, &section, stand.at.z, slack)
        {
            self.take_offs.insert((place, heading), cost);
            self.queue.push(Reverse((cost, Task::Leap { brink: self.brinks.len(), attempt: 0 })));
            self.brinks.push((point, brink));
        }
        for walker in stride(ground, &section, stand, slack) {
            let way = [stand.at, walker.stand.at];
            let throat = walker.is_on_foot.then(|| ground.narrowest(way, 0.0)).flatten();
            if throat.is_some_and(|throat| throat.measured < LEAST_OPENING * self.spacing) {
                continue;
            }
            let fault = worse(worse(walker.fault, throat), barred(ground, way, walker.fault));
            let cost = cost.plus(section.length, fault.as_ref());
            let known = self.columns.entry(column).or_default();
            let is_same =
                |&other: &usize| (self.points[other].stand.at.z - way[1].z).abs() < SAME_FLOOR;
            match known.iter().position(is_same) {
                Some(place) if self.points[known[place]].cost <= cost => continue,
                Some(place) => self.points[known.swap_remove(place)].kind = PointKind::Bettered,
                None => {}
            }
            known.push(self.points.len());
            self.add(Some(point), walker.stand, PointKind::Lattice(column), cost, fault);
        }
    }

    fn leap(&mut self, brink: usize, attempt: usize) {
        let (point, edge) = self.brinks[brink];
        let (cost, reach) = (self.points[point].cost, LEAP_REACHES[attempt]);
        match edge.leap(self.ground, reach) {
            Leap::Lands(at, fault) => {
                let cost = cost.plus(fault.measured, Some(&fault));
                // A landing has brinks of its own, so leaps would go to and fro for ever.
                let place = (at / self.spacing).round().as_ivec3();
                if self.landings.get(&place).is_none_or(|&known| cost < known) {
                    self.landings.insert(place, cost);
                    self.add(Some(point), Stand::new(at), PointKind::Landing, cost, Some(fault));
                }
            }
            Leap::FallsShort if attempt + 1 < LEAP_REACHES.len() => {
                let cost = cost.at_least(Severity::of_change(reach));
                self.queue.push(Reverse((cost, Task::Leap { brink, attempt: attempt + 1 })));
            }
            Leap::FallsShort | Leap::Blocked => {}
        }
    }
}
