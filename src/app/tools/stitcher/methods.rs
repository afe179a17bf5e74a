//! The three methods side by side, on the same components.

use egui::{Role, Sense, Ui, WidgetInfo, vec2};
use navscope::stitch::StitchMethod;

use super::run::{Run, Score};
use crate::app::theme::{CONTROL_HEIGHT, colours};
use crate::app::tools::World;
use crate::app::tools::job::Job;
use crate::app::units;
use crate::app::widgets::{self, Explain};

pub const METHODS: [(StitchMethod, &str, &str); 3] = [
    (StitchMethod::Centres, "Centres", "Pairs by rank the nodes nearest the other's centre."),
    (StitchMethod::KdTree, "k-d tree", "Finds the shortest pairs that share no node."),
    (StitchMethod::BruteForce, "Brute force", "Measures from every node to every other."),
];

pub struct Comparison {
    /// Off at first, since brute force takes long on a large graph.
    is_wanted: bool,
    scores: Job<Run, Vec<Score>>,
}

impl Comparison {
    pub fn new(context: &egui::Context) -> Self {
        Self { is_wanted: false, scores: Job::new("comparison", context) }
    }

    /// Returns whether another frame is due.
    pub fn update(&mut self, world: World<'_>, run: Option<&Run>) -> bool {
        let Some(run) = run.filter(|_| self.is_wanted) else {
            self.scores.forget();
            return false;
        };
        self.scores
            .ask(world, run.clone(), |run, _| METHODS.iter().map(|m| run.score(m.0)).collect())
    }

    pub fn ui(&mut self, ui: &mut Ui) {
        widgets::row(ui, CONTROL_HEIGHT, |ui| {
            ui.checkbox(&mut self.is_wanted, "Compare the methods")
                .tooltip("Stitches the same pieces by each method in turn.")
        });
        let colours = colours(ui);
        ui.spacing_mut().item_spacing.y = 0.0;
        row_ui(ui, "Method", ["Time", "Stitches", "Mean length"], colours.text_weak);
        for (index, (_, name, _)) in METHODS.into_iter().enumerate() {
            let score = self.scores.answer().map(|scores| &scores[index]);
            let cells = [
                score.map(|score| units::duration(score.duration)),
                score.map(|score| units::count(score.stitches)),
                score.and_then(|score| score.mean_length).map(units::metres),
            ];
            let cells = cells.each_ref().map(|cell| cell.as_deref().unwrap_or("–"));
            row_ui(ui, name, cells, colours.text_strong);
        }
        self.scores.status_ui(ui, |_| {});
        self.scores.error_ui(ui);
    }
}

fn row_ui(ui: &mut Ui, name: &str, cells: [&str; 3], ink: egui::Color32) {
    let (row, response) = ui.allocate_exact_size(vec2(ui.available_width(), 19.0), Sense::hover());
    let spoken = format!("{name}: {}", cells.join(", "));
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, &spoken));
    widgets::paint_cells(ui, row, (name, 0.0), cells.into_iter().zip([150.0, 88.0, 4.0]), ink);
}
