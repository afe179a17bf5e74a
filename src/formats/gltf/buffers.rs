//! The bytes of buffers: a GLB's own, data URIs and local files. Nothing is fetched from a network.

use std::cell::OnceCell;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use ::gltf::json::{Buffer, Index, buffer::View};
use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use percent_encoding::percent_decode_str;

use super::document::{Document, Fault, MESHOPT, compressed, damaged, item};
use crate::formats::{FileProblem, MOST_BYTES, named_file, text};

/// Loads each buffer when it is first needed, so one that holds only images need not be there.
pub(super) struct Buffers<'a> {
    pub document: &'a Document,
    binary: Option<&'a [u8]>,
    folder: &'a Path,
    loaded: Vec<OnceCell<Result<Vec<u8>, Fault>>>,
}

impl<'a> Buffers<'a> {
    pub fn new(document: &'a Document, binary: Option<&'a [u8]>, folder: &'a Path) -> Self {
        Self { document, binary, folder, loaded: vec![OnceCell::new(); document.buffers.len()] }
    }

    /// A view's bytes, and its stride if it has one.
    pub fn view(&self, index: Index<View>) -> Result<(&[u8], Option<usize>), Fault> {
        let view = item(&self.document.buffer_views, "buffer view", index.value())?;
        let number = view.buffer.value();
        let buffer = item(&self.document.buffers, "buffer", number)?;
        let is_packed = (view.extensions.iter())
            .any(|all| MESHOPT.iter().any(|&name| all.others.contains_key(name)));
        let bytes = match (&buffer.uri, self.binary) {
            (Some(uri), _) => {
                let loaded = self.loaded[number].get_or_init(|| self.load(buffer, uri));
                loaded.as_deref().map_err(|cause| format!("buffer {number}: {cause}"))?
            }
            (None, Some(binary)) if number == 0 => binary,
            _ if is_packed => return Err(compressed("meshopt")),
            _ => return Err(damaged(format!("buffer {number} has no data and names no file"))),
        };
        let (start, length) = (view.byte_offset.unwrap_or_default().0, view.byte_length.0);
        let inside = || bytes.get(start.try_into().ok()?..)?.get(..length.try_into().ok()?);
        let bytes = inside().ok_or_else(|| {
            damaged(format!(
                "buffer view {index} needs {length} bytes from byte {start}, and buffer {number} \
                 has {}",
                bytes.len()
            ))
        })?;
        Ok((bytes, view.byte_stride.map(|stride| stride.0).filter(|&stride| stride > 0)))
    }

    fn load(&self, buffer: &Buffer, uri: &str) -> Result<Vec<u8>, Fault> {
        if scheme(uri).is_some_and(|scheme| scheme.eq_ignore_ascii_case("data")) {
            return embedded(uri);
        }
        let path = local_file(self.folder, uri).ok_or_else(|| {
            format!(
                "{} is a URL, and navscope reads only local files; put the buffer beside the \
                 level and give its file name, or export as .glb",
                text::quoted(uri)
            )
        })?;
        read_start(&path, buffer.byte_length.0).map_err(|cause| {
            let path = text::printable(&path.to_string_lossy());
            format!("cannot read {path}: {cause}; keep it with the level")
        })
    }
}

/// The file that a buffer's URI names; `None` for a URL.
pub(super) fn local_file(folder: &Path, uri: &str) -> Option<PathBuf> {
    if scheme(uri).is_some() {
        return None;
    }
    let name = percent_decode_str(uri).decode_utf8_lossy().replace('\\', "/");
    // Windows would take these to another machine.
    if name.starts_with("//") || name.starts_with("/??/") {
        return None;
    }
    // Some exporters do not escape a file's name.
    let unescaped = Some(folder.join(uri)).filter(|_| !uri.starts_with(['/', '\\']));
    let path = named_file(folder, &name);
    Some(unescaped.filter(|raw| !path.exists() && raw.is_file()).unwrap_or(path))
}

/// One letter is a Windows drive, not a scheme.
fn scheme(uri: &str) -> Option<&str> {
    let (scheme, _) = uri.trim_start().split_once(':')?;
    let is_word = scheme.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte));
    (is_word && scheme.len() > 1).then_some(scheme)
}

fn embedded(uri: &str) -> Result<Vec<u8>, Fault> {
    let (kind, data) = uri.split_once(',').ok_or_else(|| damaged("its data URI has no comma"))?;
    let mut data: Vec<u8> = percent_decode_str(data).collect();
    if !kind.to_ascii_lowercase().ends_with(";base64") {
        return Ok(data);
    }
    data.retain(|&byte| byte != b'=' && !byte.is_ascii_whitespace());
    STANDARD_NO_PAD.decode(data).map_err(|_| damaged("its data URI is not base64"))
}

fn read_start(path: &Path, length: u64) -> io::Result<Vec<u8>> {
    // A pipe or a device might never end.
    if !path.metadata()?.is_file() {
        return Err(io::Error::other("it is not a plain file"));
    }
    if length.min(path.metadata()?.len()) > MOST_BYTES {
        return Err(io::Error::other(FileProblem::TooLarge));
    }
    let mut bytes = Vec::new();
    File::open(path)?.take(length).read_to_end(&mut bytes)?;
    Ok(bytes)
}
