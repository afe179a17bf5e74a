//! The commands that the README and the manual show.

use std::fs;
use std::path::{Path, PathBuf};

use super::Folder;
use crate::shared_data::data;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
/// The others open a window.
const COMMANDS: [&str; 8] = ["info", "build", "path", "why", "check", "crowd", "stitch", "render"];

/// Each by its path from `ROOT`.
fn files_under(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(ROOT).join(folder)).unwrap().map(Result::unwrap);
    let within = |entry: fs::DirEntry| {
        let path = folder.join(entry.file_name());
        if entry.path().is_dir() { files_under(&path) } else { vec![path] }
    };
    entries.flat_map(within).collect()
}

/// With `meshes/`, and a file for each name that stands for the reader's own.
fn folder() -> Folder {
    let folder = Folder::new();
    let own = files_under("meshes".as_ref()).into_iter().map(|it| (Path::new(ROOT).join(&it), it));
    let stand_ins = [
        (Path::new(ROOT).join("meshes/citadel.obj"), "level.obj"),
        (data("levels/premade_navmesh.obj"), "navmesh.obj"),
        (data("levels/tower.glb"), "tower.glb"),
        (data("levels/nav_test.obj"), "Meshes/nav_test.obj"),
        (data("recast/nav_mesh_test.txt"), "TestCases/nav_mesh_test.txt"),
    ];
    for (source, name) in own.chain(stand_ins.map(|(source, name)| (source, name.into()))) {
        let copy = folder.0.path().join(name);
        fs::create_dir_all(copy.parent().unwrap()).unwrap();
        fs::write(copy, fs::read(source).unwrap()).unwrap();
    }
    folder.run("build level.obj -o game.bin", 0);
    folder
}

/// The arguments of a line that runs one of `COMMANDS`.
fn arguments(line: &str) -> Option<&str> {
    let arguments = line.strip_prefix("navscope ")?.split('#').next()?.trim();
    COMMANDS.contains(&arguments.split(' ').next()?).then_some(arguments)
}

#[test]
#[ignore = "needs ../shared/data and EGL"]
fn every_command_in_the_manual_runs_and_prints_what_is_shown() {
    let (folder, mut count) = (folder(), 0);
    for page in files_under("docs".as_ref()).into_iter().chain(["README.md".into()]) {
        let text = fs::read_to_string(Path::new(ROOT).join(page)).unwrap();
        for block in text.split("```").skip(1).step_by(2) {
            if let Some(session) = block.strip_prefix("console\n$ ") {
                let (line, shown) = session.split_once('\n').unwrap();
                let status = i32::from(shown.contains("error: "));
                let [out, errors] = folder.run(arguments(line).unwrap(), status);
                let (before, after) = shown.split_once(&out).unwrap_or_else(|| panic!("{out}"));
                assert_eq!(errors, [before, after].concat());
            }
            for command in block.lines().filter_map(arguments) {
                folder.run(command, 0);
                count += 1;
            }
        }
    }
    assert!(count > 12, "only {count} commands were found");
}
