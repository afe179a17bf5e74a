//! Finding the file that another file names, wherever that was written.

use std::path::{Component, Path, PathBuf};

use super::text;

/// `name` from `folder`, with `\` as `/`. Windows and macOS ignore letter case, so a part that is
/// not there stands for the one entry that differs from it only in that, or in its kind of space.
pub(crate) fn named_file(folder: &Path, name: &str) -> PathBuf {
    let name = PathBuf::from(name.replace('\\', "/"));
    let as_written = folder.join(&name);
    if as_written.exists() {
        return as_written;
    }
    let step = |path: PathBuf, part: Component| {
        let next = path.join(part);
        if next.exists() { Some(next) } else { entry_like(&path, part.as_os_str().to_str()?) }
    };
    name.components().try_fold(folder.to_owned(), step).unwrap_or(as_written)
}

fn entry_like(folder: &Path, name: &str) -> Option<PathBuf> {
    let key = |name: &str| text::name(name).to_lowercase();
    let (wanted, entries) = (key(name), Path::new(".").join(folder).read_dir().ok()?);
    let mut alike = (entries.flatten().map(|entry| entry.file_name()))
        .filter(|entry| key(&entry.to_string_lossy()) == wanted);
    let first = alike.next()?;
    alike.next().is_none().then(|| folder.join(first))
}
