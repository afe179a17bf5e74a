//! Files that change on disk.

use navscope::AreaId;

use super::*;
use crate::app::work::{Edit, ObstacleEdit};

const LINK: &str = "[[link]]\nfrom = [2, 0, 18]\nto = [16, 5, 4]\n";

fn floor() -> String {
    block([0.0, -1.0, 0.0], [20.0, 0.0, 20.0])
}

impl Window {
    pub(super) fn wait_until(&mut self, has_happened: impl Fn(&Self) -> bool) {
        let started = Instant::now();
        while !has_happened(self) {
            assert!(started.elapsed() < Duration::from_secs(60), "the change was never noticed");
            std::thread::sleep(Duration::from_millis(30));
            self.settle();
        }
    }

    fn change_scene(&mut self, change: impl FnOnce(String) -> String) {
        let level = self.app().work.level().cloned();
        self.write("yard.toml", &change(self.text_of("yard.toml")));
        self.wait_until(|window| window.app().work.level() != level.as_ref());
    }
}

#[test]
fn a_changed_level_is_rebuilt_under_the_camera_the_path_and_the_agents() {
    let mut window = Window::on_a_scene("");
    window.key(Key::U);
    window.click(Vec3::new(5.0, 0.0, 8.0));
    window.key(Key::M);
    window.click(Vec3::new(7.0, 0.0, 8.0));
    window.key(Key::P);
    window.find_path(WEST, EAST);
    let camera = window.app().view.camera;
    window.write("yard.obj", &floor());
    window.wait_until(|window| window.path_length() < WEST.distance(EAST) + 0.1);
    let simulation = &window.app().work.simulation;
    assert!(simulation.crowd().agents().next().unwrap().position().x > 6.0);
    assert!(window.app().view.camera == camera && window.is_unsaved());
}

#[test]
fn a_half_written_file_leaves_the_last_good_state_until_it_is_whole() {
    let mut window = Window::on_a_scene("");
    let area = window.walkable_area();
    window.write("yard.obj", "v 0 0 0\nv 1 0 0\nv 0 0");
    window.wait_until(|window| window.shows("The changed file could not be read"));
    assert!(window.shows("yard.obj") && window.walkable_area() == area);

    window.write("yard.toml", "[[piece]]\nfile = 'new.obj'\n");
    window.wait_until(|window| window.shows("new.obj"));
    window.write("new.obj", &floor());
    window.wait_until(|window| window.walkable_area() != area);
    assert!(!window.shows("could not be read") && !window.is_unsaved());
}

#[test]
fn a_level_that_is_cut_short_does_not_cost_the_marks() {
    let mut window = Window::on_a_scene("");
    window.key(Key::Slash);
    window.click(DECK);
    let marks = |window: &Window| window.app().work.layout.pieces[0].impassable.len();
    let count = marks(&window);
    window.write("yard.obj", &floor());
    window.wait_until(|window| window.shows("lacks triangles that are marked"));
    assert!(count > 0 && marks(&window) == count);
    window.key_with(Modifiers::COMMAND, Key::R);
    assert_eq!(marks(&window), 0);
}

#[test]
fn the_files_changes_join_unsaved_ones_and_a_clash_is_told() {
    let mut window = Window::on_a_scene("");
    super::undoing::EDITS[..6].iter().for_each(|(_, edit)| edit(&mut window));
    let area = "[[area]]\noutline = [[12, 9], [18, 9], [18, 13]]\ncost = 7\n";
    window.change_scene(|text| format!("{text}{LINK}{area}[agent]\nradius = 0.4\n"));
    let work = &window.app().work;
    assert_eq!((work.agent().radius, work.agent().max_slope), (0.4, 40.0));
    assert_eq!((work.edits().markup.links.len(), work.edits().checks.len()), (2, 1));
    assert_eq!([1, 2].map(|id| work.filter.area_cost(AreaId(id))), [7.0, 5.0]);
    assert!(work.problem.is_none() && window.is_unsaved());

    window.change_scene(|text| text + "max_slope = 50 # steep\n");
    assert!(window.shows("have both changed") && window.app().work.agent().max_slope == 40.0);
    window.key_with(Modifiers::COMMAND, Key::S);
    assert!(window.text_of("yard.toml").contains("max_slope = 40 # steep") && !window.is_unsaved());
}

#[test]
fn a_reload_with_no_unsaved_work_leaves_none_and_can_be_undone() {
    let mut window = Window::on_a_scene(LINK);
    let links = |window: &Window| window.app().work.mesh.as_ref().unwrap().links().count();
    window.change_scene(|text| text.replace(LINK, ""));
    assert_eq!((links(&window), window.is_unsaved()), (0, false));
    window.undo();
    assert_eq!((links(&window), window.is_unsaved()), (1, true));
}

#[test]
fn a_piece_that_is_not_yet_in_the_scene_is_watched_too() {
    let mut window = Window::on_a_scene("");
    let slab = window.write("slab.obj", &block([0.0, -1.0, 0.0], [6.0, 0.0, 6.0]));
    window.type_path(Key::K, &slab);
    let area = window.walkable_area();
    window.write("slab.obj", &floor());
    window.wait_until(|window| window.walkable_area() > area + 200.0);
}

#[test]
fn another_scale_resizes_a_moved_prop_and_does_not_bring_back_a_removed_one() {
    let mut window = Window::on_the_yard();
    window.write("crate.obj", &block([0.0; 3], [1.0; 3]));
    let prop =
        |x| format!("[[obstacle]]\nshape = 'hull'\nfile = 'crate.obj'\nposition = [{x}, 0, 8]\n");
    let scene = format!("[[piece]]\nfile = 'yard.obj'\n{}{}", prop(3), prop(6));
    window.type_path(Key::L, &window.write("yard.toml", &scene));
    let work = &mut window.harness.state_mut().work;
    let mut moved = work.obstacles.all()[0].clone();
    moved.position.z = 12.0;
    for edit in [ObstacleEdit::Replace(0, moved), ObstacleEdit::Remove(1)] {
        work.edit(Edit::Obstacles(edit));
    }
    window.set("Scale", "2");
    let work = &window.app().work;
    let props = work.obstacles.all().iter().map(|it| (it.position, it.shape.bounds().size()));
    assert_eq!(Vec::from_iter(props), [(Vec3::new(3.0, 0.0, 12.0), Vec3::splat(2.0))]);
    assert!(work.problem.is_none());
}
