//! The Obstacle tool, and how paths, searches and the crowd follow it.

use navscope::crowd::Avoidance;
use navscope::obstacles::{Obstacle, ObstacleShape};

use super::*;
use crate::app::work::{Edit, ObstacleEdit};

/// In the gap north of the wall, where the way from west to east turns.
const GAP: Vec3 = Vec3::new(10.0, 0.0, 8.5);
const OPEN: Vec3 = Vec3::new(5.0, 0.0, 11.0);

impl Window {
    fn with_obstacle_tool(mut self) -> Self {
        if !self.app().view.camera.is_top_view() {
            self.key(Key::T);
        }
        self.key(Key::Z);
        self
    }

    fn obstacles(&self) -> &[Obstacle] {
        self.app().work.obstacles.all()
    }

    fn is_walkable(&self, point: Vec3) -> bool {
        let nearest = self.app().work.mesh.as_ref().unwrap().nearest_point(point);
        nearest.is_some_and(|nearest| nearest.position.distance(point) < 0.15)
    }

    fn agent_places(&self) -> Vec<Vec3> {
        self.simulated().crowd().agents().map(|agent| agent.position()).collect()
    }
}

#[test]
fn a_cylinder_is_placed_dragged_resized_and_deleted_with_no_build() {
    let mut window = Window::on_the_yard().with_obstacle_tool();
    let (area, built) = (window.walkable_area(), window.app().work.unstitched.clone());
    assert!(window.fact("Cache").contains(" KiB in "));
    window.click(OPEN);
    assert!(!window.is_walkable(OPEN + Vec3::X * 1.3) && window.is_walkable(OPEN + Vec3::X * 2.0));
    assert!(window.fact("Last rebuilt").ends_with("from the cache"));

    window.stroke(Modifiers::NONE, &[OPEN, WEST]);
    assert!(window.obstacles()[0].position.distance(WEST) < 0.3);
    assert!(window.is_walkable(OPEN) && !window.is_walkable(WEST));

    window.stroke(Modifiers::SHIFT, &[WEST + Vec3::X * 0.5, WEST + Vec3::X * 1.5]);
    let width = window.obstacles()[0].bounds().size().x;
    assert!((3.6..4.4).contains(&width), "{width}");
    window.set("Base radius", "0.5");
    assert!(window.is_walkable(WEST + Vec3::X * 1.6));

    window.stroke(Modifiers::SHIFT, &[WEST]);
    assert_eq!((window.obstacles().len(), window.walkable_area()), (0, area));
    assert!(window.app().work.unstitched == built);
}

#[test]
fn a_box_turns_by_its_ring_and_by_keys_and_escape_puts_it_back() {
    let mut window = Window::on_the_yard().with_obstacle_tool();
    window.key(Key::Num2);
    window.click(OPEN);
    let (east, north) = (OPEN + Vec3::X * 2.2, OPEN - Vec3::Z * 2.2);
    assert!(!window.is_walkable(east) && window.is_walkable(north));
    window.stroke(Modifiers::NONE, &[OPEN + Vec3::X * 3.34, OPEN - Vec3::Z * 3.34]);
    let yaw = window.obstacles()[0].yaw;
    assert!((yaw - 90.0).abs() < 2.0 && window.is_walkable(east) && !window.is_walkable(north));
    window.key(Key::Period);
    assert!((window.obstacles()[0].yaw - (yaw - 15.0)).abs() < 0.1);

    let before = window.obstacles().to_vec();
    window.hold_along(Modifiers::NONE, &[OPEN, GAP, WEST]);
    window.settle();
    assert_ne!(window.obstacles(), before);
    window.key(Key::Escape);
    window.button_at(window.spot(WEST), false, Modifiers::NONE);
    window.settle();
    assert_eq!(window.obstacles(), before);
    window.click(OPEN);
    window.key(Key::Delete);
    assert_eq!(window.fact("Obstacles"), "0");
}

#[test]
fn a_prop_is_the_built_in_one_or_a_file_whose_origin_may_be_anywhere() {
    let mut window = Window::on_the_yard().with_obstacle_tool();
    window.press("Prop");
    assert!(window.shows("boulder"));
    window.click(EAST);
    window
        .type_path(Key::U, &window.write("crate.obj", &block([50.0, 7.0, 9.0], [52.0, 8.0, 10.0])));
    assert!(window.shows("crate, 8 corners"));
    window.click(OPEN);
    window.key(Key::Comma);
    window.key(Key::Equals);
    let bounds = window.obstacles()[1].bounds();
    assert!(bounds.centre().distance(OPEN + Vec3::Y * 0.625) < 0.2, "{bounds:?}");
    assert!(!window.is_walkable(OPEN) && !window.is_walkable(EAST));
    window.type_path(Key::U, Path::new("absent.obj"));
    assert!(window.shows("absent.obj: cannot read") && window.shows("crate, 8 corners"));
}

#[test]
fn paths_and_searches_go_round_obstacles_which_outlast_builds_and_edits() {
    let mut window = Window::on_the_yard();
    window.find_path(WEST, EAST);
    let direct = window.path_length();
    let mut window = window.with_obstacle_tool();
    window.click(GAP);
    window.key(Key::B);
    let best: f32 = window.fact("Best so far").trim_end_matches(" m").parse().unwrap();
    window.key(Key::P);
    assert!(window.path_length() > direct + 3.0 && (best - window.path_length()).abs() < 0.1);

    window.set("Radius", "0.4");
    window.key(Key::X);
    window.click(DECK);
    window.key_with(Modifiers::COMMAND, Key::R);
    assert!(!window.is_walkable(GAP));
    window.key(Key::Z);
    window.press("Monotone regions");
    assert!(!window.is_walkable(GAP));
    window.press("Remove all");
    assert!(window.is_walkable(GAP));
}

#[test]
fn with_no_budget_a_frame_rebuilds_one_tile_and_it_flashes() {
    let mut window = Window::on_the_yard().with_obstacle_tool();
    let scene = "[build]\ntile_size = 16\n[[piece]]\nfile = \"yard.obj\"\n\
        [[obstacle]]\nshape = \"box\"\nmin = [0, 30, 0]\nmax = [1, 31, 1]\n";
    window.type_path(Key::L, &window.write("scene.toml", scene));
    assert!(window.app().work.warnings().any(|it| it.message.starts_with("obstacle 0 touches no")));
    window.set("Budget a frame", "0");
    let beam = Obstacle::new(ObstacleShape::Box { size: Vec3::new(20.0, 1.0, 1.0) }, GAP);
    window.harness.state_mut().work.edit(Edit::Obstacles(ObstacleEdit::Replace(0, beam)));
    window.harness.run_steps(2);
    let waiting = |window: &Window| window.fact("Tiles waiting").parse::<usize>().unwrap();
    let before = waiting(&window);
    window.harness.run_steps(1);
    assert!(before >= 3 && waiting(&window) == before - 1, "{before}");
    assert!(window.app().work.obstacles.flashes.is_lit());
    window.settle();
    assert!(waiting(&window) == 0 && !window.app().work.obstacles.flashes.is_lit());
    assert!(!window.is_walkable(GAP.with_x(2.0)) && window.app().work.warnings().count() == 0);
}

#[test]
fn agents_plan_again_or_step_aside_and_the_run_replays_exactly() {
    let window = Window::with_trips(&[[WEST, EAST], [OPEN, OPEN]], Avoidance::default());
    let mut window = window.with_obstacle_tool();
    (0..20).for_each(|_| window.key(Key::ArrowRight));
    window.click(UNDER_DECK.with_z(12.0));
    window.stroke(Modifiers::NONE, &[UNDER_DECK.with_z(12.0), GAP]);
    window.key(Key::Space);
    assert!(window.agent_places()[0].distance(EAST) < 1.0 && !window.simulated().is_running());
    let trail = window.simulated().history().unwrap().trail(window.agent_ids()[0], 0..=9999);
    assert!(trail.map(|place| place.distance(GAP)).fold(f32::MAX, f32::min) > 1.4);

    // The crowd is at rest, and must wake to notice.
    let standing = window.agent_places()[1];
    window.click(standing + Vec3::X * 0.2);
    assert!((1.2..2.0).contains(&window.agent_places()[1].distance(standing)));
    let (end, last_tick) = (window.agent_places(), window.simulated().playhead());
    window.key(Key::Home);
    window.key(Key::Space);
    assert_eq!((window.agent_places(), window.simulated().playhead()), (end, last_tick));
}

#[test]
fn the_keys_that_turn_a_box_leave_a_cylinder_as_it_is() {
    let mut window = Window::on_the_yard().with_obstacle_tool();
    window.click(OPEN);
    let placed = window.obstacles().to_vec();
    window.key(Key::Comma);
    assert_eq!((window.obstacles(), placed.len()), (&placed[..], 1));
}
