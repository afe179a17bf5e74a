//! Thins a region's outlines (Douglas and Peucker, 1973) without changing what they join: wherever
//! two thinned edges would meet, vertices are put back.

use glam::DVec2;

use super::contours::{Contour, ContourVertex};
use super::grid::Grid;
use crate::nav::geom::Segment;
use crate::nav::geom::plan::{plan, ring_edges, turn};

/// How much ground an edge may give up, in cells.
const MOST_LOSS: f64 = 0.4;
/// How far an edge may cut into the agent's radius, in cells and as a share of that radius.
const MOST_GAIN: f64 = 0.2;
const MOST_GAIN_OF_RADIUS: f64 = 0.1;

/// In metres.
#[derive(Clone, Copy)]
pub(super) struct Tolerance {
    loss: f64,
    gain: f64,
}

impl Tolerance {
    /// Drops only vertices on a straight line.
    pub(super) const NONE: Self = Self { loss: 1e-9, gain: 1e-9 };

    pub(super) fn of(grid: &Grid) -> Self {
        let gain_cells = (grid.radius_cells * MOST_GAIN_OF_RADIUS).clamp(0.02, MOST_GAIN);
        Self { loss: MOST_LOSS * grid.cell_size, gain: gain_cells * grid.cell_size }
    }
}

/// `None` if the outlines meet each other even with every vertex in place.
pub(super) fn simplify(contours: &[Contour], tolerance: Tolerance) -> Option<Vec<Contour>> {
    let mut rings: Vec<_> = contours.iter().map(|contour| Ring::new(contour, tolerance)).collect();
    loop {
        let faults = find_faults(&rings);
        if faults.is_empty() {
            return Some(rings.iter().map(Ring::contour).collect());
        }
        let mut mended = false;
        for (ring, from, to) in faults {
            mended |= rings[ring].split(from, to);
        }
        if !mended {
            return None;
        }
    }
}

/// An outline, and which of its vertices are kept. Places may count on past the end.
struct Ring<'a> {
    vertices: &'a [ContourVertex],
    points: Vec<DVec2>,
    kept: Vec<bool>,
    tolerance: Tolerance,
}

impl<'a> Ring<'a> {
    fn new(vertices: &'a [ContourVertex], tolerance: Tolerance) -> Self {
        let count = vertices.len();
        let points: Vec<_> = vertices.iter().map(|vertex| plan(vertex.position)).collect();
        // The ends of an open edge are shared with the ground beyond it.
        let fixed: Vec<_> = (0..count)
            .map(|i| vertices[i].open || vertices[(i + count - 1) % count].open)
            .collect();
        let mut ring = Self { vertices, points, kept: fixed.clone(), tolerance };
        if !fixed.contains(&true) {
            let reach = |&place: &usize| ring.points[place].dot(DVec2::new(0.8, 0.6));
            let order = |a: &usize, b: &usize| reach(a).total_cmp(&reach(b));
            for extreme in
                [(0..count).min_by(order), (0..count).max_by(order)].into_iter().flatten()
            {
                ring.kept[extreme] = true;
            }
        }

        let mut waiting: Vec<_> = ring.chords().collect();
        while let Some((from, to)) = waiting.pop() {
            if let Some((worst, _)) = ring.worst_between(from, to).filter(|worst| worst.1 > 1.0) {
                ring.kept[worst % count] = true;
                waiting.extend([(from, worst), (worst, to)]);
            }
        }
        ring.drop_needless(&fixed);
        ring
    }

    /// A split can fall in the middle of a straight wall that is parallel to the chord.
    fn drop_needless(&mut self, fixed: &[bool]) {
        let chords: Vec<_> = self.chords().collect();
        let (mut from, mut left) = (chords.first().map_or(0, |chord| chord.0), chords.len());
        for &(middle, to) in chords.iter().skip(1) {
            let fits = || self.worst_between(from, to).is_none_or(|worst| worst.1 <= 1.0);
            if left > 3 && !fixed[middle] && fits() {
                self.kept[middle] = false;
                left -= 1;
            } else {
                from = middle;
            }
        }
    }

    #[inline]
    fn point(&self, place: usize) -> DVec2 {
        self.points[if place < self.points.len() { place } else { place - self.points.len() }]
    }

    fn chords(&self) -> impl Iterator<Item = (usize, usize)> {
        let mut kept =
            self.kept.iter().enumerate().filter_map(|(place, &kept)| kept.then_some(place));
        let first = kept.next();
        let mut from = first.unwrap_or(0);
        let ends = kept.chain(first.map(|first| first + self.kept.len()));
        ends.map(move |to| (std::mem::replace(&mut from, to), to))
    }

    /// The vertex furthest from a chord, and how badly the chord fits: above 1 is too far.
    fn worst_between(&self, from: usize, to: usize) -> Option<(usize, f64)> {
        let (start, along) = (self.point(from), self.point(to) - self.point(from));
        let length = along.length();
        let direction = if length > 0.0 { along / length } else { DVec2::X };
        // On the left, where the chord gains ground, and on the right: the place and squared distance.
        let mut furthest = [(from, -1.0); 2];
        for place in from + 1..to {
            let offset = self.point(place) - start;
            let (ahead, aside) = (direction.dot(offset), direction.perp_dot(offset));
            let past = if ahead < 0.0 {
                ahead
            } else if ahead > length {
                ahead - length
            } else {
                0.0
            };
            let (side, distance_squared) =
                (&mut furthest[usize::from(aside <= 0.0)], aside * aside + past * past);
            if distance_squared > side.1 {
                *side = (place, distance_squared);
            }
        }
        let [gain, loss] = furthest;
        let misfits = [gain.1 / self.tolerance.gain.powi(2), loss.1 / self.tolerance.loss.powi(2)];
        // The furthest of those out of bounds is the likeliest to be a true corner.
        let side = usize::from((misfits[1] > 1.0, loss.1) > (misfits[0] > 1.0, gain.1));
        (from + 1 < to).then_some((furthest[side].0, misfits[side]))
    }

    /// Puts back one vertex under a chord, if there is any.
    fn split(&mut self, from: usize, to: usize) -> bool {
        let count = self.points.len();
        self.worst_between(from, to).map(|(worst, _)| self.kept[worst % count] = true).is_some()
    }

    fn is_inside_out(&self) -> bool {
        let origin = self.points[0];
        let before: f64 = ring_edges(&self.points).map(|(a, b)| turn(origin, a, b)).sum();
        let after: f64 =
            self.chords().map(|(a, b)| turn(origin, self.point(a), self.point(b))).sum();
        before * after <= 0.0
    }

    fn contour(&self) -> Contour {
        self.chords().map(|(from, _)| self.vertices[from]).collect()
    }
}

/// The chords that touch another or belong to a ring turned inside out, with their rings.
fn find_faults(rings: &[Ring]) -> Vec<(usize, usize, usize)> {
    let mut faults = Vec::new();
    let mut chords = Vec::new();
    for (index, ring) in rings.iter().enumerate() {
        if ring.is_inside_out() {
            faults.extend(ring.chords().map(|(from, to)| (index, from, to)));
        }
        chords.extend(ring.chords().map(|(from, to)| {
            (Segment { start: ring.point(from), end: ring.point(to) }, (index, from, to))
        }));
    }
    let west = |line: &Segment| line.start.x.min(line.end.x);
    chords.sort_by(|a, b| west(&a.0).total_cmp(&west(&b.0)));

    let follows = |a: (usize, usize, usize), b: (usize, usize, usize)| {
        a.0 == b.0 && a.2 % rings[a.0].points.len() == b.1
    };
    let doubles_back = |a: Segment, b: Segment| {
        turn(a.start, a.end, b.end) == 0.0 && (a.end - a.start).dot(b.end - b.start) <= 0.0
    };
    for (place, &(line, chord)) in chords.iter().enumerate() {
        let east = line.start.x.max(line.end.x);
        for &(other_line, other) in chords[place + 1..].iter().take_while(|c| west(&c.0) <= east) {
            let clash = if follows(chord, other) {
                doubles_back(line, other_line)
            } else if follows(other, chord) {
                doubles_back(other_line, line)
            } else {
                line.meets(other_line)
            };
            if clash {
                faults.extend([chord, other]);
            }
        }
    }
    faults
}
