//! The Flight and Stitcher tools.

use super::*;

/// Beside the outer cubes of [`Window::on_cubes`].
const LEFT: Vec3 = Vec3::new(-5.0, 0.0, 1.0);
const RIGHT: Vec3 = Vec3::new(53.0, 0.0, 1.0);

impl Window {
    /// A scene of `obj` once at each of `places`, which are lines of TOML.
    fn on_copies(obj: &str, places: &[&str]) -> Self {
        let mut window = Self::on(obj);
        let pieces =
            places.iter().map(|place| format!("[[piece]]\nfile = \"yard.obj\"\n{place}\n"));
        let scene = window.write("scene.toml", &pieces.collect::<String>());
        window.type_path(Key::L, &scene);
        window
    }

    /// Three cubes in a row, each on its edge so that there is no ground.
    fn on_cubes() -> Self {
        let places = [0, 24, 48].map(|x| format!("position = [{x}, 0, 0]\npitch = 45\nroll = 35"));
        let mut window =
            Self::on_copies(&block([-2.0; 3], [2.0; 3]), &places.each_ref().map(String::as_str));
        window.set("Max slope", "10");
        assert!(
            window.app().work.mesh.as_ref().is_none_or(|mesh| mesh.polygons().next().is_none())
        );
        window
    }

    fn flight_ends(&self) -> Vec<Vec3> {
        self.app().tools[self.app().active_tool].handles()
    }

    fn fly_past_the_cubes(&mut self) {
        self.key(Key::Y);
        self.key(Key::T);
        self.click(LEFT);
        self.click(RIGHT);
    }
}

#[test]
fn two_clicks_in_the_sky_give_a_flight_over_stitches() {
    let mut window = Window::on_cubes();
    window.fly_past_the_cubes();
    assert!(window.flight_ends()[0].distance(LEFT) < 0.1, "{:?}", window.flight_ends());
    assert!(window.shows("Complete") && window.shows("Legend: Drop line"));
    assert_eq!(window.fact("Stitches crossed"), "2");
    assert!((58.0..window.figure("Before straightening")).contains(&window.path_length()));

    window.key(Key::Home);
    window.key(Key::ArrowRight);
    assert!(window.shows("Searching") && window.shows("Legend: Open"));
    window.key(Key::End);
    assert!(window.shows("Complete") && !window.shows("Legend: Open"));
}

#[test]
fn a_pin_is_dragged_level_or_upright_and_has_a_field_for_its_height() {
    let mut window = Window::on_cubes();
    window.fly_past_the_cubes();
    window.key(Key::T);
    window.set("Start height", "3");
    let aside = Vec3::new(4.0, 3.0, 6.0);
    window.drag(window.spot(window.flight_ends()[0]), window.spot(aside));
    assert!(window.flight_ends()[0].distance(aside) < 0.1, "{:?}", window.flight_ends());

    let (from, to) = (window.spot(aside), window.spot(aside.with_y(7.0)));
    window.button_at(from, true, Modifiers::NONE);
    window.harness.event(Event::ModifiersChanged(Modifiers::SHIFT));
    window.harness.hover_at(from.lerp(to, 0.5));
    window.button_at(to, false, Modifiers::SHIFT);
    window.settle();
    assert!(
        window.flight_ends()[0].distance(aside.with_y(7.0)) < 0.1,
        "{:?}",
        window.flight_ends()
    );
}

#[test]
fn a_click_on_a_surface_leaves_room_and_an_end_in_a_solid_is_explained() {
    let mut window = Window::on(&block([-5.0; 3], [5.0; 3]));
    window.key(Key::Y);
    window.click(Vec3::new(0.0, 5.0, 0.0));
    window.click(Vec3::new(0.0, 0.0, 5.0));
    assert!(window.flight_ends()[1].distance(Vec3::Z * 7.0) < 0.1, "{:?}", window.flight_ends());
    assert!(window.shows("Complete"));
    window.set("Start height", "0");
    assert!(window.shows("Off the graph") && window.shows("The start is inside a solid"));
}

#[test]
fn the_graph_follows_its_settings() {
    let mut window = Window::on_cubes();
    window.key(Key::Y);
    let coarse = window.figure("Graph nodes");
    window.set("Node spacing", "1");
    assert!(window.figure("Graph nodes") > 2.0 * coarse);
    window.press("Hidden");
    assert!(!window.shows("Legend: Components"));
    window.press("Slice");
    assert!(window.shows("Legend: Components") && window.shows("Slice height"));
}

#[test]
fn the_worst_load_eases_as_k2_grows() {
    let mut window = Window::on_cubes();
    window.key(Key::Y);
    window.press("Many flights");
    window.set("Stitches, k2", "1");
    let bottleneck = window.figure("Worst load");
    assert!(bottleneck > 100.0 && window.shows("Legend: Light to heavy load"), "{bottleneck}");
    window.press("k2 = 16");
    assert!(window.figure("Worst load") < 0.6 * bottleneck, "{}", window.fact("Worst load"));
}

#[test]
fn the_stitcher_is_stepped_a_phase_at_a_time() {
    let mut window = Window::on_cubes();
    window.key(Key::J);
    assert_eq!(window.fact("Components"), "3 into 1");
    assert!(window.shows("In 2 rounds, 16 stitches made 3 components into 1."));
    window.key(Key::Home);
    for (words, key) in [
        ("The centres of their boxes", "Legend: Centre"),
        ("paired by rank: 64 pairs", "Legend: Pair"),
        ("The pairs are tested", "Legend: Candidates"),
        ("are kept: 8 stitches", "Legend: Stitch"),
    ] {
        window.key(Key::ArrowRight);
        assert!(
            window.shows("Round 1 of 2") && window.shows(words) && window.shows(key),
            "{words}"
        );
    }
    window.press("Candidates");
    window.set("Candidates, k1", "20");
    assert!(window.shows("paired by rank: 20 pairs"));
    window.key(Key::ArrowLeft);
    assert!(window.shows("The centres of their boxes"));
    window.key(Key::Space);
    assert!(window.shows("After stitching"));

    assert!(window.shows("Brute force: –"));
    window.press("Compare the methods");
    assert!(window.shows("Brute force: ") && !window.shows("Brute force: –"));
}

#[test]
fn ground_islands_are_joined_within_the_max_length_and_the_rest_are_listed() {
    let places = ["position = [0, 0, 0]", "position = [10, 0, 0]", "position = [60, 0, 0]"];
    let mut window = Window::on_copies(&block([0.0, -1.0, 0.0], [8.0, 0.0, 8.0]), &places);
    window.key(Key::J);
    window.press("Ground islands");
    assert!(window.shows("Raise the max length above 0"));
    window.set("Max length", "6");
    assert_eq!(window.fact("Components"), "3 into 2");
    assert!(window.shows("Cannot be joined") && window.shows("Nothing to join is within 6 m"));
    window.press("Show island");
    assert!(window.app().view.camera.focus().x > 55.0);
}
