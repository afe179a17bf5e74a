//! Noticing that files have changed on disk. A thread looks, so that an idle window draws nothing.
//!
//! It polls and does not use `notify`: there are only a few files, the system's events miss network
//! and shared drives, and stamps would still be needed to wait out an export that is being written
//! and to tell the window's own saves from others'.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

/// A change counts once the files have stayed the same from one look to the next.
const INTERVAL: Duration = Duration::from_millis(300);

/// A file's time and length; `None` if it is not there.
type Stamp = Option<(SystemTime, u64)>;

fn stamp(path: &Path) -> Stamp {
    path.metadata().and_then(|file| Ok((file.modified()?, file.len()))).ok()
}

struct File {
    path: PathBuf,
    as_read: Stamp,
    last_seen: Stamp,
}

#[derive(Default)]
struct Watched {
    files: Mutex<Vec<File>>,
    has_changed: AtomicBool,
}

impl Watched {
    fn files(&self) -> MutexGuard<'_, Vec<File>> {
        self.files.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Returns whether there is news.
    fn look(&self) -> bool {
        let (mut files, mut is_still) = (self.files(), true);
        for file in files.iter_mut() {
            let now = stamp(&file.path);
            is_still &= std::mem::replace(&mut file.last_seen, now) == now;
        }
        let has_changed = is_still && files.iter().any(|file| file.last_seen != file.as_read);
        !self.has_changed.swap(has_changed, Ordering::Relaxed) && has_changed
    }
}

pub struct Watcher(Arc<Watched>);

impl Watcher {
    pub fn new(context: &egui::Context) -> std::io::Result<Self> {
        let watched = Arc::new(Watched::default());
        let (weak, context) = (Arc::downgrade(&watched), context.clone());
        std::thread::Builder::new().name("watch files".to_owned()).spawn(move || {
            while let Some(has_news) = weak.upgrade().map(|watched| watched.look()) {
                if has_news {
                    context.request_repaint();
                }
                std::thread::sleep(INTERVAL);
            }
        })?;
        Ok(Self(watched))
    }

    pub fn has_changed(&self) -> bool {
        self.0.has_changed.load(Ordering::Relaxed)
    }

    /// Watches these and no others. One that is new counts as changed if it was written after
    /// `reading_began`.
    pub fn watch(&self, paths: impl IntoIterator<Item = PathBuf>, reading_began: SystemTime) {
        let (mut files, now) = (self.0.files(), SystemTime::now());
        let mut old = std::mem::take(&mut *files);
        files.extend(paths.into_iter().map(|path| {
            let known = old.iter().position(|file| file.path == path);
            known.map(|index| old.swap_remove(index)).unwrap_or_else(|| {
                let last_seen = stamp(&path);
                let as_read = last_seen.filter(|(time, _)| !(reading_began..now).contains(time));
                File { path, as_read, last_seen }
            })
        }));
        self.0.has_changed.store(false, Ordering::Relaxed);
    }

    /// Takes the files that `which` passes, as they are now, to be the ones that the window has.
    pub fn accept(&self, which: impl Fn(&Path) -> bool) {
        let mut files = self.0.files();
        for file in files.iter_mut().filter(|file| which(&file.path)) {
            file.as_read = stamp(&file.path);
        }
        self.0.has_changed.store(false, Ordering::Relaxed);
    }
}
