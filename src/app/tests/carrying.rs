//! Dragging agents.

use navscope::crowd::AgentState;

use super::crowd::{SOUTH_WEST, assert_near};
use super::*;

#[test]
fn a_dragged_group_keeps_its_shape_and_a_wall_stops_it() {
    let mut window = Window::with_agents_at(&[WEST, SOUTH_WEST]);
    window.press("Select all");
    let by = Vec3::new(2.0, 0.0, 2.0);
    window.stroke(Modifiers::NONE, &[WEST, WEST + by / 2.0, WEST + by]);
    assert_near(&window.feet(), &[WEST + by, SOUTH_WEST + by], 0.1);
    window.stroke(Modifiers::NONE, &[WEST + by, WEST + by * 1.2, EAST + by]);
    assert!(window.feet().iter().all(|foot| (8.5..9.7).contains(&foot.x)), "{:?}", window.feet());
    assert!(window.members().iter().all(|agent| agent.state() != AgentState::Held));
}

#[test]
fn others_make_room_for_a_dragged_agent_and_another_tool_lets_it_go() {
    let mut window = Window::with_agents_at(&[WEST, SOUTH_WEST]);
    let way: Vec<Vec3> = (0..=20).map(|step| WEST.lerp(SOUTH_WEST, step as f32 / 20.0)).collect();
    window.hold_along(Modifiers::NONE, &way);
    window.harness.run_steps(10);
    assert_eq!(window.members()[0].state(), AgentState::Held);
    assert_near(&window.feet()[..1], &[SOUTH_WEST], 0.1);
    assert!(window.feet()[1].distance(SOUTH_WEST) > 1.0, "{:?}", window.feet());
    window.harness.key_press(Key::P);
    window.harness.run_steps(3);
    assert_ne!(window.members()[0].state(), AgentState::Held);
}

#[test]
fn a_group_dragged_into_a_corner_packs_with_no_overlap_and_regains_its_shape_in_the_open() {
    let spots = [[3.0, 12.0], [5.0, 12.0], [7.0, 12.0], [3.0, 14.0], [5.0, 14.0], [7.0, 14.0]];
    let spots = spots.map(|[x, z]| Vec3::new(x, 0.0, z));
    let mut window = Window::with_agents_at(&spots);
    window.key(Key::Space);
    window.press("Select all");
    let (before, beyond) = (window.feet(), Vec3::new(18.0, 0.0, 20.0));
    window.hold_along(Modifiers::NONE, &[spots[0], spots[1], EAST, beyond]);
    window.harness.run_steps(2);
    let feet = window.feet();
    for (index, foot) in feet.iter().enumerate() {
        assert!(foot.x < 9.7 && foot.distance(before[index]) > 2.0, "{feet:?}");
        assert!(feet[..index].iter().all(|other| other.distance(*foot) > 1.19), "{feet:?}");
    }
    for point in [WEST, spots[1], spots[0]] {
        window.harness.hover_at(window.spot(point));
        window.harness.run_steps(2);
    }
    assert_near(&window.feet(), &before, 0.1);
}
