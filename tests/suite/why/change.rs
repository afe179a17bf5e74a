//! The ground gained and lost between two meshes.

use navscope::explain::GroundChange;
use navscope::{BuildSettings, Progress};

use super::yard;
use crate::kit::{Site, Sketch};

fn change(before: &Site, after: &Site) -> [f64; 2] {
    let change = GroundChange::between(&before.mesh, &after.mesh, &Progress::default()).unwrap();
    [change.gained, change.lost]
}

#[test]
fn floor_that_moves_is_gained_at_one_end_and_lost_at_the_other() {
    let (settings, moved) =
        (BuildSettings::default(), Sketch::new().floor([-7.0, 13.0], 0.0, [-6.0, 6.0]));
    for (before, after) in yard().sites(&settings).zip(moved.sites(&settings)) {
        let [gained, lost] = change(&before, &after);
        let growth = after.mesh.walkable_area() - before.mesh.walkable_area();
        // A strip 3 m by 12, less the radius at each end.
        assert!((29.0..36.0).contains(&gained), "{before}: {gained}");
        assert!((gained - lost - growth).abs() < 0.01, "{before}: {gained} {lost}");
    }
}

#[test]
fn another_storey_is_other_ground_and_the_same_mesh_is_no_change() {
    let (settings, raised) =
        (BuildSettings::default(), Sketch::new().floor([-10.0, 10.0], 3.0, [-6.0, 6.0]));
    for (before, after) in yard().sites(&settings).zip(raised.sites(&settings)) {
        let [gained, lost] = change(&before, &after);
        assert!((gained - after.mesh.walkable_area()).abs() < 0.01, "{before}: {gained}");
        assert!((lost - before.mesh.walkable_area()).abs() < 0.01, "{before}: {lost}");
        assert_eq!(change(&before, &before), [0.0; 2]);
    }
}
