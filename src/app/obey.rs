//! Carrying out commands.

use egui::Context;
use glam::Vec3;
use navscope::Bounds;

use super::App;
use super::command::{Action, Command};
use super::examples::{EXAMPLES, Example};
use super::files::Departure;
use super::panels::{Purpose, Tab};
use super::picture::{Layer, box_corners};
use super::tools::{self, World};
use super::work::Source;

impl App {
    pub(super) fn obey(&mut self, context: &Context, command: Command) {
        match command {
            Command::Open(source, read) => self.leave(context, Departure::Open(source, read)),
            Command::ReadAgain(read) => self.work.read_again(read),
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

    pub(super) fn select_tool(&mut self, index: usize) {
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

    /// If what has just been opened is an example, sets the window up to show it.
    pub(super) fn present_example(&mut self) {
        let source = self.work.document.as_ref().map(|open| &open.source);
        let Some(&Source::Example(index)) = source else { return };
        let Example { tool, focus, .. } = EXAMPLES[index];
        // From the first tool, so that the dock and the layers follow as on a first visit.
        self.select_tool(tools::PATH);
        self.dock.take_if(|tab| *tab == Tab::Timeline);
        self.layers.show_only(Layer::NAVMESH);
        let index = self.tools.iter().position(|it| it.about().name == tool);
        self.select_tool(index.unwrap_or(self.active_tool));
        if let Some((middle, reach)) = focus {
            let place = Bounds::around(middle.into(), Vec3::new(reach, 1.0, reach));
            self.view.frame(&box_corners(place));
        }
    }

    pub(super) fn dock_without_tool(&self) -> Option<Tab> {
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
            Action::Save => _ = self.save_work(),
            Action::SaveAs => self.ask_where_to_save(),
            // In the middle of a drag, the tool would go on with what is no longer there.
            Action::Undo | Action::Redo if context.input(|input| input.pointer.any_down()) => {}
            Action::Undo => self.work.undo(),
            Action::Redo => self.work.redo(),
            Action::Revert => self.work.revert(),
            Action::Quit => self.leave(context, Departure::Quit),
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
}
