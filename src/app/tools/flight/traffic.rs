//! Many flights between random nodes, and how many of them each stitch carries.

use anyhow::Result;
use egui::{Align2, FontId, Rect, Role, Sense, Ui, WidgetInfo, pos2, vec2};
use navscope::flight::FlightGraph;
use navscope::stitch::StitchSettings;

use crate::app::picture::{Shared, Sketch, Tag};
use crate::app::theme::{RADIUS, SMALL_SIZE, colours, rgb};
use crate::app::tools::World;
use crate::app::tools::airspace::{Air, Recipe};
use crate::app::tools::job::Job;
use crate::app::units;
use crate::app::widgets::{self, Number};

/// The same flights are routed every time, so that settings can be compared.
const SEED: u64 = 1;
/// The share of all flights at which a stitch has the hottest colour. It is fixed, or the worst
/// stitch would look the same however little it carried.
const FULL_SHARE: f32 = 0.4;
const TRIED_K2: [usize; 6] = [1, 2, 4, 8, 16, 32];

pub struct Traffic {
    pub flights: usize,
    loads: Job<(Shared<Air>, usize), Loads>,
    /// The worst load for each of [`TRIED_K2`].
    trend: Job<(Recipe, usize), Vec<u32>>,
}

pub struct Loads {
    air: Shared<Air>,
    flights: usize,
    /// For each stitch.
    counts: Vec<u32>,
}

impl Traffic {
    pub fn new(context: &egui::Context) -> Self {
        Self {
            flights: 300,
            loads: Job::new("traffic", context),
            trend: Job::new("chart", context),
        }
    }

    pub fn loads(&self) -> Option<&Shared<Loads>> {
        self.loads.answer()
    }

    /// Returns whether another frame is due.
    pub fn update(&mut self, world: World<'_>, air: Option<&Shared<Air>>) -> bool {
        let Some(air) = air else {
            self.loads.forget();
            self.trend.forget();
            return false;
        };
        let is_routing = self.loads.ask(world, (air.clone(), self.flights), |(air, flights), _| {
            Ok(Loads { counts: air.graph.stitch_loads(flights, SEED), air, flights })
        });
        // The trend is the same whichever k2 is chosen.
        let (mut recipe, air) = (air.recipe.clone(), air.clone());
        recipe.stitch.k2 = 1;
        is_routing
            || self.trend.ask(world, (recipe, self.flights), move |(recipe, flights), _| {
                let worst = |k2| worst_load(air.graph.clone(), with_k2(recipe.stitch, k2), flights);
                TRIED_K2.into_iter().map(worst).collect()
            })
    }

    pub fn inspector_ui(&mut self, ui: &mut Ui) {
        let loads = self.loads().cloned();
        self.loads.status_ui(ui, |ui| {
            let worst = loads.as_ref().filter(|loads| !loads.counts.is_empty()).map(|loads| {
                let percent = 100.0 * loads.worst() as f32 / loads.flights as f32;
                format!("{}, {percent:.0}%", units::count_of(loads.worst() as usize, "flight"))
            });
            widgets::fact_or_dash(
                ui,
                "Worst load",
                worst,
                "The most flights that go along one stitch.",
            );
        });
        self.loads.error_ui(ui);
        let most = format!("{:.0}% of flights", FULL_SHARE * 100.0);
        widgets::colour_scale(ui, 16.0, ["0", &most], |share| rgb(Tag::Load(share).ink().colour));
        let (name, tooltip) = ("Flights", "How many are routed, each between two random nodes.");
        let field =
            Number { name, unit: "", range: 1..=10_000, speed: 5.0, decimals: 0..=0, tooltip };
        field.ui(ui, &mut self.flights);
    }

    /// A click on the trend changes `settings`.
    pub fn charts_ui(&mut self, ui: &mut Ui, settings: &mut StitchSettings) {
        let Some(loads) = self.loads().filter(|loads| !loads.counts.is_empty()).cloned() else {
            let advice = "Loads are counted on stitches, which join the pieces of a scene.";
            ui.centered_and_justified(|ui| ui.weak(advice));
            return;
        };
        let mut counts = loads.counts.clone();
        counts.sort_unstable_by(|a, b| b.cmp(a));
        let trend = self.trend.answer().map_or(Vec::new(), |trend| trend.to_vec());
        let top = trend.iter().copied().fold(loads.worst(), u32::max);
        let chart = Chart { flights: loads.flights, top };
        ui.columns_const(|[left, right]| {
            chart.ui(left, "Load of each stitch, busiest first", &counts, &[], None);
            if trend.is_empty() {
                self.trend.status_ui(right, |_| {});
                self.trend.error_ui(right);
                return;
            }
            let names = TRIED_K2.map(|k2| format!("k2 = {k2}"));
            let chosen = TRIED_K2.iter().position(|&k2| k2 == settings.k2);
            if let Some(bar) = chart.ui(right, "Worst load by k2", &trend, &names, chosen) {
                *settings = with_k2(*settings, TRIED_K2[bar]);
            }
        });
    }
}

fn with_k2(mut settings: StitchSettings, k2: usize) -> StitchSettings {
    (settings.k1, settings.k2) = (settings.k1.max(k2), k2);
    settings
}

fn worst_load(mut graph: FlightGraph, settings: StitchSettings, flights: usize) -> Result<u32> {
    graph.stitch(&settings)?;
    Ok(graph.stitch_loads(flights, SEED).into_iter().max().unwrap_or(0))
}

fn load_tag(count: u32, flights: usize) -> Tag {
    Tag::Load((count as f32 / flights as f32 / FULL_SHARE).min(1.0))
}

impl Loads {
    fn worst(&self) -> u32 {
        self.counts.iter().copied().max().unwrap_or(0)
    }

    /// The busiest are drawn last, on top.
    pub fn sketch(&self, sketch: &mut Sketch) {
        let mut stitches: Vec<_> = self.air.graph.stitches().iter().zip(&self.counts).collect();
        stitches.sort_by_key(|&(_, count)| count);
        for (stitch, &count) in stitches {
            sketch.lines.push(([stitch.from, stitch.to], load_tag(count, self.flights)));
        }
    }

    pub fn label_worst(&self, sketch: &mut Sketch) {
        let stitches = self.air.graph.stitches().iter().zip(&self.counts);
        if let Some((stitch, &count)) = stitches.max_by_key(|&(_, count)| count) {
            let above = stitch.from.midpoint(stitch.to) + glam::Vec3::Y;
            sketch.labels.push((above, format!("Worst: {count}"), load_tag(count, self.flights)));
        }
    }
}

/// Bars of loads, to one scale.
struct Chart {
    flights: usize,
    top: u32,
}

impl Chart {
    /// Bars that have `names` are buttons. Returns the one that was clicked.
    fn ui(
        &self,
        ui: &mut Ui,
        title: &str,
        counts: &[u32],
        names: &[String],
        chosen: Option<usize>,
    ) -> Option<usize> {
        let (well, _) = ui.allocate_exact_size(ui.available_size(), Sense::hover());
        let (colours, painter) = (colours(ui), ui.painter());
        let text = |at, align, text: &str, ink| {
            painter.text(at, align, text, FontId::proportional(SMALL_SIZE), ink);
        };
        painter.rect_filled(well, RADIUS, colours.well);
        text(well.min + vec2(8.0, 4.0), Align2::LEFT_TOP, title, colours.text);
        let area = Rect::from_min_max(well.min + vec2(8.0, 36.0), well.max - vec2(8.0, 20.0));
        let (pitch, mut clicked) = (area.width() / counts.len() as f32, None);
        for (index, &count) in counts.iter().enumerate() {
            let left = area.left() + pitch * index as f32;
            let height = (area.height() * count as f32 / self.top.max(1) as f32).max(1.0);
            let bar = Rect::from_min_size(pos2(left, area.bottom() - height), vec2(pitch, height));
            let bar = bar.shrink2(vec2(pitch * 0.12, 0.0));
            if let Some(name) = names.get(index) {
                let column =
                    Rect::from_x_y_ranges(left..=left + pitch, area.y_range().expand(16.0));
                let button = ui.interact(column, ui.make_persistent_id(name), Sense::click());
                let is_chosen = chosen == Some(index);
                button.widget_info(|| WidgetInfo::selected(Role::Button, true, is_chosen, name));
                if is_chosen || button.hovered() {
                    painter.rect_filled(column, RADIUS, colours.accent_wash);
                }
                clicked = clicked.or(button.clicked().then_some(index));
                text(bar.center_bottom() + vec2(0.0, 2.0), Align2::CENTER_TOP, name, colours.text);
                text(bar.center_top(), Align2::CENTER_BOTTOM, &count.to_string(), colours.text);
            }
            painter.rect_filled(bar, 1, rgb(load_tag(count, self.flights).ink().colour));
        }
        if names.is_empty() {
            let used = counts.iter().filter(|&&count| count > 0).count();
            let caption = format!("{used} of {} in use", counts.len());
            text(
                area.left_bottom() + vec2(0.0, 2.0),
                Align2::LEFT_TOP,
                &caption,
                colours.text_weak,
            );
        }
        clicked
    }
}
