//! The taut line through a corridor, a corner at a time.

use std::collections::VecDeque;

use glam::{Vec3, Vec3Swizzles};

use super::Corridor;
use super::step::{Entry, Step};
use crate::nav::geom::plan::polyline_length;
use crate::nav::query::{Gate, next_corner};
use crate::nav::{MeshPoint, NavMesh, QueryError};

/// A turn nearer than this gives no direction to steer by, and counts as passed. In metres.
pub(super) const UNDERFOOT: f32 = 0.01;

/// A point to steer toward.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Corner {
    /// Where it is.
    pub position: Vec3,
    /// What happens there.
    pub kind: CornerKind,
}

/// What happens at a [`Corner`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CornerKind {
    /// The way bends.
    Turn,
    /// An off-mesh link starts: see [`Corridor::take_link`].
    Link,
    /// The corridor ends.
    End,
}

/// A corner, and how many steps lead to the polygon that the way goes on through.
#[derive(Clone, Copy)]
pub(super) struct Bend {
    pub corner: Corner,
    pub passed: usize,
}

/// The corner after a point that `passed` steps lead to. It looks no further than it must.
#[inline]
pub(super) fn bend_after(steps: &VecDeque<Step>, target: Vec3, from: Vec3, passed: usize) -> Bend {
    let mut last = Bend { corner: Corner { position: target, kind: CornerKind::End }, passed };
    let (mut ahead, mut is_over) = (steps.range(passed..), false);
    // The end of the walk is a last gate, of no width.
    let gates = std::iter::from_fn(|| {
        if is_over {
            return None;
        }
        match ahead.next().map(|step| step.entry) {
            Some(Entry::Portal(gate)) => {
                last.passed += 1;
                return Some(gate);
            }
            Some(Entry::Link { from, .. }) => {
                last.corner = Corner { position: from, kind: CornerKind::Link };
            }
            None => {}
        }
        is_over = true;
        Some(Gate::at(last.corner.position))
    });
    next_corner(from, gates).map_or(last, |(position, gates)| Bend {
        corner: Corner { position, kind: CornerKind::Turn },
        passed: passed + gates,
    })
}

impl Corridor {
    /// Replaces `out` with the next corners: at least one, and no more than `most`. They stop at
    /// the first link or at the end. Turns within a centimetre of the agent are left out.
    #[inline]
    pub fn corners(
        &self,
        mesh: &NavMesh,
        most: usize,
        out: &mut Vec<Corner>,
    ) -> Result<(), QueryError> {
        out.clear();
        mesh.checked(self.position.polygon)?;
        let ahead = self.bends().skip_while(|bend| self.is_underfoot(bend));
        out.extend(ahead.take(most.max(1)).map(|bend| bend.corner));
        Ok(())
    }

    /// The length in plan of the taut line to the target, links included. It reads every step.
    pub fn length(&self, mesh: &NavMesh) -> Result<f32, QueryError> {
        mesh.checked(self.position.polygon)?;
        let (mut rest, mut points) = (self.clone(), Vec::new());
        loop {
            points.push(rest.position.position);
            points.extend(rest.bends().map(|bend| bend.corner.position));
            if rest.next_link().is_none() {
                return Ok(polyline_length(points.into_iter()) as f32);
            }
            rest.take_link();
        }
    }

    /// Every corner up to the first link or the end, each worked out when it is asked for.
    #[inline]
    pub(super) fn bends(&self) -> impl Iterator<Item = Bend> {
        let mut last = Some((self.position.position, 0));
        std::iter::from_fn(move || {
            let (from, passed) = last?;
            let bend = bend_after(&self.steps, self.target.position, from, passed);
            last = bend.is_turn().then_some((bend.corner.position, bend.passed));
            Some(bend)
        })
    }

    #[inline]
    pub(super) fn is_underfoot(&self, bend: &Bend) -> bool {
        let offset = bend.corner.position - self.position.position;
        bend.is_turn() && offset.xz().length_squared() < UNDERFOOT * UNDERFOOT
    }

    pub(super) fn point_at(&self, bend: Bend) -> MeshPoint {
        MeshPoint { polygon: self.polygon_after(bend.passed), position: bend.corner.position }
    }
}

impl Bend {
    #[inline]
    pub(super) fn is_turn(&self) -> bool {
        self.corner.kind == CornerKind::Turn
    }
}
