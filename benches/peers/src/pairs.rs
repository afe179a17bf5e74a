//! The ends of the paths that are timed.

use std::collections::BTreeMap;

use fastrand::Rng;
use navscope::glam::Vec3;
use navscope::{AreaFilter, NavMesh, PathResult, PathSearch, SearchOptions};

pub type Pair = [Vec3; 2];

/// The same endless run of pairs each time, uniform by area over the mesh's largest island.
pub fn seeded(mesh: &NavMesh) -> impl Iterator<Item = Pair> {
    let mut areas = BTreeMap::<_, f64>::new();
    mesh.polygons().for_each(|p| *areas.entry(p.island()).or_default() += p.plan_area());
    let largest = areas.into_iter().max_by(|a, b| a.1.total_cmp(&b.1)).map(|(island, _)| island);
    let polygons = mesh.polygons().filter(|polygon| Some(polygon.island()) == largest);

    let (mut triangles, mut total) = (Vec::new(), 0.0);
    for [a, b, c] in polygons.flat_map(|polygon| polygon.triangles()) {
        total += f64::from((b - a).cross(c - a).y);
        triangles.push((total, [a, b, c]));
    }
    let mut random = Rng::with_seed(1);
    let mut point = move || {
        let share = random.f64() * total;
        let [a, b, c] = triangles[triangles.partition_point(|&(sum, _)| sum < share)].1;
        a.lerp(b.lerp(c, random.f32()), random.f32().sqrt())
    };
    std::iter::repeat_with(move || [point(), point()])
}

/// navscope's search, with its memory reused from path to path as a game would.
pub struct Searcher<'a> {
    mesh: &'a NavMesh,
    options: SearchOptions,
    filter: AreaFilter,
    search: PathSearch,
}

impl<'a> Searcher<'a> {
    pub fn new(mesh: &'a NavMesh, algorithm: navscope::Algorithm) -> Self {
        let mut options = SearchOptions::default();
        options.algorithm = algorithm;
        Self { mesh, options, filter: AreaFilter::default(), search: PathSearch::default() }
    }

    /// The corners of the path, if it is complete.
    pub fn corners(&mut self, [from, to]: Pair) -> anyhow::Result<Option<Vec<Vec3>>> {
        self.search.start(self.mesh, from, to, &self.filter, self.options)?;
        Ok(match self.search.finish(self.mesh, &self.filter)? {
            PathResult::Complete(path) => Some(path.corners),
            _ => None,
        })
    }
}

/// The length in plan.
pub fn length(corners: &[Vec3]) -> f64 {
    let legs = corners.windows(2).map(|leg| leg[1].as_dvec3() - leg[0].as_dvec3());
    legs.map(|leg| leg.with_y(0.0).length()).sum()
}
