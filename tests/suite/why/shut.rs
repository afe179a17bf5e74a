//! Ways that the level has, but that an obstacle, a filter or a link shuts.

use std::time::Duration;

use navscope::explain::{Explainer, PairReason};
use navscope::glam::{Vec3, vec3};
use navscope::obstacles::{Obstacle, ObstacleShape, Obstacles};
use navscope::{AreaFilter, Flags, OffMeshLink, Traits};

use super::pairs::{ask, banks};
use super::{EAST, WEST, doorway, explainer};
use crate::kit::{Site, settings};

#[test]
fn obstacle_in_the_door_is_named_and_not_those_beside_the_way() {
    for mut site in doorway(0.3, 2.5).sites(&settings(|_| ())) {
        let mut obstacles = Obstacles::default();
        for position in [vec3(-4.0, 0.0, 1.0), vec3(0.0, 0.0, 3.0), vec3(4.0, 0.0, 1.0)] {
            let barrel = ObstacleShape::Cylinder { radius: 0.6, height: 2.0 };
            obstacles.add(Obstacle::new(barrel, site.in_world(position))).unwrap();
        }
        obstacles.update(&mut site.mesh, Duration::MAX);
        let (from, to) = (site.in_world(WEST), site.in_world(EAST));
        let answer =
            explainer(&site).with_obstacles(&obstacles).pair(from, to, &AreaFilter::default());
        assert!(
            answer.reason == PairReason::Obstacle && answer.message.contains("Obstacle 1 "),
            "{site}: {answer:?}"
        );
    }
}

#[test]
fn links_and_flags_are_explained_without_the_level() {
    for mut site in banks(3.0, 0.0).sites(&settings(|_| ())) {
        let (west, east) = (site.in_world(WEST), site.in_world(EAST));
        let mut filter = AreaFilter::default();
        let reason = |site: &Site, from, to, filter: &AreaFilter| {
            Explainer::new(&site.mesh).pair(from, to, filter).reason
        };
        assert_eq!(reason(&site, west, east, &filter), PairReason::Gap);
        site.mesh.add_link(OffMeshLink::new(west, east, false));
        assert_eq!(reason(&site, west, east, &filter), PairReason::Connected);
        assert_eq!(reason(&site, east, west, &filter), PairReason::OneWay);
        filter.exclude = Flags::JUMP;
        assert_eq!(reason(&site, west, east, &filter), PairReason::Filtered);
        filter.exclude = Flags::WALK;
        assert_eq!(reason(&site, west, east, &filter), PairReason::Filtered);
    }
}

#[test]
fn disabled_ground_on_the_way_is_filtered() {
    for mut site in doorway(6.0, 2.5).sites(&settings(|_| ())) {
        let is_in_door = |corner: &Vec3| site.in_sketch(*corner).x.abs() < 3.5;
        let near = site.mesh.polygons().filter(|polygon| polygon.corners().iter().all(is_in_door));
        let middle = site.mesh.nearest_point(site.in_world(Vec3::Z * 3.0)).unwrap().polygon;
        for polygon in Vec::from_iter(near.map(|polygon| polygon.id()).chain([middle])) {
            site.mesh
                .set_traits(polygon, Traits { flags: Flags::DISABLED, ..Traits::default() })
                .unwrap();
        }
        assert_eq!(ask(&site, WEST, EAST).reason, PairReason::Filtered, "{site}");
    }
}
