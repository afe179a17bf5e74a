//! Off-mesh links.

use navscope::draw::{self, Meaning, MeshLayer};
use navscope::formats::navmesh;
use navscope::glam::{Vec3, vec3};
use navscope::{Algorithm, AreaFilter, AreaId, Flags, NavMesh, OffMeshLink, PathResult};

use crate::kit::{PLACES, Sketch, settings};
use crate::searches::every_search;

const WEST: Vec3 = vec3(2.0, 0.0, 2.0);
const EAST: Vec3 = vec3(508.0, 6.0, 8.0);
const TAKE_OFF: Vec3 = vec3(9.0, 0.0, 5.0);
const LANDING: Vec3 = vec3(501.0, 6.0, 5.0);

/// Two floors half a kilometre apart.
fn islands() -> NavMesh {
    let floors =
        Sketch::new().floor([0.0, 10.0], 0.0, [0.0, 10.0]).floor([500.0, 510.0], 6.0, [0.0, 10.0]);
    floors.build(PLACES[0], &settings(|settings| settings.tile_size = 16)).mesh
}

fn is_complete(mesh: &NavMesh, from: Vec3, to: Vec3) -> bool {
    matches!(mesh.find_path(from, to), PathResult::Complete(_))
}

#[test]
fn every_search_takes_a_long_link_and_says_where() {
    let mut mesh = islands();
    let link = mesh.add_link(OffMeshLink::new(TAKE_OFF, LANDING, false));
    for options in every_search() {
        let result = mesh.find_path_with(WEST, EAST, &AreaFilter::default(), options).unwrap();
        let PathResult::Complete(path) = result else { panic!("{result:?}") };
        let crossing = path.links[0];
        assert_eq!((path.links.len(), crossing.link), (1, link));
        assert_eq!(path.corners[crossing.corner..][..2], [TAKE_OFF, LANDING]);
        assert!(
            path.follow_surface(&mesh)
                .unwrap()
                .points
                .windows(2)
                .any(|leg| leg == [TAKE_OFF, LANDING])
        );
        if options.algorithm == Algorithm::Shortest {
            assert_eq!(path.corners, [WEST, TAKE_OFF, LANDING, EAST]);
        }
    }
    assert_eq!(mesh.find_path(TAKE_OFF, LANDING).path().unwrap().corners, [TAKE_OFF, LANDING]);
}

#[test]
fn only_a_two_way_link_leads_back_and_a_removed_one_leads_nowhere() {
    for two_way in [false, true] {
        let mut mesh = islands();
        let request = OffMeshLink::new(TAKE_OFF, LANDING, two_way);
        let link = mesh.add_link(request);
        for mesh in [&mesh, &navmesh::decode(&navmesh::encode(&mesh)).unwrap()] {
            assert_eq!(
                [is_complete(mesh, WEST, EAST), is_complete(mesh, EAST, WEST)],
                [true, two_way]
            );
        }
        assert_eq!([mesh.remove_link(link), mesh.remove_link(link)], [Some(request), None]);
        assert!(!is_complete(&mesh, WEST, EAST));
    }
}

#[test]
fn the_filter_picks_among_links_by_flags_and_cost() {
    let mut mesh = islands();
    let mut direct = OffMeshLink::new(TAKE_OFF, LANDING, true);
    (direct.traits.area, direct.traits.flags) = (AreaId(4), Flags::SWIM);
    let direct = mesh.add_link(direct);
    let roundabout =
        mesh.add_link(OffMeshLink::new(vec3(1.0, 0.0, 9.0), vec3(501.0, 6.0, 1.0), true));
    let taken = |filter: &AreaFilter| {
        let result = mesh.find_path_with(WEST, EAST, filter, Default::default()).unwrap();
        result.path().unwrap().links.first().map(|crossing| crossing.link)
    };
    let mut filter = AreaFilter::default();
    assert_eq!(taken(&filter), Some(direct));
    filter.set_cost(AreaId(4), 1.5).unwrap();
    assert_eq!(taken(&filter), Some(roundabout));
    filter.exclude = Flags::JUMP;
    assert_eq!(taken(&filter), Some(direct));
    filter.exclude = Flags::JUMP | Flags::SWIM;
    assert_eq!(taken(&filter), None);
}

#[test]
fn a_link_whose_end_finds_no_mesh_is_kept_reported_and_drawn_as_failed() {
    let mut mesh = islands();
    let nowhere = vec3(250.0, 0.0, 5.0);
    let ends = [
        (TAKE_OFF, nowhere, "its end"),
        (nowhere, LANDING, "its start"),
        (nowhere, Vec3::NAN, "either end"),
    ];
    for (from, to, which) in ends {
        let id = mesh.add_link(OffMeshLink::new(from, to, true));
        assert!(mesh.link(id).unwrap().failure().unwrap().message.contains(which));
    }
    assert!(!is_complete(&mesh, WEST, EAST));
    assert!(
        draw::mesh(&mesh, MeshLayer::Surface)
            .lines
            .iter()
            .any(|line| line.meaning == Meaning::FailedLink)
    );
    let reopened = navmesh::decode(&navmesh::encode(&mesh)).unwrap();
    assert_eq!(reopened.links().filter_map(|link| link.failure()).count(), 3);
}
