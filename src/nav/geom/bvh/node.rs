//! Four boxes side by side, so that one vector instruction tests them all.

use glam::{Vec3, Vec4};

use crate::nav::geom::Bounds;

pub(super) const LANES: usize = 4;

#[derive(Clone, Copy)]
pub(super) enum Content {
    Item(u32),
    Node(u32),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    /// By axis, then by lane.
    min: [Vec4; 3],
    max: [Vec4; 3],
    /// A node's place, or an item with [`Self::ITEM`] set. 0 is an empty lane, since no node holds
    /// the root.
    contents: [u32; LANES],
}

impl Node {
    const ITEM: u32 = 1 << 31;
    pub(super) const EMPTY: Self =
        Self { min: [Vec4::INFINITY; 3], max: [Vec4::NEG_INFINITY; 3], contents: [0; LANES] };

    #[inline]
    pub(super) fn set(&mut self, lane: usize, content: Content, bounds: Bounds) {
        self.contents[lane] = match content {
            Content::Item(item) => item | Self::ITEM,
            Content::Node(node) => node,
        };
        for axis in 0..3 {
            (self.min[axis][lane], self.max[axis][lane]) = (bounds.min[axis], bounds.max[axis]);
        }
    }

    #[inline]
    pub(super) fn content(&self, lane: usize) -> Option<Content> {
        match self.contents[lane] {
            0 => None,
            node @ ..Self::ITEM => Some(Content::Node(node)),
            item => Some(Content::Item(item - Self::ITEM)),
        }
    }

    #[inline]
    pub(super) fn bounds(&self, lane: usize) -> Bounds {
        let corner = |[x, y, z]: &[Vec4; 3]| Vec3::new(x[lane], y[lane], z[lane]);
        Bounds { min: corner(&self.min), max: corner(&self.max) }
    }

    /// The box around all lanes.
    pub(super) fn whole(&self) -> Bounds {
        let (min, max) = (self.min.map(Vec4::min_element), self.max.map(Vec4::max_element));
        Bounds { min: min.into(), max: max.into() }
    }

    /// A bit for each lane whose box meets `area`.
    #[inline]
    pub(super) fn meeting(&self, area: Bounds) -> u32 {
        let along = |axis: usize| {
            self.min[axis].cmple(Vec4::splat(area.max[axis]))
                & self.max[axis].cmpge(Vec4::splat(area.min[axis]))
        };
        (along(0) & along(1) & along(2)).bitmask()
    }

    /// How far outside each box a point is along each axis.
    #[inline]
    pub(super) fn offsets_to(&self, point: Vec3) -> [Vec4; 3] {
        let along = |axis: usize| {
            (self.min[axis] - point[axis]).max(point[axis] - self.max[axis]).max(Vec4::ZERO)
        };
        [along(0), along(1), along(2)]
    }

    /// What `judge` makes of each box, and `empty` where there is none.
    #[inline]
    pub(super) fn judge<T: Copy>(&self, empty: T, judge: impl Fn(Bounds) -> T) -> [T; LANES] {
        std::array::from_fn(|lane| self.content(lane).map_or(empty, |_| judge(self.bounds(lane))))
    }
}
