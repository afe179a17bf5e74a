//! Merges the triangles of a surface into convex polygons, keeping track of which went where.

use glam::{DVec2, Vec3};

use crate::nav::collections::{DisjointSets, group_by_key};
use crate::nav::geom::plan::{plan, turn};

/// Edge 3t + i runs from corner i of triangle t to its next corner.
pub(super) type EdgeIndex = u32;

/// A convex polygon.
pub(super) struct Merged {
    /// Counter-clockwise.
    pub outline: Vec<EdgeIndex>,
    pub triangles: Vec<u32>,
}

/// Where an edge starts and ends.
pub(super) fn edge_ends(triangles: &[[Vec3; 3]], edge: EdgeIndex) -> [Vec3; 2] {
    let (corners, first) = (triangles[edge as usize / 3], edge as usize % 3);
    [corners[first], corners[(first + 1) % 3]]
}

/// Takes out every edge that has a twin and that convexity does not need.
///
/// `agree` has the last word on each merger. It is given the lowest triangle of each polygon, the
/// lower first.
pub(super) fn merge_convex(
    triangles: &[[Vec3; 3]],
    twins: &[Option<EdgeIndex>],
    mut agree: impl FnMut(usize, usize) -> bool,
) -> Vec<Merged> {
    let mut rings = Rings::new(triangles, twins);
    let mut polygons = DisjointSets::new(triangles.len());
    let mut waiting = longest_first(triangles, twins);
    loop {
        let count = waiting.len();
        for &edge in &waiting {
            let Some(seam) = rings.removable_seam(edge) else { continue };
            let [a, b] = seam.map(|run| polygons.find(run.first / 3));
            if agree(a.min(b) as usize, a.max(b) as usize) {
                polygons.join(a, b);
                rings.remove(seam);
            }
        }
        waiting.retain(|&edge| rings.live[edge as usize]);
        if waiting.len() == count {
            break;
        }
    }

    let (labels, count) = polygons.into_labels();
    let (members, starts) = group_by_key(count, || labels.iter().map(|&l| l as usize).zip(0_u32..));
    let polygon = |range: &[u32]| {
        let triangles = members[range[0] as usize..range[1] as usize].to_vec();
        let mut edges = triangles.iter().flat_map(|triangle| 3 * triangle..3 * triangle + 3);
        let first = edges.find(|&edge| rings.live[edge as usize]);
        let after = |&edge: &u32| Some(rings.next[edge as usize]).filter(|&e| Some(e) != first);
        Merged { outline: std::iter::successors(first, after).collect(), triangles }
    };
    starts.windows(2).map(polygon).collect()
}

/// This order leaves the short edges across narrow places. Equal edges go by direction, so that a
/// grid becomes strips, which merge in their turn, and not a pinwheel.
fn longest_first(triangles: &[[Vec3; 3]], twins: &[Option<EdgeIndex>]) -> Vec<EdgeIndex> {
    let inner = (0..).zip(twins).filter(|(_, twin)| twin.is_some());
    let mut edges: Vec<_> = inner
        .map(|(edge, _)| {
            let [start, end] = edge_ends(triangles, edge).map(plan);
            (start.distance_squared(end), (end.x - start.x).abs(), edge)
        })
        .collect();
    edges.sort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.total_cmp(&b.1)));
    edges.into_iter().map(|(.., edge)| edge).collect()
}

/// Edges that follow each other round a polygon.
#[derive(Clone, Copy)]
struct Run {
    first: EdgeIndex,
    last: EdgeIndex,
}

/// The polygons' outlines, as linked lists of edges.
struct Rings<'a> {
    starts: &'a [Vec3],
    twins: &'a [Option<EdgeIndex>],
    next: Vec<EdgeIndex>,
    previous: Vec<EdgeIndex>,
    live: Vec<bool>,
}

impl<'a> Rings<'a> {
    fn new(triangles: &'a [[Vec3; 3]], twins: &'a [Option<EdgeIndex>]) -> Self {
        let ahead = |by| (0..twins.len() as u32).map(|e| e - e % 3 + (e + by) % 3).collect();
        let (starts, live) = (triangles.as_flattened(), vec![true; twins.len()]);
        Self { starts, twins, next: ahead(1), previous: ahead(2), live }
    }

    fn start(&self, edge: EdgeIndex) -> DVec2 {
        plan(self.starts[edge as usize])
    }

    /// Both sides of all that two polygons share, if it begins at `edge` and their union is convex.
    fn removable_seam(&self, edge: EdgeIndex) -> Option<[Run; 2]> {
        let twin = self.twins[edge as usize].filter(|_| self.live[edge as usize])?;
        let (next, previous) = (|e| self.next[e as usize], |e| self.previous[e as usize]);
        let are_twins = |a: EdgeIndex, b| self.twins[a as usize] == Some(b);
        if are_twins(previous(edge), next(twin)) {
            return None;
        }
        let (mut here, mut there) =
            (Run { first: edge, last: edge }, Run { first: twin, last: twin });
        while are_twins(next(here.last), previous(there.first)) {
            (here.last, there.first) = (next(here.last), previous(there.first));
        }
        let stays_convex = |from: Run, to: Run| {
            let after = next(to.last);
            let [a, b, c] = [previous(from.first), after, next(after)].map(|e| self.start(e));
            let bend = (b - a).perp_dot(c - b);
            bend > 0.0 && turn(a, b, c) > 0.0 || bend == 0.0 && (b - a).dot(c - b) > 0.0
        };
        (stays_convex(here, there) && stays_convex(there, here)).then_some([here, there])
    }

    fn remove(&mut self, [here, there]: [Run; 2]) {
        for (from, to) in [(here, there), (there, here)] {
            let (before, after) = (self.previous[from.first as usize], self.next[to.last as usize]);
            (self.next[before as usize], self.previous[after as usize]) = (after, before);
            let mut edge = from.first;
            while edge != from.last {
                self.live[edge as usize] = false;
                edge = self.next[edge as usize];
            }
            self.live[edge as usize] = false;
        }
    }
}
