//! The questions that look around a point: rays, moves, walls, regions and random points.

mod answer;
mod kinds;

mod neighbourhood;
mod probe;

use egui::{Key, Ui};
use lucide_icons::Icon;
use navscope::scene;
pub use neighbourhood::NeighbourhoodTool;

use self::answer::timed;
use self::probe::{Pins, Probe};
use super::{About, Activity, Pick, Pinboard, Tick, Tool, World};
use crate::app::picture::Sketch;
use crate::app::tools::saved;
use crate::app::widgets::{self, Number};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Raycast,
    Move,
    NearestWall,
    Circle,
    Shape,
    Random,
}

/// With their names and tooltips, row by row.
const KINDS: [[(Kind, &str, &str); 3]; 2] = [
    [
        (Kind::Raycast, "Raycast", "Walk straight toward a target until a wall is in the way."),
        (Kind::Move, "Move", "Move toward a target, sliding along walls."),
        (Kind::NearestWall, "Nearest wall", "The nearest wall on the centre's own storey."),
    ],
    [
        (Kind::Circle, "Circle", "The polygons that can be walked to within a circle."),
        (Kind::Shape, "Shape", "The polygons that can be walked to within a box."),
        (Kind::Random, "Random", "Random points, spread evenly by area."),
    ],
];

const REACHES: [(bool, &str, &str); 2] = [
    (false, "Reachable", "Only where the centre leads, on foot or by links, within the radius."),
    (true, "Anywhere", "On all ground that the filter passes."),
];

#[derive(Clone, Copy, PartialEq)]
struct Options {
    kind: Kind,
    /// Of the shape, in metres.
    width: f32,
    count: usize,
    seed: u32,
    /// Whether random points fall anywhere, or only where the centre leads.
    anywhere: bool,
}

impl Options {
    fn pins(self) -> Pins {
        match self.kind {
            Kind::Raycast | Kind::Move | Kind::Shape => Pins::Line,
            Kind::Random if self.anywhere => Pins::None,
            Kind::NearestWall | Kind::Circle | Kind::Random => Pins::Circle,
        }
    }

    fn ui(&mut self, ui: &mut Ui) {
        for row in KINDS {
            widgets::chips(ui, &mut self.kind, &row);
        }
        if self.kind == Kind::Shape {
            let tooltip = "Of the box from the start to the target.";
            let (range, decimals) = (0.1..=1000.0, 2..=2);
            Number { name: "Width", unit: " m", range, speed: 0.05, decimals, tooltip }
                .ui(ui, &mut self.width);
        } else if self.kind == Kind::Random {
            self.random_ui(ui);
        }
    }

    fn random_ui(&mut self, ui: &mut Ui) {
        ui.add_space(4.0);
        widgets::chips(ui, &mut self.anywhere, &REACHES);
        let tooltip = "How many points to draw.";
        Number {
            name: "Points",
            unit: "",
            range: 1..=100_000,
            speed: 5.0,
            decimals: 0..=0,
            tooltip,
        }
        .ui(ui, &mut self.count);
        let tooltip = "The same seed gives the same points.";
        Number {
            name: "Seed",
            unit: "",
            range: 0..=u32::MAX,
            speed: 0.1,
            decimals: 0..=0,
            tooltip,
        }
        .ui(ui, &mut self.seed);
    }
}

pub struct QueryTool {
    options: Options,
    probe: Probe,
}

impl Default for QueryTool {
    fn default() -> Self {
        let options =
            Options { kind: Kind::Raycast, width: 3.0, count: 300, seed: 1, anywhere: false };
        Self { options, probe: Probe::new(options.pins(), 8.0) }
    }
}

impl Tool for QueryTool {
    fn about(&self) -> About {
        let summary = "Cast a ray, slide along walls, or look around a point";
        About { name: "Query", summary, icon: Icon::Radar, key: Key::R }
    }

    fn hint(&self) -> &'static str {
        self.probe.hint()
    }

    fn inspector_ui(&mut self, ui: &mut Ui, _world: World<'_>) {
        let before = self.options;
        self.options.ui(ui);
        if self.options != before {
            self.probe.set_pins(self.options.pins());
        }
        if self.options.pins() == Pins::Circle {
            self.probe.radius_ui(ui);
        }
        self.probe.answer_ui(ui);
    }

    fn tick(&mut self, world: World<'_>, tick: Tick) -> Activity {
        self.probe.point(tick);
        if !self.probe.is_due(world) {
            return Activity::Idle;
        }
        let Options { kind, width, count, seed, .. } = self.options;
        if let (Pins::None, Some(mesh)) = (self.options.pins(), world.mesh) {
            let gathered = timed(|| mesh.random_points(world.filter, seed.into()));
            return self.probe.show(world, kinds::random(gathered, count));
        }
        self.probe.ask(world, |question| match kind {
            Kind::Raycast => kinds::raycast(question),
            Kind::Move => kinds::slide(question),
            Kind::NearestWall => kinds::nearest_wall(question),
            Kind::Circle => kinds::circle(question),
            Kind::Shape => kinds::shape(question, width),
            Kind::Random => kinds::random_from(question, seed.into(), count),
        })
    }

    fn sketch(&self, world: World<'_>, _hovered: Option<Pick>, sketch: &mut Sketch) {
        self.probe.sketch(world, sketch);
    }

    fn pinboard(&self) -> Option<&dyn Pinboard> {
        Some(&self.probe)
    }

    fn pinboard_mut(&mut self) -> Option<&mut dyn Pinboard> {
        Some(&mut self.probe)
    }

    fn probe(&self, _world: World<'_>) -> Option<scene::Probe> {
        let (Options { kind, width, count, seed, anywhere }, mut probe) =
            (self.options, self.probe.saved()?);
        saved::put_choice(&mut probe, KINDS.as_flattened(), kind);
        if kind == Kind::Shape {
            saved::put_number(&mut probe, "width", width);
        } else if kind == Kind::Random {
            saved::put_choice(&mut probe, &REACHES, anywhere);
            saved::put_number(&mut probe, "points", count);
            saved::put_number(&mut probe, "seed", seed);
        }
        Some(probe)
    }

    fn set_probe(&mut self, _world: World<'_>, probe: &scene::Probe) {
        let Options { kind, width, count, seed, anywhere } = &mut self.options;
        saved::take_choice(probe, KINDS.as_flattened(), kind);
        saved::take_choice(probe, &REACHES, anywhere);
        *width = saved::number(probe, "width", 0.1..=1000.0).map_or(*width, |it| it as f32);
        *count = saved::number(probe, "points", 1.0..=100_000.0).map_or(*count, |it| it as usize);
        *seed = saved::number(probe, "seed", 0.0..=u32::MAX.into()).map_or(*seed, |it| it as u32);
        self.probe.set_pins(self.options.pins());
        self.probe.restore(probe);
    }
}
