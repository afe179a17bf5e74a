//! Input as people save it, and input that is hopeless.

mod command_line;
mod forms;
mod fuzzed;
mod limits;
mod mutations;
mod pairs;

use std::fs;

use navscope::formats::ReadOptions;
use navscope::scene::{self, Scene};
use tempfile::TempDir;

const FLOOR: &str = "o floor\nv -9.5 0 -5\nv -9.5 0 5\nv 9.5 0 5\nv 9.5 0 -5\nf 1 2 3 4\n";
const MESH: &str = "mesh\n3\n4 1\n0.5 0\n9.25 0\n9.25 7\n0.5 7\n1 4 1 2 3 4 0 0 0 0\n";
const SET: &str = "f floor.obj\ns 0.3 0.2 2 0.6 0.9 45 8 20 12 1.3 6 6 1 0 0 0 0 0 0 0 32\n\
    c -8.5 0 0 8.5 0 0 0.6 1 5 8\nv 3 1 -1.5 2.5\n0.5 0 0\n4.5 0 0\n4.5 0 3.5\n";
const TESTS: &str =
    "s Solo Mesh\nf floor.obj\npf -8.5 0 3 7.5 0 2.25 0x3 0x0\nrc 1 0 1 4 0 2 ffef 0\n";

/// A folder with `floor.obj` and these files.
fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in [("floor.obj", FLOOR)].iter().chain(files) {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

fn open(folder: &TempDir, name: &str) -> Result<Scene, String> {
    scene::open(&folder.path().join(name), &ReadOptions::default()).map_err(|it| it.to_string())
}
