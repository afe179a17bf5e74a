//! The system's own file dialog.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::file_prompt::{Purpose, Wording};

/// A system without a file dialog answers as if it had been cancelled, but faster than anyone could.
const QUICKEST_CANCEL: Duration = Duration::from_millis(400);

pub enum Answer {
    Chosen(PathBuf),
    Cancelled,
    NoDialog,
}

/// Asks for a file, starting at the one that it is given, and returns when the user has answered.
pub type Dialog = fn(Purpose, &Path) -> Answer;

pub fn system_dialog(purpose: Purpose, near: &Path) -> Answer {
    let mut dialog = rfd::FileDialog::new();
    if let Some(folder) = near.parent().filter(|folder| folder.is_dir()) {
        dialog = dialog.set_directory(folder);
    }
    let (started, Wording { files, extensions, .. }) = (Instant::now(), purpose.wording());
    let chosen = if purpose.writes() {
        let name = near.file_name().unwrap_or_default().to_string_lossy();
        dialog.add_filter(files, extensions).set_file_name(name).save_file()
    } else {
        let either_case = extensions.iter().flat_map(|end| [end.to_string(), end.to_uppercase()]);
        dialog.add_filter(files, &Vec::from_iter(either_case)).pick_file()
    };
    match chosen {
        Some(path) => Answer::Chosen(path),
        None if started.elapsed() < QUICKEST_CANCEL => Answer::NoDialog,
        None => Answer::Cancelled,
    }
}
