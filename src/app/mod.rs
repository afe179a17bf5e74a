//! The window. Every frame is drawn afresh from [`Work`]; panels answer with [`Command`]s.

mod command;
mod debugger;
pub mod gpu;
mod launch;
mod panels;
pub mod picture;
mod profiler;
mod simulation;
#[cfg(test)]
mod tests;
mod theme;
pub mod tools;
mod traits;
mod units;
mod view;
mod widgets;
mod work;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use egui::{CentralPanel, Context, Frame, Margin, Modifiers, Panel, Ui, ViewportCommand};

pub use launch::{Launch, run};

use command::{Action, Command, Commands};
use debugger::Watch;
use panels::{FilePrompt, Purpose, Tab};
use picture::Layer;
use profiler::Profiler;
use tools::{Tick, Tool, World};
use view::View;
use work::{Layers, Source, Work};

const RECENT_KEY: &str = "recent files";
const DOCK_KEY: &str = "dock";
/// How long a frame may spend on the crowd before it lets time slow down.
const CROWD_PATIENCE: Duration = Duration::from_millis(40);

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
    help_is_open: bool,
    /// Whether a field had the focus in the last frame, so that Escape leaves it and does no more.
    was_typing: bool,
}

/// Whether keys are shortcuts now, and not meant for a field, menu or dialog.
fn keys_are_free(context: &Context) -> bool {
    let in_dialog = context.memory(|memory| memory.top_modal_layer().is_some());
    !(in_dialog || context.text_edit_focused() || context.any_popup_open())
}

impl App {
    fn new(creation: &eframe::CreationContext<'_>, launch: Launch) -> Result<Self> {
        let (context, storage) = (&creation.egui_ctx, creation.storage);
        theme::install(context);
        let profiler = Profiler::new();
        let recent = storage.and_then(|storage| eframe::get_value(storage, RECENT_KEY));
        let dock = storage.and_then(|storage| eframe::get_value(storage, DOCK_KEY));
        let mut work = Work::new(context, launch.overrides, recent.unwrap_or_default())?;
        work.open(launch.file.map_or(Source::Builtin(0), Source::file), launch.read);
        work.level_due = launch.level;
        Ok(Self {
            work,
            layers: Layers::new(context),
            view: View::new(creation.gl.clone().map(gpu::Renderer::new).transpose()?),
            tools: tools::all(context),
            active_tool: 0,
            profiler,
            watch: Watch::default(),
            dock: dock.unwrap_or(Some(Tab::Profiler)),
            usual_dock: None,
            file_prompt: FilePrompt::new(context),
            help_is_open: false,
            was_typing: false,
        })
    }

    /// Takes in the tools' edits, and what the other threads have finished.
    fn catch_up(&mut self, context: &Context) {
        let piece_count = self.work.layout.pieces.len();
        for edit in self.tools.iter_mut().flat_map(|tool| tool.take_edits()) {
            self.work.edit(edit);
            context.request_repaint();
        }
        let changes = self.work.update();
        if let Some(document) = self.work.document.as_ref().filter(|_| changes.document) {
            self.view.reset(&document.extent);
            self.layers.reset();
            self.tools.iter_mut().for_each(|tool| tool.clear());
            self.name_window(context);
        }
        if let (Some(piece), false) = (self.work.layout.pieces.get(piece_count), changes.document)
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

    fn name_window(&self, context: &Context) {
        if let Some(document) = &self.work.document {
            let title = format!("{} - navscope", document.source.name());
            context.send_viewport_cmd(ViewportCommand::Title(title));
        }
    }

    /// `shown` is the revision of the crowd that this frame has drawn.
    fn run_crowd(&mut self, context: &Context, shown: u64) {
        let simulation = &mut self.work.simulation;
        let was_running = simulation.is_running();
        self.tools.iter_mut().for_each(|tool| tool.direct(simulation));
        // A frame that starts the crowd may follow a long rest, which is not to be made up for.
        let seconds = if was_running { context.input(|input| input.stable_dt) } else { 0.0 };
        simulation.pass_time(seconds, CROWD_PATIENCE);
        if simulation.is_running() || simulation.revision() != shown {
            context.request_repaint();
        }
    }

    fn read_keys(&mut self, context: &Context, commands: &mut Commands) {
        if self.was_typing || !keys_are_free(context) {
            return;
        }
        context.input_mut(|input| {
            for action in Action::ALL {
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
            panels::menu_ui(ui, work, commands);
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
            // Its panels are not on show, so they need no further frame.
            let _ = path_tool.tick(world, Tick { seconds: 0.0, hovered: None, reach: 0.0 });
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
            let panel = Panel::bottom(id).resizable(true).default_size(height).size_range(heights);
            panel.frame(frame(colours.panel, 10, 7)).show(ui, |ui| {
                panels::dock_ui(ui, dock, work, profiler, tool, commands);
            });
        }
        watch.update(&work.simulation);
        watch.sketch(&work.simulation, &mut view.underlay);
        CentralPanel::no_frame().show(ui, |ui| {
            let rect = ui.max_rect();
            view.ui(ui, work, layers, tool, commands);
            watch.card_ui(ui, rect, &view.camera, &work.simulation);
        });
    }

    fn dialogs_ui(&mut self, context: &Context) {
        self.help_is_open = self.help_is_open && panels::help_ui(context, &self.tools);
        let dropped =
            context.input(|input| Some(input.raw.dropped_files.first()?.path().to_owned()));
        match self.file_prompt.ui(context).or(dropped.map(|path| (Purpose::Open, path))) {
            Some((Purpose::Open, path)) => {
                let read = self.work.recent.read_options(&path);
                self.work.open(Source::file(path), read);
            }
            Some((Purpose::AddPiece, path)) => {
                if !self.work.is_saved_mesh() {
                    self.select_tool(tools::PIECES);
                }
                self.work.import_piece(path);
            }
            Some((Purpose::LoadProp, path)) => {
                let is_its = |tool: &dyn Tool| tool.about().key == tools::OBSTACLE_KEY;
                if let Some(index) = self.tools.iter().position(|tool| is_its(&**tool)) {
                    self.select_tool(index);
                }
                self.work.load_prop(path);
            }
            Some((Purpose::Export, path)) => self.work.export(path),
            None => {}
        }
    }

    fn obey(&mut self, context: &Context, command: Command) {
        match command {
            Command::Open(source, read) => self.work.open(source, read),
            Command::Show(place) => self.view.show(place),
            Command::Visit(place) => {
                self.view.show(place);
                self.view.marked = None;
            }
            Command::SelectTool(index) => self.select_tool(index),
            Command::Explain(ends) => {
                self.select_tool(tools::WHY);
                self.tools[tools::WHY].ask_about(ends);
            }
            Command::ToggleLayer(layer) => self.layers.toggle(layer),
            Command::Run(action) => self.act(context, action),
        }
        context.request_repaint();
    }

    fn select_tool(&mut self, index: usize) {
        self.view.let_go(World::from(&self.work), &mut *self.tools[self.active_tool]);
        let showed_crowd = self.tools[self.active_tool].shows_crowd();
        match [self.active_tool, index].map(|tool| self.tools[tool].shows_islands()) {
            [false, true] => self.layers.replace(Layer::NAVMESH, Layer::ISLANDS),
            [true, false] => self.layers.replace(Layer::ISLANDS, Layer::NAVMESH),
            _ => {}
        }
        self.active_tool = index;
        self.usual_dock = self.dock_without_tool();
        let has_panel = self.tools[index].dock_panel().is_some();
        self.dock = if has_panel { Some(Tab::Tool) } else { self.usual_dock };
        if self.tools[index].shows_crowd() && !showed_crowd {
            self.dock = Some(Tab::Timeline);
        }
    }

    fn dock_without_tool(&self) -> Option<Tab> {
        if self.dock == Some(Tab::Tool) { self.usual_dock } else { self.dock }
    }

    fn act(&mut self, context: &Context, action: Action) {
        let extent = self.work.document.as_ref().map(|document| &document.extent);
        let toggled = |tab| (self.dock != Some(tab)).then_some(tab);
        match action {
            Action::Browse => {
                self.file_prompt.browse(Purpose::Open, self.work.recent.paths().next())
            }
            Action::OpenByPath => self.file_prompt.ask(Purpose::Open, String::new()),
            Action::AddPiece | Action::AddPieceByPath if self.work.document.is_none() => {}
            Action::AddPiece => {
                let near = self.work.layout.models.last().map(|model| model.file.as_path());
                self.file_prompt.browse(Purpose::AddPiece, near)
            }
            Action::AddPieceByPath => self.file_prompt.ask(Purpose::AddPiece, String::new()),
            Action::LoadProp => {
                self.file_prompt.browse(Purpose::LoadProp, self.work.recent.paths().next())
            }
            Action::LoadPropByPath => self.file_prompt.ask(Purpose::LoadProp, String::new()),
            Action::Reload => self.work.reload(),
            Action::Export => self.ask_where_to_export("navmesh"),
            Action::ExportForDetour => self.ask_where_to_export("bin"),
            Action::SaveMarks => {
                self.work.save_marks();
                self.name_window(context);
            }
            Action::Quit => context.send_viewport_cmd(ViewportCommand::Close),
            Action::Rebuild => self.work.rebuild(),
            Action::RestartCrowd => self.work.restart_crowd(),
            Action::Cancel => self.work.cancel(),
            Action::ClearTool => {
                self.tools[self.active_tool].clear();
                self.view.marked = None;
            }
            Action::SelectAll => self.tools[self.active_tool].select_all(World::from(&self.work)),
            Action::FrameAll => {
                extent.into_iter().for_each(|extent| self.view.frame(&extent.outline))
            }
            Action::TopView => self.view.toggle_top_view(),
            Action::HeightCut => {
                extent.into_iter().for_each(|extent| self.view.toggle_cut(extent.bounds))
            }
            Action::PreviousLayer => self.layers.step(-1, &self.work),
            Action::NextLayer => self.layers.step(1, &self.work),
            Action::Profiler => self.dock = toggled(Tab::Profiler),
            Action::BuildLog => self.dock = toggled(Tab::BuildLog),
            Action::Timeline => self.dock = toggled(Tab::Timeline),
            Action::Help => self.help_is_open = true,
        }
    }

    fn ask_where_to_export(&mut self, extension: &str) {
        let (Some(document), Some(_)) = (&self.work.document, &self.work.mesh) else { return };
        let beside = match &document.source {
            Source::File(path) => path.clone(),
            builtin => PathBuf::from(builtin.name()),
        };
        let mut name = beside.with_extension(extension);
        // One key press should not replace the navmesh that is being read.
        if document.navmesh.as_ref() == Some(&name) {
            name.set_extension(format!("export.{extension}"));
        }
        self.file_prompt.ask(Purpose::Export, name.display().to_string());
    }
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.profiler.end_frame();
        puffin::profile_scope!("interface");
        let context = ui.ctx().clone();
        let mut commands = Commands::default();
        self.read_keys(&context, &mut commands);
        let shown = self.work.simulation.revision();
        self.panels_ui(ui, &mut commands);
        self.dialogs_ui(&context);
        commands.0.extend(self.tools[self.active_tool].take_command());
        for command in commands.0 {
            self.obey(&context, command);
        }
        self.catch_up(&context);
        self.run_crowd(&context, shown);
        self.was_typing = context.text_edit_focused();
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        eframe::set_value(storage, RECENT_KEY, &self.work.recent);
        eframe::set_value(storage, DOCK_KEY, &self.dock_without_tool());
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        self.view.release_gpu();
    }
}
