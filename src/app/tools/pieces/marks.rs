//! Drawing seams, near misses, and the piece in hand.

use navscope::stitch::{MissCause, NearMiss, Piece};

use crate::app::picture::{Sketch, Tag};
use crate::app::units;
use crate::app::work::{Joins, Layout};

/// With more near misses than this, labels would hide the level, so only a few pieces' have one.
const MOST_LABELS: usize = 24;

pub fn label(miss: &NearMiss) -> String {
    match miss.cause {
        MissCause::Gap { gap, .. } => {
            let (kind, width) = (if gap < 0.0 { "Overlap" } else { "Gap" }, gap.abs());
            match width {
                // A few millimetres would otherwise read as none.
                ..0.095 => format!("{kind} {:.0} mm", width * 1e3),
                _ => format!("{kind} {}", units::metres(width)),
            }
        }
        MissCause::Step { step, .. } => format!("Step {}", units::metres(step)),
        _ => "Wall".to_owned(),
    }
}

/// `pieces` are those whose near misses are always labelled.
pub fn joins(joins: &Joins, pieces: [Option<usize>; 2], sketch: &mut Sketch) {
    sketch.lines.extend(joins.seams.iter().map(|seam| (seam.ends, Tag::Seam)));
    for miss in &joins.near_misses {
        let ([a, b], [c, d]) = (miss.ends, miss.across);
        sketch.lines.extend([miss.ends, miss.across].map(|ends| (ends, Tag::NearMiss)));
        sketch.triangles.extend([[a, b, d], [a, d, c]].map(|corners| (corners, Tag::NearMiss)));
        if joins.near_misses.len() <= MOST_LABELS
            || miss.pieces.iter().any(|&piece| pieces.contains(&Some(piece)))
        {
            sketch.labels.push((a.midpoint(b).max(c.midpoint(d)), label(miss), Tag::NearMiss));
        }
    }
}

/// The corners of its box, which leave the piece itself in plain sight.
pub fn brackets(layout: &Layout, piece: &Piece, tag: Tag, sketch: &mut Sketch) {
    let Some(corners) = layout.model(piece).map(|model| model.corners_at(piece)) else { return };
    for (index, &corner) in corners.iter().enumerate() {
        let arms = [1, 2, 4].map(|bit| corner.lerp(corners[index ^ bit], 0.18));
        sketch.lines.extend(arms.map(|end| ([corner, end], tag)));
    }
}
