//! glTF levels and geometry sets in the window, and the ticks that leave out objects.

use super::*;

/// Two floors 10 m square: `ground`, and `roof` 5 m over it.
const STOREYS: &str = r#"{
    "asset": {"version": "2.0"},
    "nodes": [{"name": "ground", "mesh": 0}, {"name": "roof", "mesh": 0, "translation": [0, 5, 0]}],
    "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "mode": 6}]}],
    "accessors": [{"bufferView": 0, "componentType": 5121, "type": "VEC3", "count": 4}],
    "bufferViews": [{"buffer": 0, "byteLength": 12}],
    "buffers": [{"uri": "storeys.bin", "byteLength": 12}]
}"#;
const STOREY_CORNERS: &str = "\0\0\0\0\0\n\n\0\n\n\0\0";

/// A floor, and a wall between [`WEST`] and [`EAST`].
fn named_yard() -> String {
    let floor = block([0.0, -1.0, 0.0], [20.0, 0.0, 20.0]);
    format!("o paving\n{floor}o partition\n{}", block([9.7, 0.0, 10.0], [10.3, 2.5, 20.0]))
}

impl Window {
    fn left_out(&self) -> Vec<&str> {
        self.app().work.layout.pieces[0].leave_out.iter().map(String::as_str).collect()
    }

    fn show_objects(&mut self) {
        self.press("Filter section");
        self.press("Layers section");
    }
}

#[test]
fn a_dropped_gltf_opens_and_a_damaged_one_says_why() {
    let mut window = Window::on_the_yard();
    assert!(!window.shows("Objects"), "the yard has no names");
    window.show_objects();
    let file = window.write("storeys.gltf", STOREYS);
    window.drop_file(file.clone());
    assert!(window.shows("storeys.bin") && window.document_name() == "yard.obj");

    window.write("storeys.bin", STOREY_CORNERS);
    window.drop_file(file);
    let both = window.walkable_area();
    window.press("roof");
    assert!(both > 140.0 && (window.walkable_area() - both / 2.0).abs() < 0.1, "{both}");
}

#[test]
fn an_unticked_object_leaves_the_view_and_the_path_and_stays_out_through_a_reload() {
    let mut window = Window::on(&named_yard());
    window.show_objects();
    window.find_path(WEST, EAST);
    let detour = window.path_length();
    window.press("partition");
    window.key_with(Modifiers::COMMAND, Key::R);
    assert_eq!(
        (window.left_out(), window.fact("Left out")),
        (vec!["partition"], "12 triangles".into())
    );
    assert_eq!(window.app().work.level().unwrap().level.triangles().len(), 12);
    assert!(detour > 16.0 && (window.path_length() - 12.0).abs() < 0.1);
    window.press("partition");
    assert_eq!(window.path_length(), detour);
}

#[test]
fn ticks_are_undone_and_saved() {
    let mut window = Window::on(&named_yard());
    window.show_objects();
    window.press("partition");
    assert!(window.is_unsaved());
    window.key_with(Modifiers::COMMAND, Key::Z);
    assert!(window.left_out().is_empty());
    window.press("partition");
    let area = window.walkable_area();
    window.save_as("kept.toml");
    let window = window.reopened("kept.toml");
    assert_eq!((window.left_out(), window.walkable_area()), (vec!["partition"], area));
}

#[test]
fn unticking_everything_says_so_and_can_be_taken_back() {
    let mut window = Window::on(&named_yard());
    window.show_objects();
    let area = window.walkable_area();
    window.press("Untick all");
    assert!(window.shows("Every triangle of the level is left out"));
    window.key(Key::F);
    window.press("Tick all");
    assert!(window.walkable_area() == area && !window.shows("Every triangle"));
}

#[test]
fn a_search_narrows_what_untick_all_leaves_out() {
    let bush = |n: u8| format!("g Bush_{n}\n{}", block([n.into(), 0.0, 1.0], [n.into(), 1.0, 2.0]));
    let mut window = Window::on(&(named_yard() + "o\n" + &String::from_iter((0..12).map(bush))));
    window.show_objects();
    window.harness.get_by_role_and_label(Role::TextInput, "Search the names").focus();
    window.harness.run_steps(2);
    window.enter("bush_1");
    window.press("Untick all");
    assert_eq!(window.left_out(), ["Bush_1", "Bush_10", "Bush_11"]);
}

#[test]
fn a_geometry_set_brings_its_settings_and_two_volumes_of_one_area_are_edited_apart() {
    let mut window = Window::on_the_yard();
    let pond = |x: u8| format!("v 4 1 -1 1\n{x} 0 12\n{0} 0 12\n{0} 0 19\n{x} 0 19\n", x + 5);
    let settings = "s 0.25 0.1 1.8 0.4 0.5 50 8 20 12 1.3 6 6 1 0 0 0 0 0 0 0 48";
    let text =
        format!("f Meshes/yard.obj\n{settings}\nc 4 0 4 8 0 4 0.6 1 5 8\n{}{}", pond(2), pond(13));
    window.drop_file(window.write("yard.gset", &text));
    assert_eq!(window.app().work.settings.agent.radius, 0.4);

    window.key(Key::T);
    window.key(Key::G);
    let east = window.spot(EAST);
    window.button_at(east, true, Modifiers::SHIFT);
    window.button_at(east, false, Modifiers::SHIFT);
    window.settle();
    window.set("Top", "3");
    let tops = |window: &Window| {
        Vec::from_iter(window.app().work.edits().markup.areas.iter().map(|prism| prism.max_y))
    };
    assert_eq!(tops(&window), [1.0, 3.0]);

    let markup = window.app().work.edits().markup.clone();
    window.save_as("kept.toml");
    assert_eq!(window.text_of("yard.gset"), text);
    let mut window = window.reopened("kept.toml");
    let work = &window.app().work;
    assert_eq!((&work.edits().markup, work.settings.agent.radius), (&markup, 0.4));
    window.key(Key::G);
    window.press("Delete Area 1");
    assert_eq!(tops(&window).len(), 1);
    assert_eq!(window.app().work.filter.area_cost(navscope::AreaId(1)), 10.0);
}
