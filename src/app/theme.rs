//! The look of the window: colours, type and spacing, in dark and light.

use std::sync::Arc;

use egui::epaint::text::VariationCoords;
use egui::style::{HandleShape, Selection, WidgetVisuals};
use egui::{
    Color32, Context, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Frame, Margin,
    Shadow, Stroke, Style, TextStyle, Theme, Ui, vec2,
};

use super::picture::Backdrop;

pub const BODY_SIZE: f32 = 12.5;
pub const SMALL_SIZE: f32 = 11.0;
pub const CONTROL_HEIGHT: f32 = 22.0;
pub const RADIUS: u8 = 5;

const STRONG_FAMILY: &str = "strong";
const ICON_FAMILY: &str = "icons";

/// The colours of the panels, named by use.
pub struct Colours {
    /// The menu bar, rail and status bar.
    pub frame: Color32,
    pub panel: Color32,
    /// Graphs and text fields.
    pub well: Color32,
    pub control: Color32,
    pub control_hovered: Color32,
    pub line: Color32,
    pub text: Color32,
    pub text_strong: Color32,
    pub text_weak: Color32,
    pub accent: Color32,
    /// Behind something that is selected.
    pub accent_wash: Color32,
    pub good: Color32,
    pub warning: Color32,
    pub error: Color32,
    pub backdrop: Backdrop,
}

const fn hex(rgb: u32) -> Color32 {
    Color32::from_rgb((rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8)
}

const DARK: Colours = Colours {
    frame: hex(0x14161b),
    panel: hex(0x1b1e24),
    well: hex(0x121418),
    control: hex(0x282c35),
    control_hovered: hex(0x343a46),
    line: hex(0x2c313a),
    text: hex(0xc9ced8),
    text_strong: hex(0xf2f4f8),
    text_weak: hex(0x8b93a3),
    accent: hex(0x62b8f7),
    accent_wash: hex(0x1c3a55),
    good: hex(0x45d6a6),
    warning: hex(0xf2b441),
    error: hex(0xff8366),
    backdrop: Backdrop::DARK,
};

const LIGHT: Colours = Colours {
    frame: hex(0xf0f2f5),
    panel: hex(0xfcfcfd),
    well: hex(0xf3f5f8),
    control: hex(0xe9ecf1),
    control_hovered: hex(0xdbe0e8),
    line: hex(0xd8dce3),
    text: hex(0x2c323d),
    text_strong: hex(0x0f131a),
    text_weak: hex(0x626b7b),
    accent: hex(0x0a66b8),
    accent_wash: hex(0xd3e7fa),
    good: hex(0x067a58),
    warning: hex(0x9a6200),
    error: hex(0xc03a14),
    backdrop: Backdrop::LIGHT,
};

pub fn colours(ui: &Ui) -> &'static Colours {
    if ui.visuals().dark_mode { &DARK } else { &LIGHT }
}

pub fn rgb([red, green, blue]: [u8; 3]) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

pub fn strong_font(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(STRONG_FAMILY.into()))
}

pub fn icon_font(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(ICON_FAMILY.into()))
}

/// Something that floats over the 3D view.
pub fn card(ui: &Ui) -> Frame {
    let colours = colours(ui);
    Frame::new()
        .fill(colours.panel.gamma_multiply(0.95))
        .stroke(Stroke::new(1.0, colours.line))
        .corner_radius(7)
        .inner_margin(Margin::symmetric(10, 6))
}

/// A yellow path across a blue tile.
pub fn window_icon() -> egui::IconData {
    const SIDE: u16 = 64;
    let path = [vec2(16.0, 47.0), vec2(27.0, 27.0), vec2(39.0, 38.0), vec2(48.0, 17.0)];
    let pixel = |at: egui::Vec2| {
        let from_leg = |leg: &[egui::Vec2]| {
            let (along, offset) = (leg[1] - leg[0], at - leg[0]);
            (offset - along * (offset.dot(along) / along.length_sq()).clamp(0.0, 1.0)).length()
        };
        let on_path = 4.5 - path.windows(2).map(from_leg).fold(f32::MAX, f32::min);
        let on_tile = 13.0 - (at - at.clamp(vec2(15.0, 15.0), vec2(49.0, 49.0))).length();
        let colour = LIGHT.accent.lerp_to_gamma(hex(0xffde38), on_path.clamp(0.0, 1.0));
        [colour.r(), colour.g(), colour.b(), (on_tile.clamp(0.0, 1.0) * 255.0) as u8]
    };
    let centres =
        (0..SIDE * SIDE).map(|i| vec2(f32::from(i % SIDE) + 0.5, f32::from(i / SIDE) + 0.5));
    egui::IconData {
        rgba: centres.flat_map(pixel).collect(),
        width: SIDE.into(),
        height: SIDE.into(),
    }
}

/// Takes effect at the next frame.
pub fn install(context: &Context) {
    context.set_fonts(fonts());
    context.style_mut_of(Theme::Dark, |style| restyle(style, &DARK));
    context.style_mut_of(Theme::Light, |style| restyle(style, &LIGHT));
}

fn fonts() -> FontDefinitions {
    let inter = |weight: f32| {
        let mut font = FontData::from_static(damascene_fonts_inter::INTER_VARIABLE);
        font.tweak.coords = VariationCoords::new([(b"wght", weight)]);
        font
    };
    let mut fonts = FontDefinitions::default();
    let fallbacks = fonts.families.get(&FontFamily::Proportional).cloned().unwrap_or_default();
    let icons = FontData::from_static(lucide_icons::LUCIDE_FONT_BYTES);
    for (name, family, font) in [
        ("Inter", FontFamily::Proportional, inter(420.0)),
        ("Inter semibold", FontFamily::Name(STRONG_FAMILY.into()), inter(600.0)),
        ("Lucide", FontFamily::Name(ICON_FAMILY.into()), icons),
    ] {
        fonts.font_data.insert(name.to_owned(), Arc::new(font));
        fonts.families.insert(family, [&[name.to_owned()], &fallbacks[..]].concat());
    }
    fonts
}

fn restyle(style: &mut Style, colours: &Colours) {
    style.text_styles = [
        (TextStyle::Heading, strong_font(15.0)),
        (TextStyle::Body, FontId::proportional(BODY_SIZE)),
        (TextStyle::Button, FontId::proportional(BODY_SIZE)),
        (TextStyle::Small, FontId::proportional(SMALL_SIZE)),
        (TextStyle::Monospace, FontId::monospace(SMALL_SIZE)),
    ]
    .into();
    style.interaction.selectable_labels = false;
    style.interaction.tooltip_delay = 0.35;

    let spacing = &mut style.spacing;
    spacing.item_spacing = vec2(6.0, 4.0);
    spacing.button_padding = vec2(9.0, 3.0);
    spacing.interact_size = vec2(28.0, CONTROL_HEIGHT);
    spacing.menu_margin = Margin::same(7);
    spacing.tooltip_width = 300.0;
    spacing.slider_rail_height = 4.0;
    spacing.icon_spacing = 7.0;
    spacing.scroll.dormant_handle_opacity = 0.25;
    spacing.scroll.active_handle_opacity = 0.35;
    spacing.scroll.floating_width = 3.0;
    spacing.scroll.bar_width = 7.0;

    let visuals = &mut style.visuals;
    let border = Stroke::new(1.0, colours.line);
    let darkness = if visuals.dark_mode { 110 } else { 36 };
    let shadow =
        Shadow { offset: [0, 6], blur: 20, spread: 0, color: Color32::from_black_alpha(darkness) };
    visuals.panel_fill = colours.panel;
    visuals.window_fill = colours.panel;
    visuals.window_stroke = border;
    visuals.window_shadow = shadow;
    visuals.popup_shadow = shadow;
    visuals.menu_corner_radius = CornerRadius::same(8);
    visuals.extreme_bg_color = colours.well;
    visuals.weak_text_color = Some(colours.text_weak);
    visuals.warn_fg_color = colours.warning;
    visuals.error_fg_color = colours.error;
    visuals.hyperlink_color = colours.accent;
    visuals.handle_shape = HandleShape::Circle;
    visuals.selection =
        Selection { bg_fill: colours.accent_wash, stroke: Stroke::new(1.0, colours.accent) };

    let look = |fill, bg_stroke, text| WidgetVisuals {
        bg_fill: fill,
        weak_bg_fill: fill,
        bg_stroke,
        corner_radius: CornerRadius::same(RADIUS),
        fg_stroke: Stroke::new(1.3, text),
        expansion: 0.0,
    };
    let widgets = &mut visuals.widgets;
    widgets.noninteractive = look(colours.panel, border, colours.text);
    widgets.inactive = look(colours.control, Stroke::NONE, colours.text);
    widgets.hovered = look(colours.control_hovered, Stroke::NONE, colours.text_strong);
    widgets.active = look(colours.accent_wash, Stroke::NONE, colours.text_strong);
    widgets.open = widgets.hovered;
}
