//! Detour's sets in the window, with and without their level.

use navscope::formats::detour;

use super::*;

/// The yard's navmesh, exported through the menu and then opened.
fn on_a_set() -> Window {
    let mut window = Window::on_the_yard();
    for item in ["File", "Export for Detour…", "Export"] {
        window.press(item);
    }
    assert!(window.shows("Exported to"));
    window.type_path(Key::L, &window.folder.path().join("yard.bin"));
    window
}

#[test]
fn a_set_from_the_menu_opens_with_no_level_and_takes_clicks() {
    let mut window = on_a_set();
    assert_eq!(window.document_name(), "yard.bin");
    assert!(window.app().work.level().is_none() && window.shows("Show its level…"));
    window.find_path(WEST, EAST);
    assert!(window.shows("Complete"));
}

#[test]
fn a_level_goes_under_a_set_unbuilt_and_outlasts_a_reload() {
    let mut window = on_a_set();
    let area = window.walkable_area();
    let floor = window.write("floor.obj", &block([0.0, -1.0, 0.0], [40.0, 0.0, 40.0]));
    window.type_path(Key::K, &floor);
    for _ in 0..2 {
        assert!(window.app().work.level().is_some() && !window.shows("Show its level…"));
        assert_eq!(window.walkable_area(), area);
        assert_eq!(window.app().work.warnings().count(), 0);
        window.key_with(Modifiers::COMMAND, Key::R);
    }
}

#[test]
fn exporting_an_open_set_offers_another_name() {
    let mut window = on_a_set();
    window.key_with(Modifiers::COMMAND, Key::D);
    window.press("Export");
    assert!(window.folder.path().join("yard.export.bin").is_file());
}

#[test]
fn the_wrong_level_is_warned_of() {
    let mut window = on_a_set();
    let loft = window.write("loft.obj", &block([0.0, 30.0, 0.0], [20.0, 31.0, 20.0]));
    window.type_path(Key::K, &loft);
    assert!(window.app().work.warnings().any(|told| told.message.contains("does not lie on")));
}

#[test]
fn what_an_export_leaves_out_is_among_the_warnings() {
    let mut window = Window::on_the_yard();
    let scene = "[[piece]]\nfile = 'yard.obj'\n[[link]]\nfrom = [4, 0, 16]\nto = [90, 0, 16]";
    window.type_path(Key::L, &window.write("yard.toml", scene));
    let set = window.folder.path().join("out.bin");
    window.type_path(Key::E, &set);
    assert!(window.app().work.warnings().any(|told| told.message.contains("not in the file")));
    assert_eq!(detour::decode(&std::fs::read(set).unwrap()).unwrap().summary.links, 0);
}
