//! Links between the islands of a navmesh.

use navscope::stitch::stitch_islands;
use navscope::{Builder, PathResult};

use super::*;
use crate::kit::{self, PLACES, Site, Sketch, generated_site};

fn link(site: &mut Site, max_length: f32) -> Stitching {
    let settings = settings(|settings| settings.max_length = max_length);
    let found = stitch_islands(&mut site.mesh, &site.level, &settings).unwrap();
    assert_eq!(site.mesh.links().count(), found.stitches.len());
    for (link, stitch) in site.mesh.links().zip(&found.stitches) {
        let ends = [link.start, link.end].map(|end| end.unwrap());
        let islands = ends.map(|end| site.mesh.polygon(end.polygon).unwrap().island().to_string());
        assert_eq!(islands, stitch.nodes.map(|node| node.component.to_string()), "{site}");
        assert!(ends[0].position.distance(ends[1].position) <= max_length + 1e-3, "{site}");
        for height in [1.0, 1.4, 1.8].map(|height| Vec3::Y * height) {
            assert_eq!(hit(&site.level, stitch.from + height, stitch.to + height), None, "{site}");
        }
    }
    found
}

/// With 2 m between them, across x = 0.
fn two_floors() -> Sketch {
    Sketch::new().floor([-11.0, -1.0], 0.0, [0.0, 30.0]).floor([1.0, 7.0], 0.0, [8.0, 50.0])
}

fn both_builders(sketch: &Sketch) -> impl Iterator<Item = Site> {
    product(PLACES, [Builder::Voxel, Builder::AsIs]).map(|(place, builder)| {
        sketch.build(place, &kit::settings(|settings| settings.builder = builder))
    })
}

#[test]
fn long_straight_edges_get_several_links_well_apart() {
    for mut site in both_builders(&two_floors()) {
        let found = link(&mut site, 4.0);
        assert_eq!((found.components_before, found.components_after), (2, 1), "{site}");
        assert_eq!(found.stitches.len(), 8, "{site}");
        let along = found.stitches.iter().map(|stitch| site.in_sketch(stitch.from));
        let spread = navscope::Bounds::of_points(along).unwrap().size().z;
        assert!(spread > 6.0, "{site}: {spread}");
        assert!(site.joins(vec3(-5.0, 0.0, 5.0), vec3(4.0, 0.0, 40.0)), "{site}");
    }
}

#[test]
fn a_gap_over_the_limit_is_left_and_a_limit_of_nothing_only_counts() {
    for (max_length, unjoined) in [(0.0, 0), (1.9, 1)] {
        for mut site in both_builders(&two_floors()) {
            let found = link(&mut site, max_length);
            assert_eq!((found.components_after, found.unjoined.len()), (2, unjoined), "{site}");
            let path = site.path(vec3(-5.0, 0.0, 5.0), vec3(4.0, 0.0, 40.0));
            assert!(matches!(path, PathResult::Partial(_)), "{site}");
        }
    }
}

#[test]
fn links_pass_a_wall_only_by_an_opening_that_fits_the_body() {
    for (width, lintel, is_joined) in
        [(0.0, 3.0, false), (0.6, 3.0, false), (3.0, 1.5, false), (3.0, 3.0, true)]
    {
        let sketch = (two_floors().wall(0.1, [-1.0, 5.0], [-9.0, 25.0]))
            .wall(0.1, [-1.0, 5.0], [25.0 + width, 60.0])
            .wall(0.1, [lintel, 5.0], [25.0, 28.0]);
        for mut site in sketch.sites(&kit::settings(|_| ())) {
            let found = link(&mut site, 4.0);
            assert_eq!(found.components_after == 1, is_joined, "{site}: {width} by {lintel}");
        }
    }
}

#[test]
fn no_link_goes_through_the_floor_of_the_storey_above() {
    let side = [0.0, 12.0];
    for mut site in both_builders(&Sketch::new().floor(side, 0.0, side).floor(side, 3.0, side)) {
        let found = link(&mut site, 8.0);
        assert_eq!((found.components_after, &found.stitches[..]), (2, &[][..]), "{site}");
    }
}

#[test]
fn links_in_generated_levels_are_clear_and_land_on_their_islands() {
    let links = (0..25).map(|seed| {
        let level = generated_site(seed).level;
        link(&mut Site::new(&level, PLACES[0], &kit::settings(|_| ())), 5.0).stitches.len()
    });
    assert!(links.sum::<usize>() > 20);
}
