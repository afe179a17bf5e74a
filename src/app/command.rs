//! What menus, buttons and keys ask of the app. Help lists the keys from here.

use egui::{Button, Context, Key, KeyboardShortcut, Modifiers, Ui};
use glam::Vec3;
use lucide_icons::Icon;
use navscope::Bounds;
use navscope::formats::ReadOptions;

use super::widgets::{self, Explain};
use super::work::Source;

/// As Windows programs have it.
pub const OTHER_REDO: KeyboardShortcut = KeyboardShortcut::new(Modifiers::COMMAND, Key::Y);

#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    Open(Source, ReadOptions),
    /// Reads the open file with another up axis or scale.
    ReadAgain(ReadOptions),
    /// Leads the camera to a place, and marks it.
    Show(Bounds),
    /// Leads the camera to a place.
    Visit(Bounds),
    SelectTool(usize),
    /// Asks the Why tool about two points.
    Explain([Vec3; 2]),
    ToggleLayer(usize),
    Run(Action),
}

/// A command that needs no argument, and so can have a key.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    Browse,
    OpenByPath,
    AddPiece,
    AddPieceByPath,
    LoadProp,
    LoadPropByPath,
    Reload,
    Export,
    ExportForDetour,
    Save,
    SaveAs,
    Revert,
    Undo,
    Redo,
    Quit,
    Rebuild,
    Cancel,
    RestartCrowd,
    ClearTool,
    SelectAll,
    FrameAll,
    TopView,
    HeightCut,
    PreviousLayer,
    NextLayer,
    Profiler,
    BuildLog,
    Timeline,
    Help,
}

impl Action {
    pub const ALL: [Self; 29] = [
        Self::Browse,
        Self::OpenByPath,
        Self::Save,
        Self::SaveAs,
        Self::Revert,
        Self::Undo,
        Self::Redo,
        Self::AddPiece,
        Self::AddPieceByPath,
        Self::LoadProp,
        Self::LoadPropByPath,
        Self::Reload,
        Self::Export,
        Self::ExportForDetour,
        Self::Quit,
        Self::Rebuild,
        Self::Cancel,
        Self::RestartCrowd,
        Self::ClearTool,
        Self::SelectAll,
        Self::FrameAll,
        Self::TopView,
        Self::HeightCut,
        Self::PreviousLayer,
        Self::NextLayer,
        Self::Profiler,
        Self::BuildLog,
        Self::Timeline,
        Self::Help,
    ];

    fn describe(self) -> (&'static str, Modifiers, Key) {
        const COMMAND: Modifiers = Modifiers::COMMAND;
        const SHIFTED: Modifiers = COMMAND.plus(Modifiers::SHIFT);
        const PLAIN: Modifiers = Modifiers::NONE;
        match self {
            Self::Browse => ("Open…", COMMAND, Key::O),
            Self::OpenByPath => ("Open by path…", COMMAND, Key::L),
            Self::AddPiece => ("Add a piece…", COMMAND, Key::I),
            Self::AddPieceByPath => ("Add a piece by path…", COMMAND, Key::K),
            Self::LoadProp => ("Load a prop…", COMMAND, Key::J),
            Self::LoadPropByPath => ("Load a prop by path…", COMMAND, Key::U),
            Self::Reload => ("Reload", COMMAND, Key::R),
            Self::Export => ("Export navmesh…", COMMAND, Key::E),
            Self::ExportForDetour => ("Export for Detour…", COMMAND, Key::D),
            Self::Save => ("Save", COMMAND, Key::S),
            Self::SaveAs => ("Save as…", SHIFTED, Key::S),
            Self::Revert => ("Revert", SHIFTED, Key::R),
            Self::Undo => ("Undo", COMMAND, Key::Z),
            Self::Redo => ("Redo", SHIFTED, Key::Z),
            Self::Quit => ("Quit", COMMAND, Key::Q),
            Self::Rebuild => ("Build again", COMMAND, Key::B),
            Self::Cancel => ("Cancel", COMMAND, Key::Period),
            Self::RestartCrowd => ("Restart the agents", PLAIN, Key::F5),
            Self::ClearTool => ("Clear the tool", PLAIN, Key::Escape),
            Self::SelectAll => ("Select all", COMMAND, Key::A),
            Self::FrameAll => ("Frame all", PLAIN, Key::F),
            Self::TopView => ("Top view", PLAIN, Key::T),
            Self::HeightCut => ("Height cut", PLAIN, Key::C),
            Self::PreviousLayer => ("Previous layer", PLAIN, Key::OpenBracket),
            Self::NextLayer => ("Next layer", PLAIN, Key::CloseBracket),
            Self::Profiler => ("Profiler", PLAIN, Key::F2),
            Self::BuildLog => ("Build log", PLAIN, Key::F3),
            Self::Timeline => ("Timeline", PLAIN, Key::F4),
            Self::Help => ("Controls and shortcuts", PLAIN, Key::F1),
        }
    }

    pub fn name(self) -> &'static str {
        self.describe().0
    }

    pub fn shortcut(self) -> KeyboardShortcut {
        let (_, modifiers, key) = self.describe();
        KeyboardShortcut::new(modifiers, key)
    }

    /// Its name and its keys.
    pub fn tooltip(self, context: &Context) -> String {
        format!("{} ({})", self.name(), self.keys(context))
    }

    /// The shortcut in this platform's words.
    pub fn keys(self, context: &Context) -> String {
        let shortcut = self.shortcut();
        let key = shortcut.logical_key;
        context.format_shortcut(&shortcut).replace(key.name(), key.symbol_or_name())
    }
}

/// Whether keys are shortcuts now, and not meant for a field, menu or dialog.
pub fn keys_are_free(context: &Context) -> bool {
    let in_dialog = context.memory(|memory| memory.top_modal_layer().is_some());
    // `Context::any_popup_open` knows only those drawn so far in this frame.
    !(in_dialog || context.text_edit_focused() || egui::Popup::is_any_open(context))
}

/// The commands given during a frame, which are carried out at its end.
#[derive(Default)]
pub struct Commands(pub Vec<Command>);

impl Commands {
    pub fn push(&mut self, command: Command) {
        self.0.push(command);
    }

    pub fn run(&mut self, action: Action) {
        self.push(Command::Run(action));
    }

    pub fn menu_item(&mut self, ui: &mut Ui, action: Action, enabled: bool) {
        self.named_menu_item(ui, action, action.name(), enabled);
    }

    pub fn named_menu_item(&mut self, ui: &mut Ui, action: Action, name: &str, enabled: bool) {
        let button = Button::new(name).shortcut_text(action.keys(ui.ctx()));
        if ui.add_enabled(enabled, button).clicked() {
            self.run(action);
        }
    }

    pub fn small_button(&mut self, ui: &mut Ui, action: Action) {
        if ui.small_button(action.name()).tooltip(action.keys(ui.ctx())).clicked() {
            self.run(action);
        }
    }

    pub fn icon_button(&mut self, ui: &mut Ui, action: Action, icon: Icon, size: f32, on: bool) {
        let tooltip = action.tooltip(ui.ctx());
        if widgets::icon_button(ui, icon, action.name(), size, on).tooltip(tooltip).clicked() {
            self.run(action);
        }
    }
}
