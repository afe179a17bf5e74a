//! The bars and panels around the view. Each is a function that borrows only what it shows.

mod build_log;
mod dock;
mod file_prompt;
mod filter;
mod help;
mod inspector;
mod menu;
mod parts;
mod problem;
mod rail;
mod section;
mod settings;
mod status;
pub mod system_dialog;
mod unsaved;

pub use dock::{Tab, dock_ui};
pub use file_prompt::{FilePrompt, Purpose};
pub use help::help_ui;
pub use inspector::inspector_ui;
pub use menu::menu_ui;
pub use problem::problem_ui;
pub use rail::rail_ui;
pub use status::status_ui;
pub use unsaved::{Reply, unsaved_ui};
