//! Pulls a path taut through a row of portals: the funnel of Lee and Preparata (1984), in the
//! restarting form that Mikko Mononen describes.

use glam::{DVec2, Vec3};
use smallvec::SmallVec;

use crate::nav::geom::Segment;
use crate::nav::geom::plan::{plan, turn};
use crate::nav::mesh::SideRecord;

/// A portal's ends as seen by someone going through it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Gate {
    pub left: Vec3,
    pub right: Vec3,
}

impl Gate {
    /// On leaving a polygon by one of its sides.
    pub(crate) fn through(side: &SideRecord) -> Self {
        Self { left: side.end, right: side.start }
    }

    /// One of no width.
    #[inline]
    pub(crate) fn at(point: Vec3) -> Self {
        Self { left: point, right: point }
    }

    #[inline]
    pub(crate) fn in_plan(self) -> Segment {
        Segment { start: plan(self.right), end: plan(self.left) }
    }
}

/// How far along a leg, from 0 to 1, it passes a gate.
pub(crate) fn share_at_gate(leg: Segment, gate: Gate) -> f64 {
    let (a, b) = (plan(gate.right), plan(gate.left));
    let (before, after) = (turn(a, b, leg.start), turn(a, b, leg.end));
    if before == after {
        leg.nearest_share(a).min(leg.nearest_share(b))
    } else {
        (before / (before - after)).clamp(0.0, 1.0)
    }
}

/// One side of the funnel.
#[derive(Clone, Copy)]
struct End {
    position: Vec3,
    /// From the apex.
    ray: DVec2,
    /// The number of gates passed on getting there.
    passed: usize,
}

/// The first point where a line from `start` through the gates must turn, with the number of gates
/// passed. The last gate is the goal, of no width. Gates are read only until the turn is certain.
#[inline]
pub(crate) fn next_corner(start: Vec3, gates: impl Iterator<Item = Gate>) -> Option<(Vec3, usize)> {
    let apex = plan(start);
    let mut left = End { position: start, ray: DVec2::ZERO, passed: 0 };
    let mut right = left;
    for (passed, gate) in (1..).zip(gates) {
        let end = |position: Vec3| End { position, ray: plan(position) - apex, passed };
        let (new_left, new_right) = (end(gate.left), end(gate.right));
        if left.ray.perp_dot(right.ray) == 0.0
            && let Some(near) = doubling_back([left, right], [new_left.ray, new_right.ray])
        {
            return Some((near.position, near.passed));
        }
        // An end that would narrow the funnel past its other end turns the path there.
        if left.ray.perp_dot(new_left.ray) <= 0.0 {
            if right.ray.perp_dot(new_left.ray) < 0.0 {
                return Some((right.position, right.passed));
            }
            left = new_left;
        }
        if right.ray.perp_dot(new_right.ray) >= 0.0 {
            if left.ray.perp_dot(new_right.ray) > 0.0 {
                return Some((left.position, left.passed));
            }
            right = new_right;
        }
    }
    None
}

/// A gate in line with the apex leaves a funnel of no width, and no cross product can tell a next
/// end that lies back along that line from one ahead. The path then turns at the gate's near end.
#[inline]
fn doubling_back([left, right]: [End; 2], next: [DVec2; 2]) -> Option<End> {
    let near = if left.ray.length_squared() < right.ray.length_squared() { left } else { right };
    let is_back =
        |ray: DVec2| near.ray.perp_dot(ray) == 0.0 && near.ray.dot(ray) < near.ray.length_squared();
    (left.ray.dot(right.ray) > 0.0 && next.into_iter().any(is_back)).then_some(near)
}

/// Turning points, each with the number of gates passed.
pub(super) type Corners = SmallVec<[(Vec3, usize); 32]>;

/// The corners from `start` to `goal`, both included.
#[inline]
pub(super) fn pull_taut(start: Vec3, gates: &[Gate], goal: Vec3) -> Corners {
    let mut corners = Corners::new();
    let mut next = Some((start, 0));
    while let Some((corner, passed)) = next {
        corners.push((corner, passed));
        let ahead = gates[passed..].iter().copied().chain([Gate::at(goal)]);
        next = next_corner(corner, ahead).map(|(turn, more)| (turn, passed + more));
    }
    corners.push((goal, gates.len()));
    corners
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(x: f32, north: f32) -> Vec3 {
        Vec3::new(x, 0.0, -north)
    }

    /// Gates on lines of equal x, crossed eastward: x, and the south and north ends.
    fn corners(start: Vec3, gates: &[(f32, f32, f32)], goal: Vec3) -> Vec<Vec3> {
        let gate = |&(x, south, north)| Gate { left: at(x, north), right: at(x, south) };
        let gates: Vec<_> = gates.iter().map(gate).collect();
        pull_taut(start, &gates, goal).into_iter().map(|corner| corner.0).collect()
    }

    #[test]
    fn a_path_turns_at_the_ends_that_are_in_its_way() {
        let path = corners(at(0.0, 0.0), &[(1.0, 1.0, 2.0), (2.0, -2.0, -1.0)], at(3.0, 0.0));
        assert_eq!(path, [at(0.0, 0.0), at(1.0, 1.0), at(2.0, -1.0), at(3.0, 0.0)]);
    }

    #[test]
    fn ends_that_a_path_only_touches_are_no_corners() {
        let path = corners(at(0.0, 0.0), &[(1.0, 0.0, 2.0), (2.0, -2.0, 0.0)], at(3.0, 0.0));
        assert_eq!(path, [at(0.0, 0.0), at(3.0, 0.0)]);
    }

    #[test]
    fn a_start_and_a_goal_on_their_gates_add_no_corners() {
        let path = corners(at(1.0, 0.0), &[(1.0, -1.0, 1.0), (2.0, -1.0, 1.0)], at(2.0, 1.0));
        assert_eq!(path, [at(1.0, 0.0), at(2.0, 1.0)]);
    }

    /// As from one flight of a stair to the next one down, where they lie side by side.
    #[test]
    fn a_path_that_doubles_back_along_a_gates_line_first_goes_to_that_gate() {
        let (start, near, goal) = (at(0.0, 0.0), at(0.0, 3.0), at(-1.0, -2.0));
        let westward = Gate { left: near, right: at(0.0, 4.0) };
        for north in [-1.0, 0.0, 1.0] {
            let southward = Gate { left: at(0.0, north), right: at(-2.0, north) };
            let path = pull_taut(start, &[westward, southward], goal);
            assert_eq!(path[..], [(start, 0), (near, 1), (goal, 2)], "{north}");
        }
    }

    #[test]
    fn a_start_in_line_with_a_gate_turns_at_its_near_end() {
        for north in [-3.0, 3.0] {
            let path = corners(at(1.0, north), &[(1.0, -1.0, 1.0)], at(2.0, 0.0));
            assert_eq!(path, [at(1.0, north), at(1.0, north / 3.0), at(2.0, 0.0)]);
        }
    }
}
