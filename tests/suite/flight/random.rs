//! Properties of seeded worlds of turned pieces that may run into each other.

use std::collections::HashSet;

use navscope::flight::{EndFault, FlightResult, FlightSearch};
use navscope::glam::{Vec3, vec3};
use navscope::stitch::Piece;
use navscope::{Bounds, NodeState, SearchState};

use super::brute::Judge;
use super::{any_angles, piece, placed, point_within, settings, stitched};
use crate::kit::Sketch;

struct World {
    origin: Vec3,
    pieces: Vec<Piece>,
    /// Each with its piece, and in that piece's space.
    blocks: Vec<(usize, Bounds)>,
}

impl World {
    fn new(random: &mut fastrand::Rng, origin: Vec3) -> Self {
        let mut world = Self { origin, pieces: Vec::new(), blocks: Vec::new() };
        for number in 0..random.usize(2..5) {
            let sheet = [(); 3].map(|()| point_within(random, 5.0));
            let needle = [Vec3::ZERO, Vec3::ONE, Vec3::ONE * 3.0];
            let mut sketch = Sketch::new().face(&sheet).face(&needle);
            for _ in 0..3 {
                let half = point_within(random, 3.5).abs() + 0.05;
                let block @ Bounds { min, max } = Bounds::around(point_within(random, 3.0), half);
                sketch = sketch.block([min.x, max.x], [min.y, max.y], [min.z, max.z]);
                world.blocks.push((number, block));
            }
            let angles = if number == 0 { [0.0; 3] } else { any_angles(random) };
            world.pieces.push(placed(piece(&sketch), origin + point_within(random, 9.0), angles));
        }
        world
    }

    /// How far a point is inside the solids; negative outside them.
    fn depth(&self, point: Vec3) -> f32 {
        let depth = |&(piece, block): &(usize, Bounds)| {
            let piece = &self.pieces[piece];
            let own = piece.world_from_piece().matrix3.transpose() * (point - piece.position);
            (own - block.min).min(block.max - own).min_element()
        };
        self.blocks.iter().map(depth).fold(f32::MIN, f32::max)
    }
}

#[test]
fn nodes_edges_stitches_and_paths_keep_the_radius_and_stay_out_of_solids() {
    let (mut searched, mut buried) = (0, 0);
    for seed in 0..12 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let radius = [0.5, 0.0, 1.3, 0.25][seed as usize % 4];
        // Far out, the judge's rounded triangles are too rough for a flier of no size.
        let origin = if seed % 3 == 2 && radius > 0.0 {
            vec3(40_000.0, -9_000.0, 25_000.0)
        } else {
            Vec3::ZERO
        };
        let world = World::new(random, origin);

        let graph = stitched(&world.pieces, settings(radius, 1.8 + random.f32(), 3.0));
        let judge = Judge::new(&world.pieces, radius);
        judge.check_graph(&graph);
        assert!(graph.nodes().all(|node| world.depth(node.position) < 0.0), "seed {seed}");
        let ends: HashSet<_> = graph.stitches().iter().flat_map(|stitch| stitch.nodes).collect();
        assert!(!ends.is_empty() && ends.len() == 2 * graph.stitches().len(), "seed {seed}");
        assert_eq!(graph.component_count(), 1, "seed {seed}");

        for _ in 0..60 {
            let [from, to] = [10.0, 25.0].map(|reach| world.origin + point_within(random, reach));
            let result = graph.find_path(from, to);
            if world.depth(from) > 0.02 {
                let fault = Some(EndFault::InsideSolid);
                assert!(matches!(result, FlightResult::OffGraph { start, .. } if start == fault));
                buried += 1;
            }
            if [from, to].iter().all(|&end| world.depth(end) < 0.0 && judge.is_clear(end, end)) {
                assert!(matches!(result, FlightResult::Complete(_)), "seed {seed}: {result:?}");
            }
            let Some(path) = result.path() else { continue };
            judge.check_way(&path.corners);
            judge.check_way(&path.nodes);
            assert!(path.corners.iter().all(|&corner| world.depth(corner) < 0.02));
            let unstraightened: f32 = path.nodes.windows(2).map(|at| at[0].distance(at[1])).sum();
            assert!(path.length <= unstraightened + 0.01, "seed {seed}");
            searched += usize::from(path.nodes_expanded > 0);
        }
    }
    assert!(searched > 100 && buried > 10, "{searched} searched, {buried} buried");
}

#[test]
fn obstruction_agrees_with_brute_force() {
    let random = &mut fastrand::Rng::with_seed(20);
    let world = World::new(random, Vec3::ZERO);
    let graph = stitched(&world.pieces, settings(0.5, 4.0, 3.0));
    let [narrow, wide] = [0.499, 0.501].map(|radius| Judge::new(&world.pieces, radius));
    for _ in 0..2000 {
        let [from, to] = [(); 2].map(|()| point_within(random, 15.0));
        match graph.obstruction(from, to) {
            Some(_) => assert!(!wide.is_clear(from, to), "{from} to {to}"),
            None => narrow.check_way(&[from, to]),
        }
    }
}

#[test]
fn slicing_changes_nothing() {
    let random = &mut fastrand::Rng::with_seed(21);
    let world = World::new(random, Vec3::ZERO);
    let graph = stitched(&world.pieces, settings(0.5, 2.0, 3.0));
    let mut pauses = 0;
    for seed in 0..40 {
        let [from, to] = [seed, seed + 100].map(|seed| graph.random_point(seed).unwrap());
        let mut search = FlightSearch::start(&graph, from, to);
        let (slice, mut expanded) = (random.usize(1..30), 0);
        while search.advance(slice) == SearchState::Running {
            expanded += slice;
            assert_eq!(search.nodes_expanded(), expanded);
            let open = search.nodes().iter().filter(|node| node.state == NodeState::Open).count();
            assert_eq!(search.open_count(), open);
            assert!(matches!(search.best_so_far(), FlightResult::Unfinished(_)));
            pauses += 1;
        }
        assert_eq!(search.finish(), graph.find_path(from, to));
    }
    assert!(pauses > 40, "{pauses}");
}

#[test]
fn graph_is_the_same_on_any_number_of_threads() {
    let world = World::new(&mut fastrand::Rng::with_seed(22), Vec3::ZERO);
    let [one, four] = [1, 4].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            let graph = stitched(&world.pieces, settings(0.5, 2.0, 3.0));
            let (nodes, edges) = (Vec::from_iter(graph.nodes()), Vec::from_iter(graph.edges()));
            (nodes, edges, graph.stitches().to_vec(), graph.stitch_loads(50, 1))
        })
    });
    assert!(one == four);
}
