//! Undo and redo. No edit announces itself: whatever differs once the user lets go is a step.

use super::Work;
use super::setup::Setup;

#[derive(Default)]
pub struct History {
    past: Vec<Setup>,
    present: Setup,
    future: Vec<Setup>,
    /// As it was opened or last saved.
    pub(super) saved: Setup,
    /// What going back to `present` gave at first, until the level has been read. The two may differ,
    /// as a level's marks do if it has lost triangles since.
    settling: Option<Setup>,
    is_unsaved: bool,
}

impl History {
    pub(super) fn starting_at(setup: Setup) -> Self {
        Self { saved: setup.clone(), present: setup, ..Self::default() }
    }

    pub fn is_unsaved(&self) -> bool {
        self.is_unsaved
    }

    /// What a step back would change.
    pub fn to_undo(&self) -> Option<String> {
        Some(self.past.last()?.differences(&self.present).join(", "))
    }

    pub fn to_redo(&self) -> Option<String> {
        Some(self.future.last()?.differences(&self.present).join(", "))
    }

    pub(super) fn steps_mut(&mut self) -> impl Iterator<Item = &mut Setup> {
        self.past.iter_mut().chain([&mut self.present]).chain(&mut self.future)
    }

    fn record(&mut self, setup: Setup) {
        if self.settling.take().is_some() {
            self.present = setup;
        } else if setup != self.present {
            self.past.push(std::mem::replace(&mut self.present, setup));
            self.future.clear();
        }
    }
}

impl Work {
    /// Call it at the end of every frame. No step ends while the user `is_handling` something.
    pub fn note_edits(&mut self, is_handling: bool) {
        if self.document.is_none() {
            return;
        }
        let setup = self.setup();
        self.history.is_unsaved = setup != self.history.saved;
        if is_handling || self.is_reading_otherwise() {
            // An edit that is made before an undo has settled will be a step of its own.
            self.history.settling.take_if(|first| *first != setup);
        } else {
            self.history.record(setup);
        }
    }

    /// What has changed since the file was opened or saved.
    pub fn unsaved_parts(&self) -> Vec<&'static str> {
        self.setup().differences(&self.history.saved)
    }

    pub fn undo(&mut self) {
        self.step(|history| (&mut history.past, &mut history.future));
    }

    pub fn redo(&mut self) {
        self.step(|history| (&mut history.future, &mut history.past));
    }

    /// Goes back to what was saved, in a step that can be undone.
    pub fn revert(&mut self) {
        self.note_edits(false);
        self.history.record(self.history.saved.clone());
        self.return_to_present();
    }

    /// `stacks` gives the one to take from, and the one to add to.
    fn step(&mut self, stacks: fn(&mut History) -> (&mut Vec<Setup>, &mut Vec<Setup>)) {
        self.note_edits(false);
        let present = self.history.present.clone();
        let (from, to) = stacks(&mut self.history);
        let Some(setup) = from.pop() else { return };
        to.push(present);
        self.history.present = setup;
        self.return_to_present();
    }

    fn return_to_present(&mut self) {
        let Some(read) = self.document.as_ref().map(|open| open.read) else { return };
        let setup = self.history.present.clone();
        if setup.read != read || self.is_reading_otherwise() {
            self.read_again(setup.read);
        }
        self.set_up(setup);
        self.history.settling = Some(self.setup());
    }
}
