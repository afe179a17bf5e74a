//! Tells the islands that are inside solids. From such an island, every ray up or sideways leaves
//! through the back of a face. That asks nothing of how the faces join, and ground that can be
//! walked into is part of an island that reaches outside.

use glam::Vec3;

use super::islands::Pruned;
use super::rules::Rules;
use super::sky;
use crate::nav::geom::plan::plan;
use crate::nav::geom::{Bounds, Bvh, Ray};
use crate::nav::{Level, NavMesh, Polygon, Warning};

/// Up, and then sideways.
const DIRECTIONS: [Vec3; 5] = [Vec3::Y, Vec3::X, Vec3::NEG_X, Vec3::Z, Vec3::NEG_Z];
/// Faces this close along a ray lie on each other, in metres.
pub(super) const TOUCHING: f32 = 0.005;
/// A warning is given when solids take more than this share of the ground.
const MUCH: f64 = 1.0 / 3.0;

#[derive(Clone)]
pub(super) struct Island {
    pub area: f64,
    /// Before its outline was thinned; infinite if it has a seam.
    pub exact_area: f64,
    pub bounds: Bounds,
    /// The middle of its largest polygon, with that polygon's area.
    sample: (Vec3, f64),
    pub is_dropped: bool,
}

impl Default for Island {
    fn default() -> Self {
        Self {
            area: 0.0,
            exact_area: 0.0,
            bounds: Bounds::EMPTY,
            sample: (Vec3::ZERO, -1.0),
            is_dropped: false,
        }
    }
}

impl Island {
    pub(super) fn add(&mut self, polygon: Polygon, exact_area: f32) {
        let area = polygon.plan_area();
        (self.area, self.exact_area) = (self.area + area, self.exact_area + f64::from(exact_area));
        self.bounds = self.bounds.union(Bounds::enclosing(polygon.corners().iter().copied()));
        if area > self.sample.1 {
            self.sample = (middle(polygon), area);
        }
    }
}

/// Uneven weights keep it off the edges of a tidy level.
fn middle(polygon: Polygon) -> Vec3 {
    let weighted = (0..).zip(polygon.corners()).map(|(index, corner)| {
        corner.as_dvec3().extend(1.0) * (1.0 + (f64::from(index) * 0.618_034).fract() / 4.0)
    });
    let sum: glam::DVec4 = weighted.sum();
    let point = (sum.truncate() / sum.w).as_vec3();
    point.with_y(polygon.height_at(plan(point)))
}

/// For each ray along an axis, the triangle by which it leaves a solid and how far off that is.
fn exits(level: &Level, rays: &[Ray], hits: FindHits) -> Vec<Option<(usize, f32)>> {
    let mut hits = hits(level, rays);
    // Of faces that lie on each other the fronts count first, so a two-sided wall encloses nothing.
    let order = |hit: &Hit| hit.distance + if hit.is_back { TOUCHING } else { 0.0 };
    hits.sort_by(|a, b| a.ray.cmp(&b.ray).then(order(a).total_cmp(&order(b))));
    let mut exits = vec![None; rays.len()];
    for hits in hits.chunk_by(|a, b| a.ray == b.ray) {
        // A level ray may also run into a hill that the solid stands in, and never come out.
        let (mut left, mut walls_left) = (0, 0);
        let exit = hits.iter().find(|hit| {
            let (normal, change) =
                (level.area_vector(hit.triangle), if hit.is_back { 1 } else { -1 });
            left += change;
            let is_wall = normal.y.abs() < 0.1 * normal.length();
            walls_left += if is_wall && rays[hit.ray].direction.y == 0.0 { change } else { 0 };
            left > 0 || walls_left > 0
        });
        exits[hits[0].ray] = exit.map(|hit| (hit.triangle, hit.distance));
    }
    exits
}

type FindHits = fn(&Level, &[Ray]) -> Vec<Hit>;

pub(crate) struct Hit {
    pub ray: usize,
    triangle: usize,
    distance: f32,
    pub is_back: bool,
}

impl Hit {
    fn of(level: &Level, rays: &[Ray], ray: usize, triangle: usize) -> Option<Self> {
        let distance = rays[ray].hit_triangle(level.corners(triangle))?;
        let is_back = level.area_vector(triangle).dot(rays[ray].direction.as_dvec3()) > 0.0;
        Some(Self { ray, triangle, distance, is_back })
    }
}

/// The box round a ray along an axis.
fn bounds_of(Ray { origin, direction }: Ray) -> Bounds {
    Bounds::enclosing([origin, origin + direction * 1e30])
}

/// For a build. The rays are indexed and not the level, which is much the larger.
pub(super) fn hits(level: &Level, rays: &[Ray]) -> Vec<Hit> {
    if rays.is_empty() {
        return Vec::new();
    }
    let far = level.bounds().unwrap_or(Bounds::EMPTY);
    // Rays of one direction make a much tighter tree than a mixture.
    let trees = DIRECTIONS.map(|direction| {
        let along = (0..).zip(rays).filter(|(_, ray)| ray.direction == direction);
        let within = |Bounds { min, max }| Bounds { min: min.max(far.min), max: max.min(far.max) };
        Bvh::new(along.map(|(index, &ray)| (index, within(bounds_of(ray)))))
    });
    let trees = Vec::from_iter(trees.iter().filter_map(|tree| Some((tree.bounds()?, tree))));
    let mut hits = Vec::new();
    for triangle in 0..level.triangles().len() {
        let bounds = Bounds::enclosing(level.corners(triangle));
        for (_, tree) in trees.iter().filter(|tree| tree.0.meets(bounds)) {
            tree.for_each_meeting(bounds, |ray| {
                hits.extend(Hit::of(level, rays, ray as usize, triangle));
            });
        }
    }
    hits
}

/// [`hits`] for a few rays at a time.
pub(crate) fn hits_by_index(level: &Level, rays: &[Ray]) -> Vec<Hit> {
    let mut hits = Vec::new();
    for (number, &ray) in rays.iter().enumerate() {
        level.for_each_triangle_meeting(bounds_of(ray), |triangle| {
            hits.extend(Hit::of(level, rays, number, triangle as usize));
        });
    }
    hits
}

/// The faces by which a point's rays leave a solid.
#[derive(Clone, Copy)]
pub(crate) struct Enclosure {
    /// Each at the height where its ray meets it.
    pub bounds: Bounds,
    pub lid: usize,
    pub walls: [usize; 4],
}

/// For each point, its enclosure if it is in a solid.
pub(crate) fn enclosures(level: &Level, points: &[Vec3], hits: FindHits) -> Vec<Option<Enclosure>> {
    let lids = exits(
        level,
        &Vec::from_iter(points.iter().map(|&origin| Ray { origin, direction: Vec3::Y })),
        hits,
    );
    let roofed = points.iter().zip(&lids).filter(|(_, lid)| lid.is_some());
    let rays = roofed.flat_map(|(&origin, _)| {
        DIRECTIONS[1..].iter().map(move |&direction| Ray { origin, direction })
    });
    let walls = exits(level, &Vec::from_iter(rays), hits);
    let mut walls = walls.chunks(4);
    let enclosure = |(&point, lid): (&Vec3, &Option<(usize, f32)>)| {
        let (lid, walls) = ((*lid)?, walls.next()?);
        let exits = [Some(lid)].into_iter().chain(walls.iter().copied()).zip(DIRECTIONS);
        let mut bounds = Bounds::EMPTY;
        for (exit, direction) in exits {
            let (triangle, distance) = exit?;
            // The rays' ends alone would miss much of a shell that is turned.
            let end = point + direction * distance;
            bounds =
                bounds.union(Bounds::enclosing(level.corners(triangle).map(|at| at.with_y(end.y))));
        }
        let walls = std::array::from_fn(|side| walls[side].map_or(lid.0, |exit| exit.0));
        Some(Enclosure { bounds, lid: lid.0, walls })
    };
    points.iter().zip(&lids).map(enclosure).collect()
}

/// Marks them as dropped, and adds the warnings. Small islands in solids are not worth one.
pub(super) fn drop_enclosed(
    level: &Level,
    rules: &Rules,
    mesh: &NavMesh,
    islands: &mut [Island],
    Pruned { small, warnings, has_sky_box }: &mut Pruned,
) {
    let waist = Vec3::Y * rules.height as f32 / 2.0;
    let numbers = Vec::from_iter((0..islands.len()).filter(|&island| !islands[island].is_dropped));
    let samples = numbers
        .iter()
        .map(|&island| islands[island].sample.0)
        .chain(small.iter().map(|it| it.centre()));
    let mut found =
        enclosures(level, &Vec::from_iter(samples.map(|sample| sample + waist)), hits).into_iter();
    let mut shells = vec![None; islands.len()];
    numbers.into_iter().zip(&mut found).for_each(|(island, shell)| shells[island] = shell);
    if !islands.iter().all(|island| island.is_dropped) {
        small.retain(|_| found.next().flatten().is_none());
    }

    // One point settles most islands. The rest must be inside all over.
    let (mut rays, mut owners) = (Vec::new(), Vec::new());
    for polygon in mesh.polygons().filter(|polygon| shells[polygon.island().0 as usize].is_some()) {
        let middle = middle(polygon);
        // Rays go in pairs, as one may slip through a gap between loose faces.
        let corners = polygon.corners();
        for (index, corner) in corners.iter().enumerate() {
            let beside =
                [1, corners.len() - 1].map(|ahead| corners[(index + ahead) % corners.len()]);
            let points = beside.map(|beside| corner.lerp(beside, 0.021).lerp(middle, 0.013));
            rays.extend(points.map(|point| Ray { origin: point + waist, direction: Vec3::Y }));
        }
        let points = [middle + waist, middle.lerp(corners[0], 0.1) + waist * 1.1];
        rays.extend(
            DIRECTIONS
                .into_iter()
                .flat_map(|direction| points.map(|origin| Ray { origin, direction })),
        );
        owners.resize(rays.len() / 2, polygon.island().0 as usize);
    }
    for (island, pair) in owners.into_iter().zip(exits(level, &rays, hits).chunks(2)) {
        shells[island].take_if(|_| pair == [None; 2]);
    }

    let outward = sky::spare_outward(level, rules, islands, &mut shells);
    warnings.extend(outward.or_else(|| sky::find_inward(level, rules, islands)));
    *has_sky_box = !warnings.is_empty();
    let all: f64 =
        islands.iter().filter(|island| !island.is_dropped).map(|island| island.area).sum();
    let (mut lost, mut largest) = (0.0, None::<(f64, Bounds, usize)>);
    for (island, shell) in islands.iter_mut().zip(shells) {
        let Some(Enclosure { lid, .. }) = shell else { continue };
        (island.is_dropped, lost) = (true, lost + island.area);
        largest =
            largest.filter(|it| it.0 >= island.area).or(Some((island.area, island.bounds, lid)));
    }
    if let Some((_, place, lid)) = largest.filter(|_| lost > MUCH * all) {
        let message = format!(
            "{lost:.0} m² of ground, {:.0}% of all, is inside solids and left out. The largest part is \
             under {}. If that is a room, turn its faces inward.",
            100.0 * lost / all,
            level.describe(lid),
        );
        warnings.push(Warning::new(message, Some(place)));
    }
}
