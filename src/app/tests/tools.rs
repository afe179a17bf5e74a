//! The tools, and the keys that choose them.

use super::*;
use crate::app::command::Action;

#[test]
fn two_clicks_give_a_path_around_the_wall() {
    let mut window = Window::on_the_yard();
    window.key(Key::T);
    assert!(window.shows("Click to place the start"));
    window.click(WEST);
    assert!(window.shows("Click to place the end") && window.shows("No path yet"));
    window.click(EAST);
    assert!(window.shows("Complete"));
    // Around the wall's end at z = 10, keeping the agent's radius from it.
    assert!((17.0..20.0).contains(&window.path_length()), "{}", window.path_length());
    assert!(window.fact("Corners").parse::<u32>().unwrap() >= 3);
    assert!(window.fact("Corridor").contains("polygons") && window.fact("Search").contains("node"));
    assert!(window.shows("Legend: Corridor") && window.shows("Legend: Path"));
}

#[test]
fn dragging_either_end_moves_the_path_and_not_the_camera() {
    let mut window = Window::on_the_yard();
    window.find_path(WEST, EAST);
    let camera = window.app().view.camera;
    window.drag(window.spot(EAST), window.spot(WEST - Vec3::Z * 5.0));
    assert!((window.path_length() - 5.0).abs() < 0.1, "{}", window.path_length());
    window.drag(window.spot(WEST), window.spot(WEST + Vec3::Z * 2.0));
    assert!((window.path_length() - 7.0).abs() < 0.1, "{}", window.path_length());
    assert_eq!(window.app().view.camera, camera);
}

#[test]
fn an_end_on_another_island_gives_a_partial_path() {
    let mut window = Window::on_the_yard();
    window.find_path(WEST, DECK);
    assert!(window.shows("Partial") && window.shows("Legend: Not reached"));
    assert!(window.path_length() > 10.0);
}

#[test]
fn an_end_far_from_any_mesh_is_off_the_mesh() {
    let mut window = Window::on_the_yard();
    window.find_path(WEST, PILLAR_TOP);
    assert!(window.shows("Off the mesh"));
    assert_eq!(window.fact("Length"), "–");
}

#[test]
fn a_third_click_starts_anew_and_escape_clears() {
    let mut window = Window::on_the_yard();
    window.find_path(WEST, EAST);
    window.click(DECK);
    assert!(window.shows("Click to place the end"));
    window.key(Key::Escape);
    assert!(window.shows("Click to place the start"));
}

#[test]
fn a_click_passes_through_what_the_height_cut_hides() {
    let mut window = Window::on_the_yard();
    window.key(Key::C);
    window.find_path(WEST, UNDER_DECK);
    assert!(window.shows("Complete"));
    window.key(Key::C);
    window.find_path(WEST, UNDER_DECK);
    assert!(window.shows("Partial"), "without the cut the same click lands on the deck");
}

#[test]
fn a_click_passes_through_the_back_of_a_ceiling_unless_that_is_made_solid() {
    let ceiling = "v 0 9 0\nv 20 9 0\nv 20 9 20\nv 0 9 20\nf -4 -3 -2 -1\n";
    let mut window = Window::on(&(yard() + ceiling));
    window.find_path(WEST, EAST);
    assert!(window.shows("Complete"));
    window.press("Build section");
    window.press("Solid back faces");
    window.find_path(WEST, EAST);
    assert!(window.shows("Off the mesh"));
}

#[test]
fn inspect_tells_a_polygons_island_and_leads_to_its_neighbours() {
    let mut window = Window::on_the_yard();
    window.key(Key::T);
    window.key(Key::I);
    window.click(DECK);
    let deck_island = window.fact("Island");
    window.click(WEST);
    let mesh = window.app().work.mesh.clone().unwrap();
    let polygon = mesh.polygon(mesh.nearest_point(WEST).unwrap().polygon).unwrap();
    assert_eq!(window.fact("Polygon"), polygon.id().to_string());
    assert_ne!(window.fact("Island"), deck_island);

    let neighbour = polygon.sides().find_map(|side| side.neighbour).unwrap().to_string();
    window.harness.get_by_role_and_label(Role::Button, &neighbour).click();
    window.settle();
    assert_eq!(window.fact("Polygon"), neighbour);
}

#[test]
fn every_key_does_one_thing_and_is_in_help() {
    let mut window = Window::on_the_yard();
    let abouts: Vec<_> = window.app().tools.iter().map(|tool| tool.about()).collect();
    let plain = [Key::W, Key::A, Key::S, Key::D, Key::Q, Key::E]
        .into_iter()
        .chain(abouts.iter().map(|a| a.key));
    let mut keys: Vec<_> =
        plain.map(|key| egui::KeyboardShortcut::new(Modifiers::NONE, key)).collect();
    keys.extend(Action::ALL.map(Action::shortcut));
    assert_eq!(keys.iter().collect::<std::collections::HashSet<_>>().len(), keys.len());

    window.key(Key::F1);
    assert!(abouts.iter().all(|about| window.shows(about.summary)));
    assert!(window.shows("Ctrl+O") || window.shows("Cmd+O") || window.shows("⌘"));
    window.key(Key::Escape);
    assert!(!window.shows("Zoom to the pointer"));
}

#[test]
fn escape_closes_a_menu_and_leaves_the_tool_as_it_was() {
    let mut window = Window::on_the_yard();
    window.find_path(WEST, EAST);
    window.press("File");
    assert!(window.shows("Recent files"));
    window.key(Key::Escape);
    assert!(!window.shows("Recent files") && window.shows("Complete"));
}
