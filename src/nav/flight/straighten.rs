//! Straightening a way through the air by line of sight. Every line that it makes is tested.

use glam::Vec3;

use super::space::Space;

/// How often each corner is drawn in. Further passes gain little.
const PASSES: usize = 3;
/// How often a move that is blocked is halved.
const HALVINGS: i32 = 5;

/// Takes a way of two points or more whose steps are clear.
pub(super) fn straighten(space: &Space, way: &[Vec3]) -> Vec<Vec3> {
    let mut corners = skip_needless(space, way);
    for _ in 0..PASSES {
        for place in 1..corners.len() - 1 {
            corners[place] =
                drawn_in(space, corners[place - 1], corners[place], corners[place + 1]);
        }
        corners = skip_needless(space, &corners);
    }
    corners
}

/// Goes from each corner to the last point of the way that it sees.
pub(super) fn skip_needless(space: &Space, way: &[Vec3]) -> Vec<Vec3> {
    let (mut corners, mut at) = (vec![way[0]], 0);
    while at + 1 < way.len() {
        let seen = (at + 2..way.len()).rfind(|&later| space.is_clear(way[at], way[later]));
        at = seen.unwrap_or(at + 1);
        corners.push(way[at]);
    }
    corners
}

/// Moves a corner into the triangle that it makes with its neighbours, which shortens the way.
fn drawn_in(space: &Space, before: Vec3, mut corner: Vec3, after: Vec3) -> Vec3 {
    let (to_before, to_after) = (corner.distance(before), corner.distance(after));
    let opposite = before.lerp(after, to_before / (to_before + to_after).max(f32::MIN_POSITIVE));
    for toward in [opposite, before, after] {
        let whole = toward - corner;
        for halving in 1..=HALVINGS {
            let moved = corner + whole * 0.5_f32.powi(halving);
            if space.is_clear(before, moved) && space.is_clear(moved, after) {
                corner = moved;
            }
        }
    }
    corner
}
