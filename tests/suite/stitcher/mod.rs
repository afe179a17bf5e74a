//! The stitcher: on clouds of nodes, on ground islands, and through the binary.

mod command_line;
mod ground;
mod hard_cases;
mod methods;

use std::collections::HashSet;

use fastrand::Rng;
use navscope::glam::{Vec3, vec3};
use navscope::stitch::{StitchMethod, StitchSettings, Stitching, stitch_components};
use navscope::{Level, Ray};

use crate::kit::product;

const NO_LIMIT: f32 = f32::INFINITY;

fn settings(change: impl FnOnce(&mut StitchSettings)) -> StitchSettings {
    let mut settings = StitchSettings::default();
    change(&mut settings);
    settings
}

fn by(method: StitchMethod) -> StitchSettings {
    settings(|settings| settings.method = method)
}

/// Nodes a metre apart.
fn lattice(corner: Vec3, [x, y, z]: [u8; 3]) -> Vec<Vec3> {
    let cells = product(0..x, product(0..y, 0..z).collect::<Vec<_>>());
    cells.map(|(x, (y, z))| corner + vec3(x.into(), y.into(), z.into())).collect()
}

fn point(random: &mut Rng, size: f32) -> Vec3 {
    vec3(random.f32(), random.f32(), random.f32()) * size
}

fn cloud(random: &mut Rng, corner: Vec3, size: f32, count: usize) -> Vec<Vec3> {
    (0..count).map(|_| corner + point(random, size)).collect()
}

fn hit(level: &Level, from: Vec3, to: Vec3) -> Option<Vec3> {
    let hit = level.raycast(Ray { origin: from, direction: to - from });
    hit.filter(|hit| hit.distance <= 1.0).map(|hit| hit.position)
}

/// Stitches with a record, and asserts all that must hold of any result.
fn stitch(
    components: &[Vec<Vec3>],
    level: &Level,
    settings: &StitchSettings,
    max_length: f32,
) -> Stitching {
    let nodes: Vec<_> = components.iter().map(Vec::as_slice).collect();
    let mut recorded = *settings;
    recorded.record = true;
    let found = stitch_components(&nodes, &recorded, max_length, |a, b| hit(level, a, b)).unwrap();

    let (mut taken, mut labels) = (HashSet::new(), (0..nodes.len()).collect::<Vec<_>>());
    for stitch in &found.stitches {
        let ends = stitch.nodes.map(|end| nodes[end.component as usize][end.node as usize]);
        assert_eq!(ends, [stitch.from, stitch.to]);
        assert!(
            stitch.nodes.into_iter().all(|node| taken.insert(node)),
            "{stitch:?} shares a node"
        );
        assert_eq!(hit(level, stitch.from, stitch.to), None, "{stitch:?}");
        assert!(stitch.length() <= max_length, "{stitch:?}");
        let [kept, lost] = stitch.nodes.map(|end| labels[end.component as usize]);
        labels.iter_mut().filter(|label| **label == lost).for_each(|label| *label = kept);
    }
    assert_eq!(found.components_before, nodes.len());
    assert_eq!(found.components_after, labels.iter().collect::<HashSet<_>>().len());
    assert_eq!(found.unjoined.len(), found.components_after.saturating_sub(1));
    for group in &found.unjoined {
        let label = labels[group.components[0] as usize];
        let members: Vec<_> = (0..).zip(&labels).filter(|m| *m.1 == label).map(|m| m.0).collect();
        assert_eq!(group.components, members);
    }
    let recorded: Vec<_> = found.rounds.iter().flat_map(|round| round.stitches.clone()).collect();
    assert_eq!(recorded, found.stitches);
    assert!(found.rounds.iter().all(|round| round.stitches.len() <= settings.k2));
    found
}
