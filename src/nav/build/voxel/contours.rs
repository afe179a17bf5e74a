//! Traces a region's outlines by marching squares, with each vertex at the agent's radius from the
//! barrier that put it there. A straight wall gives a straight outline at any angle.

use glam::{DVec2, Vec3};

use super::erosion::Crossing;
use super::floors::FloorId;
use super::grid::{CellRect, Direction, Grid, node_of};
use super::lattice::Lattice;
use super::regions::{RegionId, Regions};

/// A corner is restored between walls whose normals have a dot product in this range. Below it the
/// tip is a long spike, and above it there is hardly a corner.
const SHARP_CORNERS: std::ops::Range<f64> = -0.5..0.95;
/// How far, in cells, a restored corner may lie from the two vertices that cut it off.
const CORNER_REACH: f64 = 1.5;

#[derive(Clone, Copy, Debug)]
pub(crate) struct ContourVertex {
    pub position: Vec3,
    /// Whether the edge to the next vertex leads to another region or tile, and is no wall.
    pub open: bool,
    /// Whether it is a corner that was restored, and so is outside the traced ground.
    pub(super) restored: bool,
}

/// A closed outline with the ground on its left.
pub(crate) type Contour = Vec<ContourVertex>;

pub(super) struct Tracer<'a, L> {
    pub lattice: &'a L,
    pub regions: &'a Regions,
    pub nodes: CellRect,
}

/// A side of a floor where the region ends.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Side {
    pub floor: FloorId,
    pub direction: Direction,
}

impl<L: Lattice> Tracer<'_, L> {
    /// `traced_by` notes, for each run, the last region that passed its west end.
    pub(super) fn trace(
        &self,
        region: RegionId,
        traced_by: &mut [Option<RegionId>],
    ) -> Vec<Contour> {
        let mut contours = Vec::new();
        // Every outline passes the west end of some run.
        for run in self.regions.runs_of(region) {
            let floor = self.regions.floors_of(run)[0];
            if traced_by[self.regions.run_of(floor)] == Some(region) {
                continue;
            }
            let start = Side { floor, direction: Direction::West };
            let next = |&side: &Side| Some(self.next_side(region, side)).filter(|&s| s != start);
            let sides: Vec<_> = std::iter::successors(Some(start), next).collect();
            for side in sides.iter().filter(|side| side.direction == Direction::West) {
                traced_by[self.regions.run_of(side.floor)] = Some(region);
            }
            contours.push(self.outline(region, &sides));
        }
        contours
    }

    fn grid(&self) -> &Grid {
        self.lattice.grid()
    }

    /// Whether the region ends at the node itself on that side, where other ground takes over.
    #[inline]
    fn is_cut(&self, region: RegionId, Side { floor, direction }: Side) -> bool {
        let run = || &self.regions.runs[self.regions.run_of(floor)];
        match direction {
            Direction::East => self.lattice.cell(floor).x == self.nodes.max.x,
            Direction::West => self.lattice.cell(floor).x == self.nodes.min.x,
            Direction::North => run().north != Some(region),
            Direction::South => run().south != Some(region),
        }
    }

    fn next_side(&self, region: RegionId, Side { floor, direction }: Side) -> Side {
        let step = |floor, direction| {
            let next = self.lattice.kept_link(floor, direction);
            next.filter(|_| !self.is_cut(region, Side { floor, direction }))
        };
        let Some(ahead) = step(floor, direction.left()) else {
            return Side { floor, direction: direction.left() };
        };
        match step(ahead, direction) {
            None => Side { floor: ahead, direction },
            Some(round) => Side { floor: round, direction: direction.right() },
        }
    }

    fn outline(&self, region: RegionId, sides: &[Side]) -> Contour {
        let crossing =
            |side: Side| (!self.is_cut(region, side)).then(|| self.lattice.crossing(side));
        let mut contour = Contour::new();
        let mut push = |floor, point: DVec2, open, restored| {
            let position =
                self.grid().in_world(point, self.lattice.sample_near(floor, point).height);
            contour.push(ContourVertex { position, open, restored });
        };
        let mut here = crossing(sides[0]);
        for (place, &side) in sides.iter().enumerate() {
            let next_side = sides[(place + 1) % sides.len()];
            let next = crossing(next_side);
            if let Some(here) = &here {
                push(side.floor, here.point, next.is_none(), false);
                if let Some(next) = &next {
                    if let Some(corner) = self.restored_corner(here, next) {
                        push(side.floor, corner, false, true);
                    } else if let Some(corner) = self.clearing_corner([side, next_side], here, next)
                    {
                        push(side.floor, corner, false, false);
                    }
                }
            } else if next.is_none() && next_side.direction != side.direction {
                push(side.floor, node_of(self.lattice.cell(side.floor)), true, false);
            }
            here = next;
        }
        contour
    }

    /// The corner of a room, which marching squares cuts off.
    fn restored_corner(&self, from: &Crossing, to: &Crossing) -> Option<DVec2> {
        let (from_normal, to_normal) = (from.normal?, to.normal?);
        let bend = from_normal.perp_dot(to_normal);
        if bend <= 0.0 || !SHARP_CORNERS.contains(&from_normal.dot(to_normal)) {
            return None;
        }
        let chord = to.point - from.point;
        let (ahead, behind) = (-chord.dot(to_normal) / bend, chord.dot(from_normal) / bend);
        let corner = from.point - from_normal.perp() * ahead;
        let gap = self.grid().least_gap(corner);
        let in_tile = corner.cmpgt(node_of(self.nodes.min) + gap).all()
            && corner.cmplt(node_of(self.nodes.max) - gap).all();
        let in_reach = |length: f64| (gap..CORNER_REACH).contains(&length);
        (in_tile && in_reach(ahead) && in_reach(behind)).then_some(corner)
    }

    /// A way round a barrier's corner, when the radius is so small that the chord would graze it.
    fn clearing_corner(
        &self,
        [side, next]: [Side; 2],
        from: &Crossing,
        to: &Crossing,
    ) -> Option<DVec2> {
        if self.grid().radius_cells >= 1.0 || !self.lattice.grazes([side, next], [from, to]) {
            return None;
        }
        let [outward, along] =
            [side.direction, side.direction.left()].map(|d| d.offset().as_dvec2());
        let (deeper, further) =
            ((to.point - from.point).dot(outward), (to.point - from.point).dot(along));
        if next.direction == side.direction.right() {
            return Some(from.point + along * further);
        }
        // Between parallel sides it is a step, which keeps to the shallower of the two.
        let short_of = along * (further - self.grid().least_gap(from.point));
        (next.direction == side.direction)
            .then(|| if deeper > 0.0 { from.point + short_of } else { to.point - short_of })
    }
}
