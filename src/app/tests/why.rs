//! The Why tool, and the layers of unwalkable ground and of ground gained and lost.

use super::*;

/// In the Depot: either side of the store's door, which is 1 m wide, and of the vault's.
pub const YARD: Vec3 = Vec3::new(1.0, 0.0, 2.0);
pub const STORE: Vec3 = Vec3::new(2.0, 0.0, -7.0);
const VAULT: Vec3 = Vec3::new(12.5, 0.0, -6.0);

impl Window {
    /// Seen from above.
    pub(super) fn on_the_depot() -> Self {
        let folder = TempDir::new().unwrap();
        for name in ["depot.obj", "depot.toml"] {
            let original = Path::new(env!("CARGO_MANIFEST_DIR")).join("meshes").join(name);
            std::fs::copy(original, folder.path().join(name)).unwrap();
        }
        let mut window = Self::launch(Some(folder.path().join("depot.toml")), folder);
        window.key(Key::T);
        window
    }

    fn gained_and_lost(&self) -> [f64; 2] {
        let words = self.app().layers.change_caption().unwrap().split(' ');
        words.filter_map(|word| word.parse().ok()).collect::<Vec<_>>().try_into().unwrap()
    }
}

#[test]
fn a_click_gives_the_reason_and_its_evidence_and_the_answer_follows_a_rebuild() {
    let mut window = Window::on_the_depot();
    window.key(Key::Questionmark);
    window.click(Vec3::new(-10.2, 1.1, 8.0));
    assert_eq!([window.fact("Measured"), window.fact("Limit")], ["54.0°", "45.0°"]);
    assert!(window.shows("Legend: Culprit") && window.shows("Legend: Other voxel"));
    window.set("Max slope", "60");
    assert!(!window.shows("Legend: Culprit") && window.shows("Legend: Floor voxel"));
    window.key(Key::Escape);
    assert!(window.shows("Nothing asked yet") && !window.shows("Legend: Floor voxel"));
}

#[test]
fn a_partial_path_leads_to_the_door_and_the_setting_that_opens_it() {
    let mut window = Window::on_the_depot();
    window.find_path(YARD, STORE);
    window.press("Why?");
    assert_eq!([window.fact("Measured"), window.fact("Limit")], ["1.00 m", "1.20 m"]);
    assert!(window.shows("Too narrow") && window.shows("in place of 0.6"));

    let span = window.app().view.camera.span();
    window.press("Go to the place");
    let middle = window.harness.get_by_label("3D view").rect().center();
    assert!(window.spot(Vec3::new(0.0, 0.0, -3.2)).distance(middle) < 60.0);
    assert!(window.app().view.camera.span() < span / 2.0);

    window.press("Apply and rebuild");
    assert!(window.app().work.settings.agent.radius < 0.5);
    assert!(window.shows("Connected") && !window.shows("Apply and rebuild"));
    window.key(Key::P);
    assert!(window.shows("Complete") && !window.shows("Why?"));
}

#[test]
fn a_cure_is_not_offered_for_the_next_question() {
    let mut window = Window::on_the_depot();
    window.key(Key::Questionmark);
    window.press("Two points");
    window.find_path(YARD, STORE);
    assert!(window.shows("Apply and rebuild"));
    window.drag(window.spot(STORE), window.spot(VAULT));
    assert!(window.shows("bstacle") && !window.shows("Apply and rebuild"));
}

#[test]
fn unwalkable_ground_goes_over_the_navmesh_with_a_key_for_each_reason() {
    let mut window = Window::on_the_depot();
    window.press("Unwalkable");
    for key in ["Navmesh", "Low ceiling", "Too near an edge", "Blocked by an obstacle"] {
        assert!(window.shows(&format!("Legend: {key}")), "{key}");
    }
    window.type_setting("Height", "1.2");
    window.settle();
    window.press("Islands");
    assert!(window.shows("Legend: Too near an edge") && !window.shows("Legend: Low ceiling"));
}

#[test]
fn each_rebuild_is_compared_with_the_one_before() {
    let mut window = Window::on_the_yard();
    window.press("Gained and lost");
    assert!(window.shows("The next rebuild will show") && !window.shows("Compare"));
    let area = window.walkable_area();
    window.set("Radius", "0.9");
    let ([gained, lost], shrinkage) = (window.gained_and_lost(), area - window.walkable_area());
    assert!(gained < 0.5 && (lost - gained - shrinkage).abs() < 0.1, "{gained} {lost} {shrinkage}");
    assert!(window.shows("Legend: Lost"));

    // A link changes no ground, and so leaves the comparison be.
    window.key(Key::L);
    window.find_path(WEST, DECK);
    assert_eq!(window.gained_and_lost(), [gained, lost]);
    window.set("Radius", "0.6");
    assert_eq!(window.gained_and_lost(), [lost, gained]);
    window.press("Compare");
    assert!(!window.shows("Legend: Gained"));
}

#[test]
fn a_saved_navmesh_is_explained_on_its_level_and_offers_no_setting() {
    let mut window = Window::on_the_depot();
    let [saved, level] = ["saved.navmesh", "depot.obj"].map(|name| window.folder.path().join(name));
    window.type_path(Key::E, &saved);
    window.type_path(Key::L, &saved);
    window.find_path(YARD, STORE);
    window.press("Why?");
    assert!(window.shows("open the level"));
    window.type_path(Key::K, &level);
    assert!(window.shows("Too narrow") && !window.shows("setting"));
}
