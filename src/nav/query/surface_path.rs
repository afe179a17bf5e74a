//! Lays a path on the surface of the mesh.

use glam::{DVec2, Vec3};

use super::Path;
use super::search::funnel::{Gate, share_at_gate};
use crate::nav::geom::Segment;
use crate::nav::geom::plan::{lift, plan};
use crate::nav::{NavMesh, Polygon, StaleId};

/// A point this close to the line through its neighbours, in metres of height, adds nothing.
const STRAIGHT: f32 = 0.001;

/// A path that rises and falls with the ground.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SurfacePath {
    /// The path's corners, and between them each point where the slope changes.
    pub points: Vec<Vec3>,
}

impl SurfacePath {
    /// The length along the ground, in metres.
    pub fn length(&self) -> f32 {
        let legs = self.points.windows(2).map(|leg| leg[0].as_dvec3().distance(leg[1].as_dvec3()));
        legs.fold(0.0, |sum, length| sum + length) as f32
    }
}

impl Path {
    /// The path laid on the surface of the mesh that it was found on. A link is a straight line.
    pub fn follow_surface(&self, mesh: &NavMesh) -> Result<SurfacePath, StaleId> {
        let corridor: Vec<_> = (self.corridor.iter())
            .map(|&polygon| mesh.checked(polygon))
            .collect::<Result<_, _>>()?;
        let mut points = Vec::from_iter(self.corners.first().copied());
        let mut links = self.links.iter().peekable();
        for (corner, (ends, places)) in
            self.corners.windows(2).zip(self.corner_places.windows(2)).enumerate()
        {
            if links.next_if(|crossing| crossing.corner == corner).is_some() {
                points.push(ends[1]);
                continue;
            }
            let polygons = corridor.get(places[0]..=places[1]).unwrap_or_default();
            drape_leg(polygons, [ends[0], ends[1]], &mut points)?;
        }
        Ok(SurfacePath { points })
    }
}

/// Adds the points after the first of a straight line that runs through `polygons`.
pub(crate) fn drape_leg(
    polygons: &[Polygon],
    [start, end]: [Vec3; 2],
    points: &mut Vec<Vec3>,
) -> Result<(), StaleId> {
    let leg = Segment { start: plan(start), end: plan(end) };
    let mut profile = vec![(0.0, start.y)];
    let mut entered = 0.0;
    for (place, &polygon) in polygons.iter().enumerate() {
        let exit = polygons.get(place + 1).map(|next| {
            let side = polygon.side_toward(next.reference());
            side.map(Gate::through).ok_or(StaleId { polygon: next.id() })
        });
        let left = exit.transpose()?.map_or(1.0, |gate| share_at_gate(leg, gate).max(entered));
        add_profile(polygon, leg, entered..left, &mut profile);
        if left > entered && left < 1.0 {
            profile.push((left, polygon.height_at(leg.at(left))));
        }
        entered = left;
    }
    profile.push((1.0, end.y));
    points.extend(bends(&profile).map(|(share, height)| lift(leg.at(share), height)));
    points.push(end);
    Ok(())
}

/// A straight line in one polygon, laid on its surface. Both ends are included.
pub(crate) fn drape_segment(polygon: Polygon, start: Vec3, end: Vec3) -> Vec<Vec3> {
    let line = Segment { start: plan(start), end: plan(end) };
    let mut profile = vec![(0.0, start.y)];
    add_profile(polygon, line, 0.0..1.0, &mut profile);
    profile.push((1.0, end.y));
    let between = bends(&profile).map(|(share, height)| lift(line.at(share), height));
    [start].into_iter().chain(between).chain([end]).collect()
}

/// Adds, in order, the shares and heights at which a stretch of a line passes the detail's edges.
fn add_profile(
    polygon: Polygon,
    line: Segment,
    stretch: std::ops::Range<f64>,
    profile: &mut Vec<(f64, f32)>,
) {
    let (vertices, triangles) = polygon.detail();
    let Some(direction) = (line.end - line.start).try_normalize() else { return };
    // A vertex that rounding has moved off the line is still on it.
    let slack = 1e-5 + line.start.abs().max(line.end.abs()).max_element() * 2e-7;
    let aside = |point: DVec2| direction.perp_dot(point - line.start);
    let first = profile.len();
    let mut add = |point: DVec2, height: f32| {
        let share = line.nearest_share(point);
        if stretch.start < share && share < stretch.end {
            profile.push((share, height));
        }
    };
    for &vertex in vertices.iter().filter(|&&vertex| aside(plan(vertex)).abs() <= slack) {
        add(plan(vertex), vertex.y);
    }
    for [a, b, c] in triangles.iter().map(|triangle| triangle.map(|v| vertices[v as usize])) {
        for (from, to) in [(a, b), (b, c), (c, a)] {
            // Taking only edges that cross leftward takes each inner edge once.
            let (right, left) = (-aside(plan(from)), aside(plan(to)));
            if right > slack && left > slack {
                let share = right / (right + left);
                add(plan(from).lerp(plan(to), share), from.y + (to.y - from.y) * share as f32);
            }
        }
    }
    profile[first..].sort_by(|a, b| a.0.total_cmp(&b.0));
}

/// The inner points of a profile at which its slope changes.
fn bends(profile: &[(f64, f32)]) -> impl Iterator<Item = (f64, f32)> {
    let mut kept = 0;
    (1..profile.len() - 1).filter_map(move |place| {
        let (from, to) = (profile[kept], profile[place + 1]);
        let is_off = |&(share, height): &(f64, f32)| {
            let on_line = from.1 + (to.1 - from.1) * ((share - from.0) / (to.0 - from.0)) as f32;
            (height - on_line).abs() > STRAIGHT
        };
        profile[kept + 1..=place].iter().any(is_off).then(|| {
            kept = place;
            profile[place]
        })
    })
}
