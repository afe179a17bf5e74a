//! What is told of a spot that is walkable.

use std::fmt::Write;

use glam::{DVec3, Vec3};

use super::pair::Everywhere;
use super::shut::{Way, way_between};
use super::{Answer, Footing, SpotReason};
use crate::nav::geom::plan::in_world;
use crate::nav::{MeshPoint, NavMesh, Polygon};

/// The message tells of a spot that is further than this from its point, in metres.
const NOTABLE_MOVE: f32 = 0.5;

/// `spot` is on `polygon`, and stands for `point`.
pub(super) fn walkable(
    mesh: &NavMesh,
    polygon: Polygon,
    spot: DVec3,
    point: Vec3,
) -> Answer<SpotReason> {
    // Each island's area, and a polygon of it.
    let mut islands = vec![(0.0, polygon); mesh.island_count()];
    for other in mesh.polygons() {
        let island = &mut islands[other.island().0 as usize];
        *island = (island.0 + other.plan_area(), other);
    }
    let own = islands[polygon.island().0 as usize];
    let main = islands.iter().fold(own, |best, &it| if it.0 > best.0 { it } else { best }).1;
    let position = in_world(spot);
    let ends = [
        MeshPoint { polygon: main.id(), position: main.corners()[0] },
        MeshPoint { polygon: polygon.id(), position },
    ];
    let is_cut_off = !matches!(way_between(mesh, &Everywhere, ends), Way::Open);
    let (island_area, moved) = (own.0 as f32, position.distance(point));

    let mut message = String::from("The agent can stand here.");
    if moved > NOTABLE_MOVE {
        let side = if position.y < point.y { "below" } else { "above" };
        _ = write!(message, " The ground is {moved:.2} m {side} the point.");
    }
    if is_cut_off {
        _ = write!(message, " Its island of {island_area:.1} m² is cut off from the main one.");
    }
    let footing = Footing { polygon: polygon.id(), island_area, is_cut_off, moved };
    Answer { footing: Some(footing), ..Answer::new(SpotReason::Walkable, message).at(spot) }
}
