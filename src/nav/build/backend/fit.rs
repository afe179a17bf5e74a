//! Detail triangles that follow the ground, as sampled once for each cell. Points go in where the
//! fit is worst until it is good everywhere (Garland and Heckbert, 1995).

use std::collections::BinaryHeap;

use glam::{DVec2, Vec3};

use super::ground::{GroundFace, Heights};
use super::triangulation::Triangulation;
use crate::nav::geom::plan::{lift, plan, ring_area, ring_edges, turn};
use crate::nav::geom::{Facet, Rect};
use crate::nav::mesh::Detail;

/// The distance between samples along an edge, in cells.
const EDGE_SPACING: f64 = 0.7;
/// How far the mesh may be from a wide face, in metres.
const ON_EVEN_GROUND: f64 = 0.035;
/// A face of this many cells is wide.
const WIDE_FACE: f64 = 16.0;
/// Samples are spread further apart than a cell so that a polygon has no more than this many.
const MOST_SAMPLES: f64 = (1 << 20) as f64;
/// Keeps the samples off the edges of a tidy level, in cells.
const OFFSET: DVec2 = DVec2::new(0.413_719, 0.529_137);

#[derive(Clone, Copy, Default)]
struct Sample {
    height: f32,
    /// One over the error that is allowed; 0 where there is no ground.
    strictness: f32,
}

/// Those well inside a polygon, row by row over its box.
struct Samples {
    origin: DVec2,
    spacing: f64,
    size: [usize; 2],
    all: Vec<Sample>,
}

/// None if one plane will do.
pub(super) fn fit(heights: &Heights, corners: &[Vec3]) -> Detail {
    let middle = corners.iter().map(|&corner| plan(corner)).sum::<DVec2>() / corners.len() as f64;
    let samples = Samples::under(heights, corners);
    let (mut outline, mut turns) = (Vec::with_capacity(4 * corners.len()), Vec::new());
    let mut before = plan(corners[corners.len() - 1]);
    for (from, to) in ring_edges(corners) {
        if turn(std::mem::replace(&mut before, plan(from)), plan(from), plan(to)) > 0.0 {
            turns.push(outline.len() as u32);
        }
        outline.push(from);
        outline.extend(edge_points(heights, [from, to], middle, samples.spacing));
    }
    let Some(mesh) = Triangulation::new(outline, &turns) else { return Detail::default() };
    let detail = refine(&samples, mesh);
    let is_level = detail.vertices.iter().all(|vertex| vertex.y == corners[0].y);
    if is_level { Detail::default() } else { detail }
}

fn strictness(heights: &Heights, face: &GroundFace) -> f32 {
    let rules = heights.rules;
    let is_wide = !face.is_ramp && ring_area(&face.corners) > WIDE_FACE * rules.cell * rules.cell;
    (1.0 / if is_wide { ON_EVEN_GROUND.min(rules.height_error) } else { rules.height_error }) as f32
}

/// The points between its ends that an edge needs. The polygons on both sides get the same ones.
fn edge_points(heights: &Heights, [from, to]: [Vec3; 2], inside: DVec2, spacing: f64) -> Vec<Vec3> {
    if (from.x, from.z) > (to.x, to.z) {
        let mut points = edge_points(heights, [to, from], inside, spacing);
        points.reverse();
        return points;
    }
    let steps = (plan(from).distance(plan(to)) / (EDGE_SPACING * spacing)) as usize + 1;
    let point = |step: usize| plan(from) + (plan(to) - plan(from)) * (step as f64 / steps as f64);
    let sample = |step| {
        let found = heights.at(point(step), inside);
        found.map(|(height, face)| Sample {
            height: height as f32,
            strictness: strictness(heights, face),
        })
    };
    let mut samples = vec![Sample { height: from.y, strictness: 0.0 }];
    samples.extend((1..steps).map(|step| sample(step).unwrap_or_default()));
    samples.push(Sample { height: to.y, strictness: 0.0 });

    let (mut kept, mut waiting) = (Vec::new(), vec![(0, steps)]);
    while let Some((first, last)) = waiting.pop() {
        let rise = (samples[last].height - samples[first].height) / (last - first) as f32;
        let off = |step: usize| {
            (samples[first].height + rise * (step - first) as f32 - samples[step].height).abs()
        };
        // Splitting where the ground is furthest off, strict or not, finds the creases.
        if (first + 1..last).any(|step| off(step) * samples[step].strictness > 1.0)
            && let Some(worst) = (first + 1..last)
                .filter(|&step| samples[step].strictness > 0.0)
                .max_by(|&a, &b| off(a).total_cmp(&off(b)))
        {
            kept.push(worst);
            waiting.extend([(first, worst), (worst, last)]);
        }
    }
    kept.sort_unstable();
    kept.into_iter().map(|step| lift(point(step), samples[step].height)).collect()
}

fn refine(samples: &Samples, mut mesh: Triangulation) -> Detail {
    // By triangle: the bits of its error, which sort as it does, and its worst sample.
    let mut worst: Vec<Option<(u32, usize)>> = Vec::new();
    let mut candidates = BinaryHeap::new();
    loop {
        worst.resize(mesh.triangle_count(), None);
        mesh.changed.sort_unstable();
        mesh.changed.dedup();
        for &triangle in &mesh.changed {
            let found = samples.worst_under(mesh.corners(triangle));
            worst[triangle as usize] = found;
            candidates.extend(found.map(|(error, _)| (error, triangle)));
        }
        mesh.changed.clear();
        let Some((error, triangle)) = candidates.pop() else { return mesh.into_detail() };
        // The triangle may have been flipped away since it was measured.
        if let Some((_, sample)) = worst[triangle as usize].take_if(|worst| worst.0 == error) {
            mesh.insert(lift(samples.place(sample), samples.all[sample].height), triangle);
        }
    }
}

impl Samples {
    fn under(heights: &Heights, corners: &[Vec3]) -> Self {
        let ring = Vec::from_iter(corners.iter().map(|&corner| plan(corner)));
        let bounds = Rect::enclosing(ring.iter().copied());
        let spacing =
            heights.rules.cell.max((bounds.size().element_product() / MOST_SAMPLES).sqrt());
        let origin = ((bounds.min / spacing - OFFSET).ceil() + OFFSET) * spacing;
        let size = ((bounds.max - origin) / spacing + 1.0).to_array().map(|count| count as usize);
        let mut all = vec![Sample { height: f32::MIN, strictness: 0.0 }; size[0] * size[1]];
        let mut samples = Self { origin, spacing, size, all: Vec::new() };
        for face in heights.under.iter().map(|&face| &heights.ground.faces[face as usize]) {
            let (facet, strictness) = (Facet::of(face.corners), strictness(heights, face));
            let area = heights.ground.areas[face.area as usize]
                .intersection(face.bounds().grown(heights.slack));
            let highest = face.corners.iter().fold(f32::MIN, |top, corner| top.max(corner.y));
            samples.for_each_row(&face.corners.map(plan), area, heights.slack, |row, start| {
                let first = facet.height_at(start);
                for (step, sample) in (0..).zip(&mut all[row]) {
                    let height = ((first + facet.gradient.x * spacing * f64::from(step)) as f32)
                        .min(highest);
                    if height > sample.height {
                        *sample = Sample { height, strictness };
                    }
                }
            });
        }
        let mut outside = 0;
        samples.for_each_row(&ring, bounds, -0.3 * spacing, |row, _| {
            all[std::mem::replace(&mut outside, row.end)..row.start].fill(Sample::default());
        });
        all[outside..].fill(Sample::default());
        samples.all = all;
        samples
    }

    fn place(&self, sample: usize) -> DVec2 {
        self.origin
            + DVec2::new((sample % self.size[0]) as f64, (sample / self.size[0]) as f64)
                * self.spacing
    }

    /// Visits the samples in `area` that are within `slack` of a convex ring, with the place of each
    /// row's first.
    fn for_each_row(
        &self,
        ring: &[DVec2],
        area: Rect,
        slack: f64,
        mut visit: impl FnMut(std::ops::Range<usize>, DVec2),
    ) {
        let local = |at: DVec2| (at - self.origin) / self.spacing;
        let (mut min, mut max) = (local(area.min), local(area.max));
        // Each edge that is not along a row bounds the rows on the west or on the east.
        let mut sides = smallvec::SmallVec::<[(f64, f64, bool); 8]>::new();
        for (from, to) in ring_edges(ring) {
            let along = to - from;
            let from = local(if slack == 0.0 {
                from
            } else {
                from - along.normalize_or_zero().perp() * slack
            });
            match along.y.abs() > 1e-9 * along.x.abs() {
                true => sides.push((
                    from.x - from.y * along.x / along.y,
                    along.x / along.y,
                    along.y > 0.0,
                )),
                false if along.x > 0.0 => min.y = min.y.max(from.y),
                false => max.y = max.y.min(from.y),
            }
        }
        // Casting rounds toward zero, and takes what is below zero for zero.
        let range = |from: f64, to: f64, axis: usize| {
            (from + (1.0 - 1e-9)) as usize..((to + (1.0 + 1e-9)) as usize).min(self.size[axis])
        };
        for row in range(min.y, max.y, 1) {
            let (mut west, mut east) = (min.x, max.x);
            for &(at_zero, slope, is_east) in &sides {
                let x = at_zero + slope * row as f64;
                (west, east) = if is_east { (west, east.min(x)) } else { (west.max(x), east) };
            }
            let (columns, first) = (range(west, east, 0), row * self.size[0]);
            if !columns.is_empty() {
                let start =
                    self.origin + DVec2::new(columns.start as f64, row as f64) * self.spacing;
                visit(first + columns.start..first + columns.end, start);
            }
        }
    }

    /// The bits of the greatest error under a triangle and its sample, if that is too great.
    fn worst_under(&self, corners: [Vec3; 3]) -> Option<(u32, usize)> {
        let (facet, ring, mut worst) = (Facet::of(corners), corners.map(plan), (1.0, None));
        let rise = (facet.gradient.x * self.spacing) as f32;
        self.for_each_row(&ring, Rect::enclosing(ring), 0.0, |row, start| {
            let mut height = facet.height_at(start) as f32;
            for (index, sample) in row.clone().zip(&self.all[row]) {
                let error = (height - sample.height).abs() * sample.strictness;
                if error > worst.0 {
                    worst = (error, Some(index));
                }
                height += rise;
            }
        });
        Some((worst.0.to_bits(), worst.1?))
    }
}
