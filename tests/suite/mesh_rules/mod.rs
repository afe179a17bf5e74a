//! What a mesh must be on any level, whatever its angle, offset, cell size and tile size.

mod cracks;
mod cylinder;
mod ledges;
mod openings;
mod shells;

use navscope::BuildSettings;
use navscope::glam::{Vec3, vec3};

use crate::kit::{PLACES, Site, Sketch, settings};

const WEST: Vec3 = vec3(-4.0, 0.0, 0.0);
const EAST: Vec3 = vec3(4.0, 0.0, 0.0);
const ACROSS: [f32; 2] = [-3.0, 3.0];

fn hall() -> Sketch {
    Sketch::new().floor([-6.0, 6.0], 0.0, ACROSS)
}

/// At every place, and 30 km out. The cell and tile sizes change from place to place.
fn poses(sketch: &Sketch, base: &BuildSettings) -> impl Iterator<Item = Site> + use<> {
    let (level, base) = (sketch.level(), *base);
    let far = PLACES[3].shifted(vec3(30_000.0, 0.0, -12_000.0));
    let sizes = [(1.0, 128), (0.5, 24), (2.0, 0), (1.3, 7)].into_iter().cycle();
    PLACES.into_iter().chain([far]).zip(sizes).map(move |(place, (radii, tile_size))| {
        let mut settings = base;
        (settings.cell_size, settings.tile_size) = (radii * base.agent.radius, tile_size);
        Site::new(&level, place, &settings)
    })
}

fn with_radius(radius: f32) -> BuildSettings {
    settings(|s| s.agent.radius = radius)
}

/// Whether both points are on the mesh, and a path joins them just if it should.
fn is_as_told(site: &Site, is_open: bool, from: Vec3, to: Vec3) -> bool {
    if is_open { site.joins(from, to) } else { site.parts(from, to) }
}
