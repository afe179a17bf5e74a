//! Undo and redo.

use super::*;

/// What changes, and what the user does from above the yard.
type Deed = (&'static str, fn(&mut Window));

const NORTH: Vec3 = Vec3::new(8.0, 0.0, 3.0);

pub const EDITS: [Deed; 13] = [
    ("agent", |window| window.set("Max slope", "40")),
    ("filter", |window| window.press("Exclude swim")),
    ("checks", |window| {
        window.find_path(WEST, EAST);
        window.press("Pin");
    }),
    ("links", |window| {
        window.key(Key::L);
        window.find_path(UNDER_DECK, Vec3::new(7.0, 0.0, 7.0));
    }),
    ("links", |window| window.drag(window.spot(Vec3::new(7.0, 0.0, 7.0)), window.spot(NORTH))),
    ("areas", |window| {
        window.key(Key::G);
        for [x, z] in [[5.0, 9.0], [8.0, 9.0], [8.0, 13.0]] {
            window.click(Vec3::new(x, 0.0, z));
        }
        window.key(Key::Enter);
    }),
    ("toggles", |window| {
        window.key(Key::X);
        window.click(Vec3::new(14.2, 5.0, 5.5));
    }),
    ("obstacles", |window| {
        window.key(Key::Z);
        window.click(Vec3::new(17.0, 0.0, 11.0));
    }),
    ("obstacles", |window| {
        window.key(Key::Escape);
        window.key(Key::Num3);
        window.click(Vec3::new(2.0, 0.0, 9.0));
    }),
    ("crowd", |window| {
        window.key(Key::U);
        window.click(WEST);
    }),
    ("crowd", |window| {
        window.key(Key::M);
        window.click(WEST + Vec3::X * 2.0);
    }),
    ("pieces", |window| {
        window.key(Key::Slash);
        window.click(EAST);
    }),
    ("pieces", |window| {
        let slab = window.write("slab.obj", &block([0.0, -1.0, 0.0], [6.0, 0.0, 6.0]));
        window.type_path(Key::K, &slab);
    }),
];

impl Window {
    pub(super) fn undo(&mut self) {
        self.key_with(Modifiers::COMMAND, Key::Z);
    }

    fn redo(&mut self) {
        self.key_with(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    }
}

#[test]
fn each_edit_is_one_step_back_and_one_step_forward() {
    let mut window = Window::on_a_scene("");
    let state = |window: &Window| {
        let work = &window.app().work;
        let links = work.mesh.as_ref().unwrap().links().count();
        (work.setup(), window.walkable_area().round(), links, work.simulation.crowd().len())
    };
    let mut states = vec![state(&window)];
    for (what, edit) in EDITS {
        edit(&mut window);
        assert_eq!(window.app().work.history.to_undo().as_deref(), Some(what));
        states.push(state(&window));
    }
    for (index, before) in states.iter().enumerate().rev().skip(1) {
        window.undo();
        assert!(state(&window) == *before, "undoing edit {index}");
    }
    assert!(!window.is_unsaved() && window.app().work.history.to_undo().is_none());
    for (index, after) in states[1..].iter().enumerate() {
        window.redo();
        assert!(state(&window) == *after, "redoing edit {index}");
    }
}

#[test]
fn a_new_edit_ends_the_redo_and_a_revert_can_be_undone() {
    let mut window = Window::on_a_scene("");
    let slope = |window: &Window| window.app().work.agent().max_slope;
    window.set("Max slope", "30");
    window.press("Edit");
    window.press("Undo: agent");
    window.set("Max slope", "20");
    window.redo();
    assert_eq!(slope(&window), 20.0);
    window.press("File");
    window.press("Revert");
    assert_eq!((slope(&window), window.is_unsaved()), (45.0, false));
    window.undo();
    assert_eq!((slope(&window), window.is_unsaved()), (20.0, true));
}

#[test]
fn deleting_an_agent_keeps_the_others_leaders_and_is_undone() {
    let agent = |x, rest| format!("[[crowd.agent]]\nposition = [{x}, 0, 16]\n{rest}\n");
    let agents =
        [agent(4, "speed = 1"), agent(15, "name = 'a' # leads"), agent(17, "follow = 'a'")];
    let mut window = Window::on_a_scene(&agents.concat());
    assert!(!window.is_unsaved(), "walking is not an edit");
    window.key(Key::U);
    window.click(WEST);
    window.key(Key::Delete);
    window.key_with(Modifiers::COMMAND, Key::S);
    assert!(window.text_of("yard.toml").ends_with(&format!("obj'\n{}", agents[1..].concat())));
    window.undo();
    assert_eq!(window.app().work.simulation.crowd().len(), 3);
}

#[test]
fn agents_that_cannot_be_placed_stay_in_the_work() {
    let mut window = Window::with_agents_at(&[WEST]);
    window.press("As-is");
    window.set("Radius", "1e9");
    window.press("Remove all, and the history");
    window.key_with(Modifiers::COMMAND, Key::Z);
    assert!(window.shows("agents could not be placed"));
    window.set("Radius", "0.5");
    window.key(Key::F5);
    assert_eq!(window.members().len(), 1);
}
