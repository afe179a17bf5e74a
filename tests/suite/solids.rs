//! No mesh inside a closed solid, and none lost to what only looks like one.

use navscope::glam::{Affine3A, Vec3, vec3};

use crate::kit::{Cases, PLACES, Site, Sketch, product, settings};

const YARD: [f32; 2] = [-9.0, 9.0];
const HOUSE: [f32; 2] = [-4.0, 4.0];
const OUTSIDE: Vec3 = vec3(7.0, 0.0, 0.5);
const INSIDE: [Vec3; 3] = [vec3(0.1, 0.0, 0.2), vec3(-2.2, 0.0, 1.5), vec3(2.1, 0.0, -1.6)];

fn yard() -> Sketch {
    Sketch::new().floor(YARD, 0.0, YARD)
}

fn house(y: [f32; 2]) -> Sketch {
    Sketch::new().block(HOUSE, y, HOUSE)
}

/// Builds each level at every place: welded and not, in one tile and in tiles smaller than a house.
fn check_each(levels: &[(&str, Sketch)], holds: impl Fn(&Site) -> bool) {
    let mut cases = Cases::default();
    for ((name, sketch), tile_size) in product(levels, [0, 12]) {
        let settings = settings(|s| s.tile_size = tile_size);
        for (i, place) in PLACES.into_iter().enumerate() {
            let level = if i % 2 == 0 { sketch.level() } else { sketch.unwelded_level() };
            let site = Site::new(&level, place, &settings);
            cases.check(holds(&site), format_args!("{name}, {site}"));
        }
    }
}

fn is_bare_inside(site: &Site) -> bool {
    site.covers(OUTSIDE) && !INSIDE.iter().any(|&point| site.covers(point))
}

fn keeps_floor_inside(site: &Site) -> bool {
    site.joins(INSIDE[0], INSIDE[1]) && site.joins(INSIDE[0], INSIDE[2])
}

#[test]
fn solid_on_or_in_a_floor_has_mesh_on_top_and_none_inside() {
    let round = (0..14).map(|i| -(i as f32) * std::f32::consts::TAU / 14.0);
    let round: Vec<_> = round.map(|angle| vec3(angle.cos(), 0.0, angle.sin()) * 4.5).collect();
    let levels = [
        ("standing", yard().and(house([0.0, 5.0]))),
        ("sunk a little", yard().and(house([-0.03, 5.0]))),
        ("sunk deep", yard().and(house([-6.0, 5.0]))),
        ("listed first", house([0.0, 5.0]).and(yard())),
        ("on a slab", house([0.0, 5.0]).block(YARD, [-1.0, 0.0], YARD)),
        ("through a slab", house([-3.0, 5.0]).block(YARD, [-1.0, 0.0], YARD)),
        ("round", yard().prism(&round, Vec3::Y * 5.0)),
        ("in uneven ground", house([-1.0, 5.0]).terrain(9, |x, z| 0.2 * (x + 0.6 * z).sin())),
    ];
    check_each(&levels, |site| is_bare_inside(site) && site.covers(vec3(0.0, 5.0, 0.0)));
}

#[test]
fn solids_that_touch_or_overlap_have_no_mesh_inside() {
    let half = |x| Sketch::new().block(x, [0.0, 5.0], HOUSE);
    let levels = [
        ("side by side", half([-4.0, 0.0]).and(half([0.0, 4.0]))),
        ("overlapping", half([-4.0, 3.0]).and(half([-3.0, 4.0]))),
        ("stacked", house([0.0, 2.5]).and(house([2.5, 5.0]))),
        ("sunk in each other", house([0.0, 2.5]).block([-3.9, 3.9], [1.0, 5.0], [-3.9, 3.9])),
        ("nested", house([0.0, 5.0]).block([-3.0, 3.0], [0.5, 2.5], [-3.0, 3.0])),
        ("doubled", house([0.0, 5.0]).and(house([0.0, 5.0]))),
    ];
    check_each(&levels.map(|(name, solids)| (name, solids.and(yard()))), |site| {
        is_bare_inside(site)
            && !site.covers(vec3(0.1, 2.5, 0.2))
            && site.covers(vec3(0.1, 5.0, 0.2))
    });
}

#[test]
fn leaning_solid_and_solid_wedge_have_no_mesh_inside() {
    let leaning = house([-3.0, 5.0]).transformed(Affine3A::from_rotation_z(0.15));
    let levels =
        [("leaning", yard().and(leaning)), ("wedge", yard().wedge([-8.0, 4.0], 8.0, HOUSE))];
    check_each(&levels, is_bare_inside);
}

#[test]
fn sealed_room_whose_faces_look_inward_keeps_its_floor() {
    let room = || house([0.0, 3.0]).inside_out();
    let shell = || Sketch::new().block([-4.5, 4.5], [-0.5, 3.5], [-4.5, 4.5]);
    let levels = [
        ("alone", room()),
        ("on a floor", room().and(yard())),
        ("under another", room().and(house([3.0, 6.0]).inside_out())),
        ("hollowed from a solid", room().and(shell())),
        ("hollowed from a solid on a floor", room().and(shell()).floor(YARD, -0.5, YARD)),
    ];
    check_each(&levels, keeps_floor_inside);
}

#[test]
fn solid_in_a_sealed_room_has_no_mesh_inside() {
    let room = Sketch::new().block(YARD, [0.0, 8.0], YARD).inside_out();
    check_each(&[("in a room", room.and(house([0.0, 5.0])))], is_bare_inside);
}

#[test]
fn floor_under_and_between_solids_is_kept() {
    let (y, rim) = ([0.0, 3.0], [[-4.4, -4.0], [4.0, 4.4]]);
    let walls = rim.into_iter().fold(yard(), |all, r| all.block(r, y, HOUSE).block(HOUSE, y, r));
    let levels = [
        ("under a floating solid", yard().and(house([2.5, 5.0]))),
        ("in a house of slabs", walls.block([-4.4, 4.4], [3.0, 3.4], [-4.4, 4.4])),
    ];
    check_each(&levels, keeps_floor_inside);
}

#[test]
fn level_that_is_not_watertight_loses_no_floor() {
    let roof = || Sketch::new().floor(HOUSE, 3.0, HOUSE);
    let shed = || house([0.0, 3.0]).open_toward(Vec3::NEG_Y).open_toward(Vec3::X);
    let levels = [
        ("under a sheet that looks up", roof()),
        ("under a sheet that looks down", roof().inside_out()),
        ("under two sheets", roof().floor(HOUSE, 6.0, HOUSE)),
        (
            "over a sheet that looks down",
            Sketch::new().floor(YARD, -2.0, YARD).inside_out().and(roof()),
        ),
        ("in a shed", shed()),
        ("in a tunnel", shed().open_toward(Vec3::NEG_X)),
        ("in a sunk box with a side missing", house([-1.0, 3.0]).open_toward(Vec3::X)),
    ];
    check_each(&levels.map(|(name, cover)| (name, cover.and(yard()))), |site| {
        keeps_floor_inside(site) && site.joins(INSIDE[0], OUTSIDE)
    });
}

#[test]
fn hairline_cracks_and_overlaps_in_a_floor_are_walked_over() {
    let halves = |gap: f32| {
        Sketch::new().floor([-9.0, -1.0], 0.0, YARD).floor([gap - 1.0, 9.0], 0.0, [-7.0, 8.0])
    };
    let levels = [("T-junction", halves(0.0)), ("crack", halves(0.01)), ("overlap", halves(-2.0))];
    check_each(&levels, |site| site.mesh.island_count() == 1 && keeps_floor_inside(site));
}
