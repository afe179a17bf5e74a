//! Leaving named parts of a level out of a piece.

use std::ops::Range;
use std::sync::Arc;

use super::Piece;
use crate::nav::Level;

impl Piece {
    /// Whether its level has a part of that name, left out or not.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn has_part(&self, name: &str) -> bool {
        self.level.parts().iter().any(|part| part.name == name)
    }

    /// The triangles of its level that are not left out, as sorted ranges of indices.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn kept_triangles(&self) -> Vec<Range<usize>> {
        let parts = if self.leave_out.is_empty() { &[] } else { self.level.parts() };
        let left_out = parts.iter().filter(|part| self.leave_out.contains(&part.name));
        let mut gaps: Vec<_> = left_out.flat_map(|part| part.triangles.iter().cloned()).collect();
        gaps.sort_unstable_by_key(|gap| gap.start);
        let count = self.level.triangles().len();
        let (mut kept, mut next) = (Vec::new(), 0);
        for gap in gaps.into_iter().chain(std::iter::once(count..count)) {
            if next < gap.start {
                kept.push(next..gap.start);
            }
            next = next.max(gap.end);
        }
        kept
    }

    /// Its level without what is left out, in its own space. That is a copy if anything is.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn kept_level(&self) -> Arc<Level> {
        if self.leave_out.is_empty() {
            return Arc::clone(&self.level);
        }
        Arc::new(self.level.only(&self.kept_triangles()))
    }

    /// Whether the two are made of the same triangles, wherever they stand.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn has_shape_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.level, &other.level) && self.leave_out == other.leave_out
    }

    pub(crate) fn is_all_left_out(&self) -> bool {
        !self.leave_out.is_empty() && self.kept_triangles().is_empty()
    }
}
