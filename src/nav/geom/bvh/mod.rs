//! A bounding volume hierarchy over numbered boxes: a level's triangles, a tile's polygons or a
//! mesh's tiles. Each node has four children (Dammertz, Hanika and Keller, 2008).

mod node;

use glam::{Vec3, Vec4};

use self::node::{Content, LANES, Node};
use super::Bounds;
use crate::nav::collections::set_bits;

/// Searches recurse as deep as the logarithm of the number of items.
#[derive(Clone, Debug, Default)]
pub(crate) struct Bvh {
    /// The root comes first.
    nodes: Vec<Node>,
    bounds: Option<Bounds>,
}

/// Twice the middle of an item's box, as integers that sort as the coordinates do, and then the
/// item's place in the list. Sorting these is quicker than sorting the boxes.
type Key = [i32; 4];

fn key_of(place: u32, bounds: Bounds) -> Key {
    let bits = (bounds.min + bounds.max).to_array().map(|at| at.to_bits() as i32);
    let [x, y, z] = bits.map(flip_negative);
    [x, y, z, place as i32]
}

/// Turns the bits of an `f32` into a number that sorts as it does, and back.
#[inline]
fn flip_negative(bits: i32) -> i32 {
    bits ^ ((bits >> 31) & i32::MAX)
}

/// How many of some items go before the cut. Cutting between fours leaves the lowest nodes full, and
/// so up to four items are not cut.
fn first_part(count: usize) -> usize {
    if count <= LANES { count } else { count.div_ceil(LANES) / 2 * LANES }
}

fn node_count(items: usize) -> usize {
    if items <= LANES {
        return usize::from(items > 0);
    }
    let halves = |count| [first_part(count), count - first_part(count)];
    let parts = halves(items).into_iter().flat_map(halves);
    1 + parts.filter(|&part| part > 1).map(node_count).sum::<usize>()
}

/// Puts some items in order enough to be cut in two, and tells where.
fn cut(keys: &mut [Key]) -> usize {
    let half = first_part(keys.len());
    if keys.len() <= LANES {
        return half;
    }
    let middle = |key: &Key| {
        Vec4::from_array(key.map(|bits| f32::from_bits(flip_negative(bits) as u32))).with_w(0.0)
    };
    let (min, max) = (keys.iter().map(middle))
        .fold((Vec4::INFINITY, Vec4::NEG_INFINITY), |all, at| (all.0.min(at), all.1.max(at)));
    match (max - min).truncate().max_position() {
        0 => _ = keys.select_nth_unstable_by_key(half, |key| key[0]),
        1 => _ = keys.select_nth_unstable_by_key(half, |key| key[1]),
        _ => _ = keys.select_nth_unstable_by_key(half, |key| key[2]),
    }
    half
}

impl Bvh {
    /// Items are numbered below 2³¹.
    pub(crate) fn new(items: impl IntoIterator<Item = (u32, Bounds)>) -> Self {
        let items: Vec<_> = items.into_iter().collect();
        Self::of(0..items.len() as u32, |place| items[place as usize])
    }

    /// [`Self::new`] with no list of the boxes. `item_at` is asked twice for each of `places`.
    pub(crate) fn of(
        places: impl Iterator<Item = u32> + Clone,
        item_at: impl Fn(u32) -> (u32, Bounds),
    ) -> Self {
        let mut keys = Vec::with_capacity(places.clone().count());
        keys.extend(places.map(|place| key_of(place, item_at(place).1)));
        let mut bvh = Self { nodes: Vec::with_capacity(node_count(keys.len())), bounds: None };
        if !keys.is_empty() {
            bvh.bounds = Some(bvh.add_node(&mut keys, &item_at).1);
        }
        bvh
    }

    /// Cuts some items in two and each half again, and gives each part a lane.
    fn add_node(
        &mut self,
        keys: &mut [Key],
        item_at: &dyn Fn(u32) -> (u32, Bounds),
    ) -> (Content, Bounds) {
        fn halves(keys: &mut [Key]) -> [&mut [Key]; 2] {
            let middle = cut(keys);
            keys.split_at_mut(middle).into()
        }
        let index = self.nodes.len();
        self.nodes.push(Node::EMPTY);
        let item = |&[.., place]: &Key| {
            let (item, bounds) = item_at(place as u32);
            (Content::Item(item), bounds)
        };
        if keys.len() <= LANES {
            for (lane, (content, bounds)) in keys.iter().map(item).enumerate() {
                self.nodes[index].set(lane, content, bounds);
            }
        } else {
            let [[a, b], [c, d]] = halves(keys).map(halves);
            for (lane, part) in [a, b, c, d].into_iter().enumerate() {
                let (content, bounds) = match part {
                    [] => continue,
                    [key] => item(key),
                    _ => self.add_node(part, item_at),
                };
                self.nodes[index].set(lane, content, bounds);
            }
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
    #[inline]
    pub(crate) fn for_each_meeting(&self, area: Bounds, mut visit: impl FnMut(u32)) {
        self.any_meeting(area, |item| {
            visit(item);
            false
        });
    }

    /// Whether `holds` for some item whose box meets `area`. It stops at the first.
    #[inline]
    pub(crate) fn any_meeting(&self, area: Bounds, mut holds: impl FnMut(u32) -> bool) -> bool {
        // Each level leaves at most three nodes waiting, and quarters the items.
        let (mut waiting, mut count) = ([0_u32; 64], usize::from(!self.nodes.is_empty()));
        while count > 0 {
            count -= 1;
            let node = &self.nodes[waiting[count] as usize];
            for lane in set_bits(node.meeting(area)) {
                match node.content(lane) {
                    Some(Content::Item(item)) if holds(item) => return true,
                    Some(Content::Node(child)) => (waiting[count], count) = (child, count + 1),
                    _ => {}
                }
            }
        }
        false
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
