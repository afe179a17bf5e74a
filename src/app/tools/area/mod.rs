//! Drawing, changing and deleting areas.

mod inspector;

use egui::{Key, Ui};
use glam::{Vec2, Vec3, Vec3Swizzles};
use lucide_icons::Icon;
use navscope::{AreaId, AreaPrism, Flags, centre};

use super::{About, Activity, Pick, Shortcut, Tick, Tool, World};
use crate::app::picture::{Sketch, Tag};
use crate::app::traits;
use crate::app::work::Edit;

const FINISH: Key = Key::Enter;
const UNDO_CORNER: Key = Key::Backspace;

pub struct AreaTool {
    /// The corners of the area that is being drawn.
    draft: Vec<Vec3>,
    next: NextArea,
    /// Why the draft could not be painted.
    refusal: Option<String>,
    is_finishing: bool,
    /// Whether the pointer is on the draft's first corner.
    would_close: bool,
    /// Its place in the list.
    selected: Option<usize>,
    /// The corners of the selected area.
    handles: Vec<Vec3>,
    edits: Vec<Edit>,
}

/// What the next area is given. Its heights are measured from its lowest and highest corners.
struct NextArea {
    cost: f32,
    below: f32,
    above: f32,
    flags: Flags,
}

impl Default for AreaTool {
    fn default() -> Self {
        Self {
            draft: Vec::new(),
            next: NextArea { cost: 5.0, below: 1.0, above: 1.0, flags: Flags::WALK },
            refusal: None,
            is_finishing: false,
            would_close: false,
            selected: None,
            handles: Vec::new(),
            edits: Vec::new(),
        }
    }
}

/// Its bottom and top; for a prism that lacks either, just beyond the mesh.
fn shown_heights(world: World<'_>, prism: &AreaPrism) -> [f32; 2] {
    [prism.min_y, prism.max_y].map(|y| match world.mesh.and_then(|mesh| mesh.bounds()) {
        Some(bounds) if y.is_infinite() => y.clamp(bounds.min.y - 1.0, bounds.max.y + 1.0),
        _ => y,
    })
}

fn ring(prism: &AreaPrism, y: f32) -> Vec<Vec3> {
    prism.outline.iter().map(|corner| Vec3::new(corner.x, y, corner.y)).collect()
}

fn edges(ring: &[Vec3]) -> impl Iterator<Item = [Vec3; 2]> {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

/// Of the areas that paint the id of the ground there, the one whose middle is nearest.
fn painter_of(world: World<'_>, pick: Pick) -> Option<usize> {
    let area = world.mesh?.polygon(pick.polygon?)?.area();
    let distance = |prism| centre(&ring(prism, pick.position.y)).distance(pick.position);
    let painters = world.edits.markup.areas.iter().enumerate().filter(|each| each.1.area == area);
    painters.min_by(|a, b| distance(a.1).total_cmp(&distance(b.1))).map(|(index, _)| index)
}

impl AreaTool {
    fn selected<'a>(&self, world: World<'a>) -> Option<(usize, &'a AreaPrism)> {
        self.selected.zip(world.edits.markup.areas.get(self.selected?))
    }

    fn finish(&mut self, world: World<'_>) {
        let painted = world.mesh.into_iter().flat_map(|mesh| mesh.areas());
        let taken = painted.chain(world.edits.markup.areas.iter().map(|prism| prism.area));
        let Some(area) = taken.max().unwrap_or_default().0.checked_add(1).map(AreaId) else {
            self.refusal = Some("Every area number is taken.".to_owned());
            return;
        };
        let heights = self.draft.iter().map(|corner| corner.y);
        let bottom = heights.clone().fold(f32::MAX, f32::min) - self.next.below;
        let top = heights.fold(f32::MIN, f32::max) + self.next.above;
        let outline: Vec<Vec2> = self.draft.iter().map(|corner| corner.xz()).collect();
        let mut prism = AreaPrism::new(outline, bottom..=top, area);
        prism.flags = Some(self.next.flags);
        self.refusal = prism.validate().err().map(|error| format!("Not painted: {error}"));
        if self.refusal.is_none() {
            self.edits.extend([Edit::AddArea(prism), Edit::SetCost(area, self.next.cost)]);
            self.draft.clear();
            self.selected = Some(world.edits.markup.areas.len());
        }
    }

    fn undo_corner(&mut self) {
        self.draft.pop();
        self.refusal = None;
    }

    fn sketch_draft(&self, hovered: Option<Pick>, sketch: &mut Sketch) {
        let (Some(&first), Some(&last)) = (self.draft.first(), self.draft.last()) else { return };
        sketch.points.extend(self.draft.iter().map(|&corner| (corner, Tag::Draft)));
        sketch.lines.extend(self.draft.windows(2).map(|leg| ([leg[0], leg[1]], Tag::Draft)));
        let next = hovered.filter(|_| !self.would_close).map(|pick| pick.position);
        sketch.lines.extend(next.map(|next| ([last, next], Tag::Draft)));
        sketch.dashed_line(next.unwrap_or(last), first, Tag::Draft);
    }
}

impl Tool for AreaTool {
    fn about(&self) -> About {
        About {
            name: "Area",
            summary: "Paint areas with a cost",
            icon: Icon::Pentagon,
            key: Key::G,
        }
    }

    fn hint(&self) -> &'static str {
        match self.draft.len() {
            0 if !self.handles.is_empty() => "Drag a corner, or click to start another area",
            0 => "Click the first corner of an area, or Shift+click an area to select it",
            1 | 2 => "Click the next corner",
            _ => "Click the next corner; click the first or press Enter to paint",
        }
    }

    fn controls(&self) -> &'static [(&'static str, &'static [&'static str])] {
        &[("Select an area", &["Shift+click"]), ("Move a corner", &["Drag"])]
    }

    fn inspector_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        match self.selected(world) {
            Some((index, prism)) => self.selected_ui(ui, world, index, prism),
            None => self.next_area_ui(ui),
        }
        if !world.edits.markup.areas.is_empty() {
            ui.separator();
            self.list_ui(ui, world);
        }
    }

    fn shortcuts(&self) -> &'static [Shortcut] {
        &[
            Shortcut { key: FINISH, name: "Paint the outline" },
            Shortcut { key: UNDO_CORNER, name: "Take back a corner" },
        ]
    }

    fn key_pressed(&mut self, key: Key) {
        match key {
            FINISH => self.is_finishing = !self.draft.is_empty(),
            _ => self.undo_corner(),
        }
    }

    fn tick(&mut self, world: World<'_>, Tick { hovered, reach, .. }: Tick) -> Activity {
        self.would_close = self.draft.len() >= 3
            && hovered.is_some_and(|pick| pick.position.distance(self.draft[0]) <= reach);
        self.handles = self.selected(world).map_or_else(Vec::new, |(_, prism)| {
            let [bottom, top] = shown_heights(world, prism);
            ring(prism, bottom.midpoint(top))
        });
        if !std::mem::take(&mut self.is_finishing) {
            return Activity::Idle;
        }
        self.finish(world);
        Activity::Changing
    }

    fn sketch(&self, world: World<'_>, hovered: Option<Pick>, sketch: &mut Sketch) {
        for (index, prism) in world.edits.markup.areas.iter().enumerate() {
            let [bottom, top] = shown_heights(world, prism).map(|y| ring(prism, y));
            let tag = if self.selected == Some(index) { Tag::Draft } else { Tag::Prism };
            let posts = bottom.iter().zip(&top).map(|(&foot, &head)| [foot, head]);
            sketch.lines.extend(edges(&bottom).chain(posts).map(|ends| (ends, Tag::Prism)));
            sketch.lines.extend(edges(&top).map(|ends| (ends, tag)));
            let label = traits::area_name(prism.area);
            sketch.labels.push((centre(&top), label, traits::area_tag(prism.area)));
        }
        sketch.points.extend(self.handles.iter().map(|&corner| (corner, Tag::Draft)));
        self.sketch_draft(hovered, sketch);
    }

    fn click(&mut self, world: World<'_>, pick: Pick) {
        if pick.modifiers.shift {
            self.clear();
            self.selected = painter_of(world, pick);
        } else if self.would_close {
            self.is_finishing = true;
        } else if self.draft.last() != Some(&pick.position) {
            (self.selected, self.refusal) = (None, None);
            self.draft.push(pick.position);
        }
    }

    fn handles(&self) -> Vec<Vec3> {
        self.handles.clone()
    }

    fn drag(&mut self, world: World<'_>, handle: usize, pick: Pick) {
        let Some((index, prism)) = self.selected(world) else { return };
        let mut prism = prism.clone();
        let Some(corner) = prism.outline.get_mut(handle) else { return };
        *corner = pick.position.xz();
        // The corner stays behind where the outline would cross itself.
        self.edits.extend(prism.validate().is_ok().then_some(Edit::ReplaceArea(index, prism)));
    }

    fn take_edits(&mut self) -> Vec<Edit> {
        std::mem::take(&mut self.edits)
    }

    fn shows_path(&self) -> bool {
        true
    }

    fn mesh_changed(&mut self, world: World<'_>) {
        self.selected = self.selected(world).map(|(index, _)| index);
    }

    fn clear(&mut self) {
        self.draft.clear();
        (self.selected, self.refusal) = (None, None);
    }
}
