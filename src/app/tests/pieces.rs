//! The Pieces tool.

use navscope::Builder;
use navscope::stitch::Piece;

use super::*;
use crate::app::picture::Layer;

/// The middle of the floor that stands 0.3 m short of the first.
const LOOSE: Vec3 = Vec3::new(10.5, 0.0, 0.0);

impl Window {
    /// With the Pieces tool, on three floors 10.2 m square, of which the last is far off.
    fn on_three_floors(rest: &str) -> Self {
        let folder = TempDir::new().unwrap();
        let floor = block([-5.1, -1.0, -5.1], [5.1, 0.0, 5.1]);
        std::fs::write(folder.path().join("floor.obj"), floor).unwrap();
        let piece = |at| format!("[[piece]]\nfile = \"floor.obj\"\nposition = {at}\n");
        let pieces = [Vec3::ZERO, LOOSE, Vec3::new(0.0, 0.0, 40.0)].map(piece).concat();
        let file = folder.path().join("floors.toml");
        std::fs::write(&file, format!("[build]\ntile_size = 32\n{pieces}{rest}")).unwrap();
        let mut window = Self::launch(Some(file), folder);
        window.key(Key::O);
        window
    }

    fn pieces(&self) -> &[Piece] {
        &self.app().work.layout.pieces
    }

    fn level_bounds(&self) -> navscope::Bounds {
        self.app().work.level().unwrap().level.bounds().unwrap()
    }
}

#[test]
fn a_dragged_piece_snaps_to_its_neighbour_and_joins_it_before_it_is_let_go() {
    let mut window = Window::on_three_floors("[[crowd.agent]]\nposition = [0, 0, 0]\n");
    assert_eq!([window.fact("Seams"), window.fact("Islands")], ["0", "3"]);
    assert!(window.shows("Gap 0.30 m") && window.app().layers.is_shown(Layer::ISLANDS));
    window.key(Key::Space);
    let camera = window.app().view.camera;

    window.hold_along(Modifiers::NONE, &[LOOSE, LOOSE + Vec3::X * 3.0, LOOSE + Vec3::Z * 0.2]);
    assert_eq!(window.pieces()[1].position, Vec3::X * 10.2);
    window.settle();
    assert_eq!([window.fact("Seams"), window.fact("Islands")], ["1", "2"]);
    assert!(window.shows("No near misses") && window.shows("Legend: Seam"));
    let joins = &window.app().work.joins;
    assert!(joins.tiles_built > 0 && joins.tiles_reused > 0);
    assert_eq!(window.app().view.camera, camera);
    assert_eq!(window.app().work.simulation.crowd().agents().count(), 1);

    window.key(Key::Escape);
    assert_eq!((window.pieces()[1].position, &*window.fact("Seams")), (LOOSE, "0"));
    window.key(Key::P);
    assert!(window.app().layers.is_shown(Layer::NAVMESH));
}

#[test]
fn a_drag_keeps_to_the_grid_unless_ctrl_is_held_and_shift_raises() {
    let mut window = Window::on_three_floors("");
    let to = Vec3::new(14.2, 0.0, 3.1);
    window.stroke(Modifiers::NONE, &[LOOSE, to]);
    let on_grid = Vec3::new(14.0, 0.0, 3.0);
    assert_eq!(window.pieces()[1].position, on_grid);
    assert_eq!(window.level_bounds().max.x, 19.1);
    window.stroke(Modifiers::SHIFT, &[on_grid, on_grid + Vec3::Y * 3.1]);
    assert_eq!(window.pieces()[1].position, on_grid.with_y(3.0));
    window.stroke(Modifiers::COMMAND, &[on_grid.with_y(3.0), Vec3::new(17.2, 3.0, 3.1)]);
    assert!(window.pieces()[1].position.abs_diff_eq(Vec3::new(17.2, 3.0, 3.1), 0.02));
}

#[test]
fn a_piece_is_turned_by_its_ring_and_by_keys() {
    let mut window = Window::on_three_floors("");
    window.click(LOOSE);
    let on_ring =
        |degrees: f32| LOOSE + glam::Quat::from_rotation_y(degrees.to_radians()) * Vec3::X * 7.79;
    window.stroke(Modifiers::NONE, &[on_ring(0.0), on_ring(20.0), on_ring(42.0)]);
    assert_eq!((window.pieces()[1].yaw, window.pieces()[1].position), (45.0, LOOSE));
    window.key(Key::Period);
    window.key(Key::PageUp);
    assert_eq!((window.pieces()[1].yaw, window.pieces()[1].position.y), (30.0, 0.5));
}

#[test]
fn fields_place_a_piece_and_a_near_miss_says_what_keeps_it_apart() {
    let mut window = Window::on_three_floors("");
    let camera = window.app().view.camera;
    window.press("Gap 0.30 m");
    assert!(window.app().view.camera != camera);
    assert!(window.app().view.camera.focus().as_vec3().distance(Vec3::X * 5.25) < 3.0);
    window.set("Tolerance", "0.4");
    assert_eq!(window.fact("Seams"), "1");

    window.click(LOOSE - Vec3::X * 3.0);
    window.set("Y", "1.2");
    assert!(window.shows("Step 1.20 m") && window.shows("floor 0 and floor 1"));
    window.set("Roll", "90");
    assert!((window.level_bounds().max.y - 6.3).abs() < 1e-4);
    // The Build section, further down, has such a button for all the pieces.
    let buttons = window.harness.get_all_by_label("As-is");
    buttons.min_by(|a, b| a.rect().top().total_cmp(&b.rect().top())).unwrap().click();
    window.settle();
    let builders: Vec<_> = window.pieces().iter().map(|piece| piece.builder).collect();
    assert_eq!(builders, [Builder::Voxel, Builder::AsIs, Builder::Voxel]);
}

#[test]
fn a_plain_level_gains_and_loses_pieces_but_never_its_last() {
    let mut window = Window::on_the_yard();
    let annexe = window.write("annexe.obj", &block([0.0, -1.0, 0.0], [8.0, 0.0, 8.0]));
    window.type_path(Key::K, &annexe);
    assert_eq!(window.pieces()[1].position, Vec3::X * 20.0);
    assert!(window.shows("annexe 1") && window.fact("Seams") == "1");
    window.key(Key::V);
    assert!(window.shows("annexe 2") && window.fact("Seams") == "2");
    window.press("Add another");
    window.press("annexe");
    assert_eq!(window.pieces()[3].position, Vec3::X * 36.0);

    window.press("By path");
    window.enter("absent.obj");
    window.settle();
    assert!(window.shows("absent.obj: cannot read") && window.pieces().len() == 4);
    window.press("Dismiss");
    window.key(Key::F);
    for x in [40.0, 32.0, 24.0, 6.0] {
        window.click(Vec3::new(x, 0.0, 6.0));
        window.key(Key::Delete);
    }
    assert_eq!((window.pieces().len(), window.level_bounds().max.x), (1, 20.0));
}

#[test]
fn a_reload_keeps_the_arrangement_and_its_text_opens_as_the_same_scene() {
    let mut window = Window::on_three_floors("");
    window.click(LOOSE);
    window.key(Key::Comma);
    window.write("floor.obj", &block([-4.0, -2.0, -4.0], [4.0, 0.0, 4.0]));
    window.key_with(Modifiers::COMMAND, Key::R);
    assert_eq!((window.pieces()[1].yaw, window.level_bounds().min.y), (15.0, -2.0));

    let before = window.level_bounds();
    let copy = window.write("copy.toml", &window.app().work.layout.piece_tables());
    window.type_path(Key::L, &copy);
    assert_eq!((&*window.document_name(), window.level_bounds()), ("copy.toml", before));
}

#[test]
fn pieces_with_nowhere_to_stand_open_and_can_be_moved() {
    let mut window = Window::on_three_floors("[agent]\nradius = 9\n");
    assert!(window.shows("No walkable ground") && window.app().work.problem.is_none());
    window.stroke(Modifiers::NONE, &[LOOSE, LOOSE + Vec3::X * 4.0]);
    assert_eq!(window.pieces()[1].position.x, 14.5);
}

#[test]
fn stitches_are_not_among_the_links_that_can_be_edited() {
    let link = "[[link]]\nfrom = [0, 0, 0]\nto = [0, 0, 40]\n";
    let mut window = Window::on_three_floors(&format!("[stitch]\nmax_length = 4\n{link}"));
    let links = |window: &Window| window.app().work.mesh.as_ref().unwrap().links().count();
    let before = links(&window);
    window.key(Key::L);
    assert!(before > 1 && window.shows("40.00 m") && !window.shows("Link 2"));
    window.press("Delete Link 1");
    assert_eq!(links(&window), before - 1);
}
