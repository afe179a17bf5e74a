//! A tool's slow question, which is answered off the UI thread and again whenever it changes.

use std::sync::Arc;

use anyhow::Result;
use egui::{Label, RichText, Ui};
use lucide_icons::Icon;
use navscope::Progress;

use super::World;
use crate::app::picture::Shared;
use crate::app::theme::{CONTROL_HEIGHT, colours};
use crate::app::widgets;
use crate::app::work::Worker;

pub struct Job<Q, A> {
    /// What it makes, to follow "the".
    name: &'static str,
    worker: Worker<A>,
    question: Option<Q>,
    /// The last one stays while the next is worked out, so that dragging a setting does not flicker.
    answer: Option<Shared<A>>,
    halt: Option<Halt>,
}

/// Why the question has no answer, and will get none.
enum Halt {
    Cancelled,
    Failed(String),
}

impl<Q: Clone + PartialEq + Send + 'static, A: Send + 'static> Job<Q, A> {
    pub fn new(name: &'static str, context: &egui::Context) -> Self {
        Self { name, worker: Worker::new(name, context), question: None, answer: None, halt: None }
    }

    pub fn answer(&self) -> Option<&Shared<A>> {
        self.answer.as_ref()
    }

    /// Starts `task` if the question is new. Call it every frame: it returns whether another is due.
    pub fn ask(
        &mut self,
        world: World<'_>,
        question: Q,
        task: impl FnOnce(Q, &Progress) -> Result<A> + Send + 'static,
    ) -> bool {
        if self.question.as_ref() != Some(&question) {
            (self.question, self.halt) = (Some(question.clone()), None);
            let pool = Arc::clone(world.pool);
            self.worker.start(move |progress| pool.install(|| task(question, progress)));
        }
        match self.worker.poll() {
            Some(Ok(answer)) => self.answer = Some(Shared::new(answer)),
            Some(Err(error)) => self.stop(Halt::Failed(format!("{error:#}"))),
            None => return self.worker.is_busy(),
        }
        true
    }

    pub fn forget(&mut self) {
        self.worker.cancel();
        (self.question, self.answer, self.halt) = (None, None, None);
    }

    fn stop(&mut self, halt: Halt) {
        self.worker.cancel();
        (self.answer, self.halt) = (None, Some(halt));
    }

    /// One row, so that the settings under it hold still: how the work goes, or else `done`.
    pub fn status_ui(&mut self, ui: &mut Ui, done: impl FnOnce(&mut Ui)) {
        let colours = colours(ui);
        widgets::row(ui, CONTROL_HEIGHT, |ui| {
            let mut heading = |icon, colour, text: &str, button, verb: &str| {
                widgets::verdict(ui, icon, colour, text);
                let name = format!("{verb} the {}", self.name);
                widgets::from_right(ui, |ui| widgets::row_button(ui, button, &name, true))
            };
            if let Some(halt) = &self.halt {
                let (colour, word) = match halt {
                    Halt::Cancelled => (colours.warning, "was cancelled"),
                    Halt::Failed(_) => (colours.error, "failed"),
                };
                let text = format!("The {} {word}", self.name);
                if heading(Icon::CircleX, colour, &text, Icon::RotateCcw, "Retry") {
                    self.forget();
                }
            } else if self.worker.is_busy() {
                let share = self.worker.progress().map(Progress::fraction).filter(|&s| s > 0.0);
                let share =
                    share.map_or("…".to_owned(), |share| format!(": {:.0}%", share * 100.0));
                let text = format!("Making the {}{share}", self.name);
                if heading(Icon::Hourglass, colours.accent, &text, Icon::X, "Cancel") {
                    self.stop(Halt::Cancelled);
                }
            } else {
                done(ui);
            }
        });
    }

    pub fn error_ui(&self, ui: &mut Ui) {
        if let Some(Halt::Failed(message)) = &self.halt {
            ui.add(Label::new(RichText::new(message).color(colours(ui).error)).wrap());
        }
    }
}
