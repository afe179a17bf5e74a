//! The window. Every frame is drawn afresh from [`Work`]; panels answer with [`Command`]s.

mod command;
mod debugger;
mod examples;
mod files;
pub mod gpu;
mod launch;
mod lockstep;
mod memory;
mod obey;
mod panels;
pub mod picture;
mod profiler;
mod simulation;
#[cfg(test)]
mod tests;
mod theme;
mod tools;
mod traits;
mod units;
mod view;
mod widgets;
mod work;

use std::time::Duration;

use anyhow::Result;
use egui::{CentralPanel, Context, Frame, Margin, Modifiers, Panel, Ui};

pub use launch::{Launch, run};

use command::{Action, Command, Commands, keys_are_free};
use debugger::Watch;
use files::Leaving;
use panels::system_dialog::Dialog;
use panels::{FilePrompt, Tab};
use profiler::Profiler;
use tools::{Activity, Tick, Tool, World};
use view::View;
use work::{Layers, Source, Work};

/// How long a frame may spend on the crowd before it lets time slow down.
const CROWD_PATIENCE: Duration = Duration::from_millis(40);
/// Between the bars, in points.
const TALL_WINDOW: f32 = 860.0;

struct App {
    work: Work,
    layers: Layers,
    view: View,
    tools: Vec<Box<dyn Tool>>,
    active_tool: usize,
    profiler: Profiler,
    watch: Watch,
    dock: Option<Tab>,
    /// What the dock goes back to when a tool's own panel leaves it.
    usual_dock: Option<Tab>,
    file_prompt: FilePrompt,
    leaving: Leaving,
    /// As it was last given to the system.
    title: String,
    help_is_open: bool,
    /// Whether a field had the focus in the last frame, so that Escape leaves it and does no more.
    was_typing: bool,
}

impl App {
    fn new(creation: &eframe::CreationContext<'_>, launch: Launch, dialog: Dialog) -> Result<Self> {
        let (context, storage) = (&creation.egui_ctx, creation.storage);
        theme::install(context);
        let profiler = Profiler::new();
        let recent = storage.and_then(|storage| eframe::get_value(storage, memory::RECENT_KEY));
        let mut work = Work::new(context, launch.overrides, recent.unwrap_or_default())?;
        work.open(launch.file.map_or(Source::Builtin(0), Source::file), launch.read);
        work.level_due = launch.level;
        let mut app = Self {
            work,
            layers: Layers::new(context),
            view: View::new(creation.gl.clone().map(gpu::Renderer::new).transpose()?),
            tools: tools::all(context),
            active_tool: 0,
            profiler,
            watch: Watch::default(),
            dock: Some(Tab::Profiler),
            usual_dock: None,
            file_prompt: FilePrompt::new(context, dialog),
            leaving: Leaving::No,
            title: String::new(),
            help_is_open: false,
            was_typing: false,
        };
        storage.into_iter().for_each(|storage| app.recall(storage));
        Ok(app)
    }

    /// Takes in the tools' edits, and what the other threads have finished.
    fn catch_up(&mut self, context: &Context) {
        let piece_count = self.work.layout.pieces.len();
        for edit in self.tools.iter_mut().flat_map(|tool| tool.take_edits()) {
            self.work.edit(edit);
            context.request_repaint();
        }
        let changes = self.work.update(context);
        if let Some(document) = self.work.document.as_ref().filter(|_| changes.document) {
            self.view.reset(&document.extent);
            self.layers.reset();
            self.tools.iter_mut().for_each(|tool| tool.clear());
        }
        if changes.probes {
            self.set_probes();
            self.present_example();
        }
        let was_read = changes.document || changes.reloaded;
        if let (Some(piece), false) = (self.work.layout.pieces.get(piece_count), was_read)
            && let Some((place, document)) =
                self.work.layout.bounds(piece).zip(self.work.document.as_ref())
        {
            self.view.take_in(place, &document.extent);
        }
        if changes.mesh {
            self.tools.iter_mut().for_each(|tool| tool.mesh_changed(World::from(&self.work)));
            context.request_repaint();
        }
        if self.work.obstacles.is_changing() {
            context.request_repaint();
        }
        self.layers.update(&mut self.work, self.view.destination().focus().as_vec3());
    }

    /// `shown` is the revision of the crowd that this frame has drawn.
    fn run_crowd(&mut self, context: &Context, shown: u64) {
        let simulation = &mut self.work.simulation;
        let was_running = simulation.is_running();
        self.tools.iter_mut().for_each(|tool| tool.direct(simulation));
        // A frame that starts the crowd may follow a long rest, which is not to be made up for.
        let seconds = if was_running { context.input(|input| input.stable_dt) } else { 0.0 };
        simulation.pass_time(seconds, lockstep::time_limit(context, CROWD_PATIENCE));
        if simulation.is_running() || simulation.revision() != shown {
            context.request_repaint();
        }
    }

    fn read_keys(&mut self, context: &Context, commands: &mut Commands) {
        if self.was_typing || !keys_are_free(context) {
            return;
        }
        context.input_mut(|input| {
            // A shortcut without Shift would take the key with Shift too.
            let mut actions = Action::ALL;
            actions.sort_by_key(|action| !action.shortcut().modifiers.shift);
            if input.consume_shortcut(&command::OTHER_REDO) {
                commands.run(Action::Redo);
            }
            for action in actions {
                if input.consume_shortcut(&action.shortcut()) {
                    commands.run(action);
                }
            }
            for (index, tool) in self.tools.iter().enumerate() {
                if input.consume_key(Modifiers::NONE, tool.about().key) {
                    commands.push(Command::SelectTool(index));
                }
            }
            let tool = &mut self.tools[self.active_tool];
            for shortcut in tool.shortcuts() {
                for _ in 0..input.count_and_consume_key(Modifiers::NONE, shortcut.key) {
                    tool.key_pressed(shortcut.key);
                }
            }
            let simulation = &mut self.work.simulation;
            if tool.shows_crowd() || simulation.history().is_some() {
                for &key in debugger::KEYS.iter().flat_map(|(_, keys)| *keys) {
                    for _ in 0..input.count_and_consume_key(Modifiers::NONE, key) {
                        debugger::press(simulation, key);
                    }
                }
            }
        });
    }

    fn panels_ui(&mut self, ui: &mut Ui, commands: &mut Commands) {
        let Self { work, layers, view, tools, profiler, watch, dock, .. } = self;
        let colours = theme::colours(ui);
        let frame = |fill, x, y| Frame::new().fill(fill).inner_margin(Margin::symmetric(x, y));
        Panel::top("menu").frame(frame(colours.frame, 9, 5)).show(ui, |ui| {
            panels::menu_ui(ui, work, tools, commands);
        });
        Panel::bottom("status").exact_size(26.0).frame(frame(colours.frame, 14, 0)).show(
            ui,
            |ui| {
                panels::status_ui(ui, work, layers, view, commands);
            },
        );
        let rail = Panel::left("rail").resizable(false).exact_size(47.0);
        rail.frame(frame(colours.frame, 6, 8)).show(ui, |ui| {
            panels::rail_ui(ui, tools, self.active_tool, *dock, commands);
        });
        if tools[self.active_tool].shows_path() {
            let (path_tool, world) = (&mut tools[tools::PATH], World::from(&*work));
            let tick = Tick { seconds: 0.0, hovered: None, reach: 0.0 };
            if path_tool.tick(world, tick) == Activity::Changing {
                ui.ctx().request_repaint();
            }
            path_tool.sketch(world, None, &mut view.underlay);
        }
        let tool = &mut *tools[self.active_tool];
        let inspector = Panel::right("inspector").default_size(304.0).size_range(304.0..=440.0);
        inspector.frame(frame(colours.panel, 0, 0)).show(ui, |ui| {
            panels::inspector_ui(ui, work, tool, layers, &mut view.display, commands);
        });
        if dock.is_some() {
            let heights = 120.0..=(ui.available_height() * 0.6).max(120.0);
            let (id, height) =
                if *dock == Some(Tab::Tool) { ("tool dock", 190.0) } else { ("dock", 156.0) };
            // A tall window has a dock of its own size, which it keeps apart from a small one's.
            let is_tall = ui.available_height() >= TALL_WINDOW;
            let height = if is_tall { 1.5 * height } else { height };
            let panel = Panel::bottom((id, is_tall)).resizable(true);
            let panel = panel.default_size(height).size_range(heights);
            panel.frame(frame(colours.panel, 10, 7)).show(ui, |ui| {
                panels::dock_ui(ui, dock, work, profiler, tool, commands);
            });
        }
        watch.update(&work.simulation);
        watch.sketch(&work.simulation, &mut view.watched);
        CentralPanel::no_frame().show(ui, |ui| {
            let rect = ui.max_rect();
            view.ui(ui, work, layers, tool, commands);
            panels::problem_ui(ui, rect, work, commands);
            watch.card_ui(ui, rect, &view.camera, &work.simulation);
        });
    }
}

impl eframe::App for App {
    /// It is called even while the window is hidden.
    fn logic(&mut self, context: &Context, _: &mut eframe::Frame) {
        self.guard_closing(context);
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.profiler.end_frame();
        puffin::profile_scope!("interface");
        let context = ui.ctx().clone();
        let mut commands = Commands::default();
        self.read_keys(&context, &mut commands);
        let shown = self.work.simulation.revision();
        self.panels_ui(ui, &mut commands);
        self.help_is_open = self.help_is_open && panels::help_ui(&context, &self.tools);
        self.files_ui(&context);
        commands.0.extend(self.tools[self.active_tool].take_command());
        for command in commands.0 {
            self.obey(&context, command);
        }
        self.catch_up(&context);
        self.run_crowd(&context, shown);
        self.was_typing = context.text_edit_focused();
        self.work.note_edits(self.was_typing || context.input(|input| input.pointer.any_down()));
        self.name_window(&context);
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        self.remember(storage);
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        self.view.release_gpu();
    }
}
