//! Ground that the voxel builder is given beyond a piece's edge, so that it sees no ledge there.

use glam::{Vec3, Vec3Swizzles};

use super::facing::{Border, Borders, Stretch, rounding_at};
use crate::nav::geom::plan::{lift, plan};
use crate::nav::{BuildSettings, NavMesh};

/// A strip outside a border, at the border's height.
#[derive(Clone, Copy)]
pub(super) struct Patch {
    /// Counter-clockwise, ending with the two on the border.
    pub corners: [Vec3; 4],
}

impl Patch {
    fn beside(border: &Border, along: [f64; 2], depth: f64) -> Self {
        let [start, end] = along.map(|distance| border.at(distance));
        let outward = |point: Vec3| lift(plan(point) - border.direction().perp() * depth, point.y);
        Self { corners: [outward(start), outward(end), end, start] }
    }

    /// Fills the gap between two voxel pieces. It runs on by the gap's width, which closes the hole
    /// where seams meet or bend.
    pub(super) fn filler(stretch: &Stretch, borders: &[Border]) -> Option<Self> {
        let border = &borders[stretch.borders[0]];
        let [first, last] = stretch.ends;
        let (gap, hair) = (first.gap.max(last.gap), rounding_at(border.start));
        let along = [first.along[0] - gap - hair, last.along[0] + gap + hair];
        (gap > 2.0 * hair).then(|| Self::beside(border, along, gap + hair))
    }

    /// Carries a voxel piece's ground on over another builder's, far enough that the mesh reaches the
    /// border whole. [`cut_off`] takes the excess away again.
    pub(super) fn apron(
        stretch: &Stretch,
        borders: &Borders,
        is_voxel: impl Fn(usize) -> bool,
        settings: &BuildSettings,
    ) -> Self {
        let (place, margin) =
            (stretch.borders[0], f64::from(settings.agent.radius + 2.0 * settings.cell_size));
        let border = &borders.list[place];
        let [first, last] = stretch.ends.map(|mark| mark.along[0]);
        let along = [(first - margin).max(0.0), (last + margin).min(border.length())];
        // Across a narrow strip it stops at the voxel ground on the far side.
        let depth = margin + f64::from(settings.cell_size);
        let reach = [depth, f64::from(settings.agent.height) / 2.0];
        let opposite = borders.facing(place, reach, |other| is_voxel(borders.list[other].piece));
        let opposite =
            opposite.iter().filter_map(|far| far.limited(|mark| mark.along[0], first, last));
        let gaps = opposite.flat_map(|far| far.ends).map(|mark| mark.gap).filter(|&gap| gap > 0.01);
        Self::beside(border, along, gaps.fold(depth, f64::min))
    }
}

/// Takes the mesh over some aprons away.
pub(super) fn cut_off(mesh: &mut NavMesh, aprons: &[Patch]) {
    let slack = mesh.agent().height / 4.0;
    mesh.cut_away(aprons.iter().map(|Patch { corners }| {
        let [low, high] = [corners[2].y.min(corners[3].y), corners[2].y.max(corners[3].y)];
        (corners.iter().map(|corner| corner.xz()).collect(), low - slack..=high + slack)
    }));
}
