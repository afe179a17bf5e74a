//! The cells over one piece, in its own frame, and the finer lattice of probes within them.

use glam::{DAffine3, DVec3, IVec3, Vec3};

use super::mask::PROBES;
use crate::nav::Bounds;
use crate::nav::flight::FlightSettings;
use crate::nav::flight::space::{Body, carried_box};

/// In cells. Beyond it, rounding to `f32` moves a probe by more than a quarter of its step.
const GREATEST_COORDINATE: f32 = (1 << 18) as f32;

/// A box of the finest cells, from `min` up to but without `max`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cell {
    pub min: IVec3,
    pub max: IVec3,
}

impl Cell {
    pub(super) fn size(self) -> IVec3 {
        self.max - self.min
    }

    /// In the lattice's space, whose unit is the step between probes.
    pub(super) fn centre(self) -> DVec3 {
        ((self.min + self.max) * PROBES).as_dvec3() / 2.0 - 0.5
    }

    pub(super) fn first_probe(self) -> IVec3 {
        self.min * PROBES
    }

    pub(super) fn bounds(self) -> Bounds {
        Bounds { min: self.min.as_vec3(), max: self.max.as_vec3() }
    }

    /// Up to eight parts. Short sides stay whole, so that a flat cell's parts tend toward cubes.
    pub(super) fn parts(self) -> impl Iterator<Item = Self> {
        let size = self.size();
        let is_long = (size * 2).cmpgt(IVec3::splat(size.max_element().max(2)));
        let middle = IVec3::select(is_long, self.min + size / 2, self.max);
        let part = move |number: i32| {
            let upper = (IVec3::splat(number) & IVec3::new(1, 2, 4)).cmpne(IVec3::ZERO);
            Self {
                min: IVec3::select(upper, middle, self.min),
                max: IVec3::select(upper, self.max, middle),
            }
        };
        (0..8).map(part).filter(|part| part.size().min_element() > 0)
    }
}

pub(super) struct Lattice {
    pub root: Cell,
    /// Probes lie at whole coordinates of the lattice.
    pub world_from_lattice: DAffine3,
    /// Between probes, in metres.
    pub step: f64,
    /// A probe is free this far from geometry, in metres. It is enough over the radius that the
    /// line between two free neighbours is clear with no test, even once they are rounded.
    pub probe_clearance: f64,
    /// In the world: geometry outside it has no bearing on the graph.
    pub reach: Bounds,
}

impl Lattice {
    /// Covers `bounds` of the body's own space. The error is a coordinate that is too great.
    pub(super) fn new(body: &Body, bounds: Bounds, settings: &FlightSettings) -> Result<Self, f32> {
        let spacing = f64::from(settings.spacing);
        let size = bounds.max.as_dvec3() - bounds.min.as_dvec3() + 2.0 * f64::from(settings.margin);
        let counts = (size / spacing).ceil().max(DVec3::ONE);
        let (centre, half) = (bounds.centre().as_dvec3(), counts * spacing / 2.0);
        let cover = carried_box(centre - half, centre + half, &body.world_from_piece);
        let farthest = cover.min.abs().max(cover.max.abs()).max_element();
        if !farthest.is_finite() || farthest > GREATEST_COORDINATE * settings.spacing {
            return Err(farthest);
        }
        let step = spacing / f64::from(PROBES);
        let rounding = f64::from(farthest * f32::EPSILON) + 1e-6 * settings.clearance();
        let probe_clearance = settings.clearance().hypot(step / 2.0) + rounding;
        Ok(Self {
            root: Cell { min: IVec3::ZERO, max: counts.as_ivec3() },
            world_from_lattice: body.world_from_piece
                * DAffine3::from_translation(centre - half + step / 2.0)
                * DAffine3::from_scale(DVec3::splat(step)),
            step,
            probe_clearance,
            reach: cover.grown(Vec3::splat(probe_clearance as f32)),
        })
    }

    pub(super) fn in_world(&self, point: DVec3) -> DVec3 {
        self.world_from_lattice.transform_point3(point)
    }

    pub(super) fn probe_in_world(&self, probe: IVec3) -> Vec3 {
        self.in_world(probe.as_dvec3()).as_vec3()
    }

    /// The length of the finest cells' side, or of a longer one, in metres.
    pub(super) fn metres(&self, cells: f64) -> f64 {
        cells * f64::from(PROBES) * self.step
    }
}
