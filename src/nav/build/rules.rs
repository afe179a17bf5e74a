//! The settings as the stages use them: in `f64`, with their slack, and with what follows from them.

use super::{BuildSettings, Builder};

/// Heights closer than this are the same, in metres: twice an `f32`'s step 30 km from the origin.
pub(crate) const HEIGHT_SLACK: f64 = 0.004;
/// The deepest tread that any agent needs, in metres. The steepest real stairs have a little more.
const LONGEST_FOOT: f64 = 0.1;
/// Beyond this many cells from the origin, a step of `f32` passes an eighth of a cell.
const FURTHEST_CELL: f64 = (1 << 20) as f64;
/// The share of the radius by which an outline may cut into it.
const RADIUS_CUT: f64 = 0.09;

/// Lengths are in metres.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rules {
    pub builder: Builder,
    pub radius: f64,
    /// The agent's height, less the slack.
    pub height: f64,
    /// Ground this far under other ground is hidden. A terrain builder sees only the top.
    pub headroom: f64,
    /// The highest step, with the slack.
    pub climb: f64,
    /// The highest thing that is stepped over though it has no top to stand on.
    pub knee: f64,
    /// Heights closer than this are the same.
    pub flush: f64,
    pub min_normal_y: f64,
    /// The rise of the steepest walkable ground for each metre in plan.
    pub gradient: f64,
    /// The widest crack that is floor.
    pub crack: f64,
    /// The widest strip of steep or ledged ground that is stepped across.
    pub stride: f64,
    /// The shallowest ledge that is a tread.
    pub foot: f64,
    /// How far an outline may give up ground.
    pub outline_loss: f64,
    /// How far an outline may cut into the radius.
    pub outline_gain: f64,
    pub cell: f64,
    /// How far the mesh may stray from uneven ground.
    pub height_error: f64,
    /// Whether polygons are cut at every cell's sides.
    pub cuts_cells: bool,
}

impl Rules {
    pub(crate) fn new(settings: &BuildSettings) -> Self {
        let agent = settings.agent;
        let [radius, height, climb] = [agent.radius, agent.height, agent.max_climb].map(f64::from);
        let flush = HEIGHT_SLACK.min(height / 8.0);
        let min_normal_y = f64::from(agent.min_normal_y());
        let gradient = (1.0 - min_normal_y * min_normal_y).sqrt() / min_normal_y;
        let foot = (radius / 3.0).max(height / 20.0).min(LONGEST_FOOT);
        let is_terrain = settings.builder.is_terrain();
        // A steep bump that is no higher than the climb can be no wider than this.
        let widest_bump = if is_terrain { 0.0 } else { 2.0 * climb / gradient.max(1e-3) };
        Self {
            builder: settings.builder,
            radius,
            height: height - flush,
            headroom: if is_terrain { 1e9 } else { height - flush },
            climb: climb + flush,
            knee: climb.min(height / 2.0) + flush,
            flush,
            min_normal_y,
            gradient,
            crack: settings.crack_width().into(),
            stride: (2.0 * radius).min(widest_bump).max(2.0 * foot),
            foot,
            outline_loss: settings.outline_tolerance().into(),
            outline_gain: (RADIUS_CUT * radius).min(settings.outline_tolerance().into()),
            cell: settings.cell_size.into(),
            height_error: f64::from(settings.cell_height / 2.0).max(flush),
            cuts_cells: settings.builder == Builder::Grid && !settings.merge_cells,
        }
    }

    pub(crate) fn is_terrain(&self) -> bool {
        self.builder.is_terrain()
    }

    /// How far from the origin a mesh can reach along each axis.
    pub(crate) fn furthest(&self) -> f64 {
        FURTHEST_CELL * self.cell
    }

    /// Lines closer than this in plan are one line, as far from the origin as `extent`.
    pub(crate) fn epsilon(&self, extent: f64) -> f64 {
        (self.cell / 100.0).min(1e-3).max(extent * f64::from(f32::EPSILON))
    }

    /// How far from a tile geometry can bear on its mesh. `seam` is the widest gap between pieces.
    pub(crate) fn margin(&self, seam: f64) -> f64 {
        let crack = self.crack.max(seam);
        1.05 * self.radius + self.stride.max(crack) + crack / 2.0 + self.foot
    }
}
