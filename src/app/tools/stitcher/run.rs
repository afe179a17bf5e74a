//! A recorded run of the stitcher, on a flight graph or on ground islands.

use std::time::Duration;

use anyhow::Result;
use navscope::NavMesh;
use navscope::draw::{self, Meaning, MeshLayer};
use navscope::stitch::{StitchMethod, StitchSettings, Stitching, stitch_islands};

use crate::app::picture::{LevelModel, Shared, Sketch, Tag};
use crate::app::tools::airspace::Air;

#[derive(Clone, PartialEq)]
pub enum Run {
    Air(Shared<Air>),
    Ground(Shared<Ground>),
}

/// All that the stitches between islands depend on.
#[derive(Clone, PartialEq)]
pub struct Islands {
    pub mesh: Shared<NavMesh>,
    pub model: Shared<LevelModel>,
    pub settings: StitchSettings,
}

pub struct Ground {
    pub islands: Islands,
    pub stitching: Stitching,
}

/// What one method made of the same components.
pub struct Score {
    pub duration: Duration,
    pub stitches: usize,
    pub mean_length: Option<f32>,
}

impl Score {
    pub fn of(stitching: &Stitching) -> Self {
        let stitches = stitching.stitches.len();
        let length: f32 = stitching.stitches.iter().map(|stitch| stitch.length()).sum();
        let mean_length = (stitches > 0).then(|| length / stitches as f32);
        Self { duration: stitching.duration, stitches, mean_length }
    }
}

impl Islands {
    pub fn stitch(&self, record: bool) -> Result<Stitching> {
        let mut mesh = NavMesh::clone(&self.mesh);
        let mut settings = self.settings;
        settings.record = record;
        Ok(stitch_islands(&mut mesh, &self.model.level, &settings)?)
    }
}

impl Run {
    pub fn stitching(&self) -> &Stitching {
        match self {
            Self::Air(air) => &air.stitching,
            Self::Ground(ground) => &ground.stitching,
        }
    }

    /// What its components are called.
    pub fn noun(&self) -> &'static str {
        match self {
            Self::Air(_) => "component",
            Self::Ground(_) => "island",
        }
    }

    pub fn is_switched_off(&self) -> bool {
        matches!(self, Self::Ground(ground) if ground.islands.settings.max_length == 0.0)
    }

    /// Stitches again, with no record to slow it.
    pub fn score(&self, method: StitchMethod) -> Result<Score> {
        let stitching = match self {
            Self::Air(air) => {
                let mut settings = air.recipe.stitch;
                settings.method = method;
                air.graph.clone().stitch(&settings)?
            }
            Self::Ground(ground) => {
                let mut islands = ground.islands.clone();
                islands.settings.method = method;
                islands.stitch(false)?
            }
        };
        Ok(Score::of(&stitching))
    }

    /// Every node or island, with the tag that `tags` has for its component.
    pub fn sketch_components(&self, tags: &[Tag], sketch: &mut Sketch) {
        match self {
            Self::Air(air) => {
                let nodes = air.graph.nodes();
                sketch.points.extend(nodes.map(|node| (node.position, tags[node.component])));
            }
            Self::Ground(ground) => {
                let mut islands =
                    Sketch::from(&draw::mesh(&ground.islands.mesh, MeshLayer::Islands));
                for (_, tag) in &mut islands.triangles {
                    if let Tag::Core(Meaning::Island(island)) = *tag {
                        *tag = tags[island as usize];
                    }
                }
                sketch.append(islands);
            }
        }
    }
}
