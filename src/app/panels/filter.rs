//! The editor of the filter that every tool's queries use.

use egui::Ui;
use navscope::{AreaFilter, AreaId, Flags, NavMesh};

use crate::app::theme::CONTROL_HEIGHT;
use crate::app::{traits, widgets};

pub fn filter_ui(ui: &mut Ui, filter: &mut AreaFilter, mesh: Option<&NavMesh>) {
    let tooltip = "A polygon or link is used only if it has one of these flags.";
    traits::flags_ui(ui, "Include", tooltip, Flags::ALL, &mut filter.include);
    let tooltip = "A polygon or link with any of these flags is never used.";
    traits::flags_ui(ui, "Exclude", tooltip, Flags::ALL, &mut filter.exclude);

    let painted = mesh.into_iter().flat_map(NavMesh::areas).filter(|&area| area != AreaId::GROUND);
    for area in [AreaId::GROUND].into_iter().chain(painted) {
        let mut cost = filter.area_cost(area);
        widgets::row(ui, CONTROL_HEIGHT, |ui| {
            traits::area_swatch(ui, area);
            let name = format!("{} cost", traits::area_name(area));
            traits::cost_field().named_ui(ui, &name, &mut cost);
        });
        // The field refuses all that the filter would but NaN, which leaves the cost as it was.
        let _ = filter.set_cost(area, cost);
    }
}
