//! From the triangles of the level on show back to those of its pieces.

use std::ops::Range;

use navscope::stitch::Piece;

/// The level on show holds the triangles that the pieces keep, piece after piece. This has each run
/// of them: its first number there, its piece, and its numbers in that.
pub struct Numbering(Vec<(usize, usize, Range<usize>)>);

impl Numbering {
    pub fn of(pieces: &[Piece]) -> Self {
        let (mut runs, mut first) = (Vec::new(), 0);
        for (index, piece) in pieces.iter().enumerate() {
            for kept in piece.kept_triangles() {
                runs.push((first, index, kept.clone()));
                first += kept.len();
            }
        }
        Self(runs)
    }

    /// The piece, and the triangle's number in it.
    pub fn source(&self, shown: usize) -> Option<(usize, usize)> {
        let run = self.0.partition_point(|run| run.0 <= shown).checked_sub(1)?;
        let (first, piece, kept) = &self.0[run];
        Some((*piece, kept.clone().nth(shown - first)?))
    }
}
