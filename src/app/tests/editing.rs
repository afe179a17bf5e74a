//! Links, areas, toggles, the filter and scenes.

use navscope::{AreaId, Builder, Flags, NavMesh};

use super::*;

/// Either side of the open ground north of the wall.
const LEFT: Vec3 = Vec3::new(2.0, 0.0, 8.0);
const RIGHT: Vec3 = Vec3::new(12.0, 0.0, 8.0);
/// The corners of a patch between them, in x and z.
const PATCH: [[f32; 2]; 4] = [[5.0, 5.0], [8.0, 5.0], [8.0, 12.0], [5.0, 12.0]];
const IN_PATCH: Vec3 = Vec3::new(6.0, 0.0, 8.0);

impl Window {
    fn edited_mesh(&self) -> &NavMesh {
        self.app().work.mesh.as_ref().unwrap()
    }

    fn traits_at(&self, point: Vec3) -> navscope::Traits {
        let mesh = self.edited_mesh();
        mesh.polygon(mesh.nearest_point(point).unwrap().polygon).unwrap().traits()
    }

    /// Looks at the path tool, and goes back to the tool with that key.
    fn peek<T>(&mut self, back: Key, look: impl FnOnce(&Self) -> T) -> T {
        self.key(Key::P);
        let seen = look(self);
        self.key(back);
        seen
    }

    fn outline(&mut self, corners: &[[f32; 2]]) {
        self.key(Key::G);
        corners.iter().for_each(|&[x, z]| self.click(Vec3::new(x, 0.0, z)));
    }

    fn shift_click_on(&mut self, point: Vec3) {
        self.button_at(self.spot(point), true, Modifiers::SHIFT);
        self.button_at(self.spot(point), false, Modifiers::SHIFT);
        self.settle();
    }
}

#[test]
fn a_link_completes_a_path_outlasts_a_build_and_can_be_deleted() {
    let mut window = Window::on_the_yard();
    window.find_path(DECK, WEST);
    let is_complete = |window: &mut Window| window.peek(Key::L, |w| w.shows("Complete"));
    assert!(!is_complete(&mut window));
    let build_time = window.app().work.report.as_ref().unwrap().duration;
    window.press("One-way");
    window.click(RIGHT);
    window.click(DECK);
    assert!(window.shows("Legend: Link") && window.shows("Legend: Path"));
    assert!(!is_complete(&mut window), "it leads only up to the deck");
    window.press("Make Link 1 two-way");
    assert!(is_complete(&mut window));
    assert_eq!(window.app().work.report.as_ref().unwrap().duration, build_time, "no new build");

    window.set("Radius", "0.4");
    assert!(is_complete(&mut window));
    window.press("Delete Link 1");
    assert!(!is_complete(&mut window) && window.shows("There are no links"));
}

#[test]
fn a_failed_link_is_listed_with_its_cause_until_its_end_is_dragged_onto_the_mesh() {
    let mut window = Window::on_the_yard();
    window.key(Key::T);
    window.key(Key::L);
    window.click(WEST);
    window.click(PILLAR_TOP);
    assert!(window.shows("no navmesh near its end") && window.shows("Legend: Failed link"));
    assert!(window.app().work.warnings().any(|warning| warning.message.contains("link")));
    window.drag(window.spot(PILLAR_TOP), window.spot(EAST));
    assert!(!window.shows("Failed") && window.edited_mesh().links().count() == 1);
    window.shift_click_on(EAST);
    assert_eq!(window.edited_mesh().links().count(), 0);
}

#[test]
fn a_path_goes_round_an_area_as_long_as_that_is_cheaper() {
    let mut window = Window::on_the_yard();
    window.find_path(LEFT, RIGHT);
    let length = |window: &mut Window| window.peek(Key::G, Window::path_length);
    window.outline(&[&PATCH[..], &PATCH[..1]].concat());
    assert_eq!(window.traits_at(IN_PATCH).area, AreaId(1));
    assert!(length(&mut window) > 12.0);
    window.set("Cost", "1");
    assert!(length(&mut window) < 10.1);
    window.set("Area 1 cost", "20");
    window.set("Tile size", "16");
    assert!(length(&mut window) > 12.0);
    window.press("Delete Area 1");
    assert!(length(&mut window) < 10.1 && window.edited_mesh().areas().count() == 1);
}

#[test]
fn an_areas_corners_and_heights_can_be_changed() {
    let mut window = Window::on_the_yard();
    window.key(Key::T);
    window.outline(&PATCH);
    window.key(Key::Enter);
    window.key(Key::Escape);
    window.shift_click_on(IN_PATCH);
    let beyond = Vec3::new(4.0, 0.0, 13.0);
    assert_eq!(window.traits_at(beyond).area, AreaId::GROUND);
    window.drag(window.spot(Vec3::new(5.0, 0.0, 12.0)), window.spot(Vec3::new(2.0, 0.0, 16.0)));
    assert_eq!(window.traits_at(beyond).area, AreaId(1));
    window.set("Bottom", "0.8");
    assert!(window.shows("paints nothing") && window.traits_at(beyond).area == AreaId::GROUND);
}

#[test]
fn an_outline_that_crosses_itself_is_refused_and_can_be_mended() {
    let mut window = Window::on_the_yard();
    window.key(Key::T);
    window.outline(&[PATCH[0], PATCH[1], PATCH[3], PATCH[2]]);
    window.key(Key::Enter);
    assert!(window.shows("Not painted") && window.edited_mesh().areas().count() == 1);
    window.key(Key::Backspace);
    window.press("Paint the area");
    assert!(!window.shows("Not painted") && window.edited_mesh().areas().count() == 2);
}

#[test]
fn the_filters_flags_keep_a_path_out_of_water() {
    let mut window = Window::on_the_yard();
    window.find_path(LEFT, RIGHT);
    window.outline(&PATCH);
    window.set("Cost", "1");
    window.press("Flags walk");
    window.press("Flags swim");
    window.key(Key::Enter);
    window.key(Key::P);
    for chip in ["Exclude swim", "Include swim"] {
        assert!(window.path_length() < 10.1);
        window.press(chip);
        assert!(window.path_length() > 12.0, "{chip}");
        window.press(chip);
    }
}

#[test]
fn toggles_outlast_a_cut_and_a_build_and_their_state_is_saved_and_restored() {
    let mut window = Window::on_the_yard();
    window.key(Key::T);
    window.key(Key::X);
    let is_off = |window: &Window, at| window.traits_at(at).flags.intersects(Flags::DISABLED);
    window.click(IN_PATCH);
    assert!(is_off(&window, IN_PATCH) && window.shows("Legend: Disabled"));
    window.press("Save state");
    window.click(IN_PATCH);
    window.click(DECK);
    assert!(!is_off(&window, IN_PATCH) && is_off(&window, DECK));
    window.set("Height", "1.9");
    assert!(is_off(&window, DECK) && !is_off(&window, UNDER_DECK));
    window.harness.get_by_role_and_label(Role::Button, "Restore").click();
    window.settle();
    assert!(is_off(&window, IN_PATCH) && !is_off(&window, DECK));

    let disabled_area =
        |window: &Window| window.fact("Disabled").split('·').nth(1).map(String::from);
    let before = disabled_area(&window);
    window.outline(&PATCH);
    window.key(Key::Enter);
    window.key(Key::X);
    assert_eq!(disabled_area(&window), before);
    window.press("Reset");
    assert!(window.fact("Disabled").starts_with("0 polygons"));
}

#[test]
fn hovering_tells_a_polygons_id_tile_area_flags_and_neighbours() {
    let mut window = Window::on_the_yard();
    window.key(Key::T);
    window.outline(&PATCH);
    window.key(Key::Enter);
    window.key(Key::I);
    window.harness.hover_at(window.spot(IN_PATCH));
    window.settle();
    let id = window.edited_mesh().nearest_point(IN_PATCH).unwrap().polygon;
    let facts = ["Polygon", "Tile", "Area", "Flags"].map(|name| window.fact(name));
    assert_eq!(facts, [&id.to_string(), &id.tile().to_string(), "Area 1 · cost 5", "walk"]);
    assert!(window.fact("Neighbours").parse::<u32>().unwrap() >= 2);
}

#[test]
fn a_scene_brings_its_values_and_a_reload_keeps_edits_until_the_file_changes() {
    let mut window = Window::on_the_yard();
    let text = "[agent]\nradius = 0.3\n[[piece]]\nfile = \"yard.obj\"\n\
        [[area]]\noutline = [[5, 5], [8, 5], [8, 12]]\ncost = 7\n";
    let scene = window.write("yard.toml", text);
    window.type_path(Key::L, &scene);
    assert_eq!(window.edited_mesh().agent().radius, 0.3);
    assert_eq!(window.app().work.filter.area_cost(AreaId(1)), 7.0);

    window.key(Key::G);
    window.press("Delete Area 1");
    window.key_with(Modifiers::COMMAND, Key::R);
    assert_eq!(window.edited_mesh().areas().count(), 1);
    window.write("yard.toml", &text.replace("cost = 7", "cost = 3"));
    window.key_with(Modifiers::COMMAND, Key::R);
    assert!(window.shows("cost 3") && window.edited_mesh().areas().count() == 2);
}

#[test]
fn an_exported_navmesh_opens_with_links_that_can_be_deleted() {
    let mut window = Window::on_the_yard();
    window.key(Key::L);
    window.find_path(WEST, EAST);
    let file = window.folder.path().join("yard.navmesh");
    window.type_path(Key::E, &file);
    window.type_path(Key::L, &file);
    assert_eq!(
        (window.document_name(), window.edited_mesh().links().count()),
        ("yard.navmesh".into(), 1)
    );
    window.press("Delete Link 1");
    assert_eq!(window.edited_mesh().links().count(), 0);
}

#[test]
fn the_as_is_builder_erodes_nothing_and_has_no_stages() {
    let mut window = Window::on("v 0 0 0\nv 0 0 9\nv 9 0 9\nv 9 0 0\nf 1 2 3 4\n");
    window.press("Faces");
    window.press("As-is");
    assert_eq!(window.app().work.layout.builder(), Some(Builder::AsIs));
    assert!((window.walkable_area() - 81.0).abs() < 1e-3 && window.shows("Legend: Navmesh"));
}
