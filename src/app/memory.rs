//! What the window remembers from one run to the next. eframe itself keeps the window's size and
//! place, the theme, the panels' sizes and which sections are folded.

use eframe::Storage;
use serde::{Deserialize, Serialize};

use super::App;
use super::panels::Tab;
use super::picture::{Display, Layer};

pub const RECENT_KEY: &str = "recent files";
const LAYOUT_KEY: &str = "layout";

/// Tools and layers go by name, which holds when another version has more of them.
#[derive(Serialize, Deserialize)]
struct Remembered {
    tool: String,
    dock: Option<Tab>,
    usual_dock: Option<Tab>,
    layers: Vec<String>,
    display: Display,
}

impl App {
    pub(super) fn remember(&self, storage: &mut dyn Storage) {
        let shown = Layer::ALL.iter().enumerate().filter(|&(index, _)| self.layers.is_shown(index));
        let layout = Remembered {
            tool: self.tools[self.active_tool].about().name.to_owned(),
            dock: self.dock,
            usual_dock: self.dock_without_tool(),
            layers: shown.map(|(_, layer)| layer.name.to_owned()).collect(),
            // A height means nothing in another level.
            display: Display { cut: None, ..self.view.display },
        };
        eframe::set_value(storage, LAYOUT_KEY, &layout);
        eframe::set_value(storage, RECENT_KEY, &self.work.recent);
    }

    pub(super) fn recall(&mut self, storage: &dyn Storage) {
        let Some(layout) = eframe::get_value::<Remembered>(storage, LAYOUT_KEY) else { return };
        let tool = self.tools.iter().position(|tool| tool.about().name == layout.tool);
        (self.active_tool, self.view.display) = (tool.unwrap_or_default(), layout.display);
        self.dock = if tool.is_some() { layout.dock } else { layout.usual_dock };
        self.usual_dock = layout.usual_dock;
        for (index, layer) in Layer::ALL.iter().enumerate() {
            if self.layers.is_shown(index) != layout.layers.iter().any(|name| name == layer.name) {
                self.layers.toggle(index);
            }
        }
    }
}
