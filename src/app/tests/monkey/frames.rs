//! Driving the window a frame at a time.

use super::*;
use crate::app::command::keys_are_free;
use crate::app::work::Threads;

impl Window {
    /// Unlike [`Self::settle`], it leaves a crowd walking. It draws no frame while a thread runs,
    /// so a busy machine draws no more of them than an idle one.
    pub(super) fn wait_for_workers(&mut self) {
        let (began, mut quiet_frames) = (Instant::now(), 0);
        // A result may take a frame to come in, and another to set a tool to work.
        while quiet_frames < 2 {
            let before = self.threads();
            assert!(
                began.elapsed() < Duration::from_secs(300),
                "the workers never rest: {before:?}"
            );
            if before.ended < before.started {
                std::thread::sleep(Duration::from_micros(200));
                continue;
            }
            self.harness.step();
            let is_quiet = self.threads().started == before.started
                && self.app().work.obstacles.tiles_waiting == 0;
            quiet_frames = if is_quiet { quiet_frames + 1 } else { 0 };
        }
    }

    pub(super) fn threads(&self) -> Threads {
        let threads = Threads::of(&self.harness.ctx);
        assert_eq!(threads.panicked, 0, "a worker has panicked");
        threads
    }

    /// One frame with all the events, where the harness would draw one for each.
    pub(super) fn frame(&mut self, events: impl IntoIterator<Item = Event>) {
        self.harness.input_mut().events.extend(events);
        self.harness.step();
    }

    pub(super) fn tap(&mut self, modifiers: Modifiers, key: Key) {
        let event =
            |pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
        self.frame([event(true), event(false)]);
    }

    /// Into the field that has the focus.
    pub(super) fn overtype(&mut self, text: &str) {
        self.tap(Modifiers::COMMAND, Key::A);
        self.frame([Event::Text(text.to_owned())]);
        self.tap(Modifiers::NONE, Key::Enter);
        self.harness.run_steps(2);
    }

    /// The only way that a path is typed, so that all of them are in the folder.
    pub(in crate::app::tests) fn give_path(
        &mut self,
        modifiers: Modifiers,
        shortcut: Key,
        name: &str,
    ) {
        self.free_the_keys();
        self.tap(modifiers, shortcut);
        self.harness.run_steps(3);
        if self.app().file_prompt.is_open() {
            self.overtype(&self.folder.path().join(name).display().to_string());
        }
    }

    /// Leaves any field, menu or dialog.
    pub(super) fn free_the_keys(&mut self) {
        for _ in 0..10 {
            if self.app().file_prompt.is_open() {
                self.wait_for_workers();
            } else if keys_are_free(&self.harness.ctx) && !self.app().was_typing {
                return;
            }
            self.tap(Modifiers::NONE, Key::Escape);
            self.harness.run_steps(2);
        }
        panic!("Escape does not free the keys");
    }
}
