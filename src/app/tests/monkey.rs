//! A monkey that uses the window at random.
//!
//! `MONKEY_SEEDS` (`7` or `10..20`) and `MONKEY_DEEDS` choose other runs, and then each deed is
//! printed. With `MONKEY_HASTY` it mostly does not wait for the workers, so a seed may not repeat.

mod audit;
mod deeds;

use std::env;
use std::ops::Range;

use fastrand::Rng;
use navscope::NavMesh;

use super::*;
use crate::app::picture::Shared;
use crate::app::work::{Census, Setup};

const DEEDS: usize = 700;
const DEEDS_BETWEEN_AUDITS: usize = 175;
const DEEDS_REPORTED: usize = 30;

#[test]
fn a_monkey_breaks_nothing_on_one_piece() {
    let_loose("room.obj");
}

#[test]
fn a_monkey_breaks_nothing_on_two_pieces() {
    let_loose("rooms.toml");
}

#[test]
fn a_monkey_breaks_nothing_on_a_saved_navmesh() {
    let_loose("room.navmesh");
}

fn let_loose(file: &'static str) {
    let deeds = env::var("MONKEY_DEEDS").map_or(DEEDS, |text| text.parse().expect("a count"));
    for seed in chosen_seeds().unwrap_or(0..1) {
        let mut monkey = Monkey::new(file, seed);
        for done in 1..=deeds {
            monkey.act();
            if done % DEEDS_BETWEEN_AUDITS == 0 || done == deeds {
                monkey.audit();
            }
        }
    }
}

fn chosen_seeds() -> Option<Range<u64>> {
    let text = env::var("MONKEY_SEEDS").ok()?;
    let number = |text: &str| text.parse::<u64>().expect("a seed such as 7, or a range: 10..20");
    Some(match text.split_once("..") {
        Some((first, end)) => number(first)..number(end),
        None => number(&text)..number(&text) + 1,
    })
}

/// The files that the monkey may open. The levels are small, since it starts hundreds of builds.
fn furnished_folder() -> TempDir {
    let room = [
        block([0.0, -1.0, 0.0], [10.0, 0.0, 10.0]),
        block([4.8, 0.0, 4.0], [5.2, 2.5, 10.0]),
        block([6.0, 2.8, 0.0], [10.0, 3.0, 4.0]),
    ];
    let rooms = "[build]\ntile_size = 32\n[[piece]]\nfile = 'room.obj'\n\
                 [[piece]]\nfile = 'slab.obj'\nposition = [-5, 0, 2]\n";
    let folder = TempDir::new().unwrap();
    for (name, text) in [
        ("room.obj", &*room.concat()),
        ("slab.obj", &block([0.0, -1.0, 0.0], [5.0, 0.0, 5.0])),
        ("broken.obj", "v 0 0 0\nf 1 2 9\n"),
        ("rooms.toml", rooms),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

impl Window {
    /// Unlike [`Self::settle`], it leaves a crowd walking. It draws no frame while a thread runs,
    /// so a busy machine draws no more of them than an idle one.
    fn wait_for_workers(&mut self) {
        let (began, mut quiet_frames) = (Instant::now(), 0);
        // A result may take a frame to come in, and another to set a tool to work.
        while quiet_frames < 2 {
            assert!(began.elapsed() < Duration::from_secs(300), "the workers never came to rest");
            let before = self.census();
            if before.ended < before.started {
                std::thread::sleep(Duration::from_micros(200));
                continue;
            }
            self.harness.step();
            let is_quiet = self.census().started == before.started
                && self.app().work.obstacles.tiles_waiting == 0;
            quiet_frames = if is_quiet { quiet_frames + 1 } else { 0 };
        }
    }

    fn census(&self) -> Census {
        let census = Census::of(&self.harness.ctx);
        assert_eq!(census.panicked, 0, "a worker has panicked");
        census
    }

    /// One frame with all the events, where the harness would draw one for each.
    fn frame(&mut self, events: impl IntoIterator<Item = Event>) {
        self.harness.input_mut().events.extend(events);
        self.harness.step();
    }

    fn tap(&mut self, modifiers: Modifiers, key: Key) {
        let event =
            |pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
        self.frame([event(true), event(false)]);
    }

    /// Into the field that has the focus.
    fn overtype(&mut self, text: &str) {
        self.tap(Modifiers::COMMAND, Key::A);
        self.frame([Event::Text(text.to_owned())]);
        self.tap(Modifiers::NONE, Key::Enter);
        self.harness.run_steps(2);
    }

    /// The only way that a path is typed, so that all of them are in the folder.
    fn give_path(&mut self, modifiers: Modifiers, shortcut: Key, name: &str) {
        self.free_the_keys();
        self.tap(modifiers, shortcut);
        self.harness.run_steps(3);
        if self.app().file_prompt.is_open() {
            self.overtype(&self.folder.path().join(name).display().to_string());
        }
    }

    /// Leaves any field, menu or dialog.
    fn free_the_keys(&mut self) {
        for _ in 0..10 {
            if self.app().file_prompt.is_open() {
                self.wait_for_workers();
            } else if crate::app::keys_are_free(&self.harness.ctx) && !self.app().was_typing {
                return;
            }
            self.tap(Modifiers::NONE, Key::Escape);
            self.harness.run_steps(2);
        }
        panic!("Escape does not free the keys");
    }
}

struct Monkey {
    window: Window,
    file: &'static str,
    seed: u64,
    random: Rng,
    is_hasty: bool,
    diary: Vec<String>,
    /// As the open file was opened.
    first: Setup,
    /// How many threads had been started when it last waited for them.
    awaited: usize,
    checked_mesh: Option<Shared<NavMesh>>,
}

impl Monkey {
    fn new(file: &'static str, seed: u64) -> Self {
        let folder = furnished_folder();
        let mut window = Window::launch(Some(folder.path().join("room.obj")), folder);
        window.give_path(Modifiers::COMMAND, Key::E, "room.navmesh");
        window.settle();
        let window = window.reopened(file);
        assert!(window.walkable_area() > 50.0);
        Self {
            first: window.app().work.setup(),
            window,
            file,
            seed,
            // Each file gets other deeds from one seed.
            random: Rng::with_seed(seed << 8 | file.len() as u64),
            is_hasty: env::var_os("MONKEY_HASTY").is_some(),
            diary: Vec::new(),
            awaited: 0,
            checked_mesh: None,
        }
    }

    fn act(&mut self) {
        self.do_a_deed();
        // Random keys must not confirm a path that the monkey did not choose.
        if self.window.app().file_prompt.is_open() || self.random.u8(..4) == 0 {
            self.window.free_the_keys();
        }
        let is_waiting_due = self.window.census().started > self.awaited
            || self.window.app().work.obstacles.tiles_waiting > 0;
        if is_waiting_due && (!self.is_hasty || self.random.u8(..8) == 0) {
            self.wait();
        }
        self.check_document();
        self.check_mesh();
    }

    fn wait(&mut self) {
        self.window.wait_for_workers();
        self.awaited = self.window.census().started;
    }

    /// Call it before the deed, which may be the last.
    fn note(&mut self, deed: String) {
        let App { tools, active_tool, .. } = self.window.app();
        let entry = format!("{:5} {}: {deed}", self.diary.len(), tools[*active_tool].about().name);
        if chosen_seeds().is_some() {
            eprintln!("{entry}");
        }
        self.diary.push(entry);
    }
}

impl Drop for Monkey {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.window.folder.disable_cleanup(true);
            let last = &self.diary[self.diary.len().saturating_sub(DEEDS_REPORTED)..];
            let (seed, file, folder) = (self.seed, self.file, self.window.folder.path().display());
            eprintln!("MONKEY_SEEDS={seed} failed on {file}, which is kept in {folder}, after:");
            eprintln!("{}", last.join("\n"));
        }
    }
}
