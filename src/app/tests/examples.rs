//! The Examples menu.

use super::*;
use crate::app::examples::EXAMPLES;

impl Window {
    /// Through the menu. A crowd is paused once it has started, or the window would never rest.
    pub(super) fn open_example(&mut self, tool: &str) {
        let example = EXAMPLES.iter().find(|example| example.tool == tool).unwrap();
        self.press("Examples");
        self.harness.get_by_label_contains(example.title).click();
        let has_agents = (example.scene)().contains("[[crowd.agent]]");
        let started = Instant::now();
        while self.document_name() != format!("{tool} example")
            || (has_agents && self.app().work.simulation.crowd().is_empty())
        {
            assert!(self.app().work.problem.is_none(), "{tool} did not open");
            assert!(started.elapsed() < Duration::from_secs(300), "{tool} never opened");
            self.harness.step();
        }
        self.harness.state_mut().work.simulation.set_paused(true);
        self.settle();
    }

    /// What the example of `tool` is there to show.
    fn shows_worth_of(&mut self, tool: &str) -> bool {
        if tool == "Link" {
            self.key(Key::P);
        }
        let work = &self.app().work;
        let in_legend = |name| self.shows(&format!("Legend: {name}"));
        let agents = work.simulation.crowd().len();
        match tool {
            "Path" => self.shows("Complete") && self.path_length() > 80.0,
            "Why" => self.shows("Too narrow") && self.shows("Apply and rebuild"),
            "Checks" => in_legend("Passes") && in_legend("Fails"),
            "Search" => self.shows("Complete") && in_legend("Closed"),
            "Skeleton" => in_legend("A*") && self.figure("Gap") > 0.5,
            "Query" => in_legend("To parent"),
            "Neighbourhood" => in_legend("Kept") && in_legend("Culled") && in_legend("Wall"),
            "Inspect" => self.fact("Area").contains("cost 8") && in_legend("Neighbour"),
            "Link" => in_legend("Link") && self.fact("Corridor").ends_with("1 link"),
            "Area" => in_legend("Areas") && in_legend("Path"),
            "Toggle" => in_legend("Disabled") && in_legend("Path"),
            "Crowd" => agents == 13,
            "Move target" => agents == 48 && self.fact("Last target").starts_with("39"),
            "Pieces" => in_legend("Seam") && in_legend("Near miss"),
            "Obstacle" => work.obstacles.all().len() == 6 && agents == 16,
            "Stitcher" => self.shows("All joined") && in_legend("Stitch"),
            "Flight" => self.shows("Complete") && self.fact("Stitches crossed") != "0",
            "Mesh" => self.shows("No faults") && in_legend("Portal north"),
            "Impassable" => in_legend("Impassable") && in_legend("Path"),
            _ => false,
        }
    }
}

/// In one window, so each must hold whatever the last has left behind.
fn open_in_turn(tools: &[&str]) {
    let mut window = Window::on_the_yard();
    window.press("Faces");
    for tool in tools {
        window.open_example(tool);
        let App { tools, active_tool, work, .. } = window.app();
        assert_eq!(tools[*active_tool].about().name, *tool);
        assert!(work.problem.is_none() && !window.is_unsaved(), "{tool}");
        assert!(window.shows_worth_of(tool), "{tool}");
        assert!(!window.shows("Legend: Solid") && !window.shows("Legend: Not reached"), "{tool}");
    }
}

#[test]
fn every_tool_has_an_example_in_the_order_of_the_rail() {
    let tools = crate::app::tools::all(&egui::Context::default());
    let names = Vec::from_iter(tools.iter().map(|tool| tool.about().name));
    assert_eq!(Vec::from_iter(EXAMPLES.iter().map(|example| example.tool)), names);
}

#[test]
fn the_first_half_of_the_examples_show_their_worth() {
    open_in_turn(&Vec::from_iter(EXAMPLES[..EXAMPLES.len() / 2].iter().map(|it| it.tool)));
}

#[test]
fn the_second_half_of_the_examples_show_their_worth() {
    open_in_turn(&Vec::from_iter(EXAMPLES[EXAMPLES.len() / 2..].iter().map(|it| it.tool)));
}

#[test]
fn an_example_is_saved_with_a_copy_of_each_of_its_levels() {
    let mut window = Window::on_the_yard();
    window.open_example("Pieces");
    let area = window.walkable_area();
    window.key_with(Modifiers::COMMAND, Key::R);
    assert!(!window.is_unsaved() && window.app().work.problem.is_none());
    window.save_as("mine.toml");
    assert!(window.text_of("mine.toml").contains("file = \"court.obj\""));
    let window = window.reopened("mine.toml");
    assert_eq!((window.app().work.layout.pieces.len(), window.walkable_area()), (20, area));
}

#[test]
fn a_saved_example_names_no_prop_that_is_gone() {
    let mut window = Window::on_the_yard();
    window.open_example("Obstacle");
    window.save_as("mine.toml");
    let file = window.folder.path().join("mine.toml");
    assert_eq!(navscope::scene::open(&file, &Default::default()).unwrap().obstacles.len(), 6);
}
