//! Where a piece that is being moved comes to rest: on the grid, or against a neighbour's edge.

use std::collections::HashSet;

use glam::Vec3;
use navscope::stitch::Piece;
use navscope::{Bounds, Level};

/// How far an edge pulls, in plan and in height, in metres.
const PULL: f32 = 0.6;
/// Edges that run side by side for less than this pass each other by, in metres.
const LEAST_OVERLAP: f32 = 0.5;
/// Edges face each other when they are within about half a degree of it.
const FACING: f32 = -0.99996;
/// Only so many of a level's longest edges pull, which keeps a drag quick on a large one.
const EDGES_THAT_PULL: usize = 256;

#[derive(Clone, Copy)]
pub struct Snapping {
    /// In metres; 0 for none.
    pub grid: f32,
    /// In degrees; 0 for none.
    pub angle: f32,
    pub to_edges: bool,
}

impl Default for Snapping {
    fn default() -> Self {
        Self { grid: 0.5, angle: 15.0, to_edges: true }
    }
}

impl Snapping {
    pub const NONE: Self = Self { grid: 0.0, angle: 0.0, to_edges: false };

    /// From above −180 to 180.
    pub fn yaw(self, yaw: f32) -> f32 {
        180.0 - (180.0 - to_multiple(yaw, self.angle)).rem_euclid(360.0)
    }

    /// Keeps the height. Edges win over the grid.
    pub fn in_plan(self, position: Vec3, edges: &Edges) -> Vec3 {
        let on_grid = position.map(|value| to_multiple(value, self.grid)).with_y(position.y);
        let contacts = self.contacts(position, edges);
        let Some(first) = contacts.iter().min_by(|a, b| a.gap.abs().total_cmp(&b.gap.abs())) else {
            return on_grid;
        };
        // Against one edge it can still slide: into a corner, or until two ends are flush.
        let (closing, along) = (first.outward * first.gap, Vec3::Y.cross(first.outward));
        let stops = contacts.iter().flat_map(|contact| match contact.outward.dot(along) {
            rate if rate.abs() > 0.3 => vec![(contact.gap - contact.outward.dot(closing)) / rate],
            _ if (contact.gap - first.gap).abs() > 1e-3 => Vec::new(),
            _ => match contact.to_ends.map(|offset| offset.dot(along)) {
                // Edges of nearly one length are meant to meet at their middles.
                [start, end] if (start - end).abs() < PULL => vec![start.midpoint(end)],
                ends => ends.to_vec(),
            },
        });
        let slide = least(stops).unwrap_or((on_grid - position).dot(along));
        position + closing + along * slide
    }

    /// Keeps the place in plan.
    pub fn in_height(self, position: Vec3, edges: &Edges) -> Vec3 {
        let rise = least(self.contacts(position, edges).iter().map(|contact| contact.rise));
        position.with_y(rise.map_or(to_multiple(position.y, self.grid), |rise| position.y + rise))
    }

    fn contacts(self, position: Vec3, edges: &Edges) -> Vec<Contact> {
        if self.to_edges { edges.contacts(position) } else { Vec::new() }
    }
}

fn to_multiple(value: f32, step: f32) -> f32 {
    if step > 0.0 { (value / step).round() * step } else { value }
}

/// The shortest of the moves that are within the pull.
fn least(moves: impl Iterator<Item = f32>) -> Option<f32> {
    moves.filter(|length| length.abs() <= PULL).min_by(|a, b| a.abs().total_cmp(&b.abs()))
}

/// The rim of a floor. Seen from above, the floor is on its left.
type Edge = [Vec3; 2];

/// An edge of the moving piece that faces another's from near by.
struct Contact {
    outward: Vec3,
    /// Along `outward`; below 0 where the floors overlap.
    gap: f32,
    rise: f32,
    /// From each of its ends to the other edge's.
    to_ends: [Vec3; 2],
}

impl Contact {
    fn between([a, b]: Edge, [c, d]: Edge) -> Option<Self> {
        let [along, other] = [b - a, d - c].map(|run| run.with_y(0.0).normalize_or_zero());
        let (outward, to_ends) = (along.cross(Vec3::Y), [d - a, c - b]);
        let between = to_ends[0].midpoint(to_ends[1]);
        let (gap, rise) = (between.dot(outward), between.y);
        let overlap = (c - a).dot(along).min((b - a).dot(along)) - (d - a).dot(along).max(0.0);
        let is_near = gap.abs() <= PULL && rise.abs() <= PULL && overlap >= LEAST_OVERLAP;
        (along.dot(other) <= FACING && is_near).then_some(Self { outward, gap, rise, to_ends })
    }
}

/// The edges that matter to one drag.
pub struct Edges {
    /// Of the moving piece, from its position.
    own: Vec<Edge>,
    others: Vec<Edge>,
}

impl Edges {
    pub fn around(pieces: &[Piece], moving: usize) -> Self {
        let mut known: Vec<(&Piece, Vec<Edge>)> = Vec::new();
        let (mut own, mut others) = (Vec::new(), Vec::new());
        for (index, piece) in pieces.iter().enumerate() {
            let world_from_piece = piece.world_from_piece();
            // What were the floors of a tilted piece are floors no more.
            if world_from_piece.transform_vector3(Vec3::Y).y < 0.999 {
                continue;
            }
            let found = known.iter().position(|(other, _)| other.has_shape_of(piece));
            let place = found.unwrap_or_else(|| {
                known.push((piece, rims(&piece.kept_level())));
                known.len() - 1
            });
            let rims = known[place].1.iter();
            if index == moving {
                own.extend(rims.map(|rim| rim.map(|end| world_from_piece.transform_vector3(end))));
            } else {
                others
                    .extend(rims.map(|rim| rim.map(|end| world_from_piece.transform_point3(end))));
            }
        }
        Self { own, others }
    }

    fn contacts(&self, position: Vec3) -> Vec<Contact> {
        let own: Vec<_> = self.own.iter().map(|edge| edge.map(|end| end + position)).collect();
        let Some(Bounds { min, max }) = Bounds::of_points(own.iter().flatten().copied()) else {
            return Vec::new();
        };
        let reach = Bounds { min: min - PULL, max: max + PULL };
        let near = |[a, b]: &&Edge| reach.meets(Bounds { min: a.min(*b), max: a.max(*b) });
        let facing =
            |&other: &Edge| own.iter().filter_map(move |&own| Contact::between(own, other));
        self.others.iter().filter(near).flat_map(facing).collect()
    }
}

/// The edges of faces that look up, where no such face carries on.
fn rims(level: &Level) -> Vec<Edge> {
    let faces = (0..level.triangles().len()).map(|triangle| level.corners(triangle));
    let floors = faces.filter(|&[a, b, c]| (b - a).cross(c - a).normalize_or_zero().y > 0.7);
    let mut edges: Vec<Edge> = floors.flat_map(|[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
    let length = |[a, b]: &Edge| a.distance(*b);
    edges.retain(|edge| length(edge) >= LEAST_OVERLAP);
    // Adding zero turns a negative zero into a plain one.
    let key = |edge: Edge| edge.map(|end| (end + 0.0).to_array().map(f32::to_bits));
    let all: HashSet<_> = edges.iter().copied().map(key).collect();
    edges.retain(|&[a, b]| !all.contains(&key([b, a])));
    edges.sort_by(|a, b| length(b).total_cmp(&length(a)));
    edges.truncate(EDGES_THAT_PULL);
    edges
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use glam::Quat;

    use super::*;

    /// Floors 4.2 m square, of which the last is the one that moves.
    fn floors(yaw: f32, positions: &[Vec3]) -> Edges {
        let corners = [[0.0, 0.0], [0.0, 4.2], [4.2, 4.2], [4.2, 0.0]];
        let vertices = corners.map(|[x, z]| Vec3::new(x, 0.0, z)).to_vec();
        let level = Arc::new(Level::new(vertices, vec![[0, 1, 2], [0, 2, 3]]).unwrap());
        let floor = |&position| {
            let mut piece = Piece::new(Arc::clone(&level));
            (piece.position, piece.yaw) = (position, yaw);
            piece
        };
        let pieces: Vec<_> = positions.iter().chain([&Vec3::ZERO]).map(floor).collect();
        Edges::around(&pieces, positions.len())
    }

    #[track_caller]
    fn assert_near(found: Vec3, expected: Vec3) {
        assert!(found.abs_diff_eq(expected, 1e-4), "{found} is not {expected}");
    }

    #[test]
    fn a_turned_floor_closes_a_gap_or_an_overlap_and_lines_up_its_corners() {
        for yaw in [0.0f32, 30.0, 200.0] {
            let (turn, edges) =
                (Quat::from_rotation_y(yaw.to_radians()), floors(yaw, &[Vec3::ZERO]));
            for near in [Vec3::new(4.6, 0.0, 0.3), Vec3::new(3.9, 0.0, -0.2)] {
                assert_near(Snapping::default().in_plan(turn * near, &edges), turn * Vec3::X * 4.2);
            }
        }
    }

    #[test]
    fn along_an_edge_the_grid_holds_until_a_corner_is_near() {
        let edges = floors(0.0, &[Vec3::ZERO, Vec3::new(5.0, 0.0, 7.3)]);
        let snapped = |x, y, z| Snapping::default().in_plan(Vec3::new(x, y, z), &edges);
        assert_near(snapped(4.4, 0.0, 1.6), Vec3::new(4.2, 0.0, 1.5));
        assert_near(snapped(4.3, 0.0, 2.8), Vec3::new(4.2, 0.0, 3.1));
        // Another storey pulls at nothing.
        assert_near(snapped(4.4, 3.0, 1.6), Vec3::new(4.5, 3.0, 1.5));
    }

    #[test]
    fn a_raised_floor_comes_level_with_its_neighbour() {
        let edges = floors(0.0, &[Vec3::Y * 1.3]);
        let height = |y| Snapping::default().in_height(Vec3::new(4.2, y, 0.0), &edges).y;
        assert!((height(1.0) - 1.3).abs() < 1e-5 && height(2.4) == 2.5);
    }
}
