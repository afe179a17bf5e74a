//! Opening the window, and saying plainly why when that cannot be done.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;

use anyhow::{Result, anyhow, ensure};
use navscope::formats::ReadOptions;

use super::App;
use super::panels::system_dialog::system_dialog;
use super::work::Overrides;

const WITHOUT_A_WINDOW: &str =
    "`navscope info`, `build`, `path` and `render` need no display; see `navscope --help`";
/// Where windows come from X11 or Wayland.
const IS_FREEDESKTOP: bool = cfg!(all(unix, not(target_os = "macos")));

/// What the window starts with.
#[derive(Default)]
pub struct Launch {
    /// `None` opens the first built-in level.
    pub file: Option<PathBuf>,
    /// To show under `file`, which is then a saved navmesh.
    pub level: Option<PathBuf>,
    pub read: ReadOptions,
    pub overrides: Option<Overrides>,
}

thread_local! {
    /// Set until the window exists. Before that, winit panics when a system library is missing.
    static STARTING: Cell<bool> = const { Cell::new(false) };
}

/// Returns when the window is closed.
pub fn run(launch: Launch) -> Result<()> {
    let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    ensure!(
        !IS_FREEDESKTOP || ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set),
        "there is no display to open the window on: neither DISPLAY nor WAYLAND_DISPLAY is set.\n\
         {WITHOUT_A_WINDOW}"
    );
    let report_panic = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if !STARTING.get() {
            report_panic(info);
        }
    }));
    STARTING.set(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| open_window(launch)));
    match (outcome, STARTING.replace(false)) {
        (Ok(Err(eframe::Error::NoGlutinConfigs(..))), _) => Err(explain("OpenGL was not found")),
        (Ok(result), _) => result.map_err(|error| explain(&error.to_string())),
        (Err(payload), true) => {
            let cause = payload.downcast_ref::<String>().map(String::as_str);
            Err(explain(
                cause.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no cause given"),
            ))
        }
        (Err(payload), false) => panic::resume_unwind(payload),
    }
}

fn open_window(launch: Launch) -> eframe::Result {
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("navscope")
        .with_icon(super::theme::window_icon())
        .with_inner_size([1280.0, 720.0])
        .with_min_inner_size([960.0, 560.0])
        .with_drag_and_drop(true);
    // The view is drawn in a buffer of its own, so the window needs no depth and no multisampling.
    let options = eframe::NativeOptions { viewport, ..Default::default() };
    eframe::run_native(
        "navscope",
        options,
        Box::new(|creation| {
            STARTING.set(false);
            let app = App::new(creation, launch, system_dialog);
            Ok(Box::new(app.map_err(|error| format!("{error:#}"))?))
        }),
    )
}

fn explain(cause: &str) -> anyhow::Error {
    let needs = if IS_FREEDESKTOP {
        "It needs a display that answers, OpenGL 3.3 and, on Debian or Ubuntu, these packages: \
         libgl1 libegl1 libgl1-mesa-dri libx11-xcb1 libxcursor1 libxi6 libxkbcommon-x11-0."
    } else {
        "It needs a graphics driver with OpenGL 3.3."
    };
    // winit starts some messages with the place in its source that they come from.
    let cause = cause
        .split_once(".rs:")
        .and_then(|(_, rest)| rest.split_once(": "))
        .map_or(cause, |(_, rest)| rest);
    anyhow!("the window could not be opened: {cause}\n{needs}\n{WITHOUT_A_WINDOW}")
}
