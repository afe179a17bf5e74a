//! Choosing, opening and saving files, and asking before unsaved work is left.

use std::path::PathBuf;

use egui::{Context, ViewportCommand};
use navscope::formats::ReadOptions;
use navscope::scene::Probe;

use super::App;
use super::panels::{self, Purpose, Reply};
use super::tools::{self, Tool, World};
use super::work::Source;

/// What would drop the work.
pub enum Departure {
    Open(Source, ReadOptions),
    Quit,
}

/// How far the user has come in leaving unsaved work.
#[derive(Default)]
pub enum Leaving {
    #[default]
    No,
    Asked(Departure),
    /// It waits for the scene's name.
    Saving(Departure),
    Quitting,
}

impl App {
    pub(super) fn leave(&mut self, context: &Context, departure: Departure) {
        self.work.note_edits(false);
        if self.work.history.is_unsaved() {
            self.leaving = Leaving::Asked(departure);
            context.request_repaint();
        } else {
            self.depart(context, departure);
        }
    }

    fn depart(&mut self, context: &Context, departure: Departure) {
        match departure {
            Departure::Open(source, read) => self.work.open(source, read),
            Departure::Quit => {
                self.leaving = Leaving::Quitting;
                context.send_viewport_cmd(ViewportCommand::Close);
            }
        }
    }

    /// Holds the window open, and brings it to the front, if closing would lose work.
    pub(super) fn guard_closing(&mut self, context: &Context) {
        let is_asked_to = context.input(|input| input.viewport().close_requested());
        if is_asked_to
            && self.work.history.is_unsaved()
            && !matches!(self.leaving, Leaving::Quitting)
        {
            let commands = [ViewportCommand::Minimized(false), ViewportCommand::Focus];
            context.send_viewport_cmd(ViewportCommand::CancelClose);
            commands.into_iter().for_each(|command| context.send_viewport_cmd(command));
            self.leave(context, Departure::Quit);
        }
    }

    /// Returns whether the work is saved; if a name must be asked for, it is not yet.
    pub(super) fn save_work(&mut self) -> bool {
        if self.work.scene_file().is_none() {
            self.ask_where_to_save();
        }
        self.work.save(self.probes())
    }

    pub(super) fn ask_where_to_save(&mut self) {
        if let Some(name) = self.work.name_to_save_as() {
            self.file_prompt.ask(Purpose::Save, name.display().to_string());
        }
    }

    pub(super) fn ask_where_to_export(&mut self, extension: &str) {
        let (Some(document), Some(_)) = (&self.work.document, &self.work.mesh) else { return };
        let beside = document.source.path().map_or(document.source.name().into(), PathBuf::from);
        let mut name = beside.with_extension(extension);
        // One key press should not replace a file that is being read.
        let is_piece = |file| navscope::formats::would_replace(&name, file);
        if document.reads(&name) || self.work.layout.files().any(is_piece) {
            name.set_extension(format!("export.{extension}"));
        }
        self.file_prompt.ask(Purpose::Export, name.display().to_string());
    }

    /// Those of tools that this version lacks stay in the file.
    fn probes(&self) -> Vec<Probe> {
        let world = World::from(&self.work);
        let own = self.tools.iter().filter_map(|tool| {
            let mut probe = tool.probe(world)?;
            probe.tool = tool.about().name.to_lowercase();
            Some(probe)
        });
        let filed = self.work.document.iter().flat_map(|open| open.probes());
        let others = filed.filter(|probe| !self.tools.iter().any(|tool| is_for(probe, &**tool)));
        own.chain(others.cloned()).collect()
    }

    pub(super) fn set_probes(&mut self) {
        for probe in self.work.document.iter().flat_map(|open| open.probes()) {
            let owner = self.tools.iter_mut().find(|tool| is_for(probe, &***tool));
            owner.into_iter().for_each(|tool| tool.set_probe(World::from(&self.work), probe));
        }
    }

    pub(super) fn name_window(&mut self, context: &Context) {
        let Some(document) = &self.work.document else { return };
        let mark = if self.work.history.is_unsaved() { "*" } else { "" };
        let title = format!("{}{mark} - navscope", document.source.name());
        if title != self.title {
            self.title.clone_from(&title);
            context.send_viewport_cmd(ViewportCommand::Title(title));
            context.request_repaint();
        }
    }

    pub(super) fn files_ui(&mut self, context: &Context) {
        // It comes first, or the Enter that chooses a file would answer it too.
        match std::mem::take(&mut self.leaving) {
            Leaving::Asked(departure) => match panels::unsaved_ui(context, &self.work) {
                None => self.leaving = Leaving::Asked(departure),
                Some(reply) => self.follow_reply(context, reply, departure),
            },
            Leaving::Saving(_) if !self.file_prompt.is_open() => {}
            other => self.leaving = other,
        }
        let dropped =
            context.input(|input| Some(input.raw.dropped_files.first()?.path().to_owned()));
        if let Some((purpose, path)) =
            self.file_prompt.ui(context).or(dropped.map(|path| (Purpose::Open, path)))
        {
            self.use_file(context, purpose, path);
        }
    }

    fn follow_reply(&mut self, context: &Context, reply: Reply, departure: Departure) {
        context.request_repaint();
        if reply == Reply::Discard || (reply == Reply::Save && self.save_work()) {
            self.depart(context, departure);
        } else if reply == Reply::Save && self.file_prompt.is_open() {
            self.leaving = Leaving::Saving(departure);
        }
    }

    fn use_file(&mut self, context: &Context, purpose: Purpose, path: PathBuf) {
        context.request_repaint();
        match purpose {
            Purpose::Open => {
                let read = self.work.recent.read_options(&path);
                self.leave(context, Departure::Open(Source::file(path), read));
            }
            Purpose::Save => {
                let is_saved = self.work.save_as(path, self.probes());
                if let (true, Leaving::Saving(departure)) =
                    (is_saved, std::mem::take(&mut self.leaving))
                {
                    self.depart(context, departure);
                }
            }
            Purpose::AddPiece => {
                if !self.work.is_saved_mesh() {
                    self.select_tool(tools::PIECES);
                }
                self.work.import_piece(path);
            }
            Purpose::LoadProp => {
                self.select_tool(tools::OBSTACLE);
                self.work.load_prop(path);
            }
            Purpose::Export => self.work.export(path),
        }
    }
}

fn is_for(probe: &Probe, tool: &dyn Tool) -> bool {
    probe.tool.eq_ignore_ascii_case(tool.about().name)
}
