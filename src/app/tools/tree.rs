//! A search's nodes as a tree: drawing them, and finding the one under the pointer.

use std::iter::successors;

use glam::{Vec3, Vec3Swizzles};
use navscope::{NavMesh, NodeState, Path, QueryError, SearchNode};
use rustc_hash::FxHashSet;

use super::Tick;
use crate::app::picture::{Pins, Sketch, Tag};

/// Each node's parent is an index into the same list.
#[derive(Default)]
pub struct Tree {
    pub nodes: Vec<SearchNode>,
}

/// g + h.
pub fn estimate(node: &SearchNode) -> f32 {
    node.cost + node.heuristic
}

/// A path's line alone, laid on the surface.
pub fn sketch_path(
    sketch: &mut Sketch,
    mesh: &NavMesh,
    path: &Path,
    tag: Tag,
) -> Result<(), QueryError> {
    let points = path.follow_surface(mesh)?.points;
    sketch.lines.extend(points.windows(2).map(|leg| ([leg[0], leg[1]], tag)));
    Ok(())
}

/// An exact node's interval, or an A* node as an interval with no length.
fn span(node: &SearchNode) -> [Vec3; 2] {
    node.interval.unwrap_or([node.position; 2])
}

fn nearest_on([start, end]: [Vec3; 2], point: Vec3) -> Vec3 {
    let along = end - start;
    start + along * ((point - start).dot(along) / along.length_squared().max(1e-12)).clamp(0.0, 1.0)
}

/// Where, in plan, the line from `root` through `toward` meets an interval.
fn crossing([start, end]: [Vec3; 2], root: Vec3, toward: Vec3) -> Vec3 {
    let aside = |point: Vec3| (toward - root).xz().perp_dot((point - root).xz());
    let share = aside(start) / (aside(start) - aside(end));
    if share.is_finite() && root.xz() != toward.xz() {
        start.lerp(end, share.clamp(0.0, 1.0))
    } else {
        nearest_on([start, end], toward)
    }
}

impl Tree {
    fn parent(&self, node: &SearchNode) -> Option<&SearchNode> {
        self.nodes.get(node.parent?)
    }

    fn ancestors<'a>(&'a self, node: &SearchNode) -> impl Iterator<Item = &'a SearchNode> {
        successors(self.parent(node), |node| self.parent(node))
    }

    /// The intervals through which `root` sees `node`, going back toward it. They give heights to
    /// what is drawn from the root, which would otherwise cut through hills.
    fn windows(&self, node: &SearchNode, root: Vec3) -> impl Iterator<Item = [Vec3; 2]> {
        let same_root = self.ancestors(node).take_while(move |older| older.position == root);
        same_root.filter_map(|older| older.interval)
    }

    /// None is lit from the foot of a pin, where the pointer rests after placing it.
    pub fn hovered(&self, tick: Tick, pins: &Pins) -> Option<usize> {
        let spot = tick.hovered?.position;
        if pins.feet.iter().any(|foot| foot.distance(spot) <= tick.reach) {
            return None;
        }
        let distances = self.nodes.iter().map(|node| nearest_on(span(node), spot).distance(spot));
        let near = distances.enumerate().filter(|&(_, distance)| distance <= tick.reach);
        near.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index)
    }

    /// Shades the polygons that closed nodes lead into.
    pub fn sketch_explored(&self, sketch: &mut Sketch, mesh: &NavMesh) {
        let mut seen = FxHashSet::default();
        let closed = self.nodes.iter().filter(|node| node.state != NodeState::Open);
        let ids = closed.map(|node| node.polygon).filter(|&id| seen.insert(id));
        for polygon in ids.filter_map(|id| mesh.polygon(id)) {
            sketch.triangles.extend(polygon.triangles().map(|corners| (corners, Tag::Explored)));
        }
    }

    /// The node's point, and the line to its parent's. Exact nodes that share their parent's root
    /// add nothing.
    pub fn sketch_branch(&self, sketch: &mut Sketch, node: &SearchNode, tag: Tag) {
        let root = self.parent(node).map(|parent| parent.position);
        if root == Some(node.position) && node.interval.is_some() {
            return;
        }
        sketch.points.push((node.position, tag));
        let Some(root) = root else { return };
        let between = self.windows(node, root).map(|window| crossing(window, root, node.position));
        let mut from = node.position;
        for to in between.chain([root]) {
            sketch.lines.push(([from, to], tag));
            from = to;
        }
    }

    /// What an exact node's root sees of its interval, with or without the lines of its sides.
    pub fn sketch_cone(&self, sketch: &mut Sketch, node: &SearchNode, tag: Tag, sides: bool) {
        let (Some(interval), root) = (node.interval, node.position) else { return };
        let narrowed = |window| interval.map(|end| crossing(window, root, end));
        let mut far = interval;
        for near in self.windows(node, root).map(narrowed).chain([[root; 2]]) {
            sketch.triangles.push(([near[0], far[0], far[1]], tag));
            sketch.triangles.push(([near[0], far[1], near[1]], tag));
            if sides {
                sketch.lines.extend([([near[0], far[0]], tag), ([near[1], far[1]], tag)]);
            }
            far = near;
        }
    }

    /// A node in full, with the way back from it to the start.
    pub fn sketch_lineage(&self, sketch: &mut Sketch, node: &SearchNode, tag: Tag) {
        let first_point = sketch.points.len();
        for node in [node].into_iter().chain(self.ancestors(node)) {
            self.sketch_branch(sketch, node, tag);
        }
        // Only the node's own point, or its root, is marked.
        sketch.points.truncate(first_point + 1);
        self.sketch_cone(sketch, node, tag, true);
        sketch.lines.extend(node.interval.map(|interval| (interval, tag)));
    }

    /// The node under the pointer, with its figures.
    pub fn sketch_lit(&self, sketch: &mut Sketch, index: usize) {
        let Some(node) = self.nodes.get(index) else { return };
        self.sketch_lineage(sketch, node, Tag::LitNode);
        let (g, h, f) = (node.cost, node.heuristic, estimate(node));
        let label = format!("Node {index} · g {g:.2} + h {h:.2} = f {f:.2}");
        let [start, end] = span(node);
        sketch.labels.push((start.midpoint(end) + Vec3::Y * 0.5, label, Tag::LitNode));
    }
}
