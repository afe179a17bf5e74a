//! Running one task at a time off the UI thread.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use anyhow::{Result, anyhow};
use navscope::Progress;

use crate::app::lockstep;

type Task<T> = Box<dyn FnOnce(&Progress) -> Result<T> + Send>;

/// Only the newest task counts. It starts once the one before has stopped, so that dragging a
/// setting cannot pile up builds.
pub struct Worker<T> {
    name: &'static str,
    context: egui::Context,
    running: Option<Running<T>>,
    next: Option<Task<T>>,
}

struct Running<T> {
    result: Receiver<Result<T>>,
    progress: Arc<Progress>,
    wanted: bool,
}

impl<T> Drop for Running<T> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

impl<T: Send + 'static> Worker<T> {
    /// `name` is its thread's, which the profiler shows.
    pub fn new(name: &'static str, context: &egui::Context) -> Self {
        Self { name, context: context.clone(), running: None, next: None }
    }

    pub fn start(&mut self, task: impl FnOnce(&Progress) -> Result<T> + Send + 'static) {
        self.cancel();
        self.next = Some(Box::new(task));
        self.advance();
        self.context.request_repaint();
    }

    /// Asks the task to stop, and drops whatever it returns.
    pub fn cancel(&mut self) {
        self.next = None;
        if let Some(running) = &mut self.running {
            running.wanted = false;
            running.progress.cancel();
        }
    }

    pub fn is_busy(&self) -> bool {
        self.next.is_some() || self.progress().is_some()
    }

    pub fn progress(&self) -> Option<&Progress> {
        self.running.as_ref().filter(|running| running.wanted).map(|running| &*running.progress)
    }

    /// The newest task's result, once. Call it every frame.
    pub fn poll(&mut self) -> Option<Result<T>> {
        self.wait(Duration::ZERO)
    }

    /// [`Self::poll`] for a task that may be about to end.
    pub fn wait(&mut self, patience: Duration) -> Option<Result<T>> {
        let result = match self.running.as_ref()?.result.recv_timeout(patience) {
            Ok(result) => result,
            Err(RecvTimeoutError::Timeout) => return None,
            Err(RecvTimeoutError::Disconnected) => {
                Err(anyhow!("the {} thread stopped early; the terminal may say why", self.name))
            }
        };
        let wanted = self.running.take().is_some_and(|running| running.wanted);
        self.advance();
        self.context.request_repaint();
        wanted.then_some(result)
    }

    fn advance(&mut self) {
        let Some(task) = self.next.take_if(|_| self.running.is_none()) else { return };
        let (sender, result) = mpsc::channel();
        let progress = Arc::new(Progress::default());
        let (watched, waker) = (Arc::clone(&progress), Waker(self.context.clone()));
        #[cfg(test)]
        Threads::update(&self.context, |threads| threads.started += 1);
        // If no thread can be had, the sender is dropped and `poll` reports that.
        let thread = std::thread::Builder::new().name(self.name.to_owned()).spawn(move || {
            // In this order the waker is dropped last, even in a panic.
            let (_waker, sender) = (waker, sender);
            let _ = sender.send(task(&watched));
        });
        if let Some(thread) = thread.ok().filter(|_| lockstep::is_on(&self.context)) {
            // `poll` reports a panic too.
            _ = thread.join();
        }
        self.running = Some(Running { result, progress, wanted: true });
    }
}

/// Asks for a frame when it is dropped.
struct Waker(egui::Context);

impl Drop for Waker {
    fn drop(&mut self) {
        self.0.request_repaint();
        #[cfg(test)]
        Threads::update(&self.0, |threads| {
            threads.ended += 1;
            threads.panicked += usize::from(std::thread::panicking());
        });
    }
}

/// Counts the threads of all of a window's workers, even those whose results nobody wants.
#[cfg(test)]
#[derive(Clone, Copy, Debug, Default)]
pub struct Threads {
    pub started: usize,
    pub ended: usize,
    pub panicked: usize,
}

#[cfg(test)]
impl Threads {
    pub fn of(context: &egui::Context) -> Self {
        context.data(|data| data.get_temp(egui::Id::NULL)).unwrap_or_default()
    }

    fn update(context: &egui::Context, change: impl FnOnce(&mut Self)) {
        context.data_mut(|data| change(data.get_temp_mut_or_default(egui::Id::NULL)));
    }
}
