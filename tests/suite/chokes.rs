//! Searches that heed chokes, against those that look everywhere.

use fastrand::Rng;
use navscope::glam::{Vec3, vec3};
use navscope::{
    Algorithm, AreaFilter, Flags, NavMesh, NodePlacement, OffMeshLink, PathResult, PathSearch,
    SearchOptions, SearchState, Traits,
};

use crate::kit::{Cases, Lattice, PLACES, Sketch, settings};
use crate::searches::options;

/// Rooms of 3 by 3 squares, most with a pillar, joined by one door more than a tree needs in `loops`
/// of each hundred.
fn maze(rooms: usize, loops: u8, random: &mut Rng) -> Lattice {
    let mut rows = vec![vec![b'#'; 4 * rooms]; 4 * rooms];
    for (x, z) in (0..rooms).flat_map(|x| (0..rooms).map(move |z| (4 * x, 4 * z))) {
        rows[z..z + 3].iter_mut().for_each(|row| row[x..x + 3].fill(b'.'));
        if random.u8(..4) > 0 {
            rows[z + 1][x + 1] = b'#';
        }
        let (goes_west, goes_both) = (x > 0 && (z == 0 || random.bool()), random.u8(..100) < loops);
        if x > 0 && (goes_west || goes_both) {
            rows[z + random.usize(..3)][x - 1] = b'.';
        }
        if z > 0 && (!goes_west || goes_both) {
            rows[z - 1][x + random.usize(..3)] = b'.';
        }
    }
    Lattice::drawn(&Vec::from_iter(rows.iter().map(|row| str::from_utf8(row).unwrap())))
}

/// The cost that the search found, and its nodes.
fn search(mesh: &NavMesh, [from, to]: [Vec3; 2], options: SearchOptions) -> (Option<f32>, usize) {
    let (filter, mut search) = (AreaFilter::default(), PathSearch::default());
    search.start(mesh, from, to, &filter, options).unwrap();
    let is_complete = matches!(search.finish(mesh, &filter).unwrap(), PathResult::Complete(_));
    (is_complete.then(|| search.current_estimate()), search.nodes_expanded())
}

/// Those whose cost does not depend on the order of their nodes.
fn exact_searches() -> [SearchOptions; 2] {
    [SearchOptions::default(), options(Algorithm::AStar, NodePlacement::Midpoint)]
}

fn plain(mut options: SearchOptions) -> SearchOptions {
    options.ignore_chokes = true;
    options
}

fn are_equal(a: Option<f32>, b: Option<f32>) -> bool {
    a.zip(b).map_or(a == b, |(a, b)| (a - b).abs() < 1e-3)
}

#[test]
fn heeding_chokes_changes_no_cost_whatever_links_and_filters_do() {
    let mut cases = Cases::default();
    for seed in 0..60 {
        let random = &mut Rng::with_seed(seed);
        let lattice = if seed % 3 == 0 { Lattice::random(random) } else { maze(5, 15, random) };
        let mut site = lattice.build(PLACES[seed as usize % 4], [0, 20][seed as usize % 2]);
        for _ in 0..4 {
            let mut point = || site.in_world(lattice.random_point(random));
            let trips = [(); 6].map(|()| [point(), point()]);
            for options in exact_searches() {
                for ends in trips {
                    let [led, free] =
                        [options, plain(options)].map(|o| search(&site.mesh, ends, o));
                    cases.check(
                        are_equal(led.0, free.0),
                        format!("{seed} {ends:?}: {led:?} {free:?}"),
                    );
                }
            }
            site.mesh.add_link(OffMeshLink::new(trips[0][0], trips[1][0], random.bool()));
            if let Some(spot) = site.mesh.nearest_point(trips[2][0]) {
                let shut = Traits { flags: Flags::DISABLED, ..Traits::default() };
                site.mesh.set_traits(spot.polygon, shut).unwrap();
            }
        }
    }
}

#[test]
fn long_search_of_a_large_mesh_expands_a_fraction_of_the_nodes() {
    let random = &mut Rng::with_seed(1);
    let lattice = maze(40, 0, random);
    let mesh = lattice.build(PLACES[0], 0).mesh;
    assert!(mesh.polygon_count() > 3000, "it is to start unguided");
    for options in exact_searches() {
        let mut nodes = [0, 0];
        for _ in 0..10 {
            let ends = [(); 2].map(|()| lattice.random_point(random));
            let [led, free] = [options, plain(options)].map(|options| search(&mesh, ends, options));
            assert!(led.0.is_some() && are_equal(led.0, free.0), "{led:?} {free:?}");
            nodes = [nodes[0] + led.1, nodes[1] + free.1];
        }
        assert!(3 * nodes[0] < nodes[1], "{nodes:?}");
    }
}

#[test]
fn link_that_opens_a_dead_end_under_a_search_is_taken() {
    let legs =
        Sketch::new().floor([0.0, 3.0], 0.0, [3.0, 42.0]).floor([27.0, 30.0], 0.0, [3.0, 42.0]);
    let arch = legs.floor([0.0, 30.0], 0.0, [0.0, 3.0]);
    let mut mesh = arch.build(PLACES[0], &settings(|settings| settings.tile_size = 24)).mesh;
    let (from, to, filter) = (vec3(1.5, 0.0, 28.0), vec3(28.5, 0.0, 28.0), AreaFilter::default());
    let mut search = PathSearch::default();
    search.start(&mesh, from, to, &filter, SearchOptions::default()).unwrap();
    assert_eq!(search.advance(&mesh, &filter, 1), Ok(SearchState::Running));
    // Both ends are in tiles that the search has kept out of.
    mesh.add_link(OffMeshLink::new(vec3(1.5, 0.0, 41.0), vec3(28.5, 0.0, 41.0), false));
    assert_eq!(search.finish(&mesh, &filter).unwrap().path().unwrap().links.len(), 1);
}
