//! The ground of rebuilt tiles, which lights up and fades.

use std::collections::BTreeMap;

use glam::Vec3;
use navscope::{NavMesh, PolyId, TileId};

use crate::app::picture::{Sketch, Tag};

const SECONDS: f32 = 0.7;

struct Flash {
    /// One of the tile's, which goes stale when the tile is replaced again.
    polygon: PolyId,
    triangles: Vec<[Vec3; 3]>,
    /// From 1 down to 0.
    strength: f32,
}

#[derive(Default)]
pub struct Flashes(BTreeMap<TileId, Flash>);

impl Flashes {
    pub fn is_lit(&self) -> bool {
        !self.0.is_empty()
    }

    /// Lights the tiles that `after` has in place of those of `before`.
    pub fn light(&mut self, before: &NavMesh, after: &NavMesh) {
        self.0.retain(|_, flash| after.polygon(flash.polygon).is_some());
        for new in after.polygons().filter(|polygon| before.polygon(polygon.id()).is_none()) {
            let lit = || Flash { polygon: new.id(), triangles: Vec::new(), strength: 1.0 };
            self.0.entry(new.id().tile()).or_insert_with(lit).triangles.extend(new.triangles());
        }
    }

    pub fn fade(&mut self, seconds: f32) {
        self.0.values_mut().for_each(|flash| flash.strength -= seconds / SECONDS);
        self.0.retain(|_, flash| flash.strength > 0.0);
    }

    pub fn sketch(&self, sketch: &mut Sketch) {
        for Flash { triangles, strength, .. } in self.0.values() {
            sketch.triangles.extend(triangles.iter().map(|&it| (it, Tag::Rebuilt(*strength))));
        }
    }
}
