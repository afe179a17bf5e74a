//! Two islands with no way between them at all, or with no level to look for one on.

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::fault::Fault;
use super::ground::Ground;
use super::leap::tightened;
use super::section::Section;
use super::{Answer, PairReason};
use crate::nav::geom::plan::plan_with_height;
use crate::nav::{MeshPoint, NavMesh};

/// Turns that each island takes at finding its nearest point to the other's.
const TURNS: usize = 4;

pub(super) fn apart(
    mesh: &NavMesh,
    ground: Option<&Ground>,
    ends: [MeshPoint; 2],
) -> Answer<PairReason> {
    let span @ [a, b] = nearest_points(mesh, ends);
    let (run, rise) = (a.xy().distance(b.xy()), (a.z - b.z).abs());
    let (climb, height) = (f64::from(mesh.agent().max_climb), f64::from(mesh.agent().height));
    let answer = if rise > run.max(climb) {
        let message = format!(
            "One side lies {rise:.2} m above the other with no way between, and the agent climbs \
             {climb:.2} m. Add stairs, a ramp or a link."
        );
        Answer::new(PairReason::StepTooHigh, message).measuring(rise, climb)
    } else if let Some(ground) = ground {
        let section = Section::new(ground, a.xy(), b.xy());
        let line =
            [DVec2::new(0.0, a.z), DVec2::new(run, b.z)].map(|end| end + DVec2::Y * height / 2.0);
        let Some(wall) = section.blocker_of(&line) else { return open_gap(ground, span) };
        let foot = section.point(wall.from.x.clamp(0.0, run), a.z.min(b.z));
        let top =
            ground.corners(wall.triangle).iter().fold(foot.z, |top, corner| top.max(corner.z));
        let message = format!(
            "A wall at least {:.2} m high parts the two sides, with no opening in it. Make one, or \
             add a link.",
            top - foot.z
        );
        let answer = Answer::new(PairReason::Wall, message).measuring(top - foot.z, climb);
        return answer.at(foot).spanning([foot, foot.with_z(top)]).blaming([wall.triangle]);
    } else {
        let message = format!(
            "The two sides of the mesh are {run:.2} m apart. Add a link, or open the level to see \
             what parts them."
        );
        Answer { measured: Some(run as f32), ..Answer::new(PairReason::Gap, message) }
    };
    answer.at(a.midpoint(b)).spanning(span)
}

/// The ground reaches past the mesh on both sides.
fn open_gap(ground: &Ground, span: [DVec3; 2]) -> Answer<PairReason> {
    let under = |at: DVec3| {
        let miss = |height: f64| (height - at.z).abs();
        let column = ground.column(at.xy()).into_iter();
        column.min_by(|a, b| miss(a.height).total_cmp(&miss(b.height))).map_or(0, |s| s.triangle)
    };
    let gap = Fault::gap(&ground.rules, span, span.map(under));
    tightened(ground, gap, 2.0 * ground.build_rules.margin(0.0)).answer(&ground.rules)
}

fn nearest_points(mesh: &NavMesh, mut ends: [MeshPoint; 2]) -> [DVec3; 2] {
    for end in [0, 1].repeat(TURNS) {
        let island = mesh.at(ends[end].polygon.into()).island();
        let nearest =
            mesh.closest_among(ends[1 - end].position, |polygon| polygon.island() == island);
        ends[end] = nearest.unwrap_or(ends[end]);
    }
    ends.map(|end| plan_with_height(end.position))
}
