//! What floats over the 3D view: labels, the hint, buttons, the height cut and the legend.

use egui::{
    Align, Align2, Area, Color32, Id, Layout, Margin, Order, Rect, RichText, Slider, Ui, Vec2, vec2,
};
use glam::Vec3;
use lucide_icons::Icon;
use navscope::Bounds;

use super::View;
use super::legend::legend_ui;
use crate::app::command::{Action, Commands};
use crate::app::picture::{Picture, category_colour};
use crate::app::theme::{self, SMALL_SIZE, colours, rgb};
use crate::app::tools::Tool;
use crate::app::units;
use crate::app::widgets::{self, Explain};
use crate::app::work::{Layers, Work};

/// From a label's centre down to the point that it names.
pub const LABEL_RISE: Vec2 = vec2(0.0, 11.0);
const INSET: f32 = 10.0;
const BUTTON: f32 = 28.0;
pub const ON_COLOUR: Color32 = Color32::from_rgb(12, 16, 24);

impl View {
    pub(super) fn overlay_ui(
        &mut self,
        ui: &Ui,
        picture: &Picture,
        work: &Work,
        layers: &Layers,
        tool: &dyn Tool,
        commands: &mut Commands,
    ) {
        self.paint_labels(ui);
        self.paint_marquee(ui);
        self.paint_axes(ui);
        let rect = self.rect.shrink(INSET);
        let area = |name: &str, corner: Align2, drop: f32| {
            Area::new(Id::unique(name))
                .order(Order::Middle)
                .fade_in(false)
                .pivot(corner)
                .fixed_pos(corner.pos_in_rect(&rect) + vec2(0.0, drop))
                .constrain_to(rect)
        };
        area("hint", Align2::LEFT_TOP, 0.0).interactable(false).show(ui.ctx(), |ui| {
            hint_ui(ui, work, layers, tool);
        });
        area("legend", Align2::LEFT_BOTTOM, 0.0).interactable(false).show(ui.ctx(), |ui| {
            legend_ui(ui, picture, rect.width() - 90.0);
        });
        area("view buttons", Align2::RIGHT_TOP, 0.0)
            .show(ui.ctx(), |ui| self.buttons_ui(ui, commands));
        if let Some(cut) = &mut self.display.cut {
            let length = (rect.height() - 190.0).clamp(40.0, 260.0);
            area("height cut", Align2::RIGHT_TOP, BUTTON + 16.0).show(ui.ctx(), |ui| {
                cut_ui(ui, cut, picture.extent, length);
            });
        }
    }

    /// Where two would overlap, only the later is shown.
    fn paint_labels(&self, ui: &Ui) {
        let (painter, mut taken) = (ui.painter_at(self.rect), Vec::<Rect>::new());
        for (position, text, tag) in self.sketched.iter().flat_map(|it| &it.sketch.labels).rev() {
            let Some(point) = self.project(*position) else { continue };
            let text =
                painter.layout_no_wrap(text.clone(), theme::strong_font(SMALL_SIZE), ON_COLOUR);
            let rect = Rect::from_center_size(point - LABEL_RISE, text.size() + vec2(14.0, 6.0));
            if !self.rect.intersects(rect) || taken.iter().any(|it| it.intersects(rect.shrink(2.0)))
            {
                continue;
            }
            taken.push(rect);
            painter.rect_filled(rect.expand(1.0), 11, ON_COLOUR.gamma_multiply(0.8));
            painter.rect_filled(rect, 10, rgb(tag.ink().colour));
            painter.galley(rect.center() - text.size() / 2.0, text, ON_COLOUR);
        }
    }

    fn paint_axes(&self, ui: &Ui) {
        let (painter, centre) =
            (ui.painter_at(self.rect), self.rect.right_bottom() - Vec2::splat(42.0));
        let view_from_world = self.camera.axes().transpose();
        let mut axes = [("X", Vec3::X, 6), ("Y", Vec3::Y, 2), ("Z", Vec3::Z, 0)]
            .map(|(name, axis, hue)| (name, view_from_world * axis, rgb(category_colour(hue))));
        axes.sort_by(|a, b| a.1.z.total_cmp(&b.1.z));
        for (name, axis, colour) in axes {
            let tip = centre + vec2(axis.x, -axis.y) * 24.0;
            painter.line_segment([centre, tip], (1.6, colour));
            painter.circle(tip, 7.0, colour, (1.0, ON_COLOUR.gamma_multiply(0.7)));
            painter.text(tip, Align2::CENTER_CENTER, name, theme::strong_font(9.0), ON_COLOUR);
        }
    }

    fn buttons_ui(&self, ui: &mut Ui, commands: &mut Commands) {
        theme::card(ui).inner_margin(2).show(ui, |ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            ui.horizontal(|ui| {
                let (top, cut) = (self.destination().is_top_view(), self.display.cut.is_some());
                commands.icon_button(ui, Action::FrameAll, Icon::Scan, BUTTON, false);
                commands.icon_button(ui, Action::TopView, Icon::Map, BUTTON, top);
                commands.icon_button(ui, Action::HeightCut, Icon::Scissors, BUTTON, cut);
            });
        });
    }
}

fn hint_ui(ui: &mut Ui, work: &Work, layers: &Layers, tool: &dyn Tool) {
    let (icon, hint) = if ui.input(|input| !input.raw.hovered_files.is_empty()) {
        (Icon::FolderOpen, "Drop the file to open it")
    } else if work.mesh.is_some() || (work.document.is_some() && !tool.needs_mesh()) {
        (Icon::MousePointerClick, tool.hint())
    } else if work.is_opening() || work.build_progress().is_some() {
        (Icon::Hourglass, "Waiting for the navmesh")
    } else if work.document.is_some() {
        (Icon::Info, "There is no navmesh to click on")
    } else {
        (Icon::FolderOpen, "Drop a level here, or open one from the File menu")
    };
    note_ui(ui, icon, hint);
    if let Some(width) = layers.window_width() {
        note_ui(
            ui,
            Icon::Info,
            &format!("The layer shows the {width:.0} m around the view's centre"),
        );
    }
    if let Some(caption) = layers.change_caption() {
        note_ui(ui, Icon::Diff, caption);
    }
}

fn note_ui(ui: &mut Ui, icon: Icon, text: &str) {
    let colours = colours(ui);
    theme::card(ui).inner_margin(Margin::symmetric(10, 5)).show(ui, |ui| {
        ui.horizontal(|ui| {
            widgets::icon(ui, icon, colours.accent);
            ui.label(RichText::new(text).color(colours.text_strong));
        });
    });
}

fn cut_ui(ui: &mut Ui, cut: &mut f32, extent: Bounds, length: f32) {
    const WIDTH: f32 = 48.0;
    theme::card(ui).inner_margin(Margin::symmetric(4, 8)).show(ui, |ui| {
        ui.set_width(WIDTH);
        ui.spacing_mut().slider_width = length;
        ui.spacing_mut().interact_size.y = 18.0;
        ui.visuals_mut().widgets.inactive.bg_fill = colours(ui).control_hovered;
        let range = extent.min.y..=extent.max.y + 0.01;
        let slider = Slider::new(cut, range).vertical().show_value(false).smart_aim(false);
        ui.horizontal(|ui| {
            ui.add_space((WIDTH - 18.0) / 2.0);
            ui.add(slider).accessible_name("Cut height").tooltip("Everything above is hidden.");
        });
        ui.with_layout(Layout::top_down(Align::Center), |ui| ui.small(units::metres(*cut)));
    });
}
