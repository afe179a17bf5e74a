//! A level, with the rules that its builder went by.

use glam::{DVec2, DVec3, Vec3Swizzles};
use smallvec::SmallVec;

use super::lines::Lines;
use super::place::Region;
use crate::nav::build::rules;
use crate::nav::geom::plan::{plan_with_height, turn};
use crate::nav::level::survey::{FaceKind, FaceTraits, survey_of};
use crate::nav::{BuildSettings, Builder, Level};

/// Lengths closer than this are the same, in metres, as they are to the builders.
pub(super) const SLACK: f64 = rules::HEIGHT_SLACK;

/// What an agent can do, in metres and degrees.
#[derive(Clone, Copy)]
pub(super) struct Rules {
    pub radius: f64,
    pub height: f64,
    pub climb: f64,
    pub max_slope: f64,
    pub cell: f64,
    /// The widest crack that is walked over.
    pub crack: f64,
    /// Whether the builder sees only the level's top, and heeds impassable marks.
    pub is_terrain: bool,
}

pub(super) struct Ground<'a> {
    pub level: &'a Level,
    pub settings: BuildSettings,
    pub rules: Rules,
    /// The same, with the builder's slack.
    pub build_rules: rules::Rules,
    pub lines: Lines,
    faces: Vec<FaceTraits>,
}

/// Where a face crosses a vertical line.
#[derive(Clone, Copy)]
pub(super) struct Surface {
    pub height: f64,
    pub triangle: u32,
    pub looks_up: bool,
}

impl<'a> Ground<'a> {
    pub(super) fn new(level: &'a Level, settings: &BuildSettings) -> Self {
        puffin::profile_scope!("survey level");
        let (mut heeded, mut crack) = (*settings, f64::from(settings.crack_width()));
        if settings.builder == Builder::AsIs {
            (heeded.agent.radius, heeded.agent.height, heeded.agent.max_slope) = (0.0, 0.0, 89.9);
            crack = 0.0;
        }
        let rules = Rules {
            radius: heeded.agent.radius.into(),
            height: heeded.agent.height.into(),
            climb: heeded.agent.max_climb.into(),
            max_slope: heeded.agent.max_slope.into(),
            cell: heeded.cell_size.into(),
            crack,
            is_terrain: settings.builder.is_terrain(),
        };
        let (build_rules, faces) = (rules::Rules::new(settings), survey_of(level, &heeded));
        Self { level, settings: *settings, rules, build_rules, lines: Lines::default(), faces }
    }

    #[inline]
    pub(super) fn face(&self, triangle: u32) -> &FaceTraits {
        &self.faces[triangle as usize]
    }

    #[inline]
    pub(super) fn is_walkable(&self, triangle: u32) -> bool {
        self.face(triangle).kind == FaceKind::Walkable
    }

    pub(super) fn is_marked(&self, triangle: u32) -> bool {
        self.rules.is_terrain && self.level.impassable().binary_search(&triangle).is_ok()
    }

    #[inline]
    pub(super) fn corners(&self, triangle: u32) -> [DVec3; 3] {
        self.level.corners(triangle as usize).map(plan_with_height)
    }

    /// In degrees, and above 90 for a face that looks down.
    pub(super) fn slope_of(&self, triangle: u32) -> f64 {
        let normal = self.level.area_vector(triangle as usize);
        normal.xz().length().atan2(normal.y).to_degrees()
    }

    /// Visits each triangle with an area whose box meets a region.
    pub(super) fn for_each_in(&self, region: Region, mut visit: impl FnMut(u32)) {
        self.level.for_each_triangle_meeting(region.bounds(), |triangle| {
            if self.face(triangle).kind != FaceKind::Degenerate {
                visit(triangle);
            }
        });
    }

    /// The faces over and under a point, from the lowest up. Their edges count.
    pub(super) fn column(&self, at: DVec2) -> SmallVec<[Surface; 8]> {
        let mut column = SmallVec::<[Surface; 8]>::new();
        self.for_each_in(Region::around(at.extend(0.0), 0.0, f64::INFINITY), |triangle| {
            let [a, b, c] = self.corners(triangle);
            let shares = [(b, c), (c, a), (a, b)].map(|(from, to)| turn(from.xy(), to.xy(), at));
            let whole: f64 = shares.iter().sum();
            if whole != 0.0 && shares.iter().all(|share| share / whole >= 0.0) {
                let height = DVec3::from(shares).dot(DVec3::new(a.z, b.z, c.z)) / whole;
                column.push(Surface { height, triangle, looks_up: whole > 0.0 });
            }
        });
        column.sort_by(|a, b| a.height.total_cmp(&b.height));
        column
    }
}
