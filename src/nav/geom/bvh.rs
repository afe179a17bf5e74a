//! A bounding volume hierarchy over numbered boxes: a level's triangles, a tile's polygons or a
//! mesh's tiles.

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
    pub(crate) fn for_each_meeting(&self, area: Bounds, mut visit: impl FnMut(u32)) {
        let cost = |bounds: Bounds| if bounds.meets(area) { 0.0 } else { f32::INFINITY };
        self.minimise(f32::INFINITY, cost, |item, best| {
            visit(item);
            best
        });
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
