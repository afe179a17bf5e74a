//! A set of the probes of one cell, a bit for each.

use std::array;

use glam::IVec3;

/// Probes along a side of the finest cell.
pub(super) const PROBES: i32 = 8;

const LEAST_X: u64 = 0x0101_0101_0101_0101;
const GREATEST_X: u64 = LEAST_X << 7;

/// A word for each z, in it a byte for each y, and in that a bit for each x.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Mask([u64; 8]);

impl Mask {
    pub(super) const NONE: Self = Self([0; 8]);
    pub(super) const ALL: Self = Self([u64::MAX; 8]);

    pub(super) fn only(probe: IVec3) -> Self {
        let mut mask = Self::NONE;
        mask.flip(probe);
        mask
    }

    #[inline]
    pub(super) fn has(&self, probe: IVec3) -> bool {
        self.0[probe.z as usize] >> (probe.y * PROBES + probe.x) & 1 == 1
    }

    #[inline]
    pub(super) fn flip(&mut self, probe: IVec3) {
        self.0[probe.z as usize] ^= 1 << (probe.y * PROBES + probe.x);
    }

    pub(super) fn for_each(&self, mut visit: impl FnMut(IVec3)) {
        for (z, mut word) in (0..).zip(self.0) {
            while word != 0 {
                let bit = word.trailing_zeros() as i32;
                visit(IVec3::new(bit % PROBES, bit / PROBES, z));
                word &= word - 1;
            }
        }
    }

    fn first(&self) -> Option<IVec3> {
        let (z, word) = (0..).zip(self.0).find(|&(_, word)| word != 0)?;
        let bit = word.trailing_zeros() as i32;
        Some(IVec3::new(bit % PROBES, bit / PROBES, z))
    }

    /// The probe that is nearest to the mean of them all.
    pub(super) fn middle(&self) -> IVec3 {
        let (mut sum, mut count) = (IVec3::ZERO, 0);
        self.for_each(|probe| (sum, count) = (sum + probe, count + 1));
        let mut nearest = (i32::MAX, IVec3::ZERO);
        self.for_each(|probe| {
            let distance = (probe * count - sum).length_squared();
            if distance < nearest.0 {
                nearest = (distance, probe);
            }
        });
        nearest.1
    }

    /// With the six neighbours of each probe, as far as they are in `within`.
    fn grown(&self, within: &Self) -> Self {
        let mut grown = *self;
        for z in 0..8 {
            let word = self.0[z];
            let along_x = (word & !GREATEST_X) << 1 | (word & !LEAST_X) >> 1;
            let along_z = self.0[z.saturating_sub(1)] | self.0[(z + 1).min(7)];
            grown.0[z] = (word | along_x | word << 8 | word >> 8 | along_z) & within.0[z];
        }
        grown
    }

    /// Removes one connected part and returns it.
    pub(super) fn take_part(&mut self) -> Option<Self> {
        let (mut part, mut before) = (Self::only(self.first()?), Self::NONE);
        while part != before {
            (before, part) = (part, part.grown(self));
        }
        self.0 = array::from_fn(|z| self.0[z] & !part.0[z]);
        Some(part)
    }

    /// A shortest walk from neighbour to neighbour, with both ends, if there is one.
    pub(super) fn walk(&self, from: IVec3, to: IVec3) -> Option<Vec<IVec3>> {
        let (mut waves, mut wave) = (Vec::new(), Self::only(to));
        while !wave.has(from) {
            waves.push(wave);
            wave = Some(wave.grown(self)).filter(|grown| *grown != wave)?;
        }
        let (mut walk, mut at) = (vec![from], from);
        for wave in waves.iter().rev() {
            at = Self::only(at).grown(wave).first()?;
            walk.push(at);
        }
        Some(walk)
    }
}
