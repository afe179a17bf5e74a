//! The Search and Skeleton tools, and what they share with the Path tool.

use egui_kittest::kittest::NodeT;
use navscope::{
    Algorithm, AreaFilter, AreaId, NodePlacement, NodeState, PathSearch, SearchOptions, Traits,
};

use super::*;
use crate::app::panels::Tab;
use crate::app::picture::Shared;

const SEARCH: Key = Key::B;
const SKELETON: Key = Key::K;
const SOUTH_WEST: Vec3 = Vec3::new(1.5, 0.0, 18.0);
const NORTH_EAST: Vec3 = Vec3::new(38.0, 0.0, 3.0);

/// Pillars in staggered rows, which give a search many steps, crossed from corner to corner.
fn across_the_pillars(tool: Key) -> Window {
    let mut obj = block([0.0, -1.0, 0.0], [40.0, 0.0, 20.0]);
    for (column, row) in (1..8_u8).flat_map(|column| (0..4_u8).map(move |row| (column, row))) {
        let (x, z) = (f32::from(column * 5), f32::from(row * 4 + column % 3 + 2));
        obj += &block([x, 0.0, z], [x + 0.8, 3.0, z + 0.8]);
    }
    let mut window = Window::on(&obj);
    window.key(tool);
    window.find_path(SOUTH_WEST, NORTH_EAST);
    window
}

impl Window {
    /// The step on show, and the last.
    fn steps(&self) -> [usize; 2] {
        let counter = self.harness.get_by_label_contains(" / ").value().unwrap().replace(',', "");
        let (step, last) = counter.split_once(" / ").unwrap();
        [step, last].map(|number| number.parse().unwrap())
    }

    fn rows(&self) -> Vec<String> {
        let rows = self.harness.query_all_by_role(Role::Row);
        rows.map(|row| row.accesskit_node().label().unwrap()).collect()
    }

    fn lit_row(&self) -> Option<String> {
        let mut rows = self.harness.query_all_by_role(Role::Row).map(|row| row.accesskit_node());
        rows.find(|row| row.toggled() == Some(true.into()))?.label()
    }

    fn choose(&mut self, chip: &str) {
        self.harness.get_by_role_and_label(Role::Button, chip).click();
        self.settle();
    }

    fn step_to(&mut self, step: usize) {
        self.key(Key::Home);
        (0..step).for_each(|_| self.key(Key::ArrowRight));
    }

    fn label_in_view(&self, start: &str) -> Option<String> {
        let App { tools, active_tool, work, .. } = self.app();
        let mut sketch = crate::app::picture::Sketch::default();
        tools[*active_tool].sketch(work.into(), None, &mut sketch);
        sketch.labels.into_iter().map(|label| label.1).find(|text| text.starts_with(start))
    }

    fn ends(&self) -> [Vec3; 2] {
        self.app().tools[self.app().active_tool].handles().try_into().unwrap()
    }
}

#[test]
fn the_three_tools_share_their_ends_and_their_search() {
    let mut window = across_the_pillars(Key::P);
    let (ends, length) = (window.ends(), window.path_length());
    assert!(window.fact("Search").starts_with("Shortest") && !window.shows("Midpoint"));
    window.choose("A*");
    window.choose("Midpoint");
    let (search, a_star) = (window.fact("Search"), window.path_length());
    assert!(search.starts_with("A*") && a_star > length);

    window.key(SEARCH);
    assert_eq!(window.ends(), ends);
    assert!(search.ends_with(&format!(" {} nodes", window.steps()[1])), "{search}");
    window.key(SKELETON);
    assert!((window.figure("A* path") - a_star).abs() < 0.02);
    window.key(Key::Escape);
    window.key(Key::P);
    assert!(window.shows("Click to place the start") && window.shows("No path yet"));
}

#[test]
fn the_path_tool_says_why_the_shortest_search_gave_way() {
    let mut window = across_the_pillars(Key::P);
    let work = &mut window.harness.state_mut().work;
    let mut mesh = work.mesh.as_deref().unwrap().clone();
    let mud = Traits { area: AreaId(1), ..Traits::default() };
    mesh.set_traits(mesh.nearest_point(SOUTH_WEST).unwrap().polygon, mud).unwrap();
    work.mesh = Some(Shared::new(mesh));
    work.filter.set_cost(mud.area, 3.0).unwrap();
    window.settle();
    assert!(window.fact("Search").starts_with("A*") && window.shows("costs differ"));
    window.key(SKELETON);
    assert!(window.shows("Costs differ") && window.figure("Gap") >= 0.0);
}

#[test]
fn the_search_tools_tab_comes_and_goes_with_it() {
    let mut window = Window::on_the_yard();
    window.key(Key::F3);
    window.key(SEARCH);
    assert!(window.shows("to see the search between them"));
    window.key(Key::Space);
    window.key(Key::P);
    assert_eq!(window.app().dock, Some(Tab::BuildLog));
}

#[test]
fn stepping_back_shows_what_stepping_forward_did() {
    let mut window = across_the_pillars(SEARCH);
    for (algorithm, key) in [("Shortest", "Legend: Root"), ("A*", "Legend: Closed")] {
        window.choose(algorithm);
        assert!(window.shows("Complete") && window.steps()[1] > 12);
        window.step_to(8);
        let seen = |w: &Window| (w.steps(), w.rows(), w.fact("g + h = f"), w.fact("Best so far"));
        let eighth = seen(&window);
        assert!(window.shows("Searching") && window.shows(key));
        assert!(
            ["Open", "Current", "Best so far"]
                .iter()
                .all(|k| window.shows(&format!("Legend: {k}")))
        );
        window.press("Step forward");
        assert_ne!(window.rows(), eighth.1);
        window.press("Step back");
        assert_eq!(seen(&window), eighth);
    }
}

#[test]
fn it_plays_at_the_chosen_speed_and_rests_when_paused_or_done() {
    let mut window = across_the_pillars(SEARCH);
    window.key(Key::ArrowDown);
    window.harness.key_press(Key::Space);
    window.harness.step();
    let before = window.steps()[0];
    // A frame here is a tenth of a second.
    window.harness.run_steps(5);
    assert_eq!(window.steps()[0], before + 5);
    window.key(Key::Space);
    let [paused, last] = window.steps();
    assert!(paused < last && window.harness.run() == 1);
    window.press("Play");
    assert!(window.steps() == [last; 2] && window.shows("Complete"));
}

#[test]
fn the_slider_and_the_plots_scrub() {
    let mut window = across_the_pillars(SEARCH);
    let share = |window: &Window| window.steps()[0] as f32 / window.steps()[1] as f32;
    let slider = window.harness.get_by_role_and_label(Role::Slider, "Step").rect();
    window.drag(slider.left_center() + egui::vec2(9.0, 0.0), slider.center());
    assert!((share(&window) - 0.5).abs() < 0.06, "{:?}", window.steps());
    let plot = window.harness.get_by_label("Plot: Open nodes").rect();
    window.drag(plot.center(), plot.lerp_inside(egui::vec2(0.25, 0.5)));
    assert!((share(&window) - 0.25).abs() < 0.06, "{:?}", window.steps());
}

#[test]
fn the_table_lists_the_open_nodes_and_a_row_and_its_node_light_each_other() {
    let mut window = across_the_pillars(SEARCH);
    window.choose("A*");
    window.choose("Midpoint");
    window.step_to(14);

    let (mesh, filter) = (window.app().work.mesh.clone().unwrap(), AreaFilter::default());
    let (mut search, mut options) = (PathSearch::default(), SearchOptions::default());
    (options.algorithm, options.placement) = (Algorithm::AStar, NodePlacement::Midpoint);
    search.start(&mesh, window.ends()[0], window.ends()[1], &filter, options).unwrap();
    _ = search.advance(&mesh, &filter, 14).unwrap();
    let nodes = search.nodes(&mesh).unwrap().into_iter().enumerate();
    let mut open: Vec<_> = nodes.filter(|(_, node)| node.state == NodeState::Open).collect();
    open.sort_by(|(_, a), (_, b)| (a.cost + a.heuristic).total_cmp(&(b.cost + b.heuristic)));
    assert_eq!(window.figure("Open") as usize, open.len());

    let name = |row: usize| format!("Open node {}: g {:.2}", open[row].0, open[row].1.cost);
    assert!(window.rows()[0].starts_with(&name(0)) && window.lit_row().is_none());
    window.harness.get_by_label_contains(&name(1)).hover();
    window.settle();
    assert!(window.label_in_view(&format!("Node {} ", open[1].0)).is_some());

    let last = open.len() - 1;
    window.harness.hover_at(window.spot(open[last].1.position));
    window.settle();
    assert!(window.lit_row().unwrap().starts_with(&name(last)));
}

#[test]
fn the_search_follows_a_rebuild_and_ends_that_cannot_be_joined() {
    let mut window = Window::on_the_yard();
    window.key(SEARCH);
    window.find_path(WEST, EAST);
    let narrow = window.figure("Best so far");
    window.step_to(2);
    window.set("Radius", "1.2");
    assert!(window.shows("Complete") && window.figure("Best so far") > narrow + 0.3);
    window.find_path(WEST, DECK);
    assert!(window.shows("Partial"));
    window.find_path(WEST, PILLAR_TOP);
    assert!(window.shows("Off the mesh") && window.steps() == [0, 0]);
}

#[test]
fn the_skeleton_gives_the_gap_between_a_star_and_the_shortest_path() {
    let mut window = across_the_pillars(SKELETON);
    assert!(["Skeleton", "Shortest", "A*"].iter().all(|k| window.shows(&format!("Legend: {k}"))));
    let mut gaps = Vec::new();
    for placement in ["Midpoint", "Nearest", "Visibility"] {
        window.choose(placement);
        let (shortest, gap) = (window.figure("Shortest path"), window.fact("Gap"));
        let metres = window.figure("A* path") - shortest;
        let percent: f32 = gap.split_once("· ").unwrap().1.trim_end_matches('%').parse().unwrap();
        assert!((window.figure("Gap") - metres).abs() < 0.016);
        assert!((percent - 100.0 * metres / shortest).abs() < 0.05);
        assert_eq!(window.fact(placement), gap);
        gaps.push(metres);
    }
    assert!(gaps.iter().any(|&gap| gap > 0.02), "{gaps:?}");

    let (mesh, [from, to]) = (window.app().work.mesh.clone().unwrap(), window.ends());
    let nodes = mesh.node_skeleton(from, to, &AreaFilter::default(), NodePlacement::Visibility);
    let nodes = nodes.unwrap();
    assert_eq!(window.figure("Nodes") as usize, nodes.len());
    window.harness.hover_at(window.spot(nodes[nodes.len() / 2].position));
    window.settle();
    assert!(window.label_in_view("Node ").is_some());
}

#[test]
fn in_a_small_window_the_legend_keeps_to_one_row_and_names_all_of_the_search() {
    let mut window = Window::on_the_yard();
    window.set("Tile size", "32");
    window.find_path(WEST, EAST);
    window.key(Key::B);
    window.key(Key::ArrowLeft);
    window.harness.set_size(egui::vec2(1800.0, 720.0));
    window.settle();
    assert!(window.shows("Legend: Tile border"));
    window.harness.set_size(egui::vec2(1280.0, 720.0));
    window.settle();
    let keys = window.harness.get_all_by_label_contains("Legend: ");
    let rows = Vec::from_iter(keys.map(|key| key.rect().top()));
    assert!(rows.iter().all(|&row| row == rows[0]), "{rows:?}");
    assert!(!window.shows("Legend: Tile border"));
    for name in ["Closed", "Current", "Explored", "Root"] {
        assert!(window.shows(&format!("Legend: {name}")), "{name}");
    }
}
