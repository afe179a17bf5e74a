//! The queries that look around a point, each against brute force over the whole mesh.

mod around;
mod brute;
mod guards;
mod random;
mod rays;
mod walls;

use std::sync::LazyLock;

use fastrand::Rng;
use navscope::glam::{Vec3, Vec3Swizzles, vec3};
use navscope::{AreaId, AreaPrism, Builder, Filter, MeshPoint, NavMesh, PolyId, Polygon};

use crate::kit::{Cases, PLACES, Place, Site, Sketch, generated_site, random_point, settings};

const FAR_OUT: Vec3 = vec3(30_000.0, 0.0, -30_000.0);

/// Untidy levels and orderly ones, near the origin and 30 km out.
static SITES: LazyLock<Vec<Site>> = LazyLock::new(|| {
    let far_bridges = [0, 3, 4, 8].map(|index| bridge(PLACES[index].shifted(FAR_OUT), 23));
    let bridges = PLACES.into_iter().zip([0, 16, 32].into_iter().cycle());
    (0..24)
        .map(generated_site)
        .chain(bridges.map(|(place, tile_size)| bridge(place, tile_size)))
        .chain(far_bridges)
        .chain([Vec3::ZERO, Vec3::ZERO, FAR_OUT].map(squares))
        .chain((24..30).map(painted))
        .chain([0, 0, 3, 4].map(|index| PLACES[index]).into_iter().zip(0..).map(brickwork))
        .chain([brickwork((PLACES[0].shifted(FAR_OUT), 4))])
        .collect()
});

/// A generated level, cut up further by slanting triangles of paint.
fn painted(seed: u64) -> Site {
    let (mut site, random) = (generated_site(seed), &mut Rng::with_seed(seed));
    for _ in 0..3 {
        let outline = [(); 3].map(|()| random_point(&site.mesh, random).xz());
        site.mesh.paint(&AreaPrism::new(outline.to_vec(), -9.0..=9.0, AreaId(1))).unwrap();
    }
    site
}

/// Ready-made ground of whole metres with gaps, full of T-junctions and corners that touch.
fn brickwork((place, seed): (Place, u64)) -> Site {
    let (mut sketch, random) = (Sketch::new(), &mut Rng::with_seed(seed));
    for z in (0..12_u8).map(f32::from) {
        let mut x = 0.0;
        while x < 12.0 {
            let end = x + f32::from(random.u8(1..4));
            sketch = sketch.floor([x, end], 0.0, [z, z + 1.0]);
            x = end + f32::from(random.u8(..2));
        }
    }
    sketch.build(place, &settings(|settings| settings.builder = Builder::AsIs))
}

/// A ramp from x = −10 up to a deck that is 3 m high from x = −3 to 8, and 5 m wide.
fn bridge(place: Place, tile_size: u32) -> Site {
    let sketch = Sketch::new().floor([-14.0, 14.0], 0.0, [-10.0, 10.0]);
    let sketch = sketch.wedge([-10.0, -3.0], 3.0, [-2.5, 2.5]).floor([-3.0, 8.0], 3.0, [-2.5, 2.5]);
    sketch.build(place, &settings(|settings| settings.tile_size = tile_size))
}

/// A floor whose polygons are its tiles, 4 m square, one of them centred on the origin.
fn squares(offset: Vec3) -> Site {
    let settings = settings(|settings| (settings.cell_size, settings.tile_size) = (0.25, 16));
    let floor = Sketch::new().floor([-14.0, 14.0], 0.0, [-14.0, 14.0]);
    floor.build(Place { yaw: 0.0, offset }, &settings)
}

/// Refuses the polygons listed, and prices the others unevenly.
#[derive(Default)]
struct Shut(Vec<PolyId>);

impl Filter for Shut {
    fn passes(&self, polygon: Polygon<'_>) -> bool {
        !self.0.contains(&polygon.id())
    }

    fn cost(&self, polygon: Polygon<'_>) -> f32 {
        1.0 + (polygon.plan_area() % 3.0) as f32
    }
}

/// One question's setting. The filter passes the start's polygon.
struct Trial<'a> {
    mesh: &'a NavMesh,
    filter: Shut,
    start: MeshPoint,
    target: Vec3,
    radius: f32,
    /// What rounding to `f32` may do here, in metres.
    slack: f64,
}

/// A point inside a polygon, on a corner, or in the middle of a side if that is not outside.
fn awkward_point(mesh: &NavMesh, random: &mut Rng) -> MeshPoint {
    let mut point = mesh.nearest_point(random_point(mesh, random)).unwrap();
    let polygon = mesh.polygon(point.polygon).unwrap();
    let side = random.choice(polygon.sides().collect::<Vec<_>>()).unwrap();
    let spot = random.choice([point.position, side.start, side.start.midpoint(side.end)]).unwrap();
    if brute::holds(polygon, spot) {
        point.position = spot;
    }
    point
}

fn check_trials(each_site: usize, mut judge: impl FnMut(&Trial) -> Result<(), String>) {
    let mut cases = Cases::default();
    let random = &mut Rng::with_seed(3);
    for (index, site) in SITES.iter().enumerate() {
        let mesh = &site.mesh;
        for _ in 0..each_site {
            let start = awkward_point(mesh, random);
            let share_shut = random.choice([0.0, 0.05, 0.25]).unwrap();
            let others = mesh.polygons().map(Polygon::id).filter(|&id| id != start.polygon);
            let filter = Shut(others.filter(|_| random.f32() < share_shut).collect());
            let aim = awkward_point(mesh, random).position;
            let target = start.position
                + (aim - start.position) * random.choice([1.0, 1.0, 2.0, 0.1]).unwrap();
            let radius = random.choice([0.0, 0.7, 2.0, 4.0, 9.0, f32::INFINITY]).unwrap();
            let slack = 1e-4 + f64::from(start.position.abs().max_element()) * 4e-7;
            cases.check_sound(
                judge(&Trial { mesh, filter, start, target, radius, slack }),
                format_args!("site {index}, {start:?} to {target} within {radius}"),
            );
        }
    }
}

fn require(holds: bool, fault: impl std::fmt::Display) -> Result<(), String> {
    if holds { Ok(()) } else { Err(fault.to_string()) }
}
