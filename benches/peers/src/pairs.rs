//! The ends of the paths that are timed.

use std::collections::BTreeMap;

use anyhow::bail;
use fastrand::Rng;
use navscope::glam::Vec3;
use navscope::{AreaFilter, IslandId, NavMesh, PathResult, PathSearch, SearchOptions};

pub type Pair = [Vec3; 2];

/// The same endless run of pairs each time, uniform by area over the mesh's largest island.
pub fn seeded(mesh: &NavMesh) -> impl Iterator<Item = Pair> {
    let largest = largest_island(mesh);
    let mut points = points(mesh, move |island| Some(island) == largest);
    std::iter::from_fn(move || Some([points.next()?, points.next()?]))
}

/// The same, but with goals on the other islands. There are none if the mesh has one island.
pub fn between_islands(mesh: &NavMesh) -> impl Iterator<Item = Pair> {
    let largest = largest_island(mesh);
    let goals = points(mesh, move |island| Some(island) != largest);
    seeded(mesh).zip(goals).map(|([_, start], goal)| [start, goal])
}

fn largest_island(mesh: &NavMesh) -> Option<IslandId> {
    let mut areas = BTreeMap::<_, f64>::new();
    mesh.polygons().for_each(|p| *areas.entry(p.island()).or_default() += p.plan_area());
    areas.into_iter().max_by(|a, b| a.1.total_cmp(&b.1)).map(|(island, _)| island)
}

fn points(mesh: &NavMesh, is_wanted: impl Fn(IslandId) -> bool) -> impl Iterator<Item = Vec3> {
    let polygons = mesh.polygons().filter(|polygon| is_wanted(polygon.island()));
    let (mut triangles, mut total) = (Vec::new(), 0.0);
    for [a, b, c] in polygons.flat_map(|polygon| polygon.triangles()) {
        total += f64::from((b - a).cross(c - a).y);
        triangles.push((total, [a, b, c]));
    }
    let mut random = Rng::with_seed(1);
    std::iter::from_fn(move || {
        let share = random.f64() * total;
        let [a, b, c] = triangles.get(triangles.partition_point(|&(sum, _)| sum < share))?.1;
        Some(a.lerp(b.lerp(c, random.f32()), random.f32().sqrt()))
    })
}

/// Sums over some paths.
#[derive(Default)]
pub struct Totals {
    pub length: f64,
    /// Those expanded, which only navscope reports.
    pub nodes: usize,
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

    pub fn find(&mut self, pair: Pair) -> anyhow::Result<PathResult> {
        self.find_on(self.mesh, pair)
    }

    pub fn find_on(&mut self, mesh: &NavMesh, [from, to]: Pair) -> anyhow::Result<PathResult> {
        self.search.start(mesh, from, to, &self.filter, self.options)?;
        Ok(self.search.finish(mesh, &self.filter)?)
    }

    /// The corners of the path, if it is complete.
    pub fn corners(&mut self, pair: Pair) -> anyhow::Result<Option<Vec<Vec3>>> {
        Ok(match self.find(pair)? {
            PathResult::Complete(path) => Some(path.corners),
            _ => None,
        })
    }

    /// Every path must be complete.
    pub fn totals(&mut self, pairs: &[Pair]) -> anyhow::Result<Totals> {
        let mut totals = Totals::default();
        for &pair in pairs {
            let PathResult::Complete(path) = self.find(pair)? else {
                bail!("navscope finds no path for {pair:?}");
            };
            totals.length += length(&path.corners);
            totals.nodes += path.nodes_expanded;
        }
        Ok(totals)
    }
}

/// The length in plan.
pub fn length(corners: &[Vec3]) -> f64 {
    let legs = corners.windows(2).map(|leg| leg[1].as_dvec3() - leg[0].as_dvec3());
    legs.map(|leg| leg.with_y(0.0).length()).sum()
}
