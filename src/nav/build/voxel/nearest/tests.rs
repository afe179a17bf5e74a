use glam::vec3;

use super::*;
use crate::nav::build::voxel::Job;
use crate::nav::{BuildSettings, Level};

/// A floor of 30 m by 20 m, with thin walls strewn over its western half.
fn cluttered_floor() -> Level {
    let mut random = fastrand::Rng::with_seed(1);
    let mut quads =
        vec![[(0.0, 0.0), (0.0, 20.0), (30.0, 20.0), (30.0, 0.0)].map(|(x, z)| vec3(x, 0.0, z))];
    for _ in 0..60 {
        let start = vec3(random.f32() * 14.0, 0.0, random.f32() * 19.0);
        let end = start + vec3(random.f32(), 0.0, random.f32());
        quads.push([start, end, end.with_y(3.0), start.with_y(3.0)]);
    }
    let halves =
        |quad: u32| [[0, 1, 2], [0, 2, 3]].map(|half| half.map(|corner| 4 * quad + corner));
    Level::new(quads.concat(), (0..quads.len() as u32).flat_map(halves).collect()).unwrap()
}

/// Checks each tile against a spread from every barrier. Returns how many nodes are clear, and the
/// share of the barriers that mattered.
fn compare_at(radius: f32) -> (usize, f64) {
    let (level, progress) = (cluttered_floor(), Progress::default());
    let mut settings = BuildSettings { cell_size: 0.25, tile_size: 80, ..BuildSettings::default() };
    settings.agent.radius = radius;
    let job = Job::new(&level, &settings, &progress).unwrap();
    let (mut clear, mut mattered, mut all) = (0, 0, 0);
    for plan in &job.plans {
        let tile = job.stages(plan).unwrap();
        let (floors, barriers) = (&tile.floors, &tile.erosion.barriers);
        let surface = Surface { field: &tile.field, floors, grid: &job.grid };
        let quick = nearest_barriers(surface, barriers, plan.nodes, &progress).unwrap();
        let full = spread_from_each(surface, barriers, |_| true, &progress).unwrap();
        let is_clear = |node: Nearest| node.distance_squared >= job.grid.clearance_squared();
        let inner = floors.iter().filter(|&(id, _)| barriers.fringe.place(id) == Place::Inner);
        for (id, _) in inner.filter(|(_, floor)| plan.nodes.contains(floor.cell)) {
            assert_eq!(is_clear(quick[id.index()]), is_clear(full[id.index()]));
            if is_clear(full[id.index()]) {
                clear += 1;
                for near in floors.links.of(id).iter().filter_map(|link| link.get()).chain([id]) {
                    assert_eq!(quick[near.index()].barrier, full[near.index()].barrier);
                }
            }
        }
        let rough = spread_from_all(surface, barriers);
        let unworn = Unworn::among(plan.nodes, surface, &barriers.fringe, &rough);
        mattered += barriers.list.iter().filter(|barrier| unworn.is_near(barrier)).count();
        all += barriers.list.len();
    }
    (clear, mattered as f64 / all as f64)
}

#[test]
fn a_wide_agent_gets_the_same_ground_from_few_of_the_barriers() {
    let (clear, share) = compare_at(5.0);
    assert!(clear > 100 && share < 0.3, "{clear} nodes, {share} of the barriers");
}

#[test]
fn an_agent_that_fits_nowhere_is_measured_from_no_barrier() {
    assert_eq!(compare_at(12.0), (0, 0.0));
}
