//! Pinning, changing and running checks.

use super::why::{STORE, YARD};
use super::*;

#[test]
fn a_pinned_path_turns_red_when_a_build_breaks_it_and_green_again() {
    let mut window = Window::on_the_depot();
    window.set("Radius", "0.2");
    assert!(window.shows("3 checks passed"));
    window.find_path(YARD, STORE);
    window.press("Pin as a check");
    window.press("Pin as a check");
    assert!(window.shows("4 checks passed"), "a path is pinned once");
    window.set("Radius", "0.6");
    window.press("2 of 4 checks failed");
    assert!(window.shows("Legend: Passes") && window.shows("Legend: Fails"));
    window.press("Why?");
    window.press("Apply and rebuild");
    assert!(window.shows("4 checks passed"));
}

#[test]
fn a_check_is_placed_named_limited_moved_and_deleted() {
    let mut window = Window::on_the_yard();
    window.key(Key::Semicolon);
    window.find_path(WEST, EAST);
    assert!(window.shows("1 check passed"));
    window.harness.get_by_role_and_label(Role::TextInput, "Name").focus();
    window.harness.run_steps(2);
    window.enter("Round the wall");
    window.press("Limit its length");
    assert!(window.shows("1 check passed"));
    window.set("Max length", "15");
    assert!(window.shows("must be at most 15.00 m") && window.shows("1 of 1 check failed"));
    window.press("No path");
    assert!(window.shows("there must be none"));
    window.drag(window.spot(EAST), window.spot(DECK));
    assert!(window.shows("1 check passed"));
    window.press("Delete Round the wall");
    assert!(window.shows("There are no checks") && !window.shows("passed"));
}

#[test]
fn checks_belong_to_their_scene() {
    let mut window = Window::on_the_depot();
    assert!(window.shows("1 of 3 checks failed"));
    let other = window.write("yard.obj", &yard());
    window.type_path(Key::L, &other);
    assert!(window.app().work.edits().checks.is_empty() && !window.shows("failed"));
}
