//! A monkey that uses the window at random.
//!
//! `MONKEY_SEEDS` (`7` or `10..20`) and `MONKEY_DEEDS` choose other runs, and then each deed is
//! printed. The window runs in [`lockstep`], so a seed repeats exactly. With `MONKEY_HASTY` it runs
//! as for a user and the monkey seldom waits, which finds races, but a seed may not repeat.

mod audit;
mod deeds;
mod frames;
mod hands;

use std::env;
use std::ops::Range;

use fastrand::Rng;
use navscope::NavMesh;

use super::*;
use crate::app::lockstep;
use crate::app::picture::Shared;
use crate::app::work::Setup;

const DEEDS: usize = 350;
const DEEDS_BETWEEN_AUDITS: usize = 175;
const DEEDS_REPORTED: usize = 30;

#[test]
fn a_monkey_breaks_nothing_on_one_piece() {
    let_loose("room.obj", 0, DEEDS);
}

#[test]
fn a_monkey_breaks_nothing_on_two_pieces() {
    let_loose("rooms.toml", 0, DEEDS);
}

#[test]
fn a_monkey_breaks_nothing_on_a_saved_navmesh() {
    let_loose("room.navmesh", 0, DEEDS);
}

#[test]
#[ignore = "takes long"]
fn thousands_of_deeds_break_nothing() {
    for file in ["room.obj", "rooms.toml", "room.navmesh"] {
        let_loose(file, 1, 2 * DEEDS);
    }
}

#[test]
fn a_seed_gives_the_same_run_again() {
    let diary = || {
        let mut monkey = Monkey::new("rooms.toml", 1, false);
        (0..DEEDS_BETWEEN_AUDITS).for_each(|_| monkey.act());
        std::mem::take(&mut monkey.diary)
    };
    let first = diary();
    assert_eq!(first.iter().zip(&diary()).find(|(first, second)| first != second), None);
}

fn let_loose(file: &'static str, seed: u64, deeds: usize) {
    let deeds = env::var("MONKEY_DEEDS").map_or(deeds, |text| text.parse().expect("a count"));
    for seed in chosen_seeds().unwrap_or(seed..seed + 1) {
        let mut monkey = Monkey::new(file, seed, env::var_os("MONKEY_HASTY").is_some());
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
    fn new(file: &'static str, seed: u64, is_hasty: bool) -> Self {
        let folder = furnished_folder();
        let mut window = Window::launch(Some(folder.path().join("room.obj")), folder);
        window.give_path(Modifiers::COMMAND, Key::E, "room.navmesh");
        window.settle();
        let prepare = if is_hasty { |_: &egui::Context| {} } else { lockstep::switch_on };
        let mut window =
            Window::launch_after(prepare, Some(window.folder.path().join(file)), window.folder);
        window.settle();
        assert!(window.walkable_area() > 50.0);
        Self {
            first: window.app().work.setup(),
            window,
            file,
            seed,
            // Each file gets other deeds from one seed.
            random: Rng::with_seed(seed << 8 | file.len() as u64),
            is_hasty,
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
        let is_waiting_due = self.window.threads().started > self.awaited
            || self.window.app().work.obstacles.tiles_waiting > 0;
        if is_waiting_due && (!self.is_hasty || self.random.u8(..8) == 0) {
            self.wait();
        }
        self.check_document();
        self.check_mesh();
        self.dismiss_what_names_the_folder();
    }

    /// The folder's name is random, and so would be the height of the card, and what it covers.
    fn dismiss_what_names_the_folder(&mut self) {
        let Window { harness, folder } = &mut self.window;
        let name = folder.path().file_name().unwrap().to_string_lossy();
        if harness.state_mut().work.problem.take_if(|it| it.message.contains(&*name)).is_some() {
            harness.run_steps(2);
        }
    }

    fn wait(&mut self) {
        self.window.wait_for_workers();
        self.awaited = self.window.threads().started;
    }

    /// Call it before the deed, which may be the last.
    fn note(&mut self, deed: String) {
        let App { tools, active_tool, work, view, .. } = self.window.app();
        let (number, tool) = (self.diary.len(), tools[*active_tool].about().name);
        // So that two runs which have parted differ at once.
        let polygons = work.mesh.as_ref().map_or(0, |mesh| mesh.polygon_count());
        let feet: Vec3 = work.simulation.crowd().agents().map(|agent| agent.position()).sum();
        let state = format!("{polygons} polygons, feet {feet}, eye {:.3}", view.camera.eye());
        let entry = format!("{number:5} {tool}: {deed} ({state})");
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
