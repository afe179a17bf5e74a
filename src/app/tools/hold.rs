//! A drag that Escape takes back.

pub struct Hold<D> {
    pub drag: Option<D>,
    /// One that ended in this frame. On Escape, egui ends it before the tool hears of the key.
    released: Option<D>,
    abandoned: Option<D>,
}

impl<D> Default for Hold<D> {
    fn default() -> Self {
        Self { drag: None, released: None, abandoned: None }
    }
}

impl<D> Hold<D> {
    pub fn release(&mut self) {
        self.released = self.drag.take();
    }

    /// After this, a drag that was released can no longer be abandoned.
    pub fn end_frame(&mut self) {
        self.released = None;
    }

    pub fn abandon(&mut self) {
        self.abandoned = self.drag.take().or(self.released.take());
    }

    /// The drag whose thing is to go back.
    pub fn take_abandoned(&mut self) -> Option<D> {
        self.abandoned.take()
    }
}
