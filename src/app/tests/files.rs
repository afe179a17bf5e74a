//! Opening and exporting.

use std::sync::Arc;

use super::*;
use crate::builtin::LEVELS;

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

impl Window {
    pub(super) fn drop_file(&mut self, path: PathBuf) {
        self.harness.input_mut().dropped_files.push(Arc::new(Dropped(path)));
        self.settle();
        self.discard_if_asked();
    }

    fn write_slab(&self) -> PathBuf {
        self.write("slab.obj", &block([0.0, -1.0, 0.0], [6.0, 0.0, 6.0]))
    }
}

#[test]
fn with_no_file_the_first_built_in_level_opens_and_has_an_example() {
    let mut window = Window::launch(None, TempDir::new().unwrap());
    assert_eq!(window.document_name(), LEVELS[0].name);
    window.press("Show an example");
    assert!(window.shows("Complete"));
}

#[test]
fn a_built_in_level_opens_from_the_menu() {
    let mut window = Window::on_the_yard();
    for item in ["File", "Built-in levels", LEVELS[1].name] {
        window.press(item);
    }
    assert_eq!(window.document_name(), LEVELS[1].name);
    assert!(window.shows("Built in"));
}

#[test]
fn a_dropped_file_opens_and_clears_the_old_path() {
    let mut window = Window::on_the_yard();
    window.find_path(WEST, EAST);
    window.drop_file(window.write_slab());
    assert_eq!(window.document_name(), "slab.obj");
    assert!(window.walkable_area() < 36.0 && window.shows("Click to place the start"));
}

#[test]
fn a_typed_path_opens_even_in_quotes() {
    let mut window = Window::on_the_yard();
    let quoted = format!(" \"{}\" ", window.write_slab().display());
    window.type_path(Key::L, Path::new(&quoted));
    assert_eq!(window.document_name(), "slab.obj");
}

#[test]
fn a_recent_file_opens_as_it_was_last_read() {
    let mut window = Window::on_the_yard();
    window.set("Scale", "2");
    let area = window.walkable_area();
    window.drop_file(window.write_slab());
    assert!(window.walkable_area() < 36.0, "another file is not scaled");
    for item in ["File", "Recent files", "yard.obj"] {
        window.press(item);
    }
    assert_eq!((window.document_name().as_str(), window.walkable_area()), ("yard.obj", area));
}

#[test]
fn a_failed_open_leaves_the_work_in_place_with_the_message() {
    let mut window = Window::on_the_yard();
    window.find_path(WEST, EAST);
    window.drop_file(window.write("broken.obj", "v 0 0 0\nf 1 2 9\n"));
    assert!(window.shows("The file could not be opened") && window.shows("line 2"));
    assert!(window.document_name() == "yard.obj" && window.shows("Complete"));
    window.press("Dismiss");
    assert!(!window.shows("could not be opened"));
}

#[test]
fn a_missing_file_at_start_leaves_a_window_that_can_open_another() {
    let folder = TempDir::new().unwrap();
    let mut window = Window::launch(Some(folder.path().join("absent.obj")), folder);
    assert!(window.shows("absent.obj") && window.shows("Drop a level here"));
    for key in [Key::F, Key::T, Key::C, Key::CloseBracket, Key::F3] {
        window.key(key);
    }
    window.drop_file(window.write_slab());
    assert!(window.shows("Built in") && !window.shows("absent.obj"));
}

#[test]
fn reloading_takes_the_new_geometry_and_keeps_the_camera_and_path() {
    let mut window = Window::on_the_yard();
    window.find_path(WEST, EAST);
    let camera = window.app().view.camera;
    window.write("yard.obj", &block([0.0, -1.0, 0.0], [20.0, 0.0, 20.0]));
    window.key_with(Modifiers::COMMAND, Key::R);
    assert!((window.path_length() - WEST.distance(EAST)).abs() < 0.1);
    assert_eq!(window.app().view.camera, camera);
}

#[test]
fn an_exported_navmesh_opens_with_no_level_and_takes_clicks() {
    let mut window = Window::on_the_yard();
    let (area, saved) = (window.walkable_area(), window.folder.path().join("out.navmesh"));
    window.press("Faces");
    window.type_path(Key::E, &saved);
    assert!(window.shows("Exported to out.navmesh"));
    window.drop_file(saved);
    assert!(window.app().work.level().is_none() && window.shows("Saved navmesh"));
    assert!(window.walkable_area() == area && window.shows("Legend: Navmesh"));
    window.find_path(WEST, EAST);
    assert!(window.shows("Complete"));
}

#[test]
fn a_failed_export_says_why() {
    let mut window = Window::on_the_yard();
    window.type_path(Key::E, &window.folder.path().join("absent/out.navmesh"));
    assert!(window.shows("The navmesh could not be exported") && window.shows("out.navmesh"));
}

#[test]
fn an_export_never_replaces_the_level() {
    let mut window = Window::on_the_yard();
    window.type_path(Key::E, &window.folder.path().join("./yard.obj"));
    assert!(window.shows("it is a level that the navmesh is made from"));
    assert_eq!(window.text_of("yard.obj"), yard());
}

#[test]
fn enter_on_an_empty_path_leaves_the_field_ready_for_typing() {
    let mut window = Window::on_the_yard();
    let other = window.write("other.obj", &yard());
    window.key_with(Modifiers::COMMAND, Key::L);
    window.key(Key::Enter);
    window.enter(&other.display().to_string());
    window.settle();
    assert_eq!(window.document_name(), "other.obj");
}
