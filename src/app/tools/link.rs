//! Drawing, moving and deleting off-mesh links.

use egui::{Key, RichText, Ui};
use glam::Vec3;
use lucide_icons::Icon;
use navscope::draw::{self, Meaning};
use navscope::{Link, OffMeshLink};

use super::{About, Activity, Pick, Tick, Tool, World};
use crate::app::picture::{Sketch, Tag};
use crate::app::theme::{CONTROL_HEIGHT, colours};
use crate::app::units;
use crate::app::widgets::{self, Explain, FIELD_WIDTH};
use crate::app::work::Edit;

#[derive(Default)]
pub struct LinkTool {
    one_way: bool,
    /// Of the link that is being drawn.
    start: Option<Vec3>,
    /// Both ends of every link, in order.
    ends: Vec<Vec3>,
    /// The link with an end under the pointer.
    pointed_at: Option<usize>,
    edits: Vec<Edit>,
}

/// Those that can be edited, which come after the stitcher's.
fn links(world: World<'_>) -> impl Iterator<Item = Link> {
    let stitches = world.joins.stitching.as_ref().map_or(0, |done| done.stitches.len());
    world.mesh.into_iter().flat_map(|mesh| mesh.links()).skip(stitches)
}

/// Where its ends are drawn: on the mesh, or where they were put if they found none.
fn ends(link: &Link) -> [Vec3; 2] {
    [(link.start, link.request.from), (link.end, link.request.to)]
        .map(|(found, asked)| found.map_or(asked, |point| point.position))
}

fn name(index: usize) -> String {
    format!("Link {}", index + 1)
}

fn cause_of_failure(link: &Link) -> Option<&'static str> {
    match (link.start, link.end) {
        (Some(_), Some(_)) => None,
        (None, Some(_)) => Some("Failed: no navmesh near its start"),
        (Some(_), None) => Some("Failed: no navmesh near its end"),
        (None, None) => Some("Failed: no navmesh near either end"),
    }
}

impl LinkTool {
    fn link_ui(&mut self, ui: &mut Ui, index: usize, link: &Link) {
        let (colours, name, [from, to]) = (colours(ui), name(index), ends(link));
        widgets::row(ui, CONTROL_HEIGHT, |ui| {
            match link.failure() {
                None => widgets::icon(ui, Icon::CircleCheck, colours.good),
                Some(_) => widgets::icon(ui, Icon::CircleX, colours.error),
            }
            let route = format!("From {}\nto {}", units::position(from), units::position(to));
            ui.label(&name).tooltip(route);
            ui.weak(units::metres(from.distance(to)));
            ui.spacing_mut().item_spacing.x = 2.0;
            widgets::from_right(ui, |ui| {
                if widgets::row_button(ui, Icon::Trash2, &format!("Delete {name}"), true) {
                    self.edits.push(Edit::RemoveLink(index));
                }
                let (icon, other) = match link.request.two_way {
                    true => (Icon::ArrowLeftRight, "one-way"),
                    false => (Icon::ArrowRight, "two-way"),
                };
                if widgets::row_button(ui, icon, &format!("Make {name} {other}"), true) {
                    let mut changed = link.request;
                    changed.two_way ^= true;
                    self.edits.push(Edit::ReplaceLink(index, changed));
                }
            });
        });
        if let Some((cause, failure)) = cause_of_failure(link).zip(link.failure()) {
            let cause = RichText::new(cause).small().color(colours.error);
            ui.label(cause).tooltip(failure.message);
        }
    }
}

impl Tool for LinkTool {
    fn about(&self) -> About {
        About { name: "Link", summary: "Draw off-mesh links", icon: Icon::Spline, key: Key::L }
    }

    fn hint(&self) -> &'static str {
        match (self.start, self.pointed_at) {
            (Some(_), _) => "Click where the link ends",
            (None, Some(_)) => "Drag to move this end, or Shift+click to delete the link",
            (None, None) => "Click where a link starts",
        }
    }

    fn controls(&self) -> &'static [(&'static str, &'static [&'static str])] {
        &[("Move an end", &["Drag"]), ("Delete a link", &["Shift+click"])]
    }

    fn inspector_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        let (choices, width) = ([("Two-way", false), ("One-way", true)], 1.6 * FIELD_WIDTH);
        let tooltip = "A one-way link runs from the first click to the second.";
        widgets::choice(ui, "New links", tooltip, &choices, width, &mut self.one_way);
        for (index, link) in links(world).enumerate() {
            self.link_ui(ui, index, &link);
        }
        if self.ends.is_empty() {
            ui.weak("There are no links.");
        }
    }

    fn tick(&mut self, _world: World<'_>, Tick { hovered, reach, .. }: Tick) -> Activity {
        let nearest = hovered.and_then(|pick| {
            let distances = self.ends.iter().map(|end| end.distance(pick.position)).enumerate();
            distances.filter(|&(_, distance)| distance <= reach).min_by(|a, b| a.1.total_cmp(&b.1))
        });
        self.pointed_at = nearest.map(|(end, _)| end / 2);
        Activity::Idle
    }

    fn sketch(&self, world: World<'_>, hovered: Option<Pick>, sketch: &mut Sketch) {
        for (index, link) in links(world).enumerate() {
            let (text, meaning) = match link.failure() {
                None => (name(index), Meaning::Link),
                Some(_) => (format!("{}: failed", name(index)), Meaning::FailedLink),
            };
            // The layer draws them too, but it may be hidden, and is a frame behind a drag.
            let shapes = draw::link(&link);
            let arc = shapes.lines.iter().flat_map(|line| line.ends);
            let top = arc.max_by(|a, b| a.y.total_cmp(&b.y)).unwrap_or(link.request.from);
            sketch.labels.push((top + Vec3::Y, text, Tag::Core(meaning)));
            sketch.shapes(&shapes);
        }
        if let Some(start) = self.start {
            sketch.points.push((start, Tag::Draft));
            if let Some(pick) = hovered {
                sketch.dashed_line(start, pick.position, Tag::Draft);
            }
        }
    }

    fn click(&mut self, _world: World<'_>, pick: Pick) {
        match self.start.take() {
            // The second click of a double-click draws no link to where it starts.
            Some(start) if start == pick.position => self.start = Some(start),
            Some(start) => {
                let link = OffMeshLink::new(start, pick.position, !self.one_way);
                self.edits.push(Edit::AddLink(link));
            }
            None if pick.modifiers.shift => {
                self.edits.extend(self.pointed_at.map(Edit::RemoveLink))
            }
            None => self.start = Some(pick.position),
        }
    }

    fn handles(&self) -> Vec<Vec3> {
        self.ends.clone()
    }

    fn drag(&mut self, world: World<'_>, handle: usize, pick: Pick) {
        let Some(&(mut link)) = world.edits.markup.links.get(handle / 2) else { return };
        *[&mut link.from, &mut link.to][handle % 2] = pick.position;
        self.edits.push(Edit::ReplaceLink(handle / 2, link));
    }

    fn take_edits(&mut self) -> Vec<Edit> {
        std::mem::take(&mut self.edits)
    }

    fn shows_path(&self) -> bool {
        true
    }

    fn mesh_changed(&mut self, world: World<'_>) {
        self.ends = links(world).flat_map(|link| ends(&link)).collect();
    }

    fn clear(&mut self) {
        self.start = None;
    }
}
