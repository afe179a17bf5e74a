//! The Crowd tool's part of the inspector.

use egui::{RichText, Ui};
use lucide_icons::Icon;
use navscope::crowd::{AgentSettings, Avoidance, CrowdSettings, Order, Steering};

use super::presets::Preset;
use super::spawn::WIDEST_BRUSH;
use super::{CrowdTool, Mode, Pending};
use crate::app::picture::ColourBy;
use crate::app::simulation::Change;
use crate::app::theme::{CONTROL_HEIGHT, SMALL_SIZE, colours, strong_font};
use crate::app::tools::{Tool, World};
use crate::app::units;
use crate::app::widgets::{self, Explain, FIELD_WIDTH, Number};

const GAP: f32 = 4.0;
/// The longest of the four names outgrows its share, and brings the row to the steering's width.
const AVOIDANCE_WIDTH: f32 = 200.0;
const STEERING_WIDTH: f32 = 208.0;

impl CrowdTool {
    pub(super) fn panel_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        self.census_ui(ui, world);
        self.mode_ui(ui);
        heading(ui, "Presets");
        self.presets_ui(ui, world);
        self.outbox.notice_ui(ui);
        if world.simulation.selection.is_empty() {
            heading(ui, "New agents");
            self.spawner.settings.iter_mut().for_each(|settings| agent_ui(ui, settings));
        } else {
            heading(ui, "Selected agents");
            self.orders_ui(ui, world);
            self.selection_ui(ui, world);
        }
        heading(ui, "Whole crowd");
        self.crowd_ui(ui, world);
    }

    fn census_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        let (agents, selected) = (world.simulation.crowd().len(), world.simulation.selection.len());
        widgets::row(ui, CONTROL_HEIGHT, |ui| {
            ui.label(widgets::strong(ui, units::count_of(agents, "agent")));
            if selected > 0 {
                ui.weak(format!("{} selected", units::count(selected)));
            }
            ui.spacing_mut().item_spacing.x = 2.0;
            widgets::from_right(ui, |ui| {
                if widgets::row_button(ui, Icon::Eraser, "Remove all, and the history", agents > 0)
                {
                    self.spawner.restart(&mut self.outbox);
                }
                if widgets::row_button(ui, Icon::Trash2, "Delete the selection", selected > 0) {
                    self.delete_selection(world);
                }
                if widgets::row_button(ui, Icon::SquareDashed, "Select all", selected < agents) {
                    self.select_all(world);
                }
            });
        });
    }

    fn mode_ui(&mut self, ui: &mut Ui) {
        let modes = [
            (Mode::Spawn, "Spawn", "Click for one agent, or drag to paint many. (1)"),
            (Mode::Select, "Select", "Drag a box around agents. (2)"),
        ];
        widgets::chips(ui, &mut self.mode, &modes);
        let diameter = self.spawner.settings.map_or(1.0, |settings| 2.0 * settings.radius);
        let brush = Number {
            name: "Brush",
            unit: " m",
            range: 0.0..=WIDEST_BRUSH * diameter,
            speed: 0.05,
            decimals: 1..=2,
            tooltip: "The radius that a drag fills with agents. At 0 it leaves a single file.",
        };
        ui.add_enabled_ui(self.mode == Mode::Spawn, |ui| {
            brush.ui(ui, &mut self.spawner.brush_radius)
        });
    }

    fn presets_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        for pair in Preset::ALL.chunks(2) {
            let buttons = pair.iter().map(|preset| (preset.about(), false)).collect::<Vec<_>>();
            if let Some(index) = buttons_ui(ui, &buttons) {
                self.framing = self.spawner.stage(world, pair[index], &mut self.outbox);
            }
        }
        let count = Number {
            name: "Agents in a preset",
            unit: "",
            range: 1..=100_000,
            speed: 0.5,
            decimals: 0..=0,
            tooltip: "A preset replaces the crowd with this many, or with as many as fit.",
        };
        count.ui(ui, &mut self.spawner.preset_count);
    }

    fn orders_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        let is_patrolling = matches!(self.pending, Some(Pending::Patrol(_)));
        let buttons = [
            (("Go to", "Then click the goal."), self.pending == Some(Pending::GoTo)),
            (("Follow", "Then click the agent to follow."), self.pending == Some(Pending::Follow)),
            (("Patrol", "Then click each stop, and press Enter or this button."), is_patrolling),
            (("Wander", "Walk from one random spot to another."), false),
            (("Stay", "Stop, and only step aside for others."), false),
        ];
        match buttons_ui(ui, &buttons) {
            Some(2) if is_patrolling => self.finish_patrol(world),
            Some(index) if buttons[index].1 => self.pending = None,
            Some(0) => self.pending = Some(Pending::GoTo),
            Some(1) => self.pending = Some(Pending::Follow),
            Some(2) => self.pending = Some(Pending::Patrol(Vec::new())),
            Some(3) => self.give(world, Order::Wander { radius: self.wander_radius }),
            Some(_) => self.give(world, Order::Stay),
            None => {}
        }
        let radius = Number {
            name: "Wander within",
            unit: " m",
            range: 0.5..=1000.0,
            speed: 0.1,
            decimals: 1..=1,
            tooltip: "How far the next Wander order lets agents stray.",
        };
        radius.ui(ui, &mut self.wander_radius);
    }

    /// Shows the first agent's settings. A change to one of them leaves the others as each has them.
    fn selection_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        let crowd = world.simulation.crowd();
        let selected = || world.simulation.selection.iter().filter_map(|&id| crowd.agent(id));
        let Some(shown) = selected().next().map(|agent| agent.settings()) else { return };
        let mut edited = shown;
        agent_ui(ui, &mut edited);
        // One pass over the crowd is quicker than looking up a large selection.
        let mut unlike = crowd.agents().filter(|agent| agent.settings() != shown);
        if unlike.any(|agent| world.simulation.selection.contains(&agent.id())) {
            ui.small("Their settings differ. These are the first agent's.");
        }
        if edited != shown {
            self.outbox.changes.extend(selected().map(|agent| {
                Change::Configure(agent.id(), with_edit(agent.settings(), shown, edited))
            }));
        }
    }

    fn crowd_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        let mut by = world.simulation.colouring.by;
        let choices = [("Group", ColourBy::Group), ("State", ColourBy::State)];
        let tooltip = "By those that were spawned together, or by what each is doing.";
        widgets::choice(ui, "Colour by", tooltip, &choices, 1.3 * FIELD_WIDTH, &mut by);
        self.outbox.colour_by = Some(by);

        let mut settings = world.simulation.crowd().settings();
        crowd_settings_ui(ui, &mut settings);
        if settings != world.simulation.crowd().settings() {
            self.outbox.changes.push(Change::Settings(settings));
        }
    }
}

fn with_edit(mut own: AgentSettings, before: AgentSettings, after: AgentSettings) -> AgentSettings {
    macro_rules! take_changed {
        ($($field:ident),+) => {$(
            if before.$field != after.$field {
                own.$field = after.$field;
            }
        )+};
    }
    take_changed!(radius, speed, acceleration, avoidance, steering, separation);
    own
}

fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(5.0);
    ui.label(RichText::new(text).font(strong_font(SMALL_SIZE)).color(colours(ui).text_weak));
}

/// Buttons across the row, each with its name, tooltip and whether it is lit. Returns the one clicked.
fn buttons_ui(ui: &mut Ui, buttons: &[((&str, &str), bool)]) -> Option<usize> {
    let width = (ui.available_width() + GAP) / buttons.len() as f32 - GAP;
    let row = ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = GAP;
        ui.spacing_mut().button_padding.x = 2.0;
        let mut clicked = None;
        for (index, &((name, tooltip), lit)) in buttons.iter().enumerate() {
            if widgets::chip(ui, name, lit, width).tooltip(tooltip).clicked() {
                clicked = Some(index);
            }
        }
        clicked
    });
    row.inner
}

fn agent_ui(ui: &mut Ui, settings: &mut AgentSettings) {
    let number = |name, unit, range, speed, tooltip| Number {
        name,
        unit,
        range,
        speed,
        decimals: 2..=2,
        tooltip,
    };
    let tooltip = "It keeps agents apart. Their distance from walls is the navmesh's own.";
    number("Body radius", " m", 0.05..=20.0, 0.005, tooltip).ui(ui, &mut settings.radius);
    number("Speed", " m/s", 0.05..=100.0, 0.02, "The top speed.").ui(ui, &mut settings.speed);
    let tooltip = "How quickly an agent starts, stops and turns.";
    number("Acceleration", " m/s²", 0.1..=1000.0, 0.1, tooltip).ui(ui, &mut settings.acceleration);
    let tooltip = "How strongly a walking agent keeps away from its neighbours, from 0 to 1.";
    number("Separation", "", 0.0..=1.0, 0.005, tooltip).ui(ui, &mut settings.separation);

    let choices = [
        ("None", Avoidance::None),
        ("Grid", Avoidance::Grid),
        ("Adaptive", Avoidance::Adaptive),
        ("ORCA", Avoidance::Orca),
    ];
    let tooltip = "How a velocity is chosen among other agents: not at all, by samples on a grid, \
        by samples that close in on the best, or by ORCA's half-planes.";
    widgets::choice(ui, "Avoidance", tooltip, &choices, AVOIDANCE_WIDTH, &mut settings.avoidance);
    let choices = [
        ("Straight", Steering::Straight),
        ("Smooth", Steering::Smooth),
        ("Drunken", Steering::Drunken),
    ];
    let tooltip = "Straight at the next corner, easing into turns, or swaying from side to side.";
    widgets::choice(ui, "Steering", tooltip, &choices, STEERING_WIDTH, &mut settings.steering);
}

fn crowd_settings_ui(ui: &mut Ui, settings: &mut CrowdSettings) {
    let budget = Number {
        name: "Path budget a tick",
        unit: " nodes",
        range: 1..=1_000_000,
        speed: 8.0,
        decimals: 0..=0,
        tooltip: "What all path searches may expand in a tick. With fewer, agents wait longer.",
    };
    budget.ui(ui, &mut settings.path_nodes_per_tick);
    let seed = Number {
        name: "Crowd seed",
        unit: "",
        range: 0..=u64::from(u32::MAX),
        speed: 0.1,
        decimals: 0..=0,
        tooltip: "Decides where agents wander, and how the drunken ones sway.",
    };
    seed.ui(ui, &mut settings.seed);
    let switches = [
        (
            &mut settings.sight_shortcut,
            "Sight shortcut",
            "Agents look past the next corner for a straighter way.",
        ),
        (
            &mut settings.search_shortcut,
            "Search shortcut",
            "Agents take turns to search a little way ahead.",
        ),
        (&mut settings.give_way, "Give way", "Agents back off to clear a jam."),
    ];
    widgets::switches(ui, switches);
}
