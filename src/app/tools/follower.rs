//! An answer that follows a question through a drag, and never holds up a frame for long.

use std::time::Duration;

use anyhow::Result;

use crate::app::work::Worker;

/// A frame waits this long for the answer that it asked for, so that a quick one does not trail.
const PATIENCE: Duration = Duration::from_millis(2);

/// Unlike a [`Job`](super::job::Job), it finishes the question that it is on before it takes up the
/// newest. Otherwise nothing would show until a drag had ended.
pub struct Follower<Q, A> {
    worker: Worker<A>,
    /// The last that was taken up.
    asked: Option<Q>,
    /// It stays until the next is done.
    pub answered: Option<(Q, Result<A>)>,
}

impl<Q: Clone + PartialEq + Send + 'static, A: Send + 'static> Follower<Q, A> {
    /// `name` is its thread's, which the profiler shows.
    pub fn new(name: &'static str, context: &egui::Context) -> Self {
        Self { worker: Worker::new(name, context), asked: None, answered: None }
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    /// Call it every frame. Returns whether another answer has come.
    pub fn follow(
        &mut self,
        question: Q,
        task: impl FnOnce(Q) -> Result<A> + Send + 'static,
    ) -> bool {
        let has_come = self.collect(Duration::ZERO);
        if self.is_busy() || self.asked.as_ref() == Some(&question) {
            return has_come;
        }
        self.asked = Some(question.clone());
        self.worker.start(move |_| task(question));
        // After an answer that was late, the next is likely to be so too.
        has_come || self.collect(PATIENCE)
    }

    fn collect(&mut self, patience: Duration) -> bool {
        let Some(result) = self.worker.wait(patience) else { return false };
        self.answered = self.asked.clone().map(|question| (question, result));
        true
    }

    pub fn forget(&mut self) {
        self.worker.cancel();
        (self.asked, self.answered) = (None, None);
    }
}

#[cfg(test)]
mod tests {
    use std::sync::{Arc, Mutex};

    use super::*;

    /// Its tasks note their questions, and so stand still while a test holds the lock on the notes.
    struct Doubler {
        follower: Follower<u32, u32>,
        notes: Arc<Mutex<Vec<u32>>>,
    }

    impl Doubler {
        fn new() -> Self {
            let follower = Follower::new("double", &egui::Context::default());
            Self { follower, notes: Arc::default() }
        }

        fn frame(&mut self, question: u32) -> Option<u32> {
            let notes = Arc::clone(&self.notes);
            self.follower.follow(question, move |question| {
                notes.lock().unwrap().push(question);
                Ok(question * 2)
            });
            self.follower.answered.as_ref().map(|(_, answer)| *answer.as_ref().unwrap())
        }

        /// Each answer that is on show, until the one to `question`.
        fn settle(&mut self, question: u32) -> Vec<Option<u32>> {
            let mut shown = vec![self.frame(question)];
            while self.follower.is_busy() {
                shown.push(self.frame(question));
                shown.dedup();
            }
            shown
        }
    }

    #[test]
    fn frames_go_on_past_a_slow_answer_and_only_the_newest_question_follows_it() {
        let mut doubler = Doubler::new();
        doubler.settle(1);
        let notes = Arc::clone(&doubler.notes);
        let held = notes.lock().unwrap();
        assert_eq!([2, 3, 4, 5].map(|question| doubler.frame(question)), [Some(2); 4]);
        drop(held);
        assert!(doubler.settle(5).ends_with(&[Some(4), Some(10)]));
        doubler.settle(5);
        assert_eq!(*notes.lock().unwrap(), [1, 2, 5]);
    }

    #[test]
    fn the_answer_to_a_forgotten_question_never_shows() {
        let mut doubler = Doubler::new();
        let notes = Arc::clone(&doubler.notes);
        let held = notes.lock().unwrap();
        doubler.frame(1);
        doubler.follower.forget();
        assert_eq!(doubler.frame(2), None);
        drop(held);
        assert!(doubler.settle(2).into_iter().flatten().eq([4]));
    }
}
