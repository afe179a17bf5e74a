//! A level, with the rules that its builder went by.

use glam::{DVec2, DVec3, Vec3Swizzles};
use smallvec::SmallVec;

use super::place::Region;
use crate::nav::geom::plan::{plan_with_height, turn};
use crate::nav::level::shells::Windings;
use crate::nav::level::survey::{FaceKind, FaceTraits, survey_of};
use crate::nav::{BuildSettings, Builder, Level};

/// Lengths closer than this are the same, in metres, as they are to the builders.
pub(super) const SLACK: f64 = 0.004;
/// Moves a ray off the edges of a tidy level, where it would count two faces for one.
const RAY_OFFSET: DVec2 = DVec2::new(1.371_948e-5, 2.913_746e-5);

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
        let (mut heeded, mut crack) = (*settings, f64::from(settings.cell_size));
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
            is_terrain: matches!(settings.builder, Builder::Grid | Builder::Delaunay),
        };
        Self { level, settings: *settings, rules, faces: survey_of(level, &heeded) }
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

    /// Visits each triangle with an area whose box `accept` takes.
    pub(super) fn for_each_where(
        &self,
        accept: impl Fn(Region) -> bool,
        mut visit: impl FnMut(u32),
    ) {
        self.level.for_each_triangle_where(
            |bounds| accept(Region::of_bounds(bounds)),
            |triangle| {
                if self.face(triangle).kind != FaceKind::Degenerate {
                    visit(triangle);
                }
            },
        );
    }

    pub(super) fn for_each_in(&self, region: Region, visit: impl FnMut(u32)) {
        self.for_each_where(|bounds| bounds.meets(region), visit);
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

    /// The lid of the solid that a point is in, if it is in one.
    pub(super) fn solid_around(&self, at: DVec3) -> Option<Surface> {
        let (mut windings, mut lid) = (Windings::default(), None);
        let column = self.column(at.xy() + RAY_OFFSET);
        for surface in column.into_iter().filter(|surface| surface.height > at.z) {
            if let Some(shell) = self.face(surface.triangle).shell {
                windings.cross(shell, surface.looks_up);
                lid = lid.or(Some(surface).filter(|surface| surface.looks_up));
            }
        }
        lid.filter(|_| windings.is_solid())
    }
}
