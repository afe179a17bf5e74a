//! What floats over the 3D view: labels, the hint, buttons, the height cut, the legend and errors.

use egui::{
    Align, Align2, Area, Color32, Id, Layout, Margin, Order, Rect, RichText, Sense, Slider, Ui,
    Vec2, vec2,
};
use glam::Vec3;
use lucide_icons::Icon;
use navscope::Bounds;

use super::View;
use crate::app::command::{Action, Commands};
use crate::app::panels;
use crate::app::picture::{Key, Picture, Swatch, category_colour};
use crate::app::theme::{self, SMALL_SIZE, colours, rgb};
use crate::app::tools::Tool;
use crate::app::work::{Layers, Work};
use crate::app::{units, widgets};

/// From a label's centre down to the point that it names.
pub const LABEL_RISE: Vec2 = vec2(0.0, 11.0);
const INSET: f32 = 10.0;
const BUTTON: f32 = 28.0;
const ON_COLOUR: Color32 = Color32::from_rgb(12, 16, 24);

impl View {
    pub(super) fn overlay_ui(
        &mut self,
        ui: &Ui,
        picture: &Picture,
        work: &mut Work,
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
        if work.problem.is_some() {
            area("problem", Align2::CENTER_TOP, BUTTON + 20.0).show(ui.ctx(), |ui| {
                ui.set_width((rect.width() - 150.0).clamp(200.0, 460.0));
                panels::problem_ui(ui, work, commands);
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
            ui.add(slider)
                .accessible_name("Cut height")
                .on_hover_text("Everything above is hidden.");
        });
        ui.with_layout(Layout::top_down(Align::Center), |ui| ui.small(units::metres(*cut)));
    });
}

fn legend_ui(ui: &mut Ui, picture: &Picture, max_width: f32) {
    let tinted = picture.level.is_some() && picture.display.level && picture.display.steep_tint;
    let of_shapes = picture.batches.iter().flat_map(|batch| batch.legend.iter().copied());
    let mut keys: Vec<Key> = Vec::new();
    for key in of_shapes.chain(tinted.then(|| picture.backdrop.steep_key())) {
        if !keys.iter().any(|known| known.name == key.name) {
            keys.push(key);
        }
    }
    if keys.is_empty() {
        return;
    }
    ui.set_max_width(max_width.max(120.0));
    theme::card(ui).inner_margin(Margin::symmetric(10, 5)).show(ui, |ui| {
        ui.spacing_mut().item_spacing = vec2(12.0, 2.0);
        ui.spacing_mut().interact_size.y = 16.0;
        ui.horizontal_wrapped(|ui| keys.into_iter().for_each(|key| key_ui(ui, key)));
    });
}

fn key_ui(ui: &mut Ui, key: Key) {
    const SWATCH: Vec2 = vec2(16.0, 11.0);
    let (font, ink) = (egui::FontId::proportional(SMALL_SIZE), colours(ui).text);
    let text = ui.painter().layout_no_wrap(key.name.to_owned(), font, ink);
    let (row, response) =
        ui.allocate_exact_size(vec2(SWATCH.x + 5.0 + text.size().x, 16.0), Sense::hover());
    let name = format!("Legend: {}", key.name);
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, &name));
    let (painter, rect) = (ui.painter(), Align2::LEFT_CENTER.align_size_within_rect(SWATCH, row));
    painter.galley(row.right_center() - text.size() * vec2(1.0, 0.5), text, ink);
    // Lines and dots lie on the navmesh, and are shown on its colour to look as they do there.
    let ground = Color32::from_rgb(84, 156, 210);
    match key.swatch {
        Swatch::Fill(colour) => _ = painter.rect_filled(rect, 2, rgb(colour)),
        Swatch::Line { colour, alpha, width } => {
            painter.rect_filled(rect, 2, ground);
            painter.hline(
                rect.x_range(),
                rect.center().y,
                (width, rgb(colour).gamma_multiply_u8(alpha)),
            );
        }
        Swatch::Dot(colour) => {
            painter.rect_filled(rect, 2, ground);
            painter.circle(rect.center(), 3.0, rgb(colour), (1.0, ON_COLOUR));
        }
        Swatch::Stripes(colours) => {
            let size = SWATCH / vec2(colours.len() as f32, 1.0);
            for (index, &colour) in colours.iter().enumerate() {
                let corner = rect.min + vec2(size.x * index as f32, 0.0);
                painter.rect_filled(Rect::from_min_size(corner, size), 0, rgb(colour));
            }
        }
    }
    // A white swatch would be lost on the light theme's card.
    painter.rect_stroke(rect, 2, (1.0, colours(ui).line), egui::StrokeKind::Outside);
}
