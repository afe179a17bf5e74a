//! What must hold, whatever the monkey has done.

use std::mem::discriminant;
use std::sync::Arc;

use navscope::{Builder, FaultKind};

use super::*;
use crate::app::command::Action;
use crate::app::work::{Task, Work};

/// A failure shows the first lines that differ, since a whole setup fills pages.
pub fn assert_same(found: &Setup, wanted: &Setup, when: &str) {
    if found == wanted {
        return;
    }
    let texts = [found, wanted].map(|setup| format!("{setup:#?}"));
    let common = texts[0].lines().zip(texts[1].lines()).take_while(|(a, b)| a == b).count();
    let [found_lines, wanted_lines] = texts.each_ref().map(|text| {
        Vec::from_iter(text.lines().skip(common.saturating_sub(8)).take(20).map(str::trim))
            .join(" ")
    });
    let parts = found.differences(wanted);
    panic!("{parts:?} differ {when}\n found: {found_lines}\nwanted: {wanted_lines}");
}

/// Allows what a save is known to change: it rounds obstacles, names leaders, and drops the length
/// of a check that wants no path.
fn as_filed(mut setup: Setup, filed: &Setup) -> Setup {
    for (own, filed) in setup.obstacles.iter_mut().zip(&filed.obstacles) {
        let (a, b) = (own.bounds(), filed.bounds());
        let slack = 1e-6 * a.min.abs().max(a.max.abs()).max_element();
        if (discriminant(&own.shape), own.yaw) == (discriminant(&filed.shape), filed.yaw)
            && a.min.abs_diff_eq(b.min, slack)
            && a.max.abs_diff_eq(b.max, slack)
        {
            own.clone_from(filed);
        }
    }
    for (own, filed) in Arc::make_mut(&mut setup.crowd).agents.iter_mut().zip(&filed.crowd.agents) {
        own.name = own.name.take().or(filed.name.clone());
    }
    setup.checks.iter_mut().filter(|it| !it.reachable).for_each(|it| it.max_length = None);
    setup
}

impl Monkey {
    fn work(&self) -> &Work {
        &self.window.app().work
    }

    pub(super) fn has_failed(&self, task: Task) -> bool {
        self.work().problem.as_ref().is_some_and(|problem| problem.task == task)
    }

    /// A save or an export goes beside the open file.
    pub(super) fn check_document(&self) {
        let open = self.work().document.as_ref().and_then(|document| document.source.path());
        let folder = |path: &Path| path.canonicalize().unwrap();
        assert_eq!(
            open.and_then(Path::parent).map(folder),
            Some(folder(self.window.folder.path()))
        );
    }

    pub(super) fn check_mesh(&mut self) {
        if self.checked_mesh == self.work().mesh {
            return;
        }
        self.checked_mesh = self.work().mesh.clone();
        let Some(subject) = &self.work().subject else { return };
        let mut faults = subject.mesh.check(subject.level());
        // The as-is builder keeps a level's own faults, and pieces may be put in each other.
        let pieces = &self.work().joins.pieces;
        if pieces.len() > 1 || pieces.iter().any(|piece| piece.builder == Builder::AsIs) {
            faults.retain(|fault| fault.kind <= FaultKind::MismatchedPortal);
        }
        // An area's edge may pass a corner as closely as it likes.
        faults.retain(|fault| fault.kind != FaultKind::Sliver);
        assert!(faults.is_empty(), "the mesh has faults: {faults:?}\n{:?}", self.work().setup());
    }

    pub(super) fn audit(&mut self) {
        self.window.free_the_keys();
        self.wait();
        self.undo_and_redo_everything();
        self.save_and_open();
    }

    fn undo_and_redo_everything(&mut self) {
        self.note("undo everything, and redo it".to_owned());
        let (last, mut steps) = (self.work().setup(), 0);
        while self.work().history.to_undo().is_some() {
            self.step_through_history(Action::Undo);
            steps += 1;
            assert!(steps <= 5 * self.diary.len(), "undoing never ends");
        }
        self.wait();
        assert_same(&self.work().setup(), &self.first, "once all is undone");
        (0..steps).for_each(|_| self.step_through_history(Action::Redo));
        self.wait();
        assert_same(&self.work().setup(), &last, "once all is redone");
    }

    /// As with a key held down, no build is waited for.
    fn step_through_history(&mut self, action: Action) {
        self.window.tap(action.shortcut().modifiers, action.shortcut().logical_key);
        if self.work().is_opening() && !self.is_hasty {
            self.wait();
        }
    }

    fn save_and_open(&mut self) {
        self.note("save, and open that in another window".to_owned());
        self.window.give_path(Modifiers::COMMAND | Modifiers::SHIFT, Key::S, "saved.toml");
        self.wait();
        let problem = |work: &Work| work.problem.as_ref().map(|problem| problem.message.clone());
        let (work, file) = (self.work(), self.window.folder.path().join("saved.toml"));
        let is_saved = !self.has_failed(Task::Save) && !self.window.is_unsaved();
        assert!(is_saved, "the save has failed: {:?}", problem(work));

        let mut other =
            Window::launch_after(lockstep::switch_on, Some(file), TempDir::new().unwrap());
        other.wait_for_workers();
        let opened = &other.app().work;
        assert!(opened.document.is_some(), "the saved scene is refused: {:?}", problem(opened));
        let found = opened.setup();
        assert_same(&found, &as_filed(work.setup(), &found), "in the saved scene");
        // How obstacles are cut in is an option of the tool, and is not saved.
        if !work.is_out_of_date() && work.obstacles.rebuilding() == opened.obstacles.rebuilding() {
            let ground = |work: &Work| {
                let mesh = work.mesh.as_ref()?;
                Some((format!("{:.2} m²", mesh.walkable_area()), mesh.links().count()))
            };
            assert_eq!(ground(opened), ground(work), "the saved scene gives another mesh");
        }
    }
}
