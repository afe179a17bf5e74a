//! Numbers in as few bytes as they need: the sign goes to the lowest bit, and then each byte has
//! seven bits, lowest first, and its top bit set if more follow.

#[derive(Default)]
pub(super) struct Writer(pub Vec<u8>);

impl Writer {
    /// Small numbers of either sign take one byte.
    #[inline]
    pub(super) fn put(&mut self, value: i32) {
        let mut bits = (value << 1 ^ value >> 31) as u32;
        while bits >= 0x80 {
            self.0.push(bits as u8 | 0x80);
            bits >>= 7;
        }
        self.0.push(bits as u8);
    }
}

pub(super) struct Reader<'a>(pub std::slice::Iter<'a, u8>);

impl Reader<'_> {
    #[inline]
    pub(super) fn get(&mut self) -> Option<i32> {
        let (mut bits, mut shift) = (0_u32, 0);
        loop {
            let byte = *self.0.next()?;
            bits |= u32::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Some((bits >> 1) as i32 ^ -((bits & 1) as i32));
            }
            shift += 7;
        }
    }
}
