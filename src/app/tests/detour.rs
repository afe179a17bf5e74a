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
    // The file is newer than the set, which must not bring a reload that drops the warning.
    std::thread::sleep(Duration::from_millis(700));
    window.settle();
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

#[test]
fn every_tool_takes_clicks_on_a_set_with_and_without_its_level() {
    for has_level in [false, true] {
        let mut window = on_a_set();
        if has_level {
            window.type_path(Key::K, &window.folder.path().join("yard.obj"));
        }
        for about in Vec::from_iter(window.app().tools.iter().map(|tool| tool.about())) {
            // A crowd or a flight that runs never comes to rest.
            window.harness.key_press(about.key);
            window.harness.run_steps(2);
            for end in [WEST, EAST] {
                let spot = window.spot(end);
                window.harness.input_mut().events.push(Event::PointerMoved(spot));
                window.harness.step();
                for pressed in [true, false] {
                    window.button_at(spot, pressed, Modifiers::NONE);
                    window.harness.step();
                }
            }
            let work = &window.app().work;
            assert!(work.problem.is_none() && work.mesh.is_some(), "{}", about.name);
            assert!(work.is_saved_mesh() && work.report.is_none(), "{}", about.name);
        }
    }
}

#[test]
fn a_scene_on_a_set_is_saved_and_opens_the_same() {
    for has_level in [false, true] {
        let scene = "[[piece]]\nfile = 'yard.obj'\n[[link]]\nfrom = [4, 0, 16]\nto = [16, 5, 4]";
        let mut window = Window::on_the_yard();
        window.type_path(Key::L, &window.write("linked.toml", scene));
        window.type_path(Key::D, &window.folder.path().join("game.bin"));
        let mut window = window.reopened("game.bin");
        if has_level {
            window.type_path(Key::K, &window.folder.path().join("yard.obj"));
        }
        let area = window.walkable_area();
        window.save_as("kept.toml");
        let text = window.text_of("kept.toml");
        assert!(text.contains("navmesh = \"game.bin\"") && !text.contains("[[link]]"), "{text}");

        let mut window = window.reopened("kept.toml");
        let work = &window.app().work;
        assert_eq!((work.is_saved_mesh(), work.level().is_some()), (true, has_level), "{text}");
        assert_eq!(work.mesh.as_ref().unwrap().links().count(), 1);
        assert_eq!((window.walkable_area(), window.is_unsaved()), (area, false));
        window.key_with(Modifiers::COMMAND, Key::S);
        assert_eq!(window.text_of("kept.toml"), text);
    }
}
