//! The Crowd and Move target tools.

use glam::Vec3Swizzles;
use navscope::crowd::{Avoidance, CrowdAgent, Order};

use super::*;

const NORTH: Vec3 = Vec3::new(7.0, 0.0, 7.0);
pub(super) const SOUTH_WEST: Vec3 = Vec3::new(4.0, 0.0, 12.0);

impl Window {
    /// In the top view with the Crowd tool, and an agent at each point.
    pub(super) fn with_agents_at(points: &[Vec3]) -> Self {
        let mut window = Self::on_the_yard();
        window.key(Key::U);
        window.key(Key::T);
        points.iter().for_each(|&point| window.click(point));
        window
    }

    pub(super) fn members(&self) -> Vec<&CrowdAgent> {
        self.app().work.simulation.crowd().agents().collect()
    }

    pub(super) fn feet(&self) -> Vec<Vec3> {
        self.members().iter().map(|agent| agent.position()).collect()
    }

    fn selected(&self) -> Vec<bool> {
        let selection = &self.app().work.simulation.selection;
        self.members().iter().map(|agent| selection.contains(&agent.id())).collect()
    }

    /// Presses at the first point and moves through the rest, a frame for each.
    pub(super) fn hold_along(&mut self, modifiers: Modifiers, points: &[Vec3]) {
        let pos = self.spot(points[0]);
        self.harness.event(Event::ModifiersChanged(modifiers));
        self.harness.hover_at(pos);
        self.harness.event(Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed: true,
            modifiers,
        });
        self.harness.step();
        for &point in &points[1..] {
            self.harness.hover_at(self.spot(point));
            self.harness.step();
        }
    }

    /// With one point it is a click.
    pub(super) fn stroke(&mut self, modifiers: Modifiers, points: &[Vec3]) {
        self.hold_along(modifiers, points);
        let pos = self.spot(points[points.len() - 1]);
        self.harness.event(Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed: false,
            modifiers,
        });
        self.harness.step();
        self.harness.event(Event::ModifiersChanged(Modifiers::NONE));
        self.settle();
    }
}

#[track_caller]
pub(super) fn assert_near(feet: &[Vec3], expected: &[Vec3], tolerance: f32) {
    let is_near = |(a, b): (&Vec3, &Vec3)| a.xz().distance(b.xz()) <= tolerance;
    assert!(feet.len() == expected.len() && feet.iter().zip(expected).all(is_near), "{feet:?}");
}

#[track_caller]
fn assert_apart(feet: &[Vec3]) {
    for (index, a) in feet.iter().enumerate() {
        assert!(feet[..index].iter().all(|b| a.distance(*b) >= 1.2), "{a} overlaps another");
    }
}

#[test]
fn a_click_spawns_an_agent_that_shows_in_every_tool() {
    let mut window = Window::with_agents_at(&[WEST, DECK]);
    assert_near(&window.feet(), &[WEST, DECK], 0.05);
    assert!(window.feet()[1].y > 4.5 && window.shows("2 agents"));
    window.click(PILLAR_TOP);
    assert!(window.shows("Agents stand on the navmesh") && window.shows("2 agents"));
    window.key(Key::P);
    assert!(window.shows("Legend: Agents"));
}

#[test]
fn spawns_overlap_nobody_and_paint_stays_its_side_of_a_wall() {
    let mut window = Window::with_agents_at(&[WEST, WEST + Vec3::X * 0.8]);
    assert_eq!(window.feet().len(), 2);
    let camera = window.app().view.camera;
    window.stroke(Modifiers::NONE, &[Vec3::new(8.8, 0.0, 18.0), Vec3::new(8.8, 0.0, 14.0), WEST]);
    let feet = window.feet();
    assert!(feet.len() > 10 && feet.iter().all(|foot| foot.x < 9.7), "{feet:?}");
    assert_apart(&feet);
    assert_eq!(window.app().view.camera, camera);
}

#[test]
fn agents_are_selected_by_click_shift_click_box_and_all() {
    let mut window = Window::with_agents_at(&[WEST, SOUTH_WEST, EAST]);
    window.click(WEST);
    assert_eq!(window.selected(), [true, false, false]);
    window.stroke(Modifiers::SHIFT, &[EAST]);
    window.stroke(Modifiers::SHIFT, &[WEST]);
    assert_eq!(window.selected(), [false, false, true]);

    window.key(Key::Num2);
    window.stroke(Modifiers::NONE, &[SOUTH_WEST - 2.0, WEST, WEST + 2.0]);
    assert_eq!(window.selected(), [true, true, false]);
    window.stroke(Modifiers::SHIFT, &[EAST + 2.0, EAST, EAST - 2.0]);
    assert!(window.shows("3 selected"));
    window.click(NORTH);
    assert_eq!(window.selected(), [false; 3]);
    window.key_with(Modifiers::COMMAND, Key::A);
    assert_eq!(window.selected(), [true; 3]);
    window.key(Key::Escape);
    assert_eq!(window.selected(), [false; 3]);
}

#[test]
fn delete_takes_the_selection_and_remove_all_the_rest() {
    let mut window = Window::with_agents_at(&[WEST, EAST]);
    window.click(WEST);
    window.key(Key::Delete);
    assert_near(&window.feet(), &[EAST], 0.05);
    window.press("Remove all");
    assert!(window.shows("0 agents") && !window.shows("Legend: Agents"));
}

#[test]
fn settings_go_to_new_agents_or_to_the_selection_one_field_at_a_time() {
    let mut window = Window::with_agents_at(&[WEST]);
    window.set("Body radius", "0.4");
    window.click(EAST);
    window.press("Select all");
    assert!(window.shows("Their settings differ"));
    window.set("Speed", "2");
    window.press("Adaptive");
    let settings = window.members().into_iter().map(|agent| agent.settings());
    let settings: Vec<_> = settings.map(|it| (it.radius, it.speed, it.avoidance)).collect();
    assert_eq!(settings, [(0.6, 2.0, Avoidance::Adaptive), (0.4, 2.0, Avoidance::Adaptive)]);

    window.set("Path budget a tick", "64");
    window.press("Give way");
    let settings = window.app().work.simulation.crowd().settings();
    assert_eq!((settings.path_nodes_per_tick, settings.give_way), (64, false));
    window.press("State");
    assert!(window.shows("Legend: Idle"));
}

#[test]
fn each_order_reaches_the_selection_alone() {
    let mut window = Window::with_agents_at(&[WEST, EAST]);
    window.click(WEST);
    window.press("Go to");
    window.click(NORTH);
    assert_near(&window.feet(), &[NORTH, EAST], 0.3);

    window.key(Key::Space);
    let order = |window: &Window| window.members()[0].order().clone();
    window.press("Follow");
    window.click(NORTH);
    assert!(window.shows("cannot follow itself"));
    window.click(EAST);
    assert_eq!(order(&window), Order::Follow(window.members()[1].id()));

    window.press("Patrol");
    window.click(WEST);
    window.key(Key::Enter);
    assert!(window.shows("two stops or more"));
    window.click(DECK);
    window.key(Key::Backspace);
    window.click(SOUTH_WEST);
    window.key(Key::Enter);
    let Order::Patrol(stops) = order(&window) else { panic!("{:?}", order(&window)) };
    assert_near(&stops, &[WEST, SOUTH_WEST], 0.05);

    window.set("Wander within", "4");
    window.press("Wander");
    assert_eq!(order(&window), Order::Wander { radius: 4.0 });
    window.press("Stay");
    assert!(window.members().iter().all(|agent| *agent.order() == Order::Stay));
}

#[test]
fn a_preset_replaces_the_crowd_and_everyone_arrives() {
    let mut window = Window::on(include_str!("../../../meshes/concourse.obj"));
    window.key(Key::U);
    window.set("Agents in a preset", "8");
    for preset in ["Circle swap", "Doorway", "Two-way corridor", "Random goals"] {
        window.press(preset);
        assert!(window.shows("8 agents, "), "{preset}");
        assert!(window.members().iter().all(|agent| agent.has_arrived()), "{preset}");
        assert_eq!(window.members().len(), 8);
    }
}

#[test]
fn a_preset_that_does_not_fit_says_why_and_leaves_the_crowd() {
    let mut window = Window::with_agents_at(&[WEST]);
    window.set("Body radius", "3");
    window.press("Two-way corridor");
    assert!(window.shows("This navmesh has no straight corridor"));
    assert_near(&window.feet(), &[WEST], 0.05);
}

#[test]
fn a_target_is_for_the_selection_or_else_for_everyone() {
    let mut window = Window::with_agents_at(&[]);
    window.key(Key::M);
    window.click(EAST);
    assert!(window.shows("There is nobody to send"));
    window.key(Key::U);
    [WEST, SOUTH_WEST, WEST].into_iter().for_each(|point| window.click(point));
    window.key(Key::M);
    window.click(EAST);
    assert_near(&window.feet(), &[EAST, SOUTH_WEST], 0.3);
    window.press("Send everyone");
    window.click(NORTH);
    assert_near(&window.feet(), &[NORTH, NORTH], 2.0);
    assert_eq!(window.fact("Settled"), "2");
}

#[test]
fn a_patched_target_stops_at_a_wall_unless_it_is_dragged_around() {
    let mut window = Window::with_agents_at(&[WEST]);
    window.key(Key::M);
    window.stroke(Modifiers::SHIFT, &[EAST]);
    assert_near(&window.feet(), &[WEST.with_x(9.1)], 0.4);
    assert_eq!(window.fact("Ends held by a wall"), "1");

    let camera = window.app().view.camera;
    window.key(Key::Space);
    window.stroke(Modifiers::SHIFT, &[WEST, NORTH, Vec3::new(13.0, 0.0, 8.5), EAST]);
    assert_eq!([window.fact("Ends held by a wall"), window.fact("Waiting for a path")], ["0", "0"]);
    assert!(window.shows("Legend: Way") && window.shows("Legend: Goal"));
    window.key(Key::Space);
    assert_near(&window.feet(), &[EAST], 0.3);
    assert_eq!(window.app().view.camera, camera);
}

#[test]
fn an_agent_with_no_way_to_its_target_is_marked_as_stuck() {
    let mut window = Window::with_agents_at(&[WEST]);
    window.key(Key::M);
    window.click(DECK);
    assert!(window.shows("Legend: Stuck"));
}

#[test]
fn the_first_dab_of_a_quick_stroke_is_not_painted_over() {
    let mut window = Window::with_agents_at(&[]);
    window.key(Key::Space);
    window.stroke(Modifiers::NONE, &[WEST, WEST - Vec3::Z * 0.9]);
    let feet = window.feet();
    assert!(feet.len() > 3);
    assert_apart(&feet);
}
