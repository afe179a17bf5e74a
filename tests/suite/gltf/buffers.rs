//! Where a `.gltf` finds its data.

use std::fs;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use tempfile::TempDir;

use super::*;

/// Opens `text` beside the floor's buffer, which is saved as `name`.
fn open_beside(text: impl AsRef<[u8]>, name: &str) -> Result<Level, String> {
    let folder = TempDir::new().unwrap();
    let (level, buffer) = (folder.path().join("level.gltf"), folder.path().join(name));
    fs::create_dir_all(buffer.parent().unwrap()).unwrap();
    fs::write(buffer, Model::floor().buffer).unwrap();
    fs::write(&level, text).unwrap();
    let opened = formats::open(&level, &ReadOptions::default());
    opened.map(|opened| level_of(opened.content)).map_err(|error| error.to_string())
}

#[test]
fn a_buffer_is_embedded_or_a_file_named_from_the_level() {
    let embedded =
        format!("data:application/octet-stream;base64,{}", STANDARD.encode(Model::floor().buffer));
    for (uri, name) in [
        (embedded.as_str(), "unused.bin"),
        ("level.bin", "level.bin"),
        ("./data/caf%C3%A9%20floor.bin", "data/café floor.bin"),
        ("data\\café floor.bin", "data/café floor.bin"),
        ("100%25.bin", "100%25.bin"),
    ] {
        assert_is_the_floor(&open_beside(Model::floor().text(uri), name).unwrap());
    }
}

#[test]
fn text_from_windows_reads_alike() {
    let text = format!("\u{feff}{}", Model::floor().text("a.bin").replace('\n', "\r\n"));
    let wide = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.into_bytes(), wide] {
        assert_is_the_floor(&open_beside(bytes, "a.bin").unwrap());
    }
}

#[test]
fn a_buffer_that_holds_no_triangles_need_not_be_there() {
    let model = Model::floor().with("/buffers/-", json!({"uri": "images.bin", "byteLength": 9}));
    assert_is_the_floor(&open_beside(model.text("a.bin"), "a.bin").unwrap());
}

#[test]
fn a_buffer_that_is_no_local_file_is_refused() {
    for (uri, expected) in [
        ("https://example.invalid/a.bin", "is a URL, and navscope reads only local files"),
        ("//example.invalid/a.bin", "is a URL"),
        ("%5C%5Cexample.invalid/a.bin", "is a URL"),
        ("absent.bin", "absent.bin"),
        ("data", "it is not a plain file"),
        ("data:;base64,@@@@", "its data URI is not base64"),
        ("data:;base64,AAAA", "needs 48 bytes from byte 0, and buffer 0 has 3"),
    ] {
        let message = open_beside(Model::floor().text(uri), "data/a.bin").unwrap_err();
        assert!(message.contains("level.gltf: ") && message.contains(expected), "{message}");
    }
}
