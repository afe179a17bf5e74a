//! Running the checks off the UI thread, whenever they or the mesh change.

use anyhow::Result;
use navscope::scene::{Check, CheckOutcome};
use navscope::{AreaFilter, NavMesh};

use super::{Task, Work, Worker};
use crate::app::picture::Shared;

/// Checks are named by their place in [`Edits::checks`](super::Edits::checks).
#[derive(Clone, Debug, PartialEq)]
pub enum CheckEdit {
    Add(Check),
    Replace(usize, Check),
    Remove(usize),
}

impl CheckEdit {
    pub(super) fn apply(self, checks: &mut Vec<Check>) {
        match self {
            Self::Add(check) => checks.push(check),
            Self::Replace(index, check) if index < checks.len() => checks[index] = check,
            Self::Remove(index) if index < checks.len() => _ = checks.remove(index),
            Self::Replace(..) | Self::Remove(_) => {}
        }
    }
}

/// All that the outcomes depend on.
#[derive(Clone, PartialEq)]
pub struct CheckInput {
    pub mesh: Shared<NavMesh>,
    pub filter: AreaFilter,
    pub checks: Vec<Check>,
}

pub struct CheckRun {
    pub input: CheckInput,
    /// One for each check.
    pub outcomes: Vec<CheckOutcome>,
}

impl CheckRun {
    fn new(input: CheckInput) -> Result<Self> {
        puffin::profile_scope!("run checks");
        let outcomes = input.checks.iter().map(|check| check.run(&input.mesh, &input.filter));
        Ok(Self { outcomes: outcomes.collect::<Result<_, _>>()?, input })
    }

    pub fn failures(&self) -> usize {
        self.outcomes.iter().filter(|outcome| outcome.failure.is_some()).count()
    }
}

pub struct Checker {
    /// It stays until the next is done.
    pub last: Option<Shared<CheckRun>>,
    started: Option<CheckInput>,
    worker: Worker<CheckRun>,
}

impl Checker {
    pub fn new(context: &egui::Context) -> Self {
        Self { last: None, started: None, worker: Worker::new("checks", context) }
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }
}

impl Work {
    /// A run is finished and not dropped, or else nothing would show until a drag had ended.
    pub(super) fn follow_checks(&mut self) {
        if let Some(result) = self.checker.worker.poll() {
            self.checker.last = self.accept(Task::Check, result).map(Shared::new);
        }
        let (checker, checks) = (&mut self.checker, &self.edits.checks);
        let Some(mesh) = self.mesh.clone().filter(|_| !checks.is_empty()) else {
            checker.worker.cancel();
            (checker.last, checker.started) = (None, None);
            return;
        };
        let input = CheckInput { mesh, filter: self.filter.clone(), checks: checks.clone() };
        if checker.started.as_ref() != Some(&input) && !checker.is_busy() {
            checker.started = Some(input.clone());
            checker.worker.start(move |_| CheckRun::new(input));
        }
    }
}
