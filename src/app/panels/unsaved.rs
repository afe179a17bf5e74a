//! The question that is asked before unsaved work is left.

use egui::{Button, Context, Frame, Id, Key, Label, Modal, Modifiers};

use crate::app::theme::CONTROL_HEIGHT;
use crate::app::widgets::{self, Explain};
use crate::app::work::Work;

#[derive(Clone, Copy, PartialEq)]
pub enum Reply {
    Save,
    Discard,
    Cancel,
}

/// The reply, in the frame in which it is given.
pub fn unsaved_ui(context: &Context, work: &Work) -> Option<Reply> {
    let frame = Frame::popup(&context.global_style()).inner_margin(20);
    let sheet = Modal::new(Id::unique("unsaved work")).frame(frame).show(context, |ui| {
        ui.set_width(420.0);
        ui.spacing_mut().item_spacing.y = 10.0;
        let name = work.document.as_ref().map(|open| open.source.name()).unwrap_or_default();
        ui.add(
            Label::new(egui::RichText::new(format!("Save the work on {name}?")).heading()).wrap(),
        );
        ui.add(Label::new(format!("Not saved: {}.", work.unsaved_parts().join(", "))).wrap());
        let save = if work.scene_file().is_some() { "Save" } else { "Save as a scene…" };
        let mut reply = None;
        let mut offer = |ui: &mut egui::Ui, name: &str, key: Key, meaning: Reply| {
            let button = ui.add(Button::new(name).selected(meaning == Reply::Save));
            let is_pressed = (key != Key::Enter || ui.memory(|memory| memory.focused().is_none()))
                && ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
            if button.tooltip(key.name()).clicked() || is_pressed {
                reply = Some(meaning);
            }
        };
        widgets::row(ui, CONTROL_HEIGHT, |ui| {
            offer(ui, "Don't save", Key::N, Reply::Discard);
            widgets::from_right(ui, |ui| {
                offer(ui, save, Key::Enter, Reply::Save);
                offer(ui, "Cancel", Key::Escape, Reply::Cancel);
            });
        });
        reply
    });
    sheet.inner.or(sheet.should_close().then_some(Reply::Cancel))
}
