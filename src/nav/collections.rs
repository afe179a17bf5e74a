//! Small containers that several parts of the core use.

use std::ops::Range;

use glam::Vec3;

/// A position that can be hashed.
pub(crate) type PositionKey = (u32, u32, u32);

#[inline]
pub(crate) fn position_key(position: Vec3) -> PositionKey {
    // Adding zero turns −0 into 0.
    let Vec3 { x, y, z } = position + 0.0;
    (x.to_bits(), y.to_bits(), z.to_bits())
}

/// The places of the bits that are 1, lowest first.
#[inline]
pub(crate) fn set_bits(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = std::num::NonZeroU32::new(bits)?.trailing_zeros();
        bits &= bits - 1;
        Some(place as usize)
    })
}

/// Makes room in a list that grows large. It grows by an eighth, where `push` would double it.
#[inline]
pub(crate) fn reserve_sparingly<T>(list: &mut Vec<T>, more: usize) {
    if list.capacity() - list.len() < more {
        list.reserve_exact(more + list.len() / 8);
    }
}

/// A stable counting sort. Returns the values, and where each key's values start, with the total
/// last. `items` is called twice and must give the same both times.
pub(crate) fn group_by_key<T: Copy + Default, I: Iterator<Item = (usize, T)>>(
    key_count: usize,
    items: impl Fn() -> I,
) -> (Vec<T>, Vec<u32>) {
    // Counts sit two places up, so that filling moves each start into its own place.
    let mut starts = vec![0_u32; key_count + 2];
    items().for_each(|(key, _)| starts[key + 2] += 1);
    let mut total = 0;
    for start in &mut starts {
        total += *start;
        *start = total;
    }
    let mut values = vec![T::default(); total as usize];
    items().for_each(|(key, value)| {
        values[starts[key + 1] as usize] = value;
        starts[key + 1] += 1;
    });
    starts.pop();
    (values, starts)
}

/// A stretch of a list: a `Range` that is small and `Copy`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Slice {
    pub start: u32,
    pub end: u32,
}

impl Slice {
    #[inline]
    pub(crate) fn new(range: Range<usize>) -> Self {
        Self { start: range.start as u32, end: range.end as u32 }
    }

    /// Adds `items` to `list` and tells where they went.
    pub(crate) fn append<T>(list: &mut Vec<T>, items: impl IntoIterator<Item = T>) -> Self {
        let start = list.len();
        list.extend(items);
        Self::new(start..list.len())
    }

    #[inline]
    pub(crate) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Union-find. A set is named by its lowest member.
pub(crate) struct DisjointSets {
    parents: Vec<u32>,
}

impl DisjointSets {
    pub(crate) fn new(count: usize) -> Self {
        Self { parents: (0..count as u32).collect() }
    }

    #[inline]
    pub(crate) fn find(&mut self, mut member: u32) -> u32 {
        while self.parents[member as usize] != member {
            let grandparent = self.parents[self.parents[member as usize] as usize];
            self.parents[member as usize] = grandparent;
            member = grandparent;
        }
        member
    }

    #[inline]
    pub(crate) fn join(&mut self, a: u32, b: u32) {
        let (a, b) = (self.find(a), self.find(b));
        self.parents[a.max(b) as usize] = a.min(b);
    }

    /// Numbers the sets from 0, in the order of their lowest members. Returns each member's number,
    /// and how many sets there are.
    pub(crate) fn into_labels(self) -> (Vec<u32>, usize) {
        let (mut labels, mut count) = (self.parents, 0);
        for member in 0..labels.len() {
            // A parent is never higher than its child, so it has its number already.
            let parent = labels[member] as usize;
            labels[member] = if parent == member { count } else { labels[parent] };
            count += u32::from(parent == member);
        }
        (labels, count as usize)
    }
}
