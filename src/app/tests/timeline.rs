//! The timeline, the stuck list and the profiler's view of the crowd.

use navscope::crowd::{AgentId, AgentSettings, Avoidance, Order};

use super::*;
use crate::app::simulation::{Change, Simulation};

impl Window {
    pub(super) fn simulated(&self) -> &Simulation {
        &self.app().work.simulation
    }

    /// Paused on the timeline, with an agent for each start and goal.
    pub(super) fn with_trips(trips: &[[Vec3; 2]], avoidance: Avoidance) -> Self {
        let mut window = Self::on_the_yard();
        let simulation = &mut window.harness.state_mut().work.simulation;
        let mut settings = AgentSettings::for_mesh(simulation.mesh().unwrap());
        settings.avoidance = avoidance;
        let add = |&[position, goal]: &[Vec3; 2]| Change::Add {
            position,
            settings,
            order: Order::GoTo(goal),
        };
        assert_eq!(simulation.apply(trips.iter().map(add)).added.len(), trips.len());
        simulation.set_paused(true);
        window.key(Key::F4);
        window
    }

    pub(super) fn agent_ids(&self) -> Vec<AgentId> {
        self.simulated().crowd().agents().map(|agent| agent.id()).collect()
    }

    fn places(&self) -> Vec<Vec3> {
        self.simulated().crowd().agents().map(|agent| agent.position()).collect()
    }

    /// Clicks so far along the timeline.
    pub(super) fn scrub(&mut self, share: f32) {
        self.click_at(self.on_the_timeline(share));
    }

    fn on_the_timeline(&self, share: f32) -> Pos2 {
        self.harness.get_by_label("Plot: timeline").rect().lerp_inside(egui::vec2(share, 0.5))
    }

    fn asks_for_frames(&mut self) -> bool {
        self.harness.run_steps(10);
        let delay = self.harness.output().viewport_output[&egui::ViewportId::ROOT].repaint_delay;
        delay != Duration::MAX
    }
}

fn swapping_sides() -> Window {
    Window::with_trips(&[[WEST, EAST], [EAST, WEST]], Avoidance::default())
}

#[test]
fn the_crowd_asks_for_frames_only_while_it_moves() {
    let mut window = swapping_sides();
    assert!(window.shows("Paused") && !window.asks_for_frames());
    window.click_button("Play");
    assert!(window.asks_for_frames() && window.shows("2 under way"));
    window.settle();
    assert!(window.shows("At rest") && window.shows("2 arrived") && window.shows(" of 256 MiB"));
    let end = window.simulated().playhead();
    assert!(!window.asks_for_frames());
    assert_eq!(window.simulated().playhead(), end);
}

#[test]
fn keys_and_buttons_step_either_way_and_a_replay_ends_where_the_run_did() {
    let mut window = swapping_sides();
    let start = window.places();
    window.key(Key::Space);
    let (end, last_tick) = (window.places(), window.simulated().playhead());
    window.key(Key::ArrowLeft);
    window.press("Step back");
    window.press("Step forward");
    assert!(window.shows(&format!("tick {}", last_tick - 1)) && window.shows("Rewound"));
    window.key(Key::Home);
    assert_eq!(window.places(), start);
    window.press("Play");
    assert_eq!((window.places(), window.simulated().playhead()), (end.clone(), last_tick));
    window.press("Oldest tick");
    window.key(Key::End);
    assert_eq!(window.places(), end);
}

#[test]
fn the_speed_sets_how_many_ticks_a_frame_runs() {
    let mut window = swapping_sides();
    (0..3).for_each(|_| window.key(Key::ArrowDown));
    window.harness.key_press(Key::Space);
    window.harness.run_steps(2);
    let before = window.simulated().playhead();
    window.harness.run_steps(20);
    // Two seconds at a tenth of the speed.
    assert!((11..=13).contains(&(window.simulated().playhead() - before)));
}

#[test]
fn dragging_the_timeline_scrubs_and_a_rebuild_runs_on_from_there() {
    let mut window = swapping_sides();
    window.key(Key::Space);
    window.drag(window.on_the_timeline(0.5), window.on_the_timeline(0.2));
    let tick = window.simulated().playhead();
    assert!((90..140).contains(&tick) && window.shows("2 under way"), "{tick}");

    window.set("Radius", "0.4");
    assert_eq!(window.simulated().history().unwrap().end(), tick);
    window.key(Key::Space);
    assert!(window.shows("2 arrived") && !window.shows("earlier mesh"));
    window.scrub(0.1);
    assert!(window.shows("On an earlier mesh"));
}

#[test]
fn a_stuck_agent_is_listed_with_its_cause_and_a_click_selects_and_frames_it() {
    let mut window = Window::with_trips(&[[WEST, EAST], [EAST, DECK]], Avoidance::default());
    assert!(window.shows("No agent is stuck"));
    window.key(Key::Space);
    assert!(window.shows("1 stuck") && window.shows("No path leads to its goal"));
    let (span, agent) = (window.app().view.camera.span(), window.places()[1]);
    window.press("Stuck: Agent 1");
    assert_eq!(window.simulated().selection, [window.agent_ids()[1]].into());
    let view = window.harness.get_by_label("3D view").rect();
    assert!(view.scale_from_center(0.3).contains(window.spot(agent)));
    assert!(window.app().view.camera.span() < span);
    window.key(Key::Home);
    assert!(window.shows("No agent is stuck"));
}

#[test]
fn a_scenes_agents_set_out_when_it_opens_and_again_on_request_or_when_the_file_has_others() {
    let mut window = Window::on_the_yard();
    let of_the_level = window.app().work.warnings().count();
    let warnings = |window: &Window| window.app().work.warnings().count() - of_the_level;
    let scene = |start: &str| {
        format!(
            "[[piece]]\nfile = 'yard.obj'\n\
             [[crowd.agent]]\nposition = [4, 0, 16]\ngo_to = [16, 0, 16]\n\
             [[crowd.agent]]\nposition = {start}\n"
        )
    };
    let file = window.write("yard.toml", &scene("[90, 0, 90]"));
    window.type_path(Key::L, &file);
    window.key(Key::F4);
    assert!(window.shows("1 arrived") && window.places()[0].distance(EAST) < 1.0);
    assert_eq!(warnings(&window), 1);

    window.key(Key::Home);
    window.key_with(Modifiers::COMMAND, Key::R);
    assert!(window.simulated().is_paused() && window.places()[0].distance(WEST) < 1.0);
    window.press("Restart the agents");
    assert!(window.shows("1 arrived"));

    window.write("yard.toml", &scene("[6, 0, 6]"));
    window.key_with(Modifiers::COMMAND, Key::R);
    assert_eq!((window.places().len(), warnings(&window)), (2, 0));
}

#[test]
fn other_geometry_ends_the_run() {
    let mut window = swapping_sides();
    let other = window.write("other.obj", &yard());
    window.type_path(Key::L, &other);
    assert!(window.places().is_empty() && window.shows("Add agents with the Crowd tool"));
}

#[test]
fn the_profiler_sets_avoidance_against_the_whole_loop() {
    let mut window = swapping_sides();
    window.key(Key::Space);
    window.key(Key::F2);
    window.press("Crowd ticks");
    assert!(window.shows("Tick times") && window.shows("of the loop for 2 agents"));
    let share = |phase: &str| -> u32 {
        use egui_kittest::kittest::NodeT;
        let name = format!("Phase {phase}:");
        let label = window.harness.get_by_label_contains(&name).accesskit_node().label().unwrap();
        label.rsplit(' ').next().unwrap().trim_end_matches('%').parse().unwrap()
    };
    let parts = ["Avoidance", "Planning", "Neighbours", "Steering", "Movement"].map(share);
    assert!(share("Whole loop") == 100 && (97..=103).contains(&parts.iter().sum::<u32>()));
    window.press("Frames");
    assert!(window.shows("Frame times"));
}

#[test]
fn help_lists_the_timelines_keys() {
    let mut window = Window::on_the_yard();
    window.key(Key::F1);
    assert!(window.shows("Run or pause the crowd") && window.shows("A tick back"));
}
