//! Writing a file so that nobody ever sees half of it.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::{FileError, FileProblem};

/// Writes `bytes` beside `path` and renames them into place, so a failure or a crash leaves the
/// old file whole. A symbolic link is followed, and a file that is replaced keeps its permissions.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    let mut file = AtomicFile::create(path)?;
    file.append(bytes)?;
    file.finish()
}

/// [`write_atomically`] a piece at a time, for what is too large to hold. If it is dropped before
/// it is finished, the old file stays.
#[derive(Debug)]
pub struct AtomicFile {
    path: PathBuf,
    sink: Sink,
}

#[derive(Debug)]
enum Sink {
    Draft {
        draft: NamedTempFile,
        destination: PathBuf,
        /// How many more bytes the system will let it have.
        room: u64,
    },
    /// A rename would put a plain file in the place of a pipe or a device.
    Direct(fs::File),
}

impl AtomicFile {
    /// Starts a file that is to be at `path`.
    pub fn create(path: &Path) -> Result<Self, FileError> {
        let sink = Sink::open(path).map_err(failure_in(path))?;
        Ok(Self { path: path.to_owned(), sink })
    }

    /// Adds to its end, with no buffer between.
    pub fn append(&mut self, bytes: &[u8]) -> Result<(), FileError> {
        self.sink.append(bytes).map_err(failure_in(&self.path))
    }

    /// Puts it in its place.
    pub fn finish(self) -> Result<(), FileError> {
        self.sink.close().map_err(failure_in(&self.path))
    }
}

fn failure_in(path: &Path) -> impl Fn(io::Error) -> FileError {
    |cause| FileProblem::Write(cause).in_file(path)
}

/// A write past this does not fail: the process is killed, and its draft is left behind.
#[cfg(unix)]
fn largest_file() -> Option<u64> {
    rustix::process::getrlimit(rustix::process::Resource::Fsize).current
}

#[cfg(not(unix))]
fn largest_file() -> Option<u64> {
    None
}

impl Sink {
    fn open(path: &Path) -> io::Result<Self> {
        let destination = match fs::metadata(path) {
            // A rename asks only the folder's leave.
            Ok(old) if old.is_file() && old.permissions().readonly() => {
                return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
            }
            Ok(old) if old.is_file() => fs::canonicalize(path)?,
            Ok(_) => return fs::File::create(path).map(Self::Direct),
            Err(_) => std::path::absolute(path)?,
        };
        let folder = destination.parent().unwrap_or(&destination);
        // Opened here because tempfile's own files are private to their owner.
        let draft = tempfile::Builder::new()
            .prefix(".navscope-")
            .make_in(folder, |name| fs::File::create_new(name))?;
        Ok(Self::Draft { draft, destination, room: largest_file().unwrap_or(u64::MAX) })
    }

    fn append(&mut self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Self::Draft { draft, room, .. } => {
                let cause = "it would pass the limit on a file's size; raise `ulimit -f`";
                *room =
                    room.checked_sub(bytes.len() as u64).ok_or_else(|| io::Error::other(cause))?;
                draft.as_file_mut().write_all(bytes)
            }
            Self::Direct(file) => file.write_all(bytes),
        }
    }

    fn close(self) -> io::Result<()> {
        let Self::Draft { draft, destination, .. } = self else { return Ok(()) };
        if let Ok(old) = fs::metadata(&destination) {
            draft.as_file().set_permissions(old.permissions())?;
        }
        draft.as_file().sync_all()?;
        draft.persist(&destination)?;
        Ok(())
    }
}
