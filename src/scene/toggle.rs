//! Polygons that are switched off or on, as a game does with a door.

use glam::{Vec3, Vec3Swizzles};

use crate::{Flags, NavMesh, PolyId, Polygon, Traits, centre};

/// A polygon that was switched off or on. Ids do not outlast a build, so it is known by its shape.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Toggle {
    /// Of a convex polygon, in either winding.
    pub corners: Vec<Vec3>,
    /// Whether the ground there gets [`Flags::DISABLED`], or loses it.
    pub disabled: bool,
}

impl Toggle {
    /// Switches `polygon` to the state that it is not in.
    pub fn of(polygon: Polygon<'_>) -> Self {
        let disabled = !polygon.flags().intersects(Flags::DISABLED);
        Self { corners: polygon.corners().to_vec(), disabled }
    }

    /// Switches the polygons that stand in the place of each. Later ones win.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn apply_all(toggles: &[Self], mesh: &mut NavMesh) {
        if toggles.is_empty() {
            return;
        }
        let centres: Vec<_> = mesh.polygons().map(|p| (p.id(), centre(p.corners()))).collect();
        for toggle in toggles {
            let switch = if toggle.disabled { Flags::DISABLED } else { Flags::NONE };
            for id in toggle.successors(mesh, &centres) {
                let Some(old) = mesh.polygon(id).map(|p| p.traits()) else { continue };
                let traits = Traits { flags: (old.flags & !Flags::DISABLED) | switch, ..old };
                mesh.set_traits(id, traits).expect("the polygon has just been found");
            }
        }
    }

    /// The polygons with their centres in this one's place, or else the one at its centre.
    fn successors(&self, mesh: &NavMesh, centres: &[(PolyId, Vec3)]) -> Vec<PolyId> {
        let within = centres.iter().filter(|&&(_, centre)| self.holds(centre, mesh));
        let mut found: Vec<_> = within.map(|&(id, _)| id).collect();
        if found.is_empty() {
            let nearest = mesh.nearest_point(centre(&self.corners));
            found.extend(nearest.filter(|at| self.holds(at.position, mesh)).map(|at| at.polygon));
        }
        found
    }

    fn holds(&self, point: Vec3, mesh: &NavMesh) -> bool {
        let edges = self.corners.iter().zip(self.corners.iter().cycle().skip(1));
        let mut sides = edges.map(|(&a, &b)| (b - a).xz().perp_dot((point - a).xz()));
        // Another storey is at least the agent's height away.
        let reach = mesh.agent().height / 2.0;
        sides.clone().any(|side| side < 0.0) != sides.any(|side| side > 0.0)
            && self.corners.iter().any(|corner| corner.y <= point.y + reach)
            && self.corners.iter().any(|corner| corner.y >= point.y - reach)
    }
}
