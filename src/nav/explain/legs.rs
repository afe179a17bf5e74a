//! The way that a search for a crossing found.

use glam::DVec3;

use super::fault::Fault;
use super::ground::Ground;
use super::points::{Point, PointKind};

/// A stretch of the way that has no mesh, from mesh to mesh.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Leg {
    pub points: Vec<DVec3>,
    pub faults: Vec<Fault>,
}

impl Leg {
    pub(super) fn reverse(&mut self) {
        self.points.reverse();
        self.faults.reverse();
    }
}

/// From the point `last` back to where the search began.
pub(super) fn legs_to(points: &[Point], last: usize, ground: &Ground, spacing: f64) -> Vec<Leg> {
    let (mut legs, mut leg) = (Vec::new(), Leg::default());
    let way = std::iter::successors(Some(last), |&point| points[point].parent);
    for point in way.map(|point| &points[point]) {
        if matches!(point.kind, PointKind::Island(_)) {
            leg = Leg::default();
        }
        leg.points.push(point.stand.at);
        leg.faults.extend(point.fault.as_deref());
        if matches!(point.kind, PointKind::Border(_)) {
            legs.push(std::mem::take(&mut leg));
        }
    }
    for leg in &mut legs {
        if !leg.faults.iter().any(|fault| fault.severity.is_certain()) {
            // Mesh may reach past a tight place's narrowest line, and still not get through.
            let near = leg.points.iter().filter_map(|&at| ground.narrowest([at; 2], spacing));
            leg.faults.extend(near.max_by_key(|throat| throat.severity));
        }
    }
    legs
}
