//! The part of one face in one cell. A tile has some hundred thousand, so they are packed.

use super::survey::FaceKind;

const TREAD: u32 = 1;
const KIND: u32 = 0b1110;
const FACE_SHIFT: u32 = 4;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Fragment {
    pub bottom: f32,
    pub top: f32,
    /// Its face, a copy of that face's kind which spares a look-up, and whether it is a tread.
    bits: u32,
}

impl Fragment {
    /// One that has no heights yet. 2²⁸ faces would not fit in memory.
    #[inline]
    pub(super) fn of(face: u32, kind: FaceKind) -> Self {
        Self { bottom: 0.0, top: 0.0, bits: face << FACE_SHIFT | (kind as u32) << 1 }
    }

    #[inline]
    pub(super) fn between(self, bottom: f32, top: f32) -> Self {
        Self { bottom, top, ..self }
    }

    /// Its face's place in the tile's list.
    #[inline]
    pub(super) fn face(&self) -> usize {
        (self.bits >> FACE_SHIFT) as usize
    }

    #[inline]
    pub(super) fn is(&self, kind: FaceKind) -> bool {
        self.bits & KIND == (kind as u32) << 1
    }

    /// Whether the filter has made it part of a floor.
    #[inline]
    pub(super) fn is_tread(&self) -> bool {
        self.bits & TREAD != 0
    }

    #[inline]
    pub(super) fn mark_as_tread(&mut self) {
        self.bits |= TREAD;
    }
}
