//! Convex hulls against brute force, on the point sets that break naive ones.

use std::collections::BTreeSet;

use fastrand::Rng;
use navscope::glam::{I64Vec3, Quat, Vec3};
use navscope::obstacles::Hull;

fn grid(side: i16) -> Vec<Vec3> {
    let at =
        |i: i16| Vec3::new((i % side).into(), (i / side % side).into(), (i / side / side).into());
    (0..side.pow(3)).map(at).collect()
}

fn key(point: &Vec3) -> [u32; 3] {
    (*point + 0.0).to_array().map(f32::to_bits)
}

/// Whether `point` is a mix of the others. It would be of four at most, so all are tried.
fn is_within(point: I64Vec3, others: &[I64Vec3]) -> bool {
    let all_agree = |signs: &[i64]| signs.iter().all(|&s| s >= 0) || signs.iter().all(|&s| s <= 0);
    let arms: Vec<_> = others.iter().map(|&other| other - point).collect();
    let from = |first: usize| arms.iter().copied().enumerate().skip(first);
    let in_solid = |a: I64Vec3, b: I64Vec3, c: I64Vec3, d: I64Vec3| {
        let volumes =
            [[b, c, d], [a, d, c], [a, b, d], [a, c, b]].map(|[u, v, w]| u.dot(v.cross(w)));
        volumes.iter().sum::<i64>() != 0 && all_agree(&volumes)
    };
    let in_triangle = |a: I64Vec3, b: I64Vec3, c: I64Vec3| {
        let normal = (b - a).cross(c - a);
        let areas = [a.cross(b), b.cross(c), c.cross(a)].map(|area| area.dot(normal));
        normal != I64Vec3::ZERO && normal.dot(a) == 0 && all_agree(&areas)
    };
    from(0).any(|(i, a)| {
        from(i + 1).any(|(j, b)| {
            a.cross(b) == I64Vec3::ZERO && a.dot(b) < 0
                || from(j + 1).any(|(k, c)| {
                    in_triangle(a, b, c) || from(k + 1).any(|(_, d)| in_solid(a, b, c, d))
                })
        })
    })
}

/// Closed, wound outward, and with no point outside. The points are whole multiples of 2⁻³⁰.
fn assert_wraps(hull: &Hull, points: &[Vec3]) {
    let mut edges: Vec<_> =
        hull.triangles().iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]).collect();
    let mut twins: Vec<_> = edges.iter().map(|&(a, b)| (b, a)).collect();
    edges.sort_unstable();
    twins.sort_unstable();
    assert_eq!(edges, twins);
    let whole = |point: Vec3| point.to_array().map(|x| (f64::from(x) * f64::from(1 << 30)) as i128);
    for triangle in hull.triangles() {
        let [a, b, c] = triangle.map(|corner| whole(hull.vertices()[corner as usize]));
        let arm = |to: [i128; 3]| [0, 1, 2].map(|axis| to[axis] - a[axis]);
        let (u, v) = (arm(b), arm(c));
        let normal = [(1, 2), (2, 0), (0, 1)].map(|(i, j)| u[i] * v[j] - u[j] * v[i]);
        assert_ne!(normal, [0; 3]);
        for &point in points {
            let height: i128 = arm(whole(point)).iter().zip(normal).map(|(w, n)| w * n).sum();
            assert!(height <= 0, "{point} is outside");
        }
    }
}

#[test]
fn the_hull_of_a_grid_is_its_eight_corners_in_any_order_and_far_away() {
    for offset in [Vec3::ZERO, Vec3::new(1e6, -4e6, 8e6)] {
        let mut points: Vec<_> = grid(4).into_iter().map(|point| point + offset).collect();
        let hull = Hull::new(&points).unwrap();
        assert_eq!((hull.vertices().len(), hull.triangles().len()), (8, 12));
        assert_wraps(&hull, &points);
        points.extend(points.clone());
        Rng::with_seed(1).shuffle(&mut points);
        assert_eq!(Hull::new(&points).unwrap(), hull);
    }
}

#[test]
fn a_turned_grid_whose_faces_are_flat_only_to_rounding_is_wrapped_exactly() {
    let mut random = Rng::with_seed(2);
    for round in 0..200 {
        let turn = Quat::from_array([(); 4].map(|()| random.f32() - 0.5)).normalize();
        let offset = Vec3::splat([8.0, 1e3, 1e5][round % 3]);
        // Every other round has only one face of the grid.
        let points = grid(4).into_iter().take([64, 16][round % 2]);
        let points: Vec<_> = points.map(|point| turn * point + offset).collect();
        let hull = Hull::new(&points).unwrap();
        assert_wraps(&hull, &points);
        assert!(hull.vertices().contains(&points[0]) && hull.vertices().contains(&points[15]));
    }
}

#[test]
fn small_lattice_sets_have_the_corners_that_brute_force_finds() {
    let mut random = Rng::with_seed(3);
    for round in 0..1200 {
        // One to three slanting axes give collinear, coplanar and solid sets.
        let mut small = |reach: i64| random.i64(-reach..=reach);
        let axes: Vec<_> =
            (0..=round % 3).map(|_| I64Vec3::new(small(2), small(2), small(2))).collect();
        let lattice: Vec<I64Vec3> =
            (0..=round % 17).map(|_| axes.iter().map(|&axis| axis * small(2)).sum()).collect();
        let points: Vec<_> = lattice.iter().map(|point| point.as_vec3()).collect();
        let is_corner = |point: &&I64Vec3| {
            !is_within(**point, &Vec::from_iter(lattice.iter().copied().filter(|p| p != *point)))
        };
        let corners: BTreeSet<_> =
            lattice.iter().filter(is_corner).map(|point| key(&point.as_vec3())).collect();
        let hull = Hull::new(&points).unwrap();
        assert_eq!(BTreeSet::from_iter(hull.vertices().iter().map(key)), corners, "{points:?}");
        assert_eq!(hull.triangles().len(), (2 * corners.len()).saturating_sub(4), "{points:?}");
        assert_wraps(&hull, &points);
    }
}

#[test]
fn every_point_of_a_sphere_is_a_corner() {
    let mut random = Rng::with_seed(4);
    let mut point = || Vec3::from([(); 3].map(|()| random.f32() - 0.5)).normalize() + 4.0;
    let points: Vec<_> = (0..200).map(|_| point()).collect();
    let hull = Hull::new(&points).unwrap();
    assert_eq!((hull.vertices().len(), hull.triangles().len()), (200, 396));
    assert_wraps(&hull, &points);
}

#[test]
fn only_no_points_or_one_that_is_not_finite_is_an_error() {
    assert!(Hull::new(&[]).unwrap_err().to_string().contains("at least one point"));
    assert!(Hull::new(&[Vec3::ZERO, Vec3::NAN]).unwrap_err().to_string().contains("point 1"));
    assert_eq!(Hull::new(&[Vec3::ZERO, -Vec3::ZERO]).unwrap().vertices(), [Vec3::ZERO]);
    for scale in [1e-40, 1e38] {
        let points: Vec<_> = grid(4).into_iter().map(|point| point * scale).collect();
        assert_eq!(Hull::new(&points).unwrap().vertices().len(), 8);
    }
}
