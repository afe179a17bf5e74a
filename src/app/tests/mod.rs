//! Tests that drive the real app through egui_kittest, with no display and no OpenGL.

mod agent_card;
mod building;
mod camera;
mod carrying;
mod checks;
mod crowd;
mod detour;
mod editing;
mod examples;
mod files;
mod flying;
mod impassable;
mod labels;
mod mesh;
mod monkey;
mod obstacles;
mod parts;
mod pieces;
mod profiler;
mod queries;
mod reloading;
mod saving;
mod search;
mod timeline;
mod tools;
mod undoing;
mod uploads;
mod why;

use std::fmt::Write as _;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use egui::{Event, Key, Modifiers, PointerButton, Pos2, Role};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use glam::Vec3;
use tempfile::TempDir;

use super::panels::system_dialog::Answer;
use super::{App, Launch};

/// On the floor, either side of the wall.
const WEST: Vec3 = Vec3::new(4.0, 0.0, 16.0);
const EAST: Vec3 = Vec3::new(16.0, 0.0, 16.0);
/// On a deck that no stair leads to, and on the floor under it.
const DECK: Vec3 = Vec3::new(16.0, 5.0, 4.0);
const UNDER_DECK: Vec3 = Vec3::new(16.0, 0.0, 4.0);
/// Too small to stand on, and far above anything else.
const PILLAR_TOP: Vec3 = Vec3::new(3.0, 7.0, 3.0);

/// A floor 20 m square with a wall that leaves a gap to the north, a deck and a pillar.
fn yard() -> String {
    [
        block([0.0, -1.0, 0.0], [20.0, 0.0, 20.0]),
        block([9.7, 0.0, 10.0], [10.3, 2.5, 20.0]),
        block([13.0, 4.8, 1.0], [19.0, 5.0, 7.0]),
        block([2.6, 0.0, 2.6], [3.4, 7.0, 3.4]),
    ]
    .concat()
}

/// A closed box as OBJ statements.
fn block(min: [f32; 3], max: [f32; 3]) -> String {
    let mut text = String::new();
    for corner in 0..8 {
        let [x, y, z] =
            [0, 1, 2].map(|axis| if corner >> axis & 1 == 0 { min[axis] } else { max[axis] });
        writeln!(text, "v {x} {y} {z}").unwrap();
    }
    for face in [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]]
    {
        let [a, b, c, d] = face.map(|corner| corner - 8);
        writeln!(text, "f {a} {b} {c} {d}").unwrap();
    }
    text
}

/// The app, and the things that a user does to it. Each returns once the app has come to rest.
struct Window {
    harness: Harness<'static, App>,
    folder: TempDir,
}

impl Window {
    fn on_the_yard() -> Self {
        Self::on(&yard())
    }

    fn on(obj: &str) -> Self {
        let folder = TempDir::new().unwrap();
        let file = folder.path().join("yard.obj");
        std::fs::write(&file, obj).unwrap();
        Self::launch(Some(file), folder)
    }

    fn launch(file: Option<PathBuf>, folder: TempDir) -> Self {
        let mut window = Self::launch_without_waiting(file, folder);
        window.settle();
        window
    }

    fn launch_without_waiting(file: Option<PathBuf>, folder: TempDir) -> Self {
        Self::launch_after(|_| {}, file, folder)
    }

    fn launch_after(prepare: fn(&egui::Context), file: Option<PathBuf>, folder: TempDir) -> Self {
        let launch = Launch { file, ..Launch::default() };
        // Tall enough for the whole inspector.
        let builder = Harness::builder().with_size([1400.0, 1100.0]).with_step_dt(0.1);
        // No test may put a dialog on the developer's screen.
        let dialog = |_, _: &Path| Answer::NoDialog;
        let harness = builder.build_eframe(|creation| {
            prepare(&creation.egui_ctx);
            App::new(creation, launch, dialog).unwrap()
        });
        Self { harness, folder }
    }

    fn app(&self) -> &App {
        self.harness.state()
    }

    fn write(&self, name: &str, text: &str) -> PathBuf {
        let path = self.folder.path().join(name);
        std::fs::write(&path, text).unwrap();
        path
    }

    /// Draws frames until no thread is at work and no frame is asked for.
    fn settle(&mut self) {
        let started = Instant::now();
        loop {
            let at_rest = self.harness.try_run().is_ok();
            let App { work, layers, .. } = self.app();
            let is_busy = work.is_opening()
                || work.is_placing()
                || work.checker.is_busy()
                || work.is_exporting()
                || work.build_progress().is_some();
            if at_rest && !is_busy && !layers.is_busy() {
                return;
            }
            assert!(started.elapsed() < Duration::from_secs(300), "the window never came to rest");
            std::thread::sleep(Duration::from_millis(2));
        }
    }

    fn shows(&self, text: &str) -> bool {
        self.harness.query_all_by_label_contains(text).next().is_some()
    }

    /// The value at the right of a named result.
    fn fact(&self, name: &str) -> String {
        let name = self.harness.get_all_by_role_and_label(Role::Label, name).last().unwrap().rect();
        let mut labels = self.harness.get_all_by_role(Role::Label);
        let value = labels.find(|l| {
            l.rect().left() > name.right() && l.rect().y_range().contains(name.center().y)
        });
        value.unwrap().value().unwrap()
    }

    fn path_length(&self) -> f32 {
        self.fact("Length").trim_end_matches(" m").parse().unwrap()
    }

    /// Clicks the button whose name starts so; the topmost, if there are several.
    fn press(&mut self, name: &str) {
        self.click_button(name);
        self.settle();
    }

    fn click_button(&self, name: &str) {
        let buttons = self.harness.get_all_by(|node| {
            let is_button = matches!(node.role(), Role::Button | Role::CheckBox | Role::MenuItem);
            let label = node.label().unwrap_or_default();
            let rest = label.strip_prefix(name);
            is_button
                && rest
                    .is_some_and(|rest| !rest.starts_with(" section") && !rest.starts_with(" tool"))
        });
        buttons.last().unwrap().click();
    }

    fn key(&mut self, key: Key) {
        self.key_with(Modifiers::NONE, key);
    }

    fn key_with(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.settle();
    }

    /// Replaces the text of the field that has the focus, without waiting for what that starts.
    fn enter(&mut self, text: &str) {
        self.harness.key_press_modifiers(Modifiers::COMMAND, Key::A);
        self.harness.event(Event::Text(text.to_owned()));
        self.harness.key_press(Key::Enter);
        self.harness.run_steps(2);
    }

    fn type_setting(&mut self, name: &str, value: &str) {
        self.harness.get_all_by_role_and_label(Role::SpinButton, name).last().unwrap().focus();
        self.harness.run_steps(2);
        self.enter(value);
    }

    fn set(&mut self, name: &str, value: &str) {
        self.type_setting(name, value);
        self.settle();
    }

    fn type_path(&mut self, shortcut: Key, path: &Path) {
        self.key_with(Modifiers::COMMAND, shortcut);
        self.enter(&path.display().to_string());
        self.settle();
        self.discard_if_asked();
    }

    fn discard_if_asked(&mut self) {
        if self.shows("Don't save") {
            self.press("Don't save");
        }
    }

    fn spot(&self, point: Vec3) -> Pos2 {
        self.app().view.project(point).unwrap()
    }

    fn button_at(&mut self, pos: Pos2, pressed: bool, modifiers: Modifiers) {
        self.harness.hover_at(pos);
        let event =
            Event::PointerButton { pos, button: PointerButton::Primary, pressed, modifiers };
        self.harness.event_modifiers(event, modifiers);
    }

    fn click_at(&mut self, position: Pos2) {
        self.button_at(position, true, Modifiers::NONE);
        self.button_at(position, false, Modifiers::NONE);
        self.settle();
    }

    fn click(&mut self, point: Vec3) {
        self.click_at(self.spot(point));
    }

    fn drag(&mut self, from: Pos2, to: Pos2) {
        self.button_at(from, true, Modifiers::NONE);
        for share in [0.3, 0.6, 1.0] {
            self.harness.hover_at(from.lerp(to, share));
        }
        self.button_at(to, false, Modifiers::NONE);
        self.settle();
    }

    /// Clicks two points from above, where the wall hides neither.
    fn find_path(&mut self, from: Vec3, to: Vec3) {
        if !self.app().view.camera.is_top_view() {
            self.key(Key::T);
        }
        self.click(from);
        self.click(to);
    }

    fn is_unsaved(&self) -> bool {
        self.app().work.history.is_unsaved()
    }

    fn text_of(&self, name: &str) -> String {
        std::fs::read_to_string(self.folder.path().join(name)).unwrap()
    }

    fn save_as(&mut self, name: &str) {
        self.key_with(Modifiers::COMMAND | Modifiers::SHIFT, Key::S);
        self.enter(&self.folder.path().join(name).display().to_string());
        self.settle();
    }

    /// A new window on a file of this one's folder.
    fn reopened(self, name: &str) -> Self {
        Self::launch(Some(self.folder.path().join(name)), self.folder)
    }

    fn walkable_area(&self) -> f64 {
        self.app().work.mesh.as_ref().unwrap().walkable_area()
    }

    fn document_name(&self) -> String {
        self.app().work.document.as_ref().unwrap().source.name()
    }
}
