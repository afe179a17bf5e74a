//! All that the user has set up, as one value: what is saved, what is undone, and what a reload merges.

use std::path::PathBuf;
use std::sync::Arc;

use navscope::flight::FlightSettings;
use navscope::formats::{HeightMapScale, ReadOptions};
use navscope::obstacles::Obstacle;
use navscope::scene::{Check, Markup, Scene, SceneCrowd, Toggle};
use navscope::stitch::{Piece, StitchSettings};
use navscope::{AreaFilter, BuildSettings};

use super::{Layout, Task, Work};

#[derive(Clone, Debug, Default)]
pub struct Setup {
    pub read: ReadOptions,
    pub settings: BuildSettings,
    pub pieces: Vec<Placed>,
    pub stitch: StitchSettings,
    pub flight: FlightSettings,
    pub markup: Markup,
    pub toggles: Vec<Toggle>,
    pub filter: AreaFilter,
    pub obstacles: Vec<Obstacle>,
    pub crowd: Arc<SceneCrowd>,
    pub checks: Vec<Check>,
}

/// A piece known by its file and not by its triangles, so that it outlasts a reload.
#[derive(Clone, Debug, PartialEq)]
pub struct Placed {
    pub file: PathBuf,
    pub scale: Option<HeightMapScale>,
    /// With a level that is empty, and the same for all.
    pub piece: Piece,
}

impl PartialEq for Setup {
    fn eq(&self, other: &Self) -> bool {
        self.differences(other).is_empty()
    }
}

impl Setup {
    /// `read` are the file's own options.
    pub fn of_scene(scene: &Scene, layout: &Layout, read: ReadOptions) -> Self {
        Self {
            read,
            settings: scene.settings,
            pieces: layout.placed(),
            stitch: scene.stitch,
            flight: scene.flight,
            markup: scene.markup.clone(),
            toggles: scene.toggles.clone(),
            filter: scene.filter.clone(),
            obstacles: scene.obstacles.clone(),
            crowd: Arc::new(scene.crowd.clone()),
            checks: scene.checks.clone(),
        }
    }

    /// All but the pieces, whose levels it lacks.
    pub fn put_in(self, scene: &mut Scene) {
        let Self { read, settings, pieces: _, stitch, flight, markup, toggles, .. } = self;
        (scene.read_options, scene.settings, scene.stitch) = (read, settings, stitch);
        (scene.flight, scene.markup, scene.toggles) = (flight, markup, toggles);
        (scene.filter, scene.obstacles, scene.checks) = (self.filter, self.obstacles, self.checks);
        scene.crowd = Arc::unwrap_or_clone(self.crowd);
    }

    /// What differs from `other`, in the words of the window.
    pub fn differences(&self, other: &Self) -> Vec<&'static str> {
        // Naming each field makes one that is new a compile error here.
        let Self {
            read,
            settings,
            pieces,
            stitch,
            flight,
            markup,
            toggles,
            filter,
            obstacles,
            crowd,
            checks,
        } = self;
        let (mut build, other_build) = (*settings, other.settings);
        build.agent = other_build.agent;
        let areas_differ = markup.areas != other.markup.areas;
        let parts = [
            (*read != other.read, "up axis or scale"),
            (settings.agent != other.settings.agent, "agent"),
            (build != other_build, "build settings"),
            (*pieces != other.pieces, "pieces"),
            (*stitch != other.stitch, "stitch settings"),
            (*flight != other.flight, "flight settings"),
            (areas_differ, "areas"),
            (markup.links != other.markup.links, "links"),
            (*toggles != other.toggles, "toggles"),
            (*filter != other.filter && !areas_differ, "filter"),
            (*obstacles != other.obstacles, "obstacles"),
            // This runs in every frame, and a crowd that nobody has touched is the same one.
            (!Arc::ptr_eq(crowd, &other.crowd) && *crowd != other.crowd, "crowd"),
            (*checks != other.checks, "checks"),
        ];
        parts.into_iter().filter(|part| part.0).map(|part| part.1).collect()
    }
}

impl Work {
    pub fn setup(&self) -> Setup {
        Setup {
            read: self.document.as_ref().map(|open| open.read).unwrap_or_default(),
            settings: self.settings,
            pieces: self.layout.placed(),
            stitch: self.layout.stitch,
            flight: self.layout.flight,
            markup: self.edits.markup.clone(),
            toggles: self.edits.toggles.clone(),
            filter: self.filter.clone(),
            obstacles: self.obstacles.all().to_vec(),
            crowd: Arc::clone(self.cast()),
            checks: self.edits.checks.clone(),
        }
    }

    /// Takes on all but the reading options. What is the same is not disturbed.
    pub(super) fn set_up(&mut self, setup: Setup) {
        (self.settings, self.filter, self.edits.checks) =
            (setup.settings, setup.filter, setup.checks);
        (self.layout.stitch, self.layout.flight) = (setup.stitch, setup.flight);
        self.layout.place(&setup.pieces);
        if setup.obstacles != self.obstacles.all() {
            let result = self.obstacles.replace_all(&setup.obstacles);
            self.accept(Task::Edit, result);
        }
        if (&setup.markup, &setup.toggles) != (&self.edits.markup, &self.edits.toggles) {
            (self.edits.markup, self.edits.toggles) = (setup.markup, setup.toggles);
            self.apply_edits();
        }
        if setup.crowd != *self.cast() {
            self.crowd_due = Some(setup.crowd);
        }
    }
}
