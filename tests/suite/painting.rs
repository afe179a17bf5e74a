//! Areas painted as prisms.

use std::f32::consts::TAU;

use fastrand::Rng;
use navscope::glam::{Vec2, Vec3, Vec3Swizzles, vec2, vec3};
use navscope::{AreaId, AreaPrism, Flags, NavMesh, PaintError, PathResult, Polygon};

use crate::as_is::as_is;
use crate::kit::{
    Cases, PLACES, Place, Site, Sketch, generated_site, judge, random_point, settings,
};

const MUD: AreaId = AreaId(1);

fn rectangle([x0, x1]: [f32; 2], [z0, z1]: [f32; 2]) -> Vec<Vec2> {
    vec![vec2(x0, z0), vec2(x1, z0), vec2(x1, z1), vec2(x0, z1)]
}

fn mud(outline: Vec<Vec2>) -> AreaPrism {
    AreaPrism::new(outline, -1.0..=1.0, MUD)
}

fn area_of(mesh: &NavMesh, area: AreaId) -> f64 {
    mesh.polygons().filter(|polygon| polygon.area() == area).map(Polygon::plan_area).sum()
}

fn yard() -> Sketch {
    Sketch::new().floor([-20.0, 20.0], 0.0, [-20.0, 20.0])
}

/// With tile borders at odd multiples of 4 m.
fn tiled_yard() -> NavMesh {
    yard().build(PLACES[0], &settings(|s| (s.cell_size, s.tile_size) = (0.25, 32))).mesh
}

#[test]
fn outlines_on_borders_corners_and_earlier_cuts_paint_their_exact_area() {
    let l_shape = [(0, 0), (9, 0), (9, 3), (3, 3), (3, 9), (0, 9)];
    let l_shape = l_shape.map(|(x, z)| vec2(x as f32, z as f32)).to_vec();
    let diamond = vec![vec2(-4.0, -4.0), vec2(4.0, -12.0), vec2(12.0, -4.0), vec2(4.0, 4.0)];
    for (outline, area) in [
        (rectangle([-4.0, 4.0], [-4.0, 12.0]), 128.0),
        (rectangle([-4.0, 1.0], [0.5, 2.5]), 10.0),
        (rectangle([1.0, 2.0], [2.0, 1.0]), 1.0),
        (l_shape, 45.0),
        (diamond, 128.0),
    ] {
        let mut mesh = tiled_yard();
        let whole = mesh.walkable_area();
        let count = mesh.paint(&mud(outline.clone())).unwrap();
        assert_eq!(count, mesh.polygons().filter(|polygon| polygon.area() == MUD).count());
        assert_eq!(
            (area_of(&mesh, MUD), mesh.walkable_area(), mesh.island_count()),
            (area, whole, 1)
        );
        judge::mesh_is_sound(&mesh).unwrap();

        let ids: Vec<_> = mesh.polygons().map(Polygon::id).collect();
        assert_eq!(mesh.paint(&AreaPrism::new(outline, 0.0..=0.0, AreaId(2))), Ok(count));
        assert_eq!(area_of(&mesh, AreaId(2)), area);
        assert!(mesh.polygons().map(Polygon::id).eq(ids), "painting again cut something");
    }
}

#[test]
fn only_the_tile_that_is_cut_is_replaced() {
    let mut mesh = tiled_yard();
    let before: Vec<_> = mesh.tile_ids().collect();
    mesh.paint(&mud(rectangle([-4.0, 1.0], [0.5, 2.5]))).unwrap();
    assert_eq!(mesh.tile_ids().filter(|tile| !before.contains(tile)).count(), 1);
}

#[test]
fn a_bridge_stays_unpainted_and_a_ramp_is_cut_where_it_leaves_the_prism() {
    let bridge = Sketch::new().floor([0.0, 6.0], 3.0, [0.0, 2.0]);
    let mut mesh = yard()
        .and(bridge)
        .ramp([-12.0, 0.0], [0.0, 3.0], [0.0, 2.0])
        .build(PLACES[0], &as_is())
        .mesh;
    mesh.paint(&mud(rectangle([-15.0, 15.0], [-5.0, 5.0]))).unwrap();
    assert_eq!(area_of(&mesh, MUD), 300.0 + 8.0);
}

#[test]
fn flags_change_only_when_the_prism_has_some() {
    let mut mesh = tiled_yard();
    let mut pond = mud(rectangle([0.0, 2.0], [0.0, 2.0]));
    pond.flags = Some(Flags::SWIM);
    mesh.paint(&pond).unwrap();
    mesh.paint(&AreaPrism::new(rectangle([1.0, 3.0], [0.0, 2.0]), -1.0..=1.0, AreaId(2))).unwrap();
    let traits_at =
        |x| mesh.polygon(mesh.nearest_point(vec3(x, 0.0, 1.0)).unwrap().polygon).unwrap().traits();
    let found = [0.5, 1.5, 2.5].map(traits_at).map(|traits| (traits.area.0, traits.flags));
    assert_eq!(found, [(1, Flags::SWIM), (2, Flags::SWIM), (2, Flags::WALK)]);
}

#[test]
fn bad_prisms_are_refused_and_one_that_misses_paints_nothing() {
    let mut mesh = tiled_yard();
    let square = || rectangle([0.0, 2.0], [0.0, 2.0]);
    let mut bow_tie = square();
    bow_tie.swap(0, 1);
    assert_eq!(mesh.paint(&mud(bow_tie)), Err(PaintError::CrossesItself(Vec2::ONE)));
    assert_eq!(mesh.paint(&mud(vec![])), Err(PaintError::NoArea));
    assert_eq!(mesh.paint(&mud(rectangle([0.0, 2.0], [1.0, 1.0]))), Err(PaintError::NoArea));
    assert!(matches!(mesh.paint(&mud(vec![Vec2::NAN; 3])), Err(PaintError::BadCorner(_))));
    for heights in [1.0..=0.0, f32::NAN..=0.0] {
        let result = mesh.paint(&AreaPrism::new(square(), heights, MUD));
        assert!(matches!(result, Err(PaintError::BadHeights { .. })));
    }
    assert_eq!(mesh.paint(&AreaPrism::new(square(), 1.0..=f32::INFINITY, MUD)), Ok(0));
    assert_eq!(mesh.polygon_count(), tiled_yard().polygon_count());
}

/// A star round a point of the mesh. Some of its corners are the mesh's, or lie on its edges.
fn random_prism(mesh: &NavMesh, area: AreaId, random: &mut Rng) -> AreaPrism {
    let centre = random_point(mesh, random);
    let spokes = random.u8(3..9);
    let mut outline: Vec<_> = (0..spokes)
        .map(|spoke| {
            Vec2::from_angle((f32::from(spoke) + random.f32() * 0.4) * TAU / f32::from(spokes))
        })
        .collect();
    outline
        .iter_mut()
        .for_each(|corner| *corner = centre.xz() + *corner * (1.0 + 9.0 * random.f32()));
    for _ in 0..random.u8(..3) {
        let near = mesh.polygon(mesh.nearest_point(centre).unwrap().polygon).unwrap();
        let side = random.choice(near.sides().collect::<Vec<_>>()).unwrap();
        let ends = [side.start, side.start.lerp(side.end, random.choice([0.3, 1.0, 2.0]).unwrap())];
        outline.splice(..2, ends.map(|end| end.xz()));
        outline.rotate_left(2);
    }
    let [below, above] = [(); 2].map(|()| random.choice([0.21, 0.73, f32::INFINITY]).unwrap());
    AreaPrism::new(outline, centre.y - below..=centre.y + above, area)
}

/// Whether a point is in a prism, by its winding angle; `None` within `margin` of the surface.
fn is_inside(prism: &AreaPrism, point: Vec3, margin: f32) -> Option<bool> {
    let corners: Vec<_> = prism.outline.iter().map(|&corner| corner - point.xz()).collect();
    let edges = || corners.iter().zip(corners.iter().cycle().skip(1));
    let distances = edges().map(|(a, b)| {
        judge::nearest_on_segment([a.extend(0.0), b.extend(0.0)], Vec3::ZERO).length()
    });
    let mut distances =
        distances.chain([prism.min_y, prism.max_y].map(|y| (y - point.y).abs() / 4.0));
    let angle: f32 = edges().map(|(a, b)| a.perp_dot(*b).atan2(a.dot(*b))).sum();
    distances
        .all(|distance| distance > margin)
        .then(|| angle.abs() > 1.0 && (prism.min_y..=prism.max_y).contains(&point.y))
}

fn check_painting(before: &NavMesh, seed: u64, cases: &mut Cases) {
    let (mut mesh, mut prisms, random) = (before.clone(), Vec::new(), &mut Rng::with_seed(seed));
    while prisms.len() < 5 {
        let prism = random_prism(&mesh, AreaId(prisms.len() as u16 + 1), random);
        match mesh.paint(&prism) {
            Ok(_) => prisms.push(prism),
            Err(PaintError::CrossesItself(_) | PaintError::NoArea) => {}
            Err(error) => return cases.check(false, format_args!("seed {seed}: {error}")),
        }
    }
    let margin = (before.bounds().unwrap().max.abs().max_element() * 4.0 * f32::EPSILON).max(5e-4);
    let wall_length =
        |mesh| judge::walls(mesh).iter().map(|[a, b]| a.xz().distance(b.xz())).sum::<f32>();
    let walls = [wall_length(before), wall_length(&mesh)];
    let area_change = (mesh.walkable_area() - before.walkable_area()).abs() as f32;
    cases.check_sound(judge::mesh_is_sound(&mesh), format_args!("seed {seed}"));
    cases.check(mesh.island_count() == before.island_count(), format_args!("seed {seed}: islands"));
    cases.check((walls[0] - walls[1]).abs() < 0.02, format_args!("seed {seed}: walls {walls:?}"));
    cases.check(
        area_change < walls[0] * margin / 8.0,
        format_args!("seed {seed}: {area_change} m²"),
    );

    for _ in 0..10 {
        let [from, to] = [(); 2].map(|()| random_point(before, random));
        let lengths = [before, &mesh].map(|mesh| match mesh.find_path(from, to) {
            PathResult::Complete(path) => path.length_xz(),
            _ => -1.0,
        });
        let is_same = (lengths[0] - lengths[1]).abs() < 4.0 * margin;
        cases.check(is_same, format_args!("seed {seed}: paths of {lengths:?} m"));
    }
    for polygon in mesh.polygons() {
        for [a, b, c] in polygon.triangles() {
            let point =
                a + (b - a) * (0.05 + random.f32() * 0.45) + (c - a) * (0.05 + random.f32() * 0.4);
            let mut verdicts =
                prisms.iter().rev().map(|prism| (is_inside(prism, point, margin), prism.area));
            let expected = verdicts.find(|verdict| verdict.0 != Some(false));
            let (is_sure, area) =
                expected.map_or((true, AreaId::GROUND), |(v, area)| (v.is_some(), area));
            cases.check(
                !is_sure || polygon.area() == area,
                format_args!("seed {seed}: area at {point}"),
            );
            let on_old = before.nearest_point(point).unwrap().position;
            let is_thin =
                judge::turn(a, b, c) < f64::from(40.0 * margin * (a.distance(b) + a.distance(c)));
            cases.check(
                is_thin || on_old.distance(point) < 4.0 * margin,
                format_args!("seed {seed}: {point} was {on_old}"),
            );
        }
    }
}

const SEEDS: u64 = 24;
const FAR: Vec3 = vec3(30_000.0, 0.0, -30_000.0);

#[test]
fn painting_a_voxel_mesh_agrees_with_brute_force() {
    let mut cases = Cases::default();
    // In the last, the detail stops short of a wall, and so does a cut at the prism's floor.
    for seed in (0..SEEDS).chain([267]) {
        let mut site = generated_site(seed);
        if seed % 3 == 0 {
            site = Site::new(&site.level, Place { yaw: 0.0, offset: FAR }, &site.settings);
        }
        check_painting(&site.mesh, seed, &mut cases);
    }
}

#[test]
fn painting_an_as_is_mesh_with_steps_agrees_with_brute_force() {
    let hill = |x: f32, z: f32| 0.3 * (x * 0.8).sin() * (z * 0.6).cos();
    let sketch = Sketch::new().terrain(5, hill).ramp([5.0, 15.0], [0.5, 3.0], [-3.3, 4.1]);
    let sketch = sketch.floor([5.0, 15.0], 0.0, [4.1, 9.0]);
    let mut cases = Cases::default();
    for seed in 0..SEEDS * 2 {
        let shift = if seed % 3 == 0 { FAR } else { Vec3::ZERO };
        let place = PLACES[seed as usize % PLACES.len()].shifted(shift);
        check_painting(&sketch.build(place, &as_is()).mesh, seed, &mut cases);
    }
}

#[test]
fn a_range_of_heights_is_cut_at_the_risers_of_a_stair_with_any_builder() {
    let stair = (0..8_u8).map(f32::from).fold(
        Sketch::new().floor([-6.0, 0.0], 0.0, [-3.0, 3.0]),
        |all, step| {
            all.floor(
                [0.5 * step, 0.5 * step + if step < 7.0 { 0.5 } else { 4.0 }],
                0.2 * step + 0.2,
                [-3.0, 3.0],
            )
        },
    );
    for &builder in navscope::Builder::ALL {
        let mut mesh =
            navscope::build(&stair.level(), &settings(|s| s.builder = builder)).unwrap().mesh;
        let mut prism = mud(rectangle([-9.0, 9.0], [-9.0, 9.0]));
        (prism.min_y, prism.max_y) = (0.5, 1.1);
        mesh.paint(&prism).unwrap();
        // Three treads, which are 6 m wide before the radius is taken off.
        assert!(
            (6.0..9.1).contains(&area_of(&mesh, prism.area)),
            "{builder:?}: {}",
            area_of(&mesh, prism.area)
        );
    }
}
