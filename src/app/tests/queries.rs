//! The query and neighbourhood tools.

use super::*;
use crate::app::picture::Sketch;
use crate::app::tools::World;

impl Window {
    fn with_tool(obj: &str, key: Key) -> Self {
        let mut window = Self::on(obj);
        window.key(Key::T);
        window.key(key);
        window
    }

    /// The number that a result starts with.
    pub(super) fn figure(&self, name: &str) -> f32 {
        self.fact(name).split(' ').next().unwrap().replace(',', "").parse().unwrap()
    }

    fn assert_figure(&self, name: &str, due: f32, slack: f32) {
        assert!((self.figure(name) - due).abs() <= slack, "{name} is {}", self.fact(name));
    }
}

#[test]
fn a_ray_hits_the_wall_until_its_target_is_dragged_clear() {
    let mut window = Window::with_tool(&yard(), Key::R);
    window.click(WEST);
    assert!(window.shows("Click to place the target") && window.shows("No answer yet"));
    window.click(EAST);
    assert!(window.shows("Hit a wall") && window.shows("Legend: Normal"));
    window.assert_figure("Distance", 5.1, 0.2);
    assert!(window.fact("Wall normal").starts_with("-1.00"));
    window.drag(window.spot(EAST), window.spot(WEST - Vec3::Z * 6.0));
    assert!(window.shows("Reached") && !window.shows("Legend: Wall"));
    window.assert_figure("Distance", 6.0, 0.1);
    window.press("Clear the pins");
    assert!(window.shows("Click to place the start") && !window.shows("Legend: Ray"));
}

#[test]
fn a_move_slides_along_the_wall_and_round_its_end() {
    let mut window = Window::with_tool(&yard(), Key::R);
    window.press("Move");
    window.click(WEST);
    let (behind, past) = (Vec3::new(12.0, 0.0, 13.0), Vec3::new(12.0, 0.0, 8.0));
    window.click(behind);
    assert!(window.shows("Blocked"));
    window.assert_figure("Short by", 2.9, 0.2);
    window.drag(window.spot(behind), window.spot(past));
    assert!(window.shows("Reached") && window.shows("Legend: Move"));
}

#[test]
fn the_nearest_wall_follows_the_radius_and_a_new_mesh() {
    let mut window = Window::with_tool(&yard(), Key::R);
    window.press("Nearest wall");
    window.click(Vec3::new(7.0, 0.0, 14.0));
    window.assert_figure("Distance", 2.1, 0.2);
    window.set("Radius", "1.2");
    window.assert_figure("Distance", 1.5, 0.2);
    window.set("Search radius", "1");
    assert!(window.shows("No wall within the radius"));
    window.click(PILLAR_TOP);
    assert!(window.shows("Off the mesh"));
}

#[test]
fn a_circle_and_a_shape_reach_further_as_they_grow() {
    let mut window = Window::with_tool(&yard(), Key::R);
    window.click(WEST);
    window.click(WEST - Vec3::Z * 2.0);
    for (kind, size) in [("Circle", "Search radius"), ("Shape", "Width")] {
        window.press(kind);
        window.set(size, "0.5");
        assert!(window.figure("Greatest cost") < 3.0);
        window.set(size, "50");
        assert!(window.figure("Greatest cost") > 10.0 && window.shows("Legend: To parent"));
    }
}

#[test]
fn random_points_fall_in_reach_or_anywhere() {
    let mut window = Window::with_tool(&yard(), Key::R);
    window.press("Random");
    window.click(DECK);
    assert!(window.shows("300 points") && window.shows("Legend: Random point"));
    window.assert_figure("Ground", 4.8 * 4.8, 2.0);
    window.press("Anywhere");
    window.set("Points", "12");
    assert!(window.shows("12 points"));
    window.assert_figure("Ground", window.walkable_area() as f32, 1.0);
}

#[test]
fn the_neighbourhood_culls_the_ground_under_a_deck_once_the_radius_takes_in_the_ramp() {
    let ramp = "v 5 0 1\nv 5 0 7\nv 13 5 7\nv 13 5 1\nf -4 -3 -2 -1\n";
    let mut window = Window::with_tool(&(yard() + ramp), Key::N);
    window.set("Search radius", "3");
    window.click(DECK);
    assert!(window.figure("Kept") > 0.0 && window.figure("Walls") >= 3.0);
    assert!(window.figure("Culled") == 0.0 && window.shows("Legend: Kept"));
    window.drag(window.spot(DECK + Vec3::X * 3.0), window.spot(Vec3::new(2.0, 0.0, 14.0)));
    assert!(window.figure("Culled") > 0.0 && window.shows("Legend: Culled"));
    window.set("Search radius", "2");
    window.drag(window.spot(DECK), window.spot(Vec3::new(5.0, 0.0, 14.0)));
    assert!(window.figure("Walls") == 0.0 && window.figure("Culled") == 0.0);
}

#[test]
fn a_polygons_caption_shows_under_the_pointer_but_not_over_a_pin() {
    let mut window = Window::with_tool(&yard(), Key::N);
    let has_caption = |window: &Window| {
        let (App { work, tools, active_tool, view, .. }, mut sketch) =
            (window.app(), Sketch::default());
        tools[*active_tool].sketch(World::from(work), view.hovered, &mut sketch);
        sketch.labels.iter().any(|label| label.1.contains("kept"))
    };
    window.click(WEST);
    assert!(!has_caption(&window));
    window.harness.hover_at(window.spot(WEST + Vec3::Z));
    window.settle();
    assert!(has_caption(&window));
}
