//! What goes to the GPU. It keeps a batch for as long as that lives, so only a new one is uploaded.

use navscope::crowd::Avoidance;

use super::*;
use crate::app::picture::{Batch, Shared};

impl Window {
    /// Paused, with a path and an agent that both go round the wall.
    fn with_a_path_and_a_walker() -> Self {
        let mut window = Self::with_trips(&[[WEST, EAST]], Avoidance::None);
        window.find_path(WEST + Vec3::Z * 2.0, EAST + Vec3::Z * 2.0);
        window.key(Key::ArrowRight);
        window
    }

    fn batches(&self) -> Vec<Shared<Batch>> {
        let App { view, work, layers, tools, active_tool, .. } = self.app();
        view.batches(work, layers, &*tools[*active_tool])
    }

    /// The legend of each batch that is new after `action`. The level must stay as it is.
    fn uploads(&mut self, action: impl FnOnce(&mut Self)) -> Vec<Vec<&'static str>> {
        let (before, level) = (self.batches(), self.app().work.level().cloned());
        action(self);
        assert!(self.app().work.level() == level.as_ref());
        let new = self.batches().into_iter().filter(|batch| !before.contains(batch));
        new.map(|batch| batch.legend.iter().map(|key| key.name).collect()).collect()
    }
}

#[test]
fn moving_the_camera_uploads_nothing_whatever_the_tool() {
    let mut window = Window::with_a_path_and_a_walker();
    window.harness.event(Event::PointerGone);
    for about in Vec::from_iter(window.app().tools.iter().map(|tool| tool.about())) {
        window.key(about.key);
        let camera = window.app().view.camera;
        let uploads = window.uploads(|window| window.key(Key::T));
        assert!(window.app().view.camera != camera && !window.batches().is_empty());
        assert!(uploads.is_empty(), "{}: {uploads:?}", about.name);
    }
}

#[test]
fn a_tick_uploads_the_agents_and_neither_the_path_nor_the_navmesh() {
    let mut window = Window::with_a_path_and_a_walker();
    assert_eq!(window.uploads(|window| window.key(Key::ArrowRight)).len(), 1);
}

#[test]
fn the_agent_that_is_watched_does_not_take_the_path_with_it() {
    let mut window = Window::with_a_path_and_a_walker();
    let path = window.batches().pop().unwrap();
    window.harness.state_mut().work.simulation.selection = [window.agent_ids()[0]].into();
    window.settle();
    assert_eq!(window.uploads(|window| window.key(Key::ArrowRight)).len(), 2);
    assert!(window.batches().contains(&path));
}

#[test]
fn dragging_an_end_uploads_only_the_path() {
    let mut window = Window::with_a_path_and_a_walker();
    let (length, end) = (window.path_length(), window.spot(EAST + Vec3::Z * 2.0));
    let uploads = window.uploads(|window| window.drag(end, window.spot(EAST - Vec3::Z * 4.0)));
    assert!(window.path_length() < length - 1.0);
    assert!(matches!(&uploads[..], [only] if only.contains(&"Path")), "{uploads:?}");
}

#[test]
fn of_a_way_only_the_leg_that_is_walked_is_uploaded_again() {
    let mut window = Window::with_a_path_and_a_walker();
    window.key(Key::M);
    let later_legs =
        |window: &Window| window.app().tools[window.app().active_tool].batch().unwrap();
    let before = later_legs(&window);
    assert!(before.strokes.starts.len() + before.prominent.starts.len() > 1);
    assert_eq!(window.uploads(|window| window.key(Key::ArrowRight)).len(), 2);
    assert!(later_legs(&window) == before);
}
