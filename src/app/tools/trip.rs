//! The two ends and the choice of search, which the Path, Why, Search and Skeleton tools share.

use std::cell::RefCell;
use std::rc::Rc;

use egui::Ui;
use glam::Vec3;
use lucide_icons::Icon;
use navscope::scene::Probe;
use navscope::{
    Algorithm, AreaFilter, NavMesh, NodePlacement, PathResult, QueryError, SearchOptions,
};

use super::follower::Follower;
use super::saved::{self, Choice};
use super::{Activity, Pinboard, World};
use crate::app::picture::{Pins, Shared};
use crate::app::theme::{CONTROL_HEIGHT, colours};
use crate::app::widgets::{self, Explain};

const ALGORITHMS: [Choice<Algorithm>; 2] = [
    (Algorithm::Shortest, "Shortest", "The exact search, at any angle."),
    (Algorithm::AStar, "A*", "Searches a point on each edge, and then pulls the path straight."),
];

pub const PLACEMENTS: [Choice<NodePlacement>; 3] = [
    (NodePlacement::Midpoint, "Midpoint", "A*'s nodes are at the middle of each edge."),
    (NodePlacement::Nearest, "Nearest", "A*'s nodes are as near to their parents as they can be."),
    (NodePlacement::Visibility, "Visibility", "A*'s nodes are on the line toward the end."),
];

/// What the user has asked for.
#[derive(Clone, Default, PartialEq)]
pub struct Request {
    /// The start and then the end, as far as they have been placed.
    ends: Vec<Vec3>,
    options: SearchOptions,
}

/// All that a search needs.
#[derive(Clone, PartialEq)]
pub struct Question {
    pub mesh: Shared<NavMesh>,
    pub ends: [Vec3; 2],
    pub filter: AreaFilter,
    pub options: SearchOptions,
}

/// One tool's hold on the shared request, and that tool's answer to it.
pub struct Trip<T> {
    request: Rc<RefCell<Request>>,
    /// What `pins` are of. `None` when they are due.
    pinned: Option<(Request, AreaFilter)>,
    pins: Pins,
    follower: Follower<Question, T>,
}

impl<T: Send + 'static> Trip<T> {
    pub fn new(request: &Rc<RefCell<Request>>, context: &egui::Context) -> Self {
        let follower = Follower::new("search", context);
        Self { request: Rc::clone(request), pinned: None, pins: Pins::default(), follower }
    }

    pub fn pins(&self) -> &Pins {
        &self.pins
    }

    /// As they were clicked, once there are two.
    pub fn ends(&self) -> Option<[Vec3; 2]> {
        self.request.borrow().ends[..].try_into().ok()
    }

    pub fn set_ends(&mut self, ends: [Vec3; 2]) {
        self.request.borrow_mut().ends = ends.into();
    }

    pub fn options(&self) -> SearchOptions {
        self.request.borrow().options
    }

    /// While the next is worked out, it is of earlier ends or an earlier mesh.
    pub fn answer(&self) -> Option<&T> {
        self.follower.answered.as_ref()?.1.as_ref().ok()
    }

    /// An error takes the answer's place.
    pub fn amend(&mut self, change: impl FnOnce(&Question, &mut T) -> Result<(), QueryError>) {
        if let Some((question, result)) = &mut self.follower.answered
            && let Ok(answer) = result
            && let Err(error) = change(question, answer)
        {
            *result = Err(error.into());
        }
    }

    /// Sets the pins again if the request, the filter or the mesh has changed.
    pub fn refresh_pins(&mut self, world: World<'_>) -> Activity {
        let (request, filter) = (self.request.borrow(), world.filter);
        if self.pinned.as_ref().is_some_and(|old| old.0 == *request && old.1 == *filter) {
            return Activity::Idle;
        }
        let pins = world.mesh.map(|mesh| Pins::new(mesh, filter, &request.ends));
        (self.pins, self.pinned) =
            (pins.unwrap_or_default(), Some((request.clone(), filter.clone())));
        Activity::Changing
    }

    /// Sets the pins, and asks again off the UI thread. Also returns whether another answer has come.
    pub fn refresh(
        &mut self,
        world: World<'_>,
        ask: impl FnOnce(Question) -> Result<T, QueryError> + Send + 'static,
    ) -> (Activity, bool) {
        let pins = self.refresh_pins(world);
        let Some((mesh, ends)) = world.shared_mesh.cloned().zip(self.ends()) else {
            self.follower.forget();
            return (pins, pins == Activity::Changing);
        };
        let question =
            Question { mesh, ends, filter: world.filter.clone(), options: self.options() };
        let has_come = self.follower.follow(question, |question| Ok(ask(question)?));
        (if has_come || self.follower.is_busy() { Activity::Changing } else { pins }, has_come)
    }

    pub fn probe(&self) -> Option<Probe> {
        let Request { ends, options } = &*self.request.borrow();
        let mut probe = saved::probe(ends.iter().copied());
        saved::put_choice(&mut probe, &ALGORITHMS, options.algorithm);
        saved::put_choice(&mut probe, &PLACEMENTS, options.placement);
        (!ends.is_empty()).then_some(probe)
    }

    pub fn set_probe(&mut self, probe: &Probe) {
        let Request { ends, options } = &mut *self.request.borrow_mut();
        *ends = saved::ends(probe);
        saved::take_choice(probe, &ALGORITHMS, &mut options.algorithm);
        saved::take_choice(probe, &PLACEMENTS, &mut options.placement);
    }

    /// What to do next; `otherwise` once there is a path to look at.
    pub fn hint(&self, result: Option<&PathResult>, otherwise: &'static str) -> &'static str {
        match (self.request.borrow().ends.len(), result) {
            (0, _) => "Click to place the start",
            (1, _) => "Click to place the end",
            (_, Some(PathResult::Partial(_))) => {
                "The end cannot be reached. Drag a pin, or click to start anew"
            }
            (_, Some(PathResult::OffMesh { .. })) => {
                "Drag the grey pin onto the navmesh, or click to start anew"
            }
            _ => otherwise,
        }
    }

    /// The verdict on `result`, and the buttons that act on the ends.
    pub fn heading_ui(&self, ui: &mut Ui, world: World<'_>, result: Option<&PathResult>) {
        self.heading_with_ui(ui, world, result, |_| {});
    }

    /// With `more` buttons, which are added from the right.
    pub fn heading_with_ui(
        &self,
        ui: &mut Ui,
        world: World<'_>,
        result: Option<&PathResult>,
        more: impl FnOnce(&mut Ui),
    ) {
        let colours = colours(ui);
        let error = self.follower.answered.as_ref().and_then(|(_, answer)| answer.as_ref().err());
        let (icon, colour, text) = match result {
            None if error.is_some() => (Icon::CircleX, colours.error, "Failed"),
            None => (Icon::CircleDashed, colours.text_weak, "No path yet"),
            Some(PathResult::Complete(_)) => (Icon::CircleCheck, colours.good, "Complete"),
            Some(PathResult::Partial(_)) => (Icon::TriangleAlert, colours.warning, "Partial"),
            Some(PathResult::Unfinished(_)) => (Icon::CircleEllipsis, colours.accent, "Searching"),
            Some(PathResult::OffMesh { .. }) => (Icon::CircleX, colours.error, "Off the mesh"),
        };
        widgets::row(ui, CONTROL_HEIGHT, |ui| {
            widgets::verdict(ui, icon, colour, text);
            widgets::from_right(ui, |ui| {
                self.buttons_ui(ui, world);
                more(ui);
            });
        });
        if let Some(error) = error {
            ui.colored_label(colours.error, error.to_string());
        }
    }

    fn buttons_ui(&self, ui: &mut Ui, world: World<'_>) {
        let ends = &mut self.request.borrow_mut().ends;
        if widgets::row_button(ui, Icon::Eraser, "Clear the path", !ends.is_empty()) {
            ends.clear();
        }
        if widgets::row_button(ui, Icon::ArrowLeftRight, "Swap the ends", ends.len() == 2) {
            ends.reverse();
        }
        if let Some(example) = world.sample_path
            && widgets::row_button(ui, Icon::Sparkles, "Show an example", true)
        {
            *ends = example.into();
        }
    }

    /// The choice of search. `ran` is the one that gave the answer.
    pub fn options_ui(&self, ui: &mut Ui, ran: Option<Algorithm>) {
        widgets::chips(ui, &mut self.request.borrow_mut().options.algorithm, &ALGORITHMS);
        let chosen = self.options().algorithm;
        if chosen == Algorithm::AStar || ran == Some(Algorithm::AStar) {
            self.placement_ui(ui);
        }
        let asked_for = self.follower.answered.as_ref().map(|(asked, _)| asked.options.algorithm);
        if (asked_for, ran) == (Some(Algorithm::Shortest), Some(Algorithm::AStar)) {
            widgets::note(
                ui,
                "A* ran instead: costs differ, so the shortest path may not be cheapest.",
            );
        }
    }

    pub fn chokes_ui(&self, ui: &mut Ui) {
        let options = &mut self.request.borrow_mut().options;
        let mut heeds = !options.ignore_chokes;
        ui.checkbox(&mut heeds, "Chokes").tooltip(
            "Head for each portal that every path must cross, and keep out of dead ends. Without \
             it the search heads straight for the end, as a textbook's does.",
        );
        options.ignore_chokes = !heeds;
    }

    pub fn placement_ui(&self, ui: &mut Ui) {
        widgets::chips(ui, &mut self.request.borrow_mut().options.placement, &PLACEMENTS);
    }
}

impl<T: Send + 'static> Pinboard for Trip<T> {
    fn feet(&self) -> Vec<Vec3> {
        self.pins.feet.clone()
    }

    /// Places the next end. A third starts anew.
    fn place(&mut self, position: Vec3) {
        let ends = &mut self.request.borrow_mut().ends;
        if ends.len() == 2 {
            ends.clear();
        }
        ends.push(position);
    }

    fn drag(&mut self, pin: usize, position: Vec3) {
        if let Some(end) = self.request.borrow_mut().ends.get_mut(pin) {
            *end = position;
        }
    }

    fn mesh_changed(&mut self) {
        self.pinned = None;
    }

    fn clear(&mut self) {
        self.request.borrow_mut().ends.clear();
        (self.pinned, self.pins) = (None, Pins::default());
        self.follower.forget();
    }
}

pub fn algorithm_name(algorithm: Algorithm) -> &'static str {
    ALGORITHMS.iter().find(|choice| choice.0 == algorithm).map_or("Other", |choice| choice.1)
}
