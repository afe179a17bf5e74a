//! Finding the faces near a place.

use glam::{DVec2, Vec3A, Vec3Swizzles};

use super::faces::{Face, SharedFace, Surface, column};
use crate::nav::collections::{Slice, group_by_key};
use crate::nav::geom::{Bounds, Bvh};

/// Faces are indexed in runs of up to this many, which takes a fraction of the time of a full tree.
const RUN: usize = 16;
const DIGITS: usize = 1 << 11;

pub(super) struct FaceIndex {
    /// Its faces are along a Z-order curve.
    surface: Surface,
    runs: Vec<Slice>,
    tree: Bvh,
}

impl FaceIndex {
    pub(super) fn new(mut surface: Surface) -> Self {
        let keys;
        (surface.faces, keys) = in_z_order(&surface);
        let mut runs = Vec::new();
        let tree = Bvh::along_curve(&keys, RUN, |run| {
            let (mut min, mut max) = (Vec3A::INFINITY, Vec3A::NEG_INFINITY);
            for face in &surface.faces[run.clone()] {
                let [low, high] = surface.extent(face);
                (min, max) = (min.min(low), max.max(high));
            }
            runs.push(Slice::new(run));
            (runs.len() as u32 - 1, Bounds { min: min.into(), max: max.into() })
        });
        Self { surface, runs, tree }
    }

    pub(super) fn surface(&self) -> &Surface {
        &self.surface
    }

    #[inline]
    pub(super) fn face(&self, place: usize) -> Face {
        self.surface.face(&self.surface.faces[place])
    }

    pub(super) fn len(&self) -> usize {
        self.surface.faces.len()
    }

    pub(super) fn bounds(&self) -> Option<Bounds> {
        self.tree.bounds()
    }

    /// Visits the faces a run at a time, but for those inside a box that `is_wanted` turns down.
    pub(super) fn for_each_run(
        &self,
        is_wanted: impl Fn(Bounds) -> bool,
        mut visit: impl FnMut(&[SharedFace]),
    ) {
        self.tree.for_each_where(is_wanted, |run| visit(self.run(run)));
    }

    /// Visits each face whose box meets `area`, with its place for [`Self::face`].
    pub(super) fn for_each_meeting(&self, area: Bounds, mut visit: impl FnMut(usize, &Face)) {
        let (low, high) = (Vec3A::from(area.min), Vec3A::from(area.max));
        self.tree.for_each_meeting(area, |run| {
            for (place, face) in self.runs[run as usize].range().zip(self.run(run)) {
                let [min, max] = self.surface.extent(face);
                if (min.cmple(high) & low.cmple(max)).all() {
                    visit(place, &self.surface.face(face));
                }
            }
        });
    }

    /// Whether some face is within `reach` of a point, or a little further.
    pub(super) fn comes_within(&self, point: DVec2, reach: f64) -> bool {
        let is_near = |face| self.surface.face(face).distance_to(point) <= reach;
        self.tree.any_meeting(column([point], reach), |run| self.run(run).iter().any(is_near))
    }

    /// On the nearest face, or the highest of several. There must be some face.
    pub(super) fn height_at(&self, point: DVec2, hair: f64) -> f32 {
        let (mut best, mut reach) = ((f64::INFINITY, 0.0), 2.0 * hair);
        while best.0 == f64::INFINITY && reach.is_finite() {
            self.for_each_meeting(column([point], reach), |_, face| {
                let (distance, height) = (face.distance_to(point), face.height_at(point));
                if (distance, -height) < (best.0, -best.1) {
                    best = (distance, height);
                }
            });
            reach *= 4.0;
        }
        best.1 as f32
    }

    #[inline]
    fn run(&self, run: u32) -> &[SharedFace] {
        &self.surface.faces[self.runs[run as usize].range()]
    }
}

/// By their first corners, and with their places on the curve. Faces that follow each other and
/// share that corner are sorted as one.
fn in_z_order(Surface { vertices, faces }: &Surface) -> (Vec<SharedFace>, Vec<u32>) {
    let spot = |face: &SharedFace| vertices[face.corners[0] as usize];
    let (low, high) = faces
        .iter()
        .map(spot)
        .fold((Vec3A::MAX, Vec3A::MIN), |(low, high), spot| (low.min(spot), high.max(spot)));
    let scale = f32::from(u16::MAX) / (high - low).xz().max_element();
    let (mut keys, mut place) = (Vec::with_capacity(faces.len()), 0);
    for fan in faces.chunk_by(|a, b| a.corners[0] == b.corners[0]) {
        let spot = (spot(&fan[0]) - low) * scale;
        keys.push((spread(spot.x as u16) << 33) | (spread(spot.z as u16) << 32) | place);
        place += fan.len() as u64;
    }
    // A radix sort by the upper half.
    for shift in [32, 43, 54] {
        let digit = |&key: &u64| ((key >> shift) as usize % DIGITS, key);
        keys = group_by_key(DIGITS, || keys.iter().map(digit)).0;
    }
    let (mut sorted, mut places) =
        (Vec::with_capacity(faces.len()), Vec::with_capacity(faces.len()));
    for key in keys {
        let rest = &faces[key as u32 as usize..];
        for face in rest.iter().take_while(|face| face.corners[0] == rest[0].corners[0]) {
            sorted.push(*face);
            places.push((key >> 32) as u32);
        }
    }
    (sorted, places)
}

/// Moves each bit to twice its place.
#[inline]
fn spread(bits: u16) -> u64 {
    let step = |bits: u64, shift: u32, mask: u64| (bits | (bits << shift)) & mask;
    let nibbles = step(step(bits.into(), 8, 0x00ff_00ff), 4, 0x0f0f_0f0f);
    step(step(nibbles, 2, 0x3333_3333), 1, 0x5555_5555)
}
