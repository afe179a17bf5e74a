//! The obstacles of scene files.

use navscope::formats::ReadOptions;
use navscope::glam::Vec3;
use navscope::scene::{self, BuiltScene};

use crate::scenes::{PIECE, open};

const CYLINDER: &str =
    "[[obstacle]]\nshape = \"cylinder\"\nposition = [5, 0, 5]\nradius = 1\nheight = 2\n";
const BOX: &str = "[[obstacle]]\nshape = \"box\"\nmin = [10, 0, 9]\nmax = [20, 2, 11]\n";
/// The hall itself, as a flat prop of 110 m by 20.
const HULL: &str = "[[obstacle]]\nshape = \"hull\"\nfile = \"levels/hall.obj\"\n";

fn build(obstacles: &str) -> BuiltScene {
    open(format!("{PIECE}{obstacles}")).unwrap().build().unwrap()
}

fn is_walkable(built: &BuiltScene, x: f32, z: f32) -> bool {
    let point = Vec3::new(x, 0.0, z);
    built.mesh.nearest_point(point).is_some_and(|near| near.position.distance(point) < 0.15)
}

#[test]
fn each_shape_takes_its_ground_and_the_agents_radius() {
    for (table, taken, left) in [
        (CYLINDER.to_owned(), [6.3, 5.0], [7.0, 5.0]),
        (BOX.to_owned(), [20.3, 10.0], [15.0, 12.0]),
        // Counter-clockwise from above takes +x toward −z.
        (format!("{BOX}yaw = 45"), [18.0, 7.0], [18.0, 13.0]),
        (format!("{HULL}position = [25, 0.5, 18]\nyaw = 90"), [27.0, 5.0], [23.0, 5.0]),
    ] {
        let built = build(&table);
        assert!(!is_walkable(&built, taken[0], taken[1]), "{table}");
        assert!(is_walkable(&built, left[0], left[1]), "{table}");
        assert_eq!((built.obstacles.len(), built.report.warnings), (1, vec![]));
    }
}

#[test]
fn only_an_obstacle_that_touches_no_ground_is_warned_of() {
    let moved = |place: &str| CYLINDER.replace("[5, 0, 5]", place);
    let places =
        ["[5, 0, 5]", "[5, 0, 5]", "[5, 2.5, 5]", "[5, -3, 5]", "[30.9, 0, 20.9]", "[30, 1, 9]"];
    let warnings = build(&places.map(moved).concat()).report.warnings;
    let told: Vec<_> = warnings.iter().map(|warning| &warning.message[..21]).collect();
    assert_eq!(told, [2, 3, 4].map(|number| format!("obstacle {number} touches no")));
    assert_eq!(warnings[0].place.unwrap().min, Vec3::new(4.0, 2.5, 4.0));
}

#[test]
fn a_faulty_obstacle_is_told_with_its_line_and_its_cure() {
    for (table, line, cause) in [
        ("[[obstacle]]".to_owned(), 3, "no shape; use shape = \"cylinder\""),
        ("[obstacle]".to_owned(), 3, "double brackets"),
        (BOX.replace("box", "ball"), 4, "there is no shape"),
        (CYLINDER.replace("radius = 1\n", ""), 3, "a cylinder needs `radius`"),
        (CYLINDER.replace("height = 2", "height = 0"), 7, "`height` is 0; it must be above 0"),
        (format!("{BOX}position = [1, 2, 3]"), 7, "a box has no `position`; its keys are `min`"),
        (format!("{BOX}colour = 3"), 7, "unknown key `colour`"),
        (BOX.replace("11]", "8]"), 6, "from 9 to 8 in z"),
        (CYLINDER.replace("= 1", "= 3e38"), 3, "finite"),
        (HULL.replace("hall", "absent"), 5, "absent.obj: cannot read"),
    ] {
        let error = open(format!("{PIECE}{table}")).unwrap_err().to_string();
        assert!(error.contains(&format!("line {line}: ")) && error.contains(cause), "{error}");
    }
}

#[test]
fn the_roadworks_build_without_a_warning_and_each_solid_is_wound_outward() {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/meshes/roadworks.toml");
    let scene = scene::open(file.as_ref(), &ReadOptions::default()).unwrap();
    let built = scene.build().unwrap();
    assert_eq!(built.report.warnings, []);
    assert_eq!(scene.crowd.spawn(&built.mesh).unwrap().warnings, []);
    for obstacle in &scene.obstacles {
        let centre = obstacle.bounds().centre();
        assert!(!is_walkable(&built, centre.x, centre.z));
        let faces_out = |[a, b, c]: [Vec3; 3]| (b - a).cross(c - a).dot(a - centre) > 0.0;
        assert!(obstacle.triangles().into_iter().all(faces_out));
    }
}
