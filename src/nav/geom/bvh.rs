//! A bounding volume hierarchy over numbered boxes: a level's triangles, a tile's polygons or a
//! mesh's tiles.

use std::ops::Range;

use super::Bounds;

#[derive(Clone, Copy, Debug)]
struct Node {
    bounds: Bounds,
    content: Content,
}

#[derive(Clone, Copy, Debug)]
enum Content {
    Item(u32),
    /// The first child follows its parent in the list.
    Children {
        second: u32,
    },
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Bvh {
    nodes: Vec<Node>,
}

impl Bvh {
    pub(crate) fn new(items: impl IntoIterator<Item = (u32, Bounds)>) -> Self {
        let mut items: Vec<_> = items.into_iter().collect();
        let mut bvh = Self { nodes: Vec::with_capacity(items.len() * 2) };
        if !items.is_empty() {
            bvh.add_subtree(&mut items);
        }
        bvh
    }

    fn add_subtree(&mut self, items: &mut [(u32, Bounds)]) {
        if let [(item, bounds)] = *items {
            self.nodes.push(Node { bounds, content: Content::Item(item) });
            return;
        }
        let bounds = items.iter().fold(Bounds::EMPTY, |all, item| all.union(item.1));
        let axis = bounds.size().max_position();
        let along = |item: &(u32, Bounds)| item.1.min[axis] + item.1.max[axis];
        let half = items.len() / 2;
        items.select_nth_unstable_by(half, |a, b| along(a).total_cmp(&along(b)));

        let parent = self.nodes.len();
        self.nodes.push(Node { bounds, content: Content::Children { second: 0 } });
        self.add_subtree(&mut items[..half]);
        self.nodes[parent].content = Content::Children { second: self.nodes.len() as u32 };
        self.add_subtree(&mut items[half..]);
    }

    /// For things in order of their `keys` on a Z-order curve, whose bits tell where to split.
    /// `item` makes one of each run of up to `most` things.
    pub(crate) fn along_curve(
        keys: &[u32],
        most: usize,
        mut item: impl FnMut(Range<usize>) -> (u32, Bounds),
    ) -> Self {
        let mut bvh = Self { nodes: Vec::with_capacity(keys.len() * 4 / most) };
        if !keys.is_empty() {
            bvh.add_stretch(keys, 0..keys.len(), most, &mut item);
        }
        bvh
    }

    fn add_stretch(
        &mut self,
        keys: &[u32],
        Range { start, end }: Range<usize>,
        most: usize,
        item: &mut impl FnMut(Range<usize>) -> (u32, Bounds),
    ) -> Bounds {
        if end - start <= most {
            let (item, bounds) = item(start..end);
            self.nodes.push(Node { bounds, content: Content::Item(item) });
            return bounds;
        }
        let middle = match (keys[start] ^ keys[end - 1]).checked_ilog2() {
            Some(bit) => start + keys[start..end].partition_point(|key| (key >> bit) & 1 == 0),
            None => start.midpoint(end),
        };
        let parent = self.nodes.len();
        self.nodes.push(Node { bounds: Bounds::EMPTY, content: Content::Children { second: 0 } });
        let first = self.add_stretch(keys, start..middle, most, item);
        let content = Content::Children { second: self.nodes.len() as u32 };
        let bounds = first.union(self.add_stretch(keys, middle..end, most, item));
        self.nodes[parent] = Node { bounds, content };
        bounds
    }

    /// Gives a new box to each item whose old one meets `area`, and keeps the tree. It suits boxes
    /// that have changed little.
    pub(crate) fn refit(&mut self, area: Bounds, bounds_of: impl Fn(u32) -> Bounds) {
        if !self.nodes.is_empty() {
            self.refit_subtree(0, area, &bounds_of);
        }
    }

    fn refit_subtree(
        &mut self,
        index: usize,
        area: Bounds,
        bounds_of: &impl Fn(u32) -> Bounds,
    ) -> Bounds {
        if self.nodes[index].bounds.meets(area) {
            self.nodes[index].bounds = match self.nodes[index].content {
                Content::Item(item) => bounds_of(item),
                Content::Children { second } => self
                    .refit_subtree(index + 1, area, bounds_of)
                    .union(self.refit_subtree(second as usize, area, bounds_of)),
            };
        }
        self.nodes[index].bounds
    }

    pub(crate) fn bounds(&self) -> Option<Bounds> {
        self.nodes.first().map(|root| root.bounds)
    }

    /// Visits each item whose box meets `area`.
    pub(crate) fn for_each_meeting(&self, area: Bounds, visit: impl FnMut(u32)) {
        self.for_each_where(|bounds| bounds.meets(area), visit);
    }

    /// Visits each item, but for those inside a box that `is_wanted` turns down.
    pub(crate) fn for_each_where(
        &self,
        is_wanted: impl Fn(Bounds) -> bool,
        mut visit: impl FnMut(u32),
    ) {
        // Each level uses up a bit of a key or halves the items, and both have 32 bits.
        let (mut waiting, mut count, mut index) = ([0; 2 * u32::BITS as usize], 0, 0);
        while let Some(node) = self.nodes.get(index) {
            match is_wanted(node.bounds).then_some(node.content) {
                Some(Content::Children { second }) => {
                    waiting[count] = second;
                    (count, index) = (count + 1, index + 1);
                    continue;
                }
                Some(Content::Item(item)) => visit(item),
                None => {}
            }
            let Some(last) = count.checked_sub(1) else { return };
            (count, index) = (last, waiting[last] as usize);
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
        match self.nodes.first() {
            Some(root) if least_cost(root.bounds) < best => {
                self.descend(0, best, &least_cost, &mut visit)
            }
            _ => best,
        }
    }

    /// The recursion is as deep as the logarithm of the number of items.
    fn descend(
        &self,
        mut index: usize,
        mut best: f32,
        least_cost: &impl Fn(Bounds) -> f32,
        visit: &mut impl FnMut(u32, f32) -> f32,
    ) -> f32 {
        loop {
            let second = match self.nodes[index].content {
                Content::Item(item) => return visit(item, best),
                Content::Children { second } => second as usize,
            };
            let a = (index + 1, least_cost(self.nodes[index + 1].bounds));
            let b = (second, least_cost(self.nodes[second].bounds));
            let (near, far) = if a.1 <= b.1 { (a, b) } else { (b, a) };
            if far.1 < best {
                best = self.descend(near.0, best, least_cost, visit);
                index = far.0;
                if far.1 >= best {
                    return best;
                }
            } else if near.1 < best {
                index = near.0;
            } else {
                return best;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use glam::Vec3;

    use super::*;

    #[test]
    fn a_tree_along_a_curve_holds_each_thing_once_however_the_keys_bunch() {
        let lopsided = (0..32).map(|bit| u32::MAX << bit).rev();
        let keys: Vec<_> = [0; 70].into_iter().chain(lopsided).chain([u32::MAX; 9]).collect();
        let at = |place: usize| Vec3::X * place as f32;
        for most in [1, 4, 200] {
            let mut runs = Vec::new();
            let bvh = Bvh::along_curve(&keys, most, |run| {
                runs.push(run.clone());
                (runs.len() as u32 - 1, Bounds::enclosing(run.map(at)))
            });
            for place in 0..keys.len() {
                let mut found = Vec::new();
                let spot = Bounds::enclosing([at(place)]);
                bvh.for_each_meeting(spot, |run| found.push(&runs[run as usize]));
                assert!(matches!(found[..], [run] if run.contains(&place) && run.len() <= most));
            }
        }
    }

    #[test]
    fn searches_agree_with_brute_force_on_touching_and_repeated_boxes() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut point = |range| Vec3::from_array([(); 3].map(|()| random.u8(..range).into()));
        for count in [0, 1, 2, 3, 50, 300] {
            let boxes: Vec<_> = (0..count).map(|_| Bounds::around(point(12), point(2))).collect();
            let bvh = Bvh::new((0..).zip(boxes.iter().copied()));
            for _ in 0..50 {
                let area = Bounds::around(point(14), point(3));
                let mut found = Vec::new();
                bvh.for_each_meeting(area, |item| found.push(item));
                found.sort_unstable();
                let meeting: Vec<_> =
                    (0..count).filter(|&i| boxes[i as usize].meets(area)).collect();
                assert_eq!(found, meeting);

                let distance = |bounds: Bounds| bounds.offset_to(area.min).length();
                let nearest = bvh.minimise(f32::INFINITY, distance, |item, best| {
                    best.min(distance(boxes[item as usize]))
                });
                assert_eq!(
                    nearest,
                    boxes.iter().map(|&b| distance(b)).fold(f32::INFINITY, f32::min)
                );
            }
        }
    }
}
