//! The Mesh tool.

use egui_kittest::kittest::NodeT;

use super::*;
use crate::app::picture::Subject;

impl Window {
    fn labels(&self, wanted: fn(&Subject) -> bool) -> usize {
        self.app().view.labels.shown.iter().filter(|(_, subject)| wanted(subject)).count()
    }
}

#[test]
fn each_line_and_each_kind_of_label_has_its_switch_and_no_labels_touch() {
    let mut window = Window::on_the_yard();
    window.set("Tile size", "32");
    window.key(Key::T);
    window.key(Key::H);
    assert!(window.shows("No faults") && window.shows("Legend: Inner edge"));
    for side in ["north", "east", "south", "west"] {
        assert!(window.shows(&format!("Legend: Portal {side}")));
    }
    window.press("Tile portals");
    assert!(!window.shows("Legend: Portal") && window.shows("Legend: Inner edge"));
    window.press("Inner edges");
    assert!(!window.shows("Legend: Inner edge"));

    window.press("Polygon labels");
    assert_eq!(window.labels(|_| true), 0);
    type IsKind = fn(&Subject) -> bool;
    let kinds: [(_, IsKind); 4] = [
        ("Source triangle labels", |subject| matches!(subject, Subject::Triangle(_))),
        ("Neighbour labels", |subject| matches!(subject, Subject::Neighbour(_))),
        ("Vertex labels", |subject| matches!(subject, Subject::Vertex(_))),
        ("Polygon labels", |subject| matches!(subject, Subject::Polygon(_))),
    ];
    for (switch, is_kind) in kinds {
        assert_eq!(window.labels(is_kind), 0);
        window.press(switch);
        assert!(window.labels(is_kind) > 0, "{switch}");
    }
    let shown = &window.app().view.labels.shown;
    for (index, (rect, _)) in shown.iter().enumerate() {
        assert!(shown[..index].iter().all(|(other, _)| !other.intersects(*rect)));
    }
    window.key(Key::P);
    assert_eq!(window.labels(|_| true), 0);
}

#[test]
fn labels_are_hidden_under_a_roof_and_from_afar() {
    let roofed =
        [block([0.0, -1.0, 0.0], [20.0, 0.0, 20.0]), block([-2.0, 5.0, -2.0], [22.0, 6.0, 22.0])];
    let mut window = Window::on(&roofed.concat());
    window.key(Key::T);
    window.key(Key::H);
    window.press("Polygon labels");
    window.press("Source triangle labels");
    // Each block has twelve triangles, of which two face up.
    let of_floor = |window: &Window| window.labels(|s| matches!(s, Subject::Triangle(..12)));
    assert_eq!((of_floor(&window), window.labels(|_| true)), (0, 2));
    window.key(Key::C);
    assert_eq!((of_floor(&window), window.labels(|_| true)), (2, 2));
    let view = &mut window.harness.state_mut().view;
    view.camera = view.camera.zoomed(0.05, view.camera.focus());
    window.settle();
    assert_eq!(window.labels(|_| true), 0);
}

#[test]
fn a_click_on_a_fault_leads_the_camera_to_it() {
    let floors = "v 0 0 0\nv 0 0 40\nv 40 0 40\nv 40 0 0\nf 1 2 3 4\n\
                  v 34 0.3 4\nv 34 0.3 6\nv 36 0.3 6\nv 36 0.3 4\nf 5 6 7 8\n";
    let mut window = Window::on(floors);
    window.press("As-is");
    window.key(Key::H);
    assert!(window.shows("1 fault") && window.shows("Legend: Fault"));
    window.press("Overlap");
    let camera = window.app().view.camera;
    assert!(
        camera.focus().as_vec3().distance(Vec3::new(35.0, 0.0, 5.0)) < 2.0 && camera.span() < 8.0
    );
    assert!(window.shows("Legend: Neighbour"));
    window.press("Voxel");
    assert!(window.shows("No faults") && !window.shows("Legend: Neighbour"));
}

#[test]
fn the_layers_cannot_be_chosen_while_a_tool_hides_them() {
    let mut window = Window::on_the_yard();
    let can_choose =
        |window: &Window| !window.harness.get_by_label("Faces").accesskit_node().is_disabled();
    window.key(Key::H);
    assert!(!can_choose(&window));
    window.key(Key::P);
    assert!(can_choose(&window));
}
