//! Follows a straight line from polygon to polygon.
//!
//! Every decision is the sign of a [`turn`] of the mesh's own corners and the line's two ends, so
//! no tolerance is needed. A line that crosses the middle of a side has one way on. One that meets
//! a corner is let into every polygon that portals join to that corner, and goes on in whichever
//! holds it. So it can graze a corner or run along a wall, but not slip between corners that touch.

use glam::DVec2;
use rustc_hash::FxHashSet;

use super::ground::{Ground, in_plan};
use super::walls::Wall;
use crate::nav::geom::Segment;
use crate::nav::geom::plan::turn;
use crate::nav::mesh::PolyRef;
use crate::nav::{Filter, NavMesh, PolyId, Polygon, QueryError};

#[derive(Clone, Copy)]
struct Step {
    polygon: PolyRef,
    /// The step before it. The first is its own.
    parent: usize,
}

/// Where the line meets a wall.
#[derive(Clone, Copy)]
pub(super) struct Contact {
    pub wall: Wall,
    pub point: DVec2,
    pub step: usize,
}

#[derive(Clone, Default)]
pub(super) struct Trace {
    steps: Vec<Step>,
    /// The polygons met at a corner. Only there can the walk turn back on itself.
    at_corners: FxHashSet<PolyRef>,
    /// The walls at the furthest point so far: one, or those that meet at a corner.
    contacts: Vec<Contact>,
    /// How far along the line they are, times its length.
    furthest: f64,
}

impl Trace {
    /// The step in which a line that starts in `first` ends, or `None` if walls stop it.
    pub(super) fn follow<F: Filter + ?Sized>(
        &mut self,
        ground: &Ground<F>,
        first: Polygon,
        line: Segment,
    ) -> Option<usize> {
        self.steps.clear();
        self.at_corners.clear();
        self.contacts.clear();
        self.furthest = f64::NEG_INFINITY;
        self.steps.push(Step { polygon: first.reference(), parent: 0 });
        let mut step = 0;
        while step < self.steps.len() {
            if self.holds_end(ground, step, line) {
                return Some(step);
            }
            step += 1;
        }
        None
    }

    /// Whether the line ends in a step's polygon. If not, the ways on from it have been noted.
    fn holds_end<F: Filter + ?Sized>(
        &mut self,
        ground: &Ground<F>,
        step: usize,
        line: Segment,
    ) -> bool {
        let polygon = ground.mesh.at(self.steps[step].polygon);
        let leftward = |point| turn(line.start, line.end, point);
        let mut meets_corner = false;
        let mut crosses_side = false;
        for side in polygon.side_records() {
            let edge = in_plan(side);
            let (start, end) = (leftward(edge.start), leftward(edge.end));
            meets_corner |= start == 0.0;
            if start < 0.0 && end > 0.0 {
                if turn(edge.start, edge.end, line.end) >= 0.0 {
                    return true;
                }
                crosses_side = true;
                if let Some(next) = ground.beyond(side) {
                    self.steps.push(Step { polygon: next.reference(), parent: step });
                } else {
                    let point = edge.at(start / (start - end));
                    self.touch(line, Contact { wall: Wall::new(polygon, side), point, step });
                }
            }
        }
        if !crosses_side && polygon.contains(line.end) {
            return true;
        }
        if meets_corner {
            self.pass_corners(ground, step, line);
        }
        false
    }

    #[cold]
    fn pass_corners<F: Filter + ?Sized>(&mut self, ground: &Ground<F>, step: usize, line: Segment) {
        let polygon = ground.mesh.at(self.steps[step].polygon);
        self.at_corners.insert(polygon.reference());
        for side in polygon.side_records() {
            let edge = in_plan(side);
            for point in [edge.start, edge.end] {
                if turn(line.start, line.end, point) != 0.0 || progress(line, point) < 0.0 {
                    continue;
                }
                match ground.beyond(side).map(Polygon::reference) {
                    None => {
                        self.touch(line, Contact { wall: Wall::new(polygon, side), point, step })
                    }
                    Some(next) if self.at_corners.insert(next) => {
                        self.steps.push(Step { polygon: next, parent: step });
                    }
                    Some(_) => {}
                }
            }
        }
    }

    fn touch(&mut self, line: Segment, contact: Contact) {
        let progress = progress(line, contact.point);
        if progress > self.furthest {
            self.furthest = progress;
            self.contacts.clear();
        }
        if progress == self.furthest {
            self.contacts.push(contact);
        }
    }

    /// Of the walls that stopped the line, the one with the highest score.
    pub(super) fn best_contact(
        &self,
        score: impl Fn(&Contact) -> f64,
    ) -> Result<Contact, QueryError> {
        // There is none only if rounding took a very long line past the polygon that it starts in.
        let fault = QueryError::BadArgument { name: "target", allowed: "a point nearer the mesh" };
        self.contacts.iter().copied().max_by(|a, b| score(a).total_cmp(&score(b))).ok_or(fault)
    }

    pub(super) fn polygon<'a>(&self, mesh: &'a NavMesh, step: usize) -> Polygon<'a> {
        mesh.at(self.steps[step].polygon)
    }

    /// Adds the polygons after the first that lead to a step, in order.
    pub(super) fn add_polygons(&self, mesh: &NavMesh, mut step: usize, list: &mut Vec<PolyId>) {
        let before = list.len();
        while step > 0 {
            list.push(self.polygon(mesh, step).id());
            step = self.steps[step].parent;
        }
        list[before..].reverse();
    }
}

#[inline]
fn progress(line: Segment, point: DVec2) -> f64 {
    (point - line.start).dot(line.end - line.start)
}
