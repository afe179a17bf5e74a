//! A bounding volume hierarchy over numbered boxes: a level's triangles, a tile's polygons or a
//! mesh's tiles. Each node has four children (Dammertz, Hanika and Keller, 2008).

mod node;

use std::ops::Range;

use glam::{Vec3, Vec4};

use self::node::{Content, LANES, Node};
use super::Bounds;
use crate::nav::collections::set_bits;

/// Searches recurse as deep as the logarithm of the number of items, or half the bits of a key.
#[derive(Clone, Debug, Default)]
pub(crate) struct Bvh {
    /// The root comes first.
    nodes: Vec<Node>,
    bounds: Option<Bounds>,
}

/// Things that a tree is being made of.
trait Stock {
    /// Where to cut a stretch in two; `None` if it makes one item.
    fn cut(&mut self, stretch: Range<usize>) -> Option<usize>;
    fn item(&mut self, stretch: Range<usize>) -> (u32, Bounds);
}

impl Stock for Vec<(u32, Bounds)> {
    fn cut(&mut self, stretch: Range<usize>) -> Option<usize> {
        let items = &mut self[stretch.clone()];
        if items.len() <= LANES {
            return (items.len() > 1).then(|| stretch.start + items.len() / 2);
        }
        let bounds = items.iter().fold(Bounds::EMPTY, |all, item| all.union(item.1));
        let axis = bounds.size().max_position();
        let along = |item: &(u32, Bounds)| item.1.min[axis] + item.1.max[axis];
        // Cutting between fours leaves the lowest nodes full.
        let half = items.len().div_ceil(LANES) / 2 * LANES;
        items.select_nth_unstable_by(half, |a, b| along(a).total_cmp(&along(b)));
        Some(stretch.start + half)
    }

    fn item(&mut self, stretch: Range<usize>) -> (u32, Bounds) {
        self[stretch.start]
    }
}

struct Curve<'a, F> {
    keys: &'a [u32],
    most: usize,
    item: F,
}

impl<F: FnMut(Range<usize>) -> (u32, Bounds)> Stock for Curve<'_, F> {
    fn cut(&mut self, Range { start, end }: Range<usize>) -> Option<usize> {
        let keys = &self.keys[start..end];
        (keys.len() > self.most).then(|| match (keys[0] ^ keys[keys.len() - 1]).checked_ilog2() {
            Some(bit) => start + keys.partition_point(|key| (key >> bit) & 1 == 0),
            None => start.midpoint(end),
        })
    }

    fn item(&mut self, stretch: Range<usize>) -> (u32, Bounds) {
        (self.item)(stretch)
    }
}

impl Bvh {
    /// Items are numbered below 2³¹.
    pub(crate) fn new(items: impl IntoIterator<Item = (u32, Bounds)>) -> Self {
        let mut items: Vec<_> = items.into_iter().collect();
        let count = items.len();
        Self::of(&mut items, count, count.div_ceil(3))
    }

    /// For things in order of their `keys` on a Z-order curve, whose bits tell where to split.
    /// `item` makes one of each run of up to `most` things.
    pub(crate) fn along_curve(
        keys: &[u32],
        most: usize,
        item: impl FnMut(Range<usize>) -> (u32, Bounds),
    ) -> Self {
        Self::of(&mut Curve { keys, most, item }, keys.len(), keys.len() / most)
    }

    fn of(stock: &mut impl Stock, count: usize, likely_nodes: usize) -> Self {
        let mut bvh = Self { nodes: Vec::with_capacity(likely_nodes), bounds: None };
        if count > 0 {
            let cut = stock.cut(0..count);
            bvh.bounds = Some(bvh.add_node(stock, 0..count, cut).1);
            bvh.nodes.shrink_to_fit();
        }
        bvh
    }

    /// Cuts each half of a stretch again, and gives each part a lane.
    fn add_node(
        &mut self,
        stock: &mut impl Stock,
        Range { start, end }: Range<usize>,
        cut: Option<usize>,
    ) -> (Content, Bounds) {
        let (index, middle) = (self.nodes.len(), cut.unwrap_or(end));
        self.nodes.push(Node::EMPTY);
        let (first, third) = (stock.cut(start..middle), stock.cut(middle..end));
        let ends = [start, first.unwrap_or(middle), middle, third.unwrap_or(end), end];
        for lane in (0..LANES).filter(|&lane| ends[lane] < ends[lane + 1]) {
            let part = ends[lane]..ends[lane + 1];
            let (content, bounds) = match stock.cut(part.clone()) {
                None => {
                    let (item, bounds) = stock.item(part);
                    (Content::Item(item), bounds)
                }
                cut => self.add_node(stock, part, cut),
            };
            self.nodes[index].set(lane, content, bounds);
        }
        (Content::Node(index as u32), self.nodes[index].whole())
    }

    /// Gives a new box to each item whose old one meets `area`, and keeps the tree. It suits boxes
    /// that have changed little.
    pub(crate) fn refit(&mut self, area: Bounds, bounds_of: impl Fn(u32) -> Bounds) {
        self.bounds = self.bounds.map(|_| self.refit_node(0, area, &bounds_of));
    }

    fn refit_node(
        &mut self,
        index: usize,
        area: Bounds,
        bounds_of: &impl Fn(u32) -> Bounds,
    ) -> Bounds {
        for lane in lanes_of(self.nodes[index].meeting(area)) {
            let Some(content) = self.nodes[index].content(lane) else { continue };
            let bounds = match content {
                Content::Item(item) => bounds_of(item),
                Content::Node(child) => self.refit_node(child as usize, area, bounds_of),
            };
            self.nodes[index].set(lane, content, bounds);
        }
        self.nodes[index].whole()
    }

    pub(crate) fn bounds(&self) -> Option<Bounds> {
        self.bounds
    }

    /// Visits each item whose box meets `area`.
    pub(crate) fn for_each_meeting(&self, area: Bounds, mut visit: impl FnMut(u32)) {
        self.walk(0, &|node: &Node| node.meeting(area), &mut visit);
    }

    /// Whether `holds` for some item whose box meets `area`. It stops at the first.
    pub(crate) fn any_meeting(&self, area: Bounds, mut holds: impl FnMut(u32) -> bool) -> bool {
        let cost = |bounds: Bounds| if bounds.meets(area) { 0.0 } else { f32::INFINITY };
        // No box costs less than 0, so that ends the search.
        self.minimise(1.0, cost, |item, best| if holds(item) { 0.0 } else { best }) == 0.0
    }

    /// Visits each item, but for those inside a box that `is_wanted` turns down.
    pub(crate) fn for_each_where(
        &self,
        is_wanted: impl Fn(Bounds) -> bool,
        mut visit: impl FnMut(u32),
    ) {
        let wanted = |node: &Node| glam::BVec4::from(node.judge(false, &is_wanted)).bitmask();
        self.walk(0, &wanted, &mut visit);
    }

    fn walk(&self, index: u32, wanted: &impl Fn(&Node) -> u32, visit: &mut impl FnMut(u32)) {
        let Some(node) = self.nodes.get(index as usize) else { return };
        for lane in lanes_of(wanted(node)) {
            match node.content(lane) {
                Some(Content::Item(item)) => visit(item),
                Some(Content::Node(child)) => self.walk(child, wanted, visit),
                None => {}
            }
        }
    }

    /// Branch and bound, cheapest boxes first. `least_cost` is a floor for anything inside a box.
    /// `visit` gets an item and the best cost so far, and returns the new best.
    pub(crate) fn minimise(
        &self,
        best: f32,
        least_cost: impl Fn(Bounds) -> f32,
        mut visit: impl FnMut(u32, f32) -> f32,
    ) -> f32 {
        let costs = |node: &Node| Vec4::from(node.judge(f32::INFINITY, &least_cost));
        self.descend(0, best, &costs, &mut visit)
    }

    /// [`Self::minimise`] for the squared distance from a point.
    #[inline]
    pub(crate) fn nearest(
        &self,
        point: Vec3,
        best: f32,
        mut visit: impl FnMut(u32, f32) -> f32,
    ) -> f32 {
        let costs = |node: &Node| {
            let [x, y, z] = node.offsets_to(point);
            x * x + y * y + z * z
        };
        self.descend(0, best, &costs, &mut visit)
    }

    fn descend(
        &self,
        index: u32,
        mut best: f32,
        costs_of: &impl Fn(&Node) -> Vec4,
        visit: &mut impl FnMut(u32, f32) -> f32,
    ) -> f32 {
        let Some(node) = self.nodes.get(index as usize) else { return best };
        let mut costs = costs_of(node);
        loop {
            let hopeful = costs.cmplt(Vec4::splat(best));
            if !hopeful.any() {
                return best;
            }
            costs = Vec4::select(hopeful, costs, Vec4::INFINITY);
            let lane = costs.cmpeq(Vec4::splat(costs.min_element())).bitmask().trailing_zeros();
            costs += STRUCK_OUT[lane as usize % LANES];
            best = match node.content(lane as usize % LANES) {
                Some(Content::Item(item)) => visit(item, best),
                Some(Content::Node(child)) => self.descend(child, best, costs_of, visit),
                None => best,
            };
        }
    }
}

/// Added to four costs, each of these takes one lane out of the running.
const STRUCK_OUT: [Vec4; LANES] = [
    Vec4::new(f32::INFINITY, 0.0, 0.0, 0.0),
    Vec4::new(0.0, f32::INFINITY, 0.0, 0.0),
    Vec4::new(0.0, 0.0, f32::INFINITY, 0.0),
    Vec4::new(0.0, 0.0, 0.0, f32::INFINITY),
];

#[inline]
fn lanes_of(bits: u32) -> impl Iterator<Item = usize> {
    set_bits(bits).map(|lane| lane % LANES)
}

#[cfg(test)]
mod tests;
