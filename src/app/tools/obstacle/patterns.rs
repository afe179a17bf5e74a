//! What a click places: for each kind of obstacle, the last that was selected or changed.

use std::sync::Arc;

use glam::Vec3;
use navscope::obstacles::{Hull, Obstacle, ObstacleShape};

use super::handling::standing_at;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Cylinder,
    Box,
    Prop,
}

impl Kind {
    pub fn of(shape: &ObstacleShape) -> Self {
        match shape {
            ObstacleShape::Cylinder { .. } => Self::Cylinder,
            ObstacleShape::Box { .. } => Self::Box,
            _ => Self::Prop,
        }
    }
}

pub struct Patterns {
    /// Of the kind that is chosen.
    pub next: Obstacle,
    /// Of the other kinds.
    shelved: Vec<Obstacle>,
    /// The world's prop, so that another is noticed.
    prop: Option<Arc<Hull>>,
}

fn unplaced(shape: ObstacleShape) -> Obstacle {
    Obstacle::new(shape, Vec3::ZERO)
}

impl Default for Patterns {
    fn default() -> Self {
        Self {
            next: unplaced(ObstacleShape::Cylinder { radius: 1.0, height: 2.0 }),
            shelved: vec![unplaced(ObstacleShape::Box { size: Vec3::new(4.0, 2.0, 1.5) })],
            prop: None,
        }
    }
}

impl Patterns {
    /// Makes `obstacle` the pattern of the next.
    pub fn remember(&mut self, obstacle: Obstacle) {
        let kind = Kind::of(&obstacle.shape);
        self.shelved.push(std::mem::replace(&mut self.next, obstacle));
        self.shelved.retain(|old| Kind::of(&old.shape) != kind);
    }

    pub fn choose(&mut self, kind: Kind) {
        if let Some(shelved) = self.shelved.iter().find(|old| Kind::of(&old.shape) == kind) {
            self.remember(shelved.clone());
        }
    }

    /// The first is the built-in one. Any later one was loaded to be placed, and becomes the next;
    /// returns whether this did.
    pub fn notice_prop(&mut self, hull: &Arc<Hull>) -> bool {
        let known = self.prop.replace(Arc::clone(hull));
        let pattern = || unplaced(ObstacleShape::Hull(Arc::clone(hull)));
        let is_loaded = known.as_ref().is_some_and(|known| !Arc::ptr_eq(known, hull));
        if is_loaded {
            self.remember(pattern());
        } else if known.is_none() {
            self.shelved.push(pattern());
        }
        is_loaded
    }

    pub fn next_at(&self, foot: Vec3) -> Obstacle {
        standing_at(self.next.shape.clone(), foot, self.next.yaw)
    }
}
