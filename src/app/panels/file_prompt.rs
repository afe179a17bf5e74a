//! Choosing a file: through the system's dialog, or by typing its path where there is none.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use egui::{Button, Context, Frame, Id, Key, Modal, TextEdit, Ui};
use navscope::formats::SAVE_EXTENSIONS;
use navscope::scene::OPEN_EXTENSIONS;

use crate::app::theme::{CONTROL_HEIGHT, colours};
use crate::app::widgets;
use crate::app::work::Worker;

/// A system without a file dialog answers as if it had been cancelled, but faster than anyone could.
const QUICKEST_CANCEL: Duration = Duration::from_millis(400);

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

impl Purpose {
    /// A scene's name may be typed without its ending.
    fn completed(self, path: PathBuf) -> PathBuf {
        if self == Self::Save && path.extension().is_none() {
            path.with_extension("toml")
        } else {
            path
        }
    }
}

enum Answer {
    Chosen(PathBuf),
    Cancelled,
    NoDialog,
}

pub struct FilePrompt {
    purpose: Purpose,
    typing: bool,
    text: String,
    wants_focus: bool,
    lacks_dialog: bool,
    dialog: Worker<Answer>,
}

impl FilePrompt {
    pub fn new(context: &Context) -> Self {
        Self {
            purpose: Purpose::Open,
            typing: false,
            text: String::new(),
            wants_focus: false,
            lacks_dialog: false,
            dialog: Worker::new("file dialog", context),
        }
    }

    pub fn is_open(&self) -> bool {
        self.typing || self.dialog.is_busy()
    }

    /// Asks for a typed path, starting from `text`.
    pub fn ask(&mut self, purpose: Purpose, text: String) {
        self.dialog.cancel();
        (self.purpose, self.text, self.typing, self.wants_focus) = (purpose, text, true, true);
    }

    /// Opens the system's dialog at the file `near`.
    pub fn browse(&mut self, purpose: Purpose, near: Option<&Path>) {
        if self.dialog.is_busy() {
            return;
        }
        self.purpose = purpose;
        let near = near.and_then(|near| std::path::absolute(near).ok()).unwrap_or_default();
        self.dialog.start(move |_| Ok(system_dialog(purpose, &near)));
    }

    /// The file, in the frame in which it is chosen.
    pub fn ui(&mut self, context: &Context) -> Option<(Purpose, PathBuf)> {
        let mut chosen = None;
        match self.dialog.poll() {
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
        let (title, verb, extensions) = match self.purpose {
            Purpose::Open => ("Open a level, scene or navmesh", "Open", OPEN_EXTENSIONS),
            Purpose::AddPiece => ("Add a level as a piece", "Add", PIECE_EXTENSIONS),
            Purpose::LoadProp => ("Load a model as a prop", "Load", PROP_EXTENSIONS),
            Purpose::Save => ("Save as a scene", "Save", SCENE_EXTENSIONS),
            Purpose::Export => ("Export the navmesh", "Export", SAVE_EXTENSIONS),
        };
        ui.set_width(480.0);
        ui.spacing_mut().item_spacing.y = 10.0;
        ui.heading(title);
        let field = TextEdit::singleline(&mut self.text).desired_width(f32::INFINITY).margin(6);
        let field = ui.add(field.hint_text("Type or paste a path")).accessible_name("File path");
        let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if !ui.is_sizing_pass() && std::mem::take(&mut self.wants_focus) {
            field.request_focus();
        }
        let path = typed_path(&self.text).map(|path| self.purpose.completed(path));
        let replaces = matches!(self.purpose, Purpose::Export | Purpose::Save)
            && path.as_ref().is_some_and(|path| path.is_file());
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

fn system_dialog(purpose: Purpose, near: &Path) -> Answer {
    // A test that clicks at random must not put a dialog on the developer's screen.
    if cfg!(test) {
        return Answer::NoDialog;
    }
    let mut dialog = rfd::FileDialog::new();
    if let Some(folder) = near.parent().filter(|folder| folder.is_dir()) {
        dialog = dialog.set_directory(folder);
    }
    let started = Instant::now();
    let either_case = |extensions: &[&str]| {
        Vec::from_iter(extensions.iter().flat_map(|end| [end.to_string(), end.to_uppercase()]))
    };
    let chosen = match purpose {
        Purpose::Open => dialog
            .add_filter("Levels, scenes and navmeshes", &either_case(OPEN_EXTENSIONS))
            .pick_file(),
        Purpose::AddPiece => {
            dialog.add_filter("Levels", &either_case(PIECE_EXTENSIONS)).pick_file()
        }
        Purpose::LoadProp => dialog.add_filter("Models", &either_case(PROP_EXTENSIONS)).pick_file(),
        Purpose::Save => dialog
            .add_filter("Scenes", SCENE_EXTENSIONS)
            .set_file_name(near.file_name().unwrap_or_default().to_string_lossy())
            .save_file(),
        Purpose::Export => dialog
            .add_filter("Navmeshes", SAVE_EXTENSIONS)
            .set_file_name(near.file_name().unwrap_or_default().to_string_lossy())
            .save_file(),
    };
    match chosen {
        Some(path) => Answer::Chosen(path),
        None if started.elapsed() < QUICKEST_CANCEL => Answer::NoDialog,
        None => Answer::Cancelled,
    }
}

/// Takes a path as it is pasted from a shell or a file manager: in quotes, or starting with `~`.
fn typed_path(text: &str) -> Option<PathBuf> {
    let path = Path::new(text.trim().trim_matches(['"', '\'']));
    match (path.strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) => Some(home.join(rest)),
        _ => (!path.as_os_str().is_empty()).then(|| path.to_owned()),
    }
}
