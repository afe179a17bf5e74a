//! Choosing a file: through the system's dialog, or by typing its path where there is none.

use std::path::{Path, PathBuf};

use egui::{Button, Context, Frame, Id, Key, Modal, TextEdit, Ui};
use navscope::formats::SAVE_EXTENSIONS;
use navscope::scene::OPEN_EXTENSIONS;

use super::system_dialog::{Answer, Dialog};
use crate::app::theme::{CONTROL_HEIGHT, colours};
use crate::app::widgets;
use crate::app::work::Worker;

const PIECE_EXTENSIONS: &[&str] = &["obj", "glb", "gltf", "mesh", "png"];
const SCENE_EXTENSIONS: &[&str] = &["toml"];
const PROP_EXTENSIONS: &[&str] = &["obj", "glb", "gltf"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    Open,
    AddPiece,
    LoadProp,
    Export,
    Save,
}

pub struct Wording {
    title: &'static str,
    verb: &'static str,
    /// What the files with these extensions are called.
    pub files: &'static str,
    pub extensions: &'static [&'static str],
}

impl Purpose {
    pub(super) fn wording(self) -> Wording {
        let (title, verb, files, extensions) = match self {
            Self::Open => (
                "Open a level, scene or navmesh",
                "Open",
                "Levels, scenes and navmeshes",
                OPEN_EXTENSIONS,
            ),
            Self::AddPiece => ("Add a level as a piece", "Add", "Levels", PIECE_EXTENSIONS),
            Self::LoadProp => ("Load a model as a prop", "Load", "Models", PROP_EXTENSIONS),
            Self::Save => ("Save as a scene", "Save", "Scenes", SCENE_EXTENSIONS),
            Self::Export => ("Export the navmesh", "Export", "Navmeshes", SAVE_EXTENSIONS),
        };
        Wording { title, verb, files, extensions }
    }

    pub(super) fn writes(self) -> bool {
        matches!(self, Self::Export | Self::Save)
    }

    /// A scene's name may be typed without its ending.
    fn completed(self, path: PathBuf) -> PathBuf {
        if self == Self::Save && path.extension().is_none() {
            path.with_extension("toml")
        } else {
            path
        }
    }
}

pub struct FilePrompt {
    purpose: Purpose,
    typing: bool,
    text: String,
    wants_focus: bool,
    lacks_dialog: bool,
    dialog: Dialog,
    browsing: Worker<Answer>,
}

impl FilePrompt {
    pub fn new(context: &Context, dialog: Dialog) -> Self {
        Self {
            purpose: Purpose::Open,
            typing: false,
            text: String::new(),
            wants_focus: false,
            lacks_dialog: false,
            dialog,
            browsing: Worker::new("file dialog", context),
        }
    }

    pub fn is_open(&self) -> bool {
        self.typing || self.browsing.is_busy()
    }

    /// Asks for a typed path, starting from `text`.
    pub fn ask(&mut self, purpose: Purpose, text: String) {
        self.browsing.cancel();
        (self.purpose, self.text, self.typing, self.wants_focus) = (purpose, text, true, true);
    }

    /// Opens the system's dialog at the file `near`.
    pub fn browse(&mut self, purpose: Purpose, near: Option<&Path>) {
        if self.browsing.is_busy() {
            return;
        }
        self.purpose = purpose;
        let near = near.and_then(|near| std::path::absolute(near).ok()).unwrap_or_default();
        let dialog = self.dialog;
        self.browsing.start(move |_| Ok(dialog(purpose, &near)));
    }

    /// The file, in the frame in which it is chosen.
    pub fn ui(&mut self, context: &Context) -> Option<(Purpose, PathBuf)> {
        let mut chosen = None;
        match self.browsing.poll() {
            Some(Ok(Answer::Chosen(path))) => chosen = Some(path),
            Some(Ok(Answer::NoDialog) | Err(_)) => {
                let text = if self.typing { std::mem::take(&mut self.text) } else { String::new() };
                self.lacks_dialog = true;
                self.ask(self.purpose, text);
            }
            Some(Ok(Answer::Cancelled)) | None => {}
        }
        if self.typing && chosen.is_none() {
            let frame = Frame::popup(&context.global_style()).inner_margin(20);
            let form = Modal::new(Id::unique("file prompt"))
                .frame(frame)
                .show(context, |ui| self.form_ui(ui));
            self.typing = !form.should_close();
            chosen = form.inner;
        }
        self.typing &= chosen.is_none();
        chosen.map(|path| (self.purpose, path))
    }

    fn form_ui(&mut self, ui: &mut Ui) -> Option<PathBuf> {
        let Wording { title, verb, extensions, .. } = self.purpose.wording();
        ui.set_width(520.0);
        ui.spacing_mut().item_spacing.y = 10.0;
        ui.heading(title);
        let field = TextEdit::singleline(&mut self.text).desired_width(f32::INFINITY).margin(6);
        let field = ui.add(field.hint_text("Type or paste a path")).accessible_name("File path");
        let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if !ui.is_sizing_pass() && std::mem::take(&mut self.wants_focus) {
            field.request_focus();
        }
        let path = typed_path(&self.text).map(|path| self.purpose.completed(path));
        let replaces = self.purpose.writes() && path.as_ref().is_some_and(|path| path.is_file());
        ui.weak(endings(extensions));
        if self.lacks_dialog {
            ui.weak(
                "No file dialog could be opened. On Linux it needs zenity or a desktop portal.",
            );
        }
        if replaces {
            ui.colored_label(
                colours(ui).warning,
                "A file of this name exists and will be replaced.",
            );
        }
        let confirmed = widgets::row(ui, CONTROL_HEIGHT, |ui| {
            if ui.button("Browse…").clicked() {
                self.browse(self.purpose, path.as_deref());
            }
            widgets::from_right(ui, |ui| {
                let confirm = Button::new(if replaces { "Replace" } else { verb }).selected(true);
                let confirmed = ui.add_enabled(path.is_some(), confirm).clicked();
                if ui.button("Cancel").clicked() {
                    ui.close();
                }
                confirmed
            })
        });
        // Enter takes the focus from the field, which would be left deaf if it was empty.
        self.wants_focus |= entered && path.is_none();
        path.filter(|_| confirmed || entered)
    }
}

/// Such as "The name ends in .navmesh, .bin (Detour) or .obj".
fn endings(extensions: &[&str]) -> String {
    let ending = |&end: &&str| format!(".{end}{}", if end == "bin" { " (Detour)" } else { "" });
    let mut endings = Vec::from_iter(extensions.iter().map(ending));
    let last = endings.pop().unwrap_or_default();
    let joint = if endings.is_empty() { "" } else { " or " };
    format!("The name ends in {}{joint}{last}", endings.join(", "))
}

/// Takes a path as it is pasted from a shell or a file manager: in quotes, or starting with `~`.
fn typed_path(text: &str) -> Option<PathBuf> {
    let path = Path::new(text.trim().trim_matches(['"', '\'']));
    match (path.strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) => Some(home.join(rest)),
        _ => (!path.as_os_str().is_empty()).then(|| path.to_owned()),
    }
}
