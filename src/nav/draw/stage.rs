//! Pictures of the stages of a build.

use glam::Vec3;
use rayon::prelude::*;

use super::{Meaning, Shapes};
use crate::nav::build::backend::Patches;
use crate::nav::build::job::Job;
use crate::nav::build::report::Stopwatch;
use crate::nav::build::surface::{FaceKind, Pieces, Soup, Surface};
use crate::nav::build::tiling::TilePlan;
use crate::nav::geom::plan::{in_world, plan};
use crate::nav::geom::{Bounds, Rect};
use crate::nav::{BuildError, BuildSettings, Builder, Level, Progress};

/// A stage of a build.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// The level's faces, sorted into those that can be stood on and the rest.
    Faces,
    /// The faces that are flat enough, with what fills cracks.
    Ground,
    /// The lines where walking ends, by their causes.
    Lines,
    /// The ground that the radius leaves, split so that no part lies over itself.
    Regions,
    /// The regions' exact outlines.
    RawContours,
    /// The regions' outlines once thinned.
    SimpleContours,
}

/// Runs a build as far as `stage` and draws it, for all tiles or for those that meet `within` in
/// plan. That takes about as long as building them.
pub fn stage(
    level: &Level,
    settings: &BuildSettings,
    stage: Stage,
    within: Option<Bounds>,
    progress: &Progress,
) -> Result<Shapes, BuildError> {
    puffin::profile_scope!("draw stage");
    let builder = if settings.builder == Builder::AsIs { Builder::Voxel } else { settings.builder };
    let settings = BuildSettings { builder, ..*settings };
    let job = Job::new(level, &settings, Pieces::default(), progress)?;
    let within = within.map(|bounds| Rect::enclosing([bounds.min, bounds.max].map(plan)));
    let is_wanted = |(_, tile): &(u32, &TilePlan)| within.is_none_or(|area| area.meets(tile.area));
    let plans = Vec::from_iter((0..).zip(&job.plans).filter(is_wanted));
    progress.begin(plans.len());
    let pictures = plans.into_par_iter().map(|(number, tile)| {
        progress.check()?;
        let shapes = draw_tile(&job, tile, stage, number);
        progress.finish_tile();
        Ok(shapes)
    });
    let mut shapes = Shapes::default();
    pictures.collect::<Result<Vec<_>, _>>()?.into_iter().for_each(|tile| shapes.append(tile));
    Ok(shapes)
}

fn draw_tile(job: &Job, tile: &TilePlan, stage: Stage, number: u32) -> Shapes {
    let (soup, mut shapes) = (job.soup(tile), Shapes::default());
    if stage == Stage::Faces {
        for (index, face) in (0..).zip(&soup.faces) {
            let meaning = if face.kind == FaceKind::Walkable {
                Meaning::WalkableFace
            } else {
                Meaning::SolidFace
            };
            shapes.add_within(tile.area, soup.in_world(index), meaning);
        }
        return shapes;
    }
    let surface = Surface::find(&soup, Pieces::default(), &mut Stopwatch::default());
    match stage {
        Stage::Ground => shapes.add_ground(&soup, &surface, tile.area),
        Stage::Lines => {
            for barrier in &surface.barriers {
                if let Some(ends) = tile.area.clip_line(barrier.ends) {
                    shapes.add_polyline(&ends.map(in_world), Meaning::Barrier(barrier.cause));
                }
            }
        }
        _ => {
            let regions = Patches::new(&soup, &surface, tile.area, job.grid(tile)).into_regions();
            // Neighbouring tiles' regions must not have the same numbers.
            for (number, region) in (number.wrapping_mul(7)..).zip(regions) {
                let meaning = Meaning::Region(number);
                if stage == Stage::Regions {
                    shapes.add_triangles(region.triangles(&job.rules), meaning);
                    continue;
                }
                for mut ring in region.contours(&job.rules, stage == Stage::SimpleContours) {
                    shapes.add_points(ring.iter().copied(), Meaning::Corner);
                    ring.extend(ring.first().copied());
                    shapes.add_polyline(&ring, meaning);
                }
            }
        }
    }
    shapes
}

impl Shapes {
    fn add_ground(&mut self, soup: &Soup, surface: &Surface, area: Rect) {
        for (index, &face) in surface.ground[..surface.first_ramp as usize].iter().enumerate() {
            let meaning =
                if index < soup.walkable_count { Meaning::WalkableFace } else { Meaning::Filler };
            self.add_within(area, face, meaning);
        }
    }

    fn add_within(&mut self, area: Rect, corners: [Vec3; 3], meaning: Meaning) {
        let ring = area.clip_triangle(corners);
        let fan =
            (2..ring.len()).map(|last| [0, last - 1, last].map(|corner| in_world(ring[corner])));
        self.add_triangles(fan, meaning);
    }
}
