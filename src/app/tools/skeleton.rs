//! Why A* bends in open ground: the nodes that it walks on, and its path beside the shortest.

use egui::{Key, Ui};
use lucide_icons::Icon;
use navscope::{Algorithm, AreaFilter, Filter, NodePlacement, PathResult, QueryError};

use super::tree::{Tree, sketch_path};
use super::trip::{PLACEMENTS, Question, Trip};
use super::{About, Activity, Pick, Pinboard, Tick, Tool, World};
use crate::app::picture::{Batch, Shared, Sketch, Tag};
use crate::app::{units, widgets};

pub struct SkeletonTool {
    trip: Trip<Skeleton>,
    lit: Option<usize>,
}

pub struct Skeleton {
    tree: Tree,
    batch: Shared<Batch>,
    shortest: PathResult,
    /// A*'s result under each of [`PLACEMENTS`].
    by_placement: Vec<(NodePlacement, PathResult)>,
    /// Whether A* had a reason besides its nodes to go a longer way.
    costs_differ: bool,
}

impl Skeleton {
    fn new(question: Question) -> Result<Self, QueryError> {
        let Question { mesh, ends: [from, to], filter, mut options } = question;
        let (mesh, filter) = (&*mesh, &filter);
        let chosen = options.placement;
        let tree = Tree { nodes: mesh.node_skeleton(from, to, filter, chosen)? };
        let mut sketch = Sketch::default();
        tree.sketch_explored(&mut sketch, mesh);
        tree.nodes.iter().for_each(|node| tree.sketch_branch(&mut sketch, node, Tag::Skeleton));

        // With costs the shortest search would give way to A*.
        let mut without_costs = AreaFilter::default();
        (without_costs.include, without_costs.exclude) = (filter.include, filter.exclude);
        options.algorithm = Algorithm::Shortest;
        let shortest = mesh.find_path_with(from, to, &without_costs, options)?;
        if let Some(path) = shortest.path() {
            sketch_path(&mut sketch, mesh, path, Tag::ShortestPath)?;
        }
        let mut by_placement = Vec::new();
        for (placement, ..) in PLACEMENTS {
            (options.algorithm, options.placement) = (Algorithm::AStar, placement);
            let result = mesh.find_path_with(from, to, filter, options)?;
            if let Some(path) = result.path().filter(|_| placement == chosen) {
                sketch_path(&mut sketch, mesh, path, Tag::AStarPath)?;
            }
            by_placement.push((placement, result));
        }
        let costs = filter.cost_range(mesh);
        let (batch, costs_differ) =
            (Shared::new(Batch::new(&sketch)), costs.start() != costs.end());
        Ok(Self { tree, batch, shortest, by_placement, costs_differ })
    }

    fn a_star(&self, placement: NodePlacement) -> Option<&PathResult> {
        self.by_placement.iter().find(|entry| entry.0 == placement).map(|entry| &entry.1)
    }

    /// Paths that stop short may stop at different places, and so have no gap.
    fn gap(&self, placement: NodePlacement) -> Option<String> {
        let (PathResult::Complete(a_star), PathResult::Complete(shortest)) =
            (self.a_star(placement)?, &self.shortest)
        else {
            return None;
        };
        let metres = (a_star.length_xz() - shortest.length_xz()).max(0.0);
        let percent = 100.0 * metres / shortest.length_xz().max(f32::MIN_POSITIVE);
        Some(format!("{} · {percent:.2}%", units::metres(metres)))
    }
}

impl SkeletonTool {
    pub fn new(trip: Trip<Skeleton>) -> Self {
        Self { trip, lit: None }
    }

    fn a_star(&self) -> Option<&PathResult> {
        self.trip.answer()?.a_star(self.trip.options().placement)
    }
}

impl Tool for SkeletonTool {
    fn about(&self) -> About {
        let summary = "Compare A* with the shortest path";
        About { name: "Skeleton", summary, icon: Icon::Network, key: Key::K }
    }

    fn hint(&self) -> &'static str {
        self.trip.hint(self.a_star(), "Drag either pin, or point at a node for its way back")
    }

    fn inspector_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        self.trip.heading_ui(ui, world, self.a_star());
        self.trip.placement_ui(ui);
        let skeleton = self.trip.answer();
        let length = |result: Option<&PathResult>| {
            Some(format!("{} in plan", units::metres(result?.path()?.length_xz())))
        };
        let nodes = skeleton.map(|skeleton| units::count(skeleton.tree.nodes.len()));
        widgets::fact_or_dash(ui, "Nodes", nodes, "Every node that A* can reach from the start.");
        widgets::fact_or_dash(ui, "A* path", length(self.a_star()), "Once pulled straight.");
        widgets::fact_or_dash(
            ui,
            "Shortest path",
            length(skeleton.map(|s| &s.shortest)),
            "By the exact search.",
        );
        let gap = |placement| skeleton.and_then(|skeleton| skeleton.gap(placement));
        let tooltip = "How much longer A*'s path is than the shortest.";
        widgets::fact_or_dash(ui, "Gap", gap(self.trip.options().placement), tooltip);
        if skeleton.is_some_and(|skeleton| skeleton.costs_differ) {
            widgets::note(ui, "Costs differ, so A* may go a longer way because it is cheaper.");
        }
        ui.add_space(4.0);
        ui.label(widgets::strong(ui, "Gap under each placement"));
        for (placement, name, tooltip) in PLACEMENTS {
            widgets::fact_or_dash(ui, name, gap(placement), tooltip);
        }
    }

    fn tick(&mut self, world: World<'_>, tick: Tick) -> Activity {
        let (activity, _) = self.trip.refresh(world, Skeleton::new);
        self.lit =
            self.trip.answer().and_then(|skeleton| skeleton.tree.hovered(tick, self.trip.pins()));
        activity
    }

    fn batch(&self) -> Option<Shared<Batch>> {
        self.trip.answer().map(|skeleton| skeleton.batch.clone())
    }

    fn sketch(&self, _world: World<'_>, _hovered: Option<Pick>, sketch: &mut Sketch) {
        sketch.clone_from(&self.trip.pins().sketch);
        if let Some((skeleton, lit)) = self.trip.answer().zip(self.lit) {
            skeleton.tree.sketch_lit(sketch, lit);
        }
    }

    fn pinboard(&self) -> Option<&dyn Pinboard> {
        Some(&self.trip)
    }

    fn pinboard_mut(&mut self) -> Option<&mut dyn Pinboard> {
        Some(&mut self.trip)
    }
}
